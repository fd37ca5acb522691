-- +goose Up
CREATE TABLE sites (
    seq               INTEGER PRIMARY KEY AUTOINCREMENT,
    id                TEXT NOT NULL UNIQUE,
    name              TEXT NOT NULL,
    parent_id         TEXT NOT NULL,
    family_id         TEXT NOT NULL,
    facts             TEXT NOT NULL,
    observed_revision INTEGER NOT NULL,
    request_key       TEXT UNIQUE,
    request_hash      TEXT NOT NULL,
    created_at        TIMESTAMP NOT NULL
);

CREATE TABLE jobs (
    seq               INTEGER PRIMARY KEY AUTOINCREMENT,
    id                TEXT NOT NULL UNIQUE,
    site_id           TEXT NOT NULL REFERENCES sites (id) ON DELETE CASCADE,
    kind              TEXT NOT NULL,
    name              TEXT NOT NULL,
    request           TEXT NOT NULL,
    observed_revision INTEGER NOT NULL,
    status            TEXT NOT NULL,
    progress          REAL NOT NULL DEFAULT 0,
    step              INTEGER NOT NULL DEFAULT 0,
    pending           INTEGER NOT NULL DEFAULT 0,
    error             TEXT NOT NULL DEFAULT '',
    outcome           TEXT NOT NULL DEFAULT '{}',
    request_key       TEXT UNIQUE,
    request_hash      TEXT NOT NULL,
    created_at        TIMESTAMP NOT NULL,
    started_at        TIMESTAMP,
    finished_at       TIMESTAMP
);
CREATE INDEX jobs_by_site ON jobs (site_id, kind, seq);
CREATE INDEX jobs_by_status ON jobs (status);

CREATE TABLE site_artifacts (
    site_id TEXT NOT NULL REFERENCES sites (id) ON DELETE CASCADE,
    name    TEXT NOT NULL,
    data    BLOB NOT NULL,
    PRIMARY KEY (site_id, name)
);

CREATE TABLE job_artifacts (
    job_id TEXT NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    name   TEXT NOT NULL,
    data   BLOB NOT NULL,
    PRIMARY KEY (job_id, name)
);
