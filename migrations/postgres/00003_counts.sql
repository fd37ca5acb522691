-- +goose Up
-- These are null for what an earlier release stored.
ALTER TABLE blocks
    ADD COLUMN dwellings double precision,
    ADD COLUMN residents double precision,
    ADD COLUMN jobs      double precision;
ALTER TABLE buildings ADD COLUMN dwellings double precision;
ALTER TABLE run_buildings ADD COLUMN dwellings double precision;
ALTER TABLE run_blocks
    ADD COLUMN allowed_floor_area_m2 double precision,
    ADD COLUMN allowed_dwellings     double precision,
    ADD COLUMN limited_by            text,
    ADD COLUMN limiting_rule         text,
    ADD COLUMN allowed_zone          text,
    ADD COLUMN allowed_far           double precision,
    ADD COLUMN supported_far         double precision;
ALTER TABLE lots ADD COLUMN area_rule text;
ALTER TABLE opportunities
    ADD COLUMN constraints    text,
    ADD COLUMN constraints_m2 text,
    ADD COLUMN excluded_m2    double precision,
    ADD COLUMN net_m2         double precision,
    ADD COLUMN ref            text,
    ADD COLUMN name           text,
    ADD COLUMN source         text,
    ADD COLUMN status         text,
    ADD COLUMN confidence     text,
    ADD COLUMN is_point       boolean,
    ADD COLUMN dwellings      double precision,
    ADD COLUMN dph            double precision,
    ADD COLUMN jobs           double precision,
    ADD COLUMN first_year     integer,
    ADD COLUMN last_year      integer;

-- A row with no position has an empty geometry.
CREATE TABLE register (
    fid          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    site_id      text NOT NULL REFERENCES sites ON DELETE CASCADE,
    id           integer NOT NULL,
    ref          text NOT NULL,
    name         text,
    status       text NOT NULL,
    dwellings    double precision,
    jobs         double precision,
    use          text,
    start_year   integer,
    per_year     double precision,
    area_m2      double precision,
    is_point     boolean NOT NULL,
    notes        text,
    source_index integer NOT NULL,
    geom         geometry(MultiPolygon, 4326) NOT NULL,
    UNIQUE (site_id, id)
);
CREATE INDEX register_geom ON register USING gist (geom);

CREATE VIEW frontage_register AS
SELECT r.fid, r.site_id, site.name AS site_name, r.id, r.ref, r.name, r.status, r.dwellings, r.jobs, r.use, r.start_year, r.per_year,
       r.area_m2, r.is_point, r.notes, r.source_index, r.geom, nullif(site.attribution, '') AS attribution
FROM register r
JOIN sites site ON site.id = r.site_id;

CREATE TABLE overlays (
    fid          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    site_id      text NOT NULL REFERENCES sites ON DELETE CASCADE,
    overlay_name text NOT NULL,
    id           integer NOT NULL,
    source_index integer NOT NULL,
    properties   jsonb NOT NULL,
    geom         geometry(Geometry, 4326) NOT NULL,
    UNIQUE (site_id, overlay_name, id)
);
CREATE INDEX overlays_geom ON overlays USING gist (geom);

CREATE VIEW frontage_overlays AS
SELECT o.fid, o.site_id, site.name AS site_name, o.overlay_name, o.id, o.source_index, o.properties, o.geom,
       nullif(site.attribution, '') AS attribution
FROM overlays o
JOIN sites site ON site.id = o.site_id;

CREATE OR REPLACE VIEW frontage_lots AS
SELECT l.fid, run.site_id, site.name AS site_name, l.run_id, run.name AS run_name, l.id, l.block_id, l.use, l.area_m2, l.access,
       l.far, l.floor_area_m2, l.footprint_m2, l.height_m, l.storeys, l.geom, l.protected, nullif(site.attribution, '') AS attribution,
       l.status, l.phase, l.added_floor_area_m2, l.area_rule
FROM lots l
JOIN jobs run ON run.id = l.run_id
JOIN sites site ON site.id = run.site_id;

CREATE OR REPLACE VIEW frontage_opportunities AS
SELECT o.fid, run.site_id, site.name AS site_name, o.run_id, run.name AS run_name, o.id, o.block_id, o.kind, o.area_m2, o.access,
       o.capacity_dwellings, o.chosen, o.lot_id, o.reason, o.geom, nullif(site.attribution, '') AS attribution,
       o.constraints, o.constraints_m2, o.excluded_m2, o.net_m2, o.ref, o.name, o.source, o.status, o.confidence, o.is_point,
       o.dwellings, o.dph, o.jobs, o.first_year, o.last_year
FROM opportunities o
JOIN jobs run ON run.id = o.run_id
JOIN sites site ON site.id = run.site_id;

CREATE OR REPLACE VIEW frontage_buildings AS
SELECT b.fid, b.site_id, site.name AS site_name, b.id, b.block_id, b.use, b.ground_floor_use, b.footprint_m2, b.storeys, b.height_m,
       b.floor_area_m2, b.estimated, b.storeys_estimated, b.use_estimated, b.source_index, b.geom, nullif(site.attribution, '') AS attribution,
       b.dwellings
FROM buildings b
JOIN sites site ON site.id = b.site_id;

CREATE OR REPLACE VIEW frontage_run_buildings AS
SELECT b.fid, run.site_id, site.name AS site_name, b.run_id, run.name AS run_name, b.id, b.lot_id, b.use, b.ground_floor_use, b.storeys,
       b.height_m, b.floor_area_m2, b.phase, b.geom, nullif(site.attribution, '') AS attribution, b.dwellings
FROM run_buildings b
JOIN jobs run ON run.id = b.run_id
JOIN sites site ON site.id = run.site_id;

-- A block's counts are today's, so beside a run's figures they are named as observed.
CREATE OR REPLACE VIEW frontage_blocks AS
SELECT r.fid, b.site_id, site.name AS site_name, r.run_id, run.name AS run_name, r.id, r.use, b.area_m2, r.access, r.far,
       r.floor_area_m2, r.height_m, r.properties, b.geom, r.protected, b.observed_floor_area_m2, b.observed_far,
       b.observed_coverage, b.observed_height_m, nullif(site.attribution, '') AS attribution, b.transit_index, b.ptal, b.slope_pct,
       b.dwellings AS observed_dwellings, b.residents AS observed_residents, b.jobs AS observed_jobs,
       r.allowed_floor_area_m2, r.allowed_dwellings, r.limited_by, r.limiting_rule, r.allowed_zone, r.allowed_far, r.supported_far
FROM run_blocks r
JOIN jobs run ON run.id = r.run_id
JOIN sites site ON site.id = run.site_id
JOIN blocks b ON b.site_id = run.site_id AND b.id = r.id;
