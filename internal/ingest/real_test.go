package ingest_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"flag"
	"io/fs"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/testenv"
)

type format struct {
	driver, file string
	arguments    []string
	statesCRS    bool
}

var formats = []format{
	{"GeoJSON", "out.geojson", nil, true},
	{"GeoJSONSeq", "out.geojsonl", []string{"-lco", "COORDINATE_PRECISION=9"}, true},
	{"GPKG", "out.gpkg", nil, true},
	{"ESRI Shapefile", "out.shp", nil, true},
	{"CSV", "out.csv", []string{"-lco", "GEOMETRY=AS_WKT"}, false},
}

// convert returns what ogr2ogr writes, zipped if that is several files.
func convert(t *testing.T, source string, to format, arguments ...string) []byte {
	t.Helper()
	dir := t.TempDir()
	arguments = slices.Concat([]string{"-f", to.driver}, to.arguments, arguments, []string{filepath.Join(dir, to.file), source})
	if out, err := exec.CommandContext(t.Context(), testenv.Program(t, "ogr2ogr"), arguments...).CombinedOutput(); err != nil {
		t.Fatalf("ogr2ogr %v: %v\n%s", arguments, err, out)
	}
	if filepath.Ext(to.file) != ".shp" {
		data, err := os.ReadFile(filepath.Join(dir, to.file))
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	if err := errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close()); err != nil {
		t.Fatal(err)
	}
	return zipped.Bytes()
}

