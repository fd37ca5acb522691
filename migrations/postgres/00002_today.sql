-- +goose Up
ALTER TABLE sites ADD COLUMN attribution text NOT NULL DEFAULT '';
-- A site with an empty list has the paper's uses.
ALTER TABLE sites ADD COLUMN uses json NOT NULL DEFAULT '[]';

ALTER TABLE blocks
    ADD COLUMN observed_floor_area_m2 double precision,
    ADD COLUMN observed_far           double precision,
    ADD COLUMN observed_coverage      double precision,
    ADD COLUMN observed_height_m      double precision,
    ADD COLUMN transit_index          double precision,
    ADD COLUMN ptal                   text,
    ADD COLUMN slope_pct              double precision;
ALTER TABLE run_blocks ADD COLUMN protected text;
ALTER TABLE lots
    ADD COLUMN protected           text,
    ADD COLUMN status              text,
    ADD COLUMN phase               integer,
    ADD COLUMN added_floor_area_m2 double precision;

CREATE TABLE buildings (
    fid               bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    site_id           text NOT NULL,
    id                integer NOT NULL,
    block_id          integer,
    use               text NOT NULL,
    ground_floor_use  text NOT NULL,
    footprint_m2      double precision NOT NULL,
    storeys           double precision NOT NULL,
    height_m          double precision NOT NULL,
    floor_area_m2     double precision NOT NULL,
    estimated         boolean NOT NULL,
    storeys_estimated boolean NOT NULL,
    use_estimated     boolean NOT NULL,
    source_index      integer,
    geom              geometry(MultiPolygon, 4326) NOT NULL
);
CREATE INDEX buildings_by_site ON buildings (site_id);
CREATE INDEX buildings_geom ON buildings USING gist (geom);

-- Checking a foreign key for each building would slow an upload, and they are only ever saved with their site.
-- +goose StatementBegin
CREATE FUNCTION delete_buildings() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    DELETE FROM buildings WHERE site_id = OLD.id;
    RETURN NULL;
END $$;
-- +goose StatementEnd
CREATE TRIGGER delete_buildings AFTER DELETE ON sites FOR EACH ROW EXECUTE FUNCTION delete_buildings();

CREATE TABLE run_buildings (
    fid              bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run_id           text NOT NULL REFERENCES jobs ON DELETE CASCADE,
    id               integer NOT NULL,
    lot_id           integer NOT NULL,
    use              text NOT NULL,
    ground_floor_use text NOT NULL,
    storeys          integer NOT NULL,
    height_m         double precision NOT NULL,
    floor_area_m2    double precision NOT NULL,
    phase            integer,
    geom             geometry(Polygon, 4326) NOT NULL
);
CREATE INDEX run_buildings_by_run ON run_buildings (run_id);
CREATE INDEX run_buildings_geom ON run_buildings USING gist (geom);

CREATE TABLE opportunities (
    fid                bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    run_id             text NOT NULL REFERENCES jobs ON DELETE CASCADE,
    id                 integer NOT NULL,
    block_id           integer NOT NULL,
    kind               text NOT NULL,
    area_m2            double precision NOT NULL,
    access             double precision NOT NULL,
    capacity_dwellings double precision NOT NULL,
    chosen             boolean NOT NULL,
    lot_id             integer,
    reason             text NOT NULL,
    geom               geometry(MultiPolygon, 4326) NOT NULL,
    UNIQUE (run_id, id)
);
CREATE INDEX opportunities_geom ON opportunities USING gist (geom);

CREATE TABLE places (
    fid     bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    site_id text NOT NULL REFERENCES sites ON DELETE CASCADE,
    id      integer NOT NULL,
    kind    text NOT NULL,
    name    text,
    geom    geometry(Point, 4326) NOT NULL,
    UNIQUE (site_id, id)
);
CREATE INDEX places_geom ON places USING gist (geom);

CREATE TABLE context (
    fid     bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    site_id text NOT NULL REFERENCES sites ON DELETE CASCADE,
    id      integer NOT NULL,
    kind    text NOT NULL,
    name    text,
    geom    geometry(Geometry, 4326) NOT NULL,
    UNIQUE (site_id, id)
);
CREATE INDEX context_geom ON context USING gist (geom);

CREATE OR REPLACE VIEW frontage_segments AS
SELECT s.fid, s.site_id, site.name AS site_name, s.id, s.from_node, s.to_node, s.length_m,
       s.source_index, s.properties, s.geom, nullif(site.attribution, '') AS attribution
