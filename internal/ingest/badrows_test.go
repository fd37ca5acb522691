package ingest_test

import (
	"archive/zip"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"frontage/internal/support/fault"
	"frontage/internal/support/table"
	"frontage/internal/testkit/testenv"
)

// TestABadRowOfAGeoPackageOrShapefileIsSkipped spoils the second of three points in files that GDAL wrote.
func TestABadRowOfAGeoPackageOrShapefileIsSkipped(t *testing.T) {
	dir := t.TempDir()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	gdal := func(program string, args ...string) {
		command := exec.Command(testenv.Program(t, program), args...)
		command.Dir = dir
		check(command.Run())
	}
	content := func(name string) []byte { return fault.Must(os.ReadFile(filepath.Join(dir, name))) }
	check(os.WriteFile(filepath.Join(dir, "p.csv"), []byte("tag,WKT\na,POINT (5 5)\nb,POINT (7 7)\nc,POINT (9 9)\n"), 0o600))

	gdal("ogr2ogr", "-lco", "SPATIAL_INDEX=NO", "p.gpkg", "p.csv")
	gdal("ogrinfo", "p.gpkg", "-sql", "UPDATE p SET geom = substr(geom, 1, 16) WHERE fid = 2")

	gdal("ogr2ogr", "p.shp", "p.csv")
	const headerBytes, pointRecordBytes, typeAt, polygonType = 100, 28, 8, 5
	shapes := content("p.shp")
	shapes[headerBytes+pointRecordBytes+typeAt] = polygonType // which its bytes are too few for
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	for name, data := range map[string][]byte{"p.shp": shapes, "p.shx": content("p.shx"), "p.dbf": content("p.dbf")} {
		fault.Must(fault.Must(archive.Create(name)).Write(data))
	}
	check(archive.Close())

	for format, data := range map[string][]byte{"GeoPackage": content("p.gpkg"), "Shapefile": zipped.Bytes()} {
		made := mustSite(t, layers{"network": metres.streets(), "overlay_p": data}, local(nil))
		p := made.Place.Site.Overlays[0]
		if len(p.Features) != 2 || repairCounts(made)["overlay_p unread_row"] != 1 {
			t.Fatalf("the %s gives %+v, and the repairs %v", format, p, repairCounts(made))
		}
		last := p.Features[1]
		if tag := table.AsText(p.Attributes.Value(int(last.Source), p.Attributes.Index("tag"))); tag != "c" || last.Points[0].X != 9 {
			t.Errorf("in the %s, %v is tagged %s", format, last, tag)
		}
	}
}
