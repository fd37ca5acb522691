package read

import (
	"database/sql"
	"os"
	"path/filepath"
	"testing"

	"frontage/internal/geo/crs"
	"frontage/internal/support/fault"
)

const lineBlob = "x'4750000100000000" + lineWKB + "'"

// geoPackageWith returns a GeoPackage with a layer of lines called roads, after running more SQL on it.
func geoPackageWith(tb testing.TB, more string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "test.gpkg")
	db, err := sql.Open("sqlite", path)
	if err != nil {
		tb.Fatal(err)
	}
	_, err = db.ExecContext(tb.Context(), `PRAGMA synchronous = OFF; PRAGMA page_size = 512;
		CREATE TABLE gpkg_spatial_ref_sys (srs_id, organization, organization_coordsys_id, definition);
		CREATE TABLE gpkg_geometry_columns (table_name, column_name, geometry_type_name, srs_id);
		CREATE TABLE roads (fid INTEGER PRIMARY KEY, geom);
		INSERT INTO gpkg_spatial_ref_sys VALUES (5, 'epsg', 2227, 'PROJCS["ours"]');
		INSERT INTO gpkg_geometry_columns VALUES ('roads', 'geom', 'LINESTRING', 5);
		INSERT INTO roads VALUES (1, `+lineBlob+`);`+more)
	if closeErr := db.Close(); err != nil || closeErr != nil {
		tb.Fatal(err, closeErr)
	}
	return load(tb, path)
}

func TestGeoPackage(t *testing.T) {
	const (
		endless   = ` AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) AS geom FROM n;`
		addWKT2   = `ALTER TABLE gpkg_spatial_ref_sys ADD definition_12_063 DEFAULT 'PROJCRS["newer"]';`
		addPaths  = `INSERT INTO gpkg_geometry_columns VALUES ('paths', 'geom', 'GEOMETRY', 0); CREATE TABLE paths (geom);`
		fillPaths = addPaths + `INSERT INTO paths VALUES (NULL), (` + lineBlob + `);`
	)
	plain := geoPackageWith(t, "")
	examples := []example{
		{name: "plain", file: plain, want: line, crs: "EPSG:2227"},
		{name: "zipped and gzipped", file: gzipped(zipped("a.gpkg", plain)), layer: "roads", want: line},
		{name: "WAL mode", file: geoPackageWith(t, `PRAGMA journal_mode = WAL`), want: line},
		{name: "zipped while open", file: zipped("a.gpkg", plain, "a.gpkg-wal", "\x37\x7f\x06\x82\x00\x00\x00\x00"),
			want: line, note: "latest edits"},
		{name: "a system of its own", file: geoPackageWith(t, `UPDATE gpkg_spatial_ref_sys SET organization = 'NONE'`), want: line, crs: "ours"},
		{name: "both versions of WKT", file: geoPackageWith(t, addWKT2+`UPDATE gpkg_spatial_ref_sys SET organization = 'NONE'`),
			want: line, crs: "ours"},
		{name: "only version 2", file: geoPackageWith(t,
			addWKT2+`UPDATE gpkg_spatial_ref_sys SET organization = 'NONE', definition = 'undefined'`), want: line, crs: "newer"},
		{
			name: "attributes",
			file: geoPackageWith(t, "ALTER TABLE roads ADD `a``\"b` BOOLEAN DEFAULT 1; ALTER TABLE roads ADD day DATE DEFAULT '2024-01-02';"+
				`ALTER TABLE roads ADD photo BLOB; ALTER TABLE roads ADD costly AS (hex(fid)); UPDATE roads SET fid = 40`),
			want: line + " fid=40 a`\"b=true day=\"2024-01-02\"", note: `"costly" is binary or computed`,
		},
		{name: "an empty layer is passed over", file: geoPackageWith(t, addPaths), want: line, note: "2 layers"},
		{name: "a named layer", file: geoPackageWith(t, fillPaths), layer: "Paths", want: " | " + line},
		{name: "two layers fit", file: geoPackageWith(t, fillPaths), fault: fault.Unusable, want: `"roads" (lines), "paths" (lines)`},
		{name: "no layer fits", file: geoPackageWith(t, fillPaths), polygons: true, fault: fault.Unusable, want: "no layer of polygons"},
		{name: "an unknown layer", file: plain, layer: "road", fault: fault.Unusable, want: `did you mean "roads"`},
		{name: "a view as the layer", file: geoPackageWith(t, `DROP TABLE roads; CREATE VIEW roads`+endless),
			fault: fault.Unusable, want: "view"},
		{name: "a view as the catalogue", file: geoPackageWith(t, `DROP TABLE gpkg_geometry_columns; CREATE VIEW gpkg_geometry_columns`+endless),
			fault: fault.Unreadable, want: "SQLite"},
		{name: "a broken geometry", file: geoPackageWith(t, `INSERT INTO roads VALUES (2, x'47500001000000000102')`),
			fault: fault.Unreadable, want: "feature 1"},
		{name: "cut short", file: plain[:len(plain)-512], fault: fault.Unreadable, want: "cut short"},
		{
			name: "a huge schema", fault: fault.TooLarge, want: "8 MB",
			file: geoPackageWith(t, `PRAGMA writable_schema = ON; INSERT INTO sqlite_schema VALUES ('view', 'v', 'v', 0, zeroblob(9000000))`),
		},
	}
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	check(t, examples)
	if left, err := os.ReadDir(temporary); err != nil || len(left) > 0 {
		t.Errorf("temporary files are left: %v, %v", left, err)
	}
}

// GDAL leaves the usual definition undefined for a system that version 1 of WKT cannot hold, as it cannot one with heights.
func TestAGeoPackageSystemGivenOnlyAsWKT2(t *testing.T) {
	const system = `GEOGCRS["Ours",DATUM["Ours",ELLIPSOID["International",6378388,297]],CS[ellipsoidal,3],` +
		`AXIS["longitude",east,ANGLEUNIT["degree",0.0174532925199433]],AXIS["latitude",north,ANGLEUNIT["degree",0.0174532925199433]],` +
		`AXIS["height",up,LENGTHUNIT["metre",1]]]`
	stated := mustRead(t, convert(t, "a.gpkg", lineJSON, "-nln", "roads", "-a_srs", system), lines).CRS
	if got, err := crs.Parse(stated); err != nil || got.Name() != "Ours" || !got.Geographic() {
		t.Errorf("the file states %q, which gives %v, %v", stated, got, err)
	}
}