func saved(t *testing.T, geojson []byte) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "in.geojson")
	if err := os.WriteFile(path, geojson, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

var full = flag.Bool("full", false, "try every format in every system, on all of West Oakland's streets, and all of Cambridge's parcels")

func TestWestOaklandInEveryFormatAndSystem(t *testing.T) {
	streets, blocks := testenv.DataPath(t, "west-oakland/streets.geojson"), testenv.DataPath(t, "west-oakland/blocks.geojson")
	network := testenv.Data(t, "west-oakland/streets.geojson")
	if !*full {
		network = convert(t, streets, formats[0], "-spat", "-122.296", "37.806", "-122.284", "37.816")
		streets = saved(t, network)
	}
	want := mustSite(t, layers{"network": network, "blocks": testenv.Data(t, "west-oakland/blocks.geojson")}, nil).Place.Site
	wantDerived := mustSite(t, layers{"network": network}, nil).Place.Site
	wantNear(t, "blocks", float64(len(want.Blocks)), 217)
	wantNear(t, "area", want.AreaM2(), 2_547_906)

	quick := []string{"GeoJSON EPSG:3857", "GeoJSONSeq EPSG:4326", "GPKG EPSG:32610", "ESRI Shapefile EPSG:2227", "CSV EPSG:2227"}
	for _, to := range formats {
		for _, system := range []string{"EPSG:4326", "EPSG:2227", "EPSG:32610", "EPSG:3857"} {
			// GDAL writes sequences in longitude and latitude only.
			if !slices.Contains(quick, to.driver+" "+system) && (!*full || to.driver == "GeoJSONSeq") {
				continue
			}
			t.Run(to.driver+" "+system, func(t *testing.T) {
				given := options{}
				if !to.statesCRS {
					given["crs"] = system
				}
				files := layers{"network": convert(t, streets, to, "-t_srs", system), "blocks": convert(t, blocks, to, "-t_srs", system)}
				wantSameFigures(t, mustSite(t, files, given).Place.Site, want)
				if *full || to.driver == "GPKG" {
					delete(files, "blocks")
					wantSameFigures(t, mustSite(t, files, given).Place.Site, wantDerived)
				}
			})
		}
	}
}

func wantSameFigures(t *testing.T, got, want *site.Site) {
	t.Helper()
	if len(got.Network.Segments) != len(want.Network.Segments) || len(got.Blocks) != len(want.Blocks) {
		t.Errorf("got %d segments and %d blocks, want %d and %d",
			len(got.Network.Segments), len(got.Blocks), len(want.Network.Segments), len(want.Blocks))
	}
	wantNear(t, "length", got.Network.LengthM(), want.Network.LengthM())
	wantNear(t, "area", got.AreaM2(), want.AreaM2())
}

func TestRealFilesNeedNoOptions(t *testing.T) {
	for _, c := range []struct {
		files       map[string]string
		least, most int     // blocks
		areaM2      float64 // if known
	}{
		{map[string]string{"network": "helsinki/helsinki.osm.pbf"}, 50, 400, 0},
		{map[string]string{"network": "formats/west-oakland-small.osm"}, 1, 30, 0},
		{map[string]string{"network": "formats/berkeley-links-wkt.csv"}, 100, 600, 0},
		{map[string]string{"network": "formats/bubenec.gpkg"}, 5, 15, 0},
		{map[string]string{"network": "cambridge/streets.geojson"}, 735, 785, 0},
		{map[string]string{"network": "west-oakland/streets-raw.geojson", "boundary": "west-oakland/boundary.geojson"}, 142, 150, 2.03e6},
	} {
		t.Run(c.files["network"], func(t *testing.T) {
			files := layers{}
			for layer, name := range c.files {
				files[layer] = testenv.Data(t, name)
			}
			s := mustSite(t, files, nil).Place.Site
			if count := len(s.Blocks); count < c.least || count > c.most {
				t.Errorf("got %d blocks, want %d to %d", count, c.least, c.most)
			}
			if c.areaM2 > 0 && math.Abs(s.AreaM2()/c.areaM2-1) > 0.01 {
				t.Errorf("got %.0f m², want about %.0f", s.AreaM2(), c.areaM2)
			}
		})
	}
}

func TestParcelsAsBlocks(t *testing.T) {
	var streets, parcels []byte
	if *full {
		streets, parcels = testenv.Data(t, "cambridge/streets.geojson"), testenv.Data(t, "cambridge/parcels.geojson")
	} else {
		clip := []string{"-spat", "-71.105", "42.368", "-71.100", "42.372"}
		streets = convert(t, testenv.DataPath(t, "cambridge/streets.geojson"), formats[0], clip...)
		parcels = convert(t, testenv.DataPath(t, "cambridge/parcels.geojson"), formats[0], append(clip, "-where", "OGR_GEOM_AREA < 1e-6")...)
	}
	given, got := bytes.Count(parcels, []byte(`"Feature"`)),
		len(mustSite(t, layers{"network": streets, "blocks": parcels}, nil).Place.Site.Blocks)
	if given < 100 || math.Abs(float64(got-given)) > 0.01*float64(given) {
		t.Errorf("%d parcels gave %d blocks", given, got)
	}
}

func TestClosedLinesAsBlocksInEveryFormat(t *testing.T) {
	source := saved(t, file(lonLat.line(0, 0, 100, 0, 100, 100, 0, 100, 0, 0)))
	for _, to := range formats {
		s := mustSite(t, layers{"network": lonLat.streets(), "blocks": convert(t, source, to)}, nil).Place.Site
		wantNear(t, to.driver, s.AreaM2(), 10_000)
	}
}

func TestWestOaklandsObservedShares(t *testing.T) {
	files := layers{}
	for layer, name := range map[string]string{"network": "streets-raw", "blocks": "blocks", "observed": "zoning"} {
		files[layer] = testenv.Data(t, "west-oakland/"+name+".geojson")
	}
	result := mustSite(t, files, options{"observed_field": "zone", "crosswalk": string(testenv.Data(t, "west-oakland/crosswalk.json"))})
	shares := observed.Shares(result.Observed)
	for u, want := range (use.Values{
		use.Residential: 0.50, use.Industrial: 0.22, use.Transport: 0.13, use.Business: 0.07, use.Green: 0.05, use.Food: 0.02,
	}) {
		if math.Abs(shares[u]-want) > 0.015 {
			t.Errorf("%v has %.3f, want about %.2f", use.Use(u), shares[u], want)
		}
	}
}

// Whatever a file holds, the answer is a site or a fault, never an internal error.
func TestConformanceFiles(t *testing.T) {
	dir, seen := os.DirFS(testenv.DataPath(t, "geojson-conformance")), 0
	street := file(at(13.38, 52.51).line(0, 0, 100, 0))
	err := fs.WalkDir(dir, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(dir, name)
		seen++
		for _, upload := range []ingest.Upload{
			{Layers: layers{"network": data}},
			{Layers: layers{"network": data}, Options: options{"crs": "local"}},
			{Layers: layers{"network": street, "blocks": data}},
		} {
			_, err := ingest.Site(t.Context(), pool, upload)
			// A reader's panic is recovered as this fault.
			if _, ok := fault.As(err); err != nil && (!ok || strings.Contains(err.Error(), "could not get past")) {
				t.Errorf("%s: %v", name, err)
			}
		}
		return err
	})
	if err != nil || seen < 136 {
		t.Fatalf("read %d files: %v", seen, err)
	}
}
