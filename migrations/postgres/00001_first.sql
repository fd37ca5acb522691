-- +goose Up
CREATE EXTENSION IF NOT EXISTS postgis;

CREATE TABLE sites (
    seq               bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    id                text PRIMARY KEY,
    name              text NOT NULL,
    parent_id         text NOT NULL,
    family_id         text NOT NULL,
    facts             json NOT NULL,
    observed_revision integer NOT NULL,
    request_key       text UNIQUE,
    request_hash      text NOT NULL,
    created_at        timestamptz NOT NULL
);

CREATE TABLE jobs (
    seq               bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    id                text PRIMARY KEY,
    site_id           text NOT NULL REFERENCES sites ON DELETE CASCADE,
    kind              text NOT NULL,
    name              text NOT NULL,
    request           json NOT NULL,
    observed_revision integer NOT NULL,
    status            text NOT NULL,
    progress          double precision NOT NULL DEFAULT 0,
    step              integer NOT NULL DEFAULT 0,
    pending           integer NOT NULL DEFAULT 0,
    error             text NOT NULL DEFAULT '',
    outcome           json NOT NULL DEFAULT '{}',
    request_key       text UNIQUE,
    request_hash      text NOT NULL,
    created_at        timestamptz NOT NULL,
    started_at        timestamptz,
    finished_at       timestamptz
);
CREATE INDEX jobs_by_site ON jobs (site_id, kind, seq);
CREATE INDEX jobs_by_status ON jobs (status);

CREATE TABLE site_artifacts (
    site_id text NOT NULL REFERENCES sites ON DELETE CASCADE,
    name    text NOT NULL,
    data    bytea NOT NULL,
    PRIMARY KEY (site_id, name)
);

CREATE TABLE job_artifacts (
    job_id text NOT NULL REFERENCES jobs ON DELETE CASCADE,
    name   text NOT NULL,
    data   bytea NOT NULL,
    PRIMARY KEY (job_id, name)
);

-- Artifacts arrive compressed.
ALTER TABLE site_artifacts ALTER data SET STORAGE EXTERNAL;
ALTER TABLE job_artifacts ALTER data SET STORAGE EXTERNAL;

-- Features, for those who connect directly. `fid` is the single unique key that GIS tools want,
-- and `properties` holds the rest of what the layer has.

CREATE TABLE segments (
    fid          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    site_id      text NOT NULL REFERENCES sites ON DELETE CASCADE,
    id           integer NOT NULL,
    from_node    integer NOT NULL,
    to_node      integer NOT NULL,
    length_m     double precision NOT NULL,
    source_index integer,
    properties   jsonb NOT NULL,
    geom         geometry(LineString, 4326) NOT NULL,
    UNIQUE (site_id, id)
);
CREATE INDEX segments_geom ON segments USING gist (geom);

CREATE TABLE blocks (
    fid               bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    site_id           text NOT NULL REFERENCES sites ON DELETE CASCADE,
    id                integer NOT NULL,
    area_m2           double precision NOT NULL,
    source_index      integer,
    anchor_segment_id integer NOT NULL,
    properties        jsonb NOT NULL,
    geom              geometry(Polygon, 4326) NOT NULL,
    UNIQUE (site_id, id)
);
CREATE INDEX blocks_geom ON blocks USING gist (geom);

CREATE TABLE run_blocks (
    fid           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run_id        text NOT NULL REFERENCES jobs ON DELETE CASCADE,
    id            integer NOT NULL,
    use           text NOT NULL,
    far           double precision NOT NULL,
    floor_area_m2 double precision NOT NULL,
    height_m      double precision NOT NULL,
    access        double precision NOT NULL,
    properties    jsonb NOT NULL,
    UNIQUE (run_id, id)
);

CREATE TABLE lots (
    fid           bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run_id        text NOT NULL REFERENCES jobs ON DELETE CASCADE,
    id            integer NOT NULL,
    block_id      integer NOT NULL,
    use           text NOT NULL,
    area_m2       double precision NOT NULL,
    access        double precision NOT NULL,
    far           double precision NOT NULL,
    floor_area_m2 double precision NOT NULL,
    footprint_m2  double precision NOT NULL,
    height_m      double precision NOT NULL,
    storeys       bigint NOT NULL,
    geom          geometry(MultiPolygon, 4326) NOT NULL,
    UNIQUE (run_id, id)
);
CREATE INDEX lots_geom ON lots USING gist (geom);

-- The views are public: later releases only add columns to them.

CREATE VIEW frontage_segments AS
SELECT s.fid, s.site_id, site.name AS site_name, s.id, s.from_node, s.to_node, s.length_m,
       s.source_index, s.properties, s.geom
FROM segments s
JOIN sites site ON site.id = s.site_id;

CREATE VIEW frontage_blocks AS
SELECT r.fid, b.site_id, site.name AS site_name, r.run_id, run.name AS run_name, r.id, r.use, b.area_m2, r.access, r.far,
       r.floor_area_m2, r.height_m, r.properties, b.geom
FROM run_blocks r
JOIN jobs run ON run.id = r.run_id
JOIN sites site ON site.id = run.site_id
JOIN blocks b ON b.site_id = run.site_id AND b.id = r.id;

CREATE VIEW frontage_lots AS
SELECT l.fid, run.site_id, site.name AS site_name, l.run_id, run.name AS run_name, l.id, l.block_id, l.use, l.area_m2, l.access,
       l.far, l.floor_area_m2, l.footprint_m2, l.height_m, l.storeys, l.geom
FROM lots l
JOIN jobs run ON run.id = l.run_id
JOIN sites site ON site.id = run.site_id;
