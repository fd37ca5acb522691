-- +goose Up
-- These are null for what an earlier release stored.
ALTER TABLE blocks
    ADD COLUMN dwellings double precision,
    ADD COLUMN residents double precision,
    ADD COLUMN jobs      double precision;
ALTER TABLE buildings ADD COLUMN dwellings double precision;
ALTER TABLE run_buildings ADD COLUMN dwellings double precision;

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
       b.dwellings AS observed_dwellings, b.residents AS observed_residents, b.jobs AS observed_jobs
FROM run_blocks r
JOIN jobs run ON run.id = r.run_id
JOIN sites site ON site.id = run.site_id
JOIN blocks b ON b.site_id = run.site_id AND b.id = r.id;