FROM segments s
JOIN sites site ON site.id = s.site_id;

CREATE OR REPLACE VIEW frontage_blocks AS
SELECT r.fid, b.site_id, site.name AS site_name, r.run_id, run.name AS run_name, r.id, r.use, b.area_m2, r.access, r.far,
       r.floor_area_m2, r.height_m, r.properties, b.geom, r.protected, b.observed_floor_area_m2, b.observed_far,
       b.observed_coverage, b.observed_height_m, nullif(site.attribution, '') AS attribution, b.transit_index, b.ptal, b.slope_pct
FROM run_blocks r
JOIN jobs run ON run.id = r.run_id
JOIN sites site ON site.id = run.site_id
JOIN blocks b ON b.site_id = run.site_id AND b.id = r.id;

CREATE OR REPLACE VIEW frontage_lots AS
SELECT l.fid, run.site_id, site.name AS site_name, l.run_id, run.name AS run_name, l.id, l.block_id, l.use, l.area_m2, l.access,
       l.far, l.floor_area_m2, l.footprint_m2, l.height_m, l.storeys, l.geom, l.protected, nullif(site.attribution, '') AS attribution,
       l.status, l.phase, l.added_floor_area_m2
FROM lots l
JOIN jobs run ON run.id = l.run_id
JOIN sites site ON site.id = run.site_id;

CREATE VIEW frontage_run_buildings AS
SELECT b.fid, run.site_id, site.name AS site_name, b.run_id, run.name AS run_name, b.id, b.lot_id, b.use, b.ground_floor_use, b.storeys,
       b.height_m, b.floor_area_m2, b.phase, b.geom, nullif(site.attribution, '') AS attribution
FROM run_buildings b
JOIN jobs run ON run.id = b.run_id
JOIN sites site ON site.id = run.site_id;

CREATE VIEW frontage_opportunities AS
SELECT o.fid, run.site_id, site.name AS site_name, o.run_id, run.name AS run_name, o.id, o.block_id, o.kind, o.area_m2, o.access,
       o.capacity_dwellings, o.chosen, o.lot_id, o.reason, o.geom, nullif(site.attribution, '') AS attribution
FROM opportunities o
JOIN jobs run ON run.id = o.run_id
JOIN sites site ON site.id = run.site_id;

CREATE VIEW frontage_uses AS
SELECT site.id AS site_id, site.name AS site_name, u.position::integer, u.entry->>'name' AS use, u.entry->>'label' AS label,
       u.entry->>'colour' AS colour, u.entry->>'role' AS role
FROM sites site, json_array_elements(site.uses) WITH ORDINALITY u (entry, position)
UNION ALL
SELECT site.id, site.name, u.position, u.use, initcap(u.use), u.colour, u.role
FROM sites site, (VALUES
    (1, 'food', '#F28E5B', 'shops'), (2, 'business', '#C8102E', 'shops'), (3, 'education', '#56B4E9', 'school'),
    (4, 'green', '#3F9B6B', 'green'), (5, 'office', '#1F4E9C', 'offices'), (6, 'residential', '#F7E27A', 'housing'),
    (7, 'industrial', '#9B6FB8', 'industry'), (8, 'transport', '#7A7A7A', 'transport')
) u (position, use, colour, role)
WHERE json_array_length(site.uses) = 0;

CREATE VIEW frontage_buildings AS
SELECT b.fid, b.site_id, site.name AS site_name, b.id, b.block_id, b.use, b.ground_floor_use, b.footprint_m2, b.storeys, b.height_m,
       b.floor_area_m2, b.estimated, b.storeys_estimated, b.use_estimated, b.source_index, b.geom, nullif(site.attribution, '') AS attribution
FROM buildings b
JOIN sites site ON site.id = b.site_id;

CREATE VIEW frontage_places AS
SELECT p.fid, p.site_id, site.name AS site_name, p.id, p.kind, p.name, p.geom, nullif(site.attribution, '') AS attribution
FROM places p
JOIN sites site ON site.id = p.site_id;

CREATE VIEW frontage_context AS
SELECT c.fid, c.site_id, site.name AS site_name, c.id, c.kind, c.name, c.geom, nullif(site.attribution, '') AS attribution
FROM context c
JOIN sites site ON site.id = c.site_id;
