package ogc_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/maptile"

	"frontage/internal/client"
	"frontage/internal/geo"
	"frontage/internal/geo/read"
	"frontage/internal/service"
	"frontage/internal/testkit/apitest"
)

const key = "a-key-for-the-tests"

func TestClientsReadEveryKindOfLayer(t *testing.T) {
	apitest.EachStore(t, func(t *testing.T, config service.Config) {
		config.APIKey = []string{key}
		w := newWorld(apitest.Start(t, config))
		t.Run("GDAL", w.readWithGDAL)
		t.Run("OWSLib", w.readWithOWSLib)
		t.Run("GeoPackage", w.readGeoPackage)
		t.Run("CSV", w.readCSV)
		t.Run("tile", w.readTile)
	})
}

func (w world) save(t *testing.T, path, name string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(file, w.In(t).Body(path), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

// unstated matches what differs between drivers, and the types that plain GeoJSON cannot state: those
// of nulls, and so of the columns themselves. Every other value is printed with its type.
var unstated = regexp.MustCompile(`(?s)^.*?\nLayer name:|Layer SRS WKT:.*?axis mapping[^\n]*|OGRFeature\(\w+\)|: ` +
	`\S+ \(\d+\.\d+\)|\S+ = \(null\)`)

// dump returns the geometry type, count, fields and features that ogrinfo prints of some layers.
func dump(t *testing.T, args ...string) []string {
	t.Helper()
	text := string(execute(t, "ogrinfo", append([]string{"-ro", "-nomd", "-noextent"}, args...)...))
	return strings.Split(unstated.ReplaceAllString(text, ""), "\n")
}

// plainLayers returns a file that gives GDAL each layer's plain GeoJSON, under its collection's id.
func (w world) plainLayers(t *testing.T) string {
	var layers strings.Builder
	for id, path := range w.plain {
		fmt.Fprintf(&layers, `<OGRVRTLayer name="%s"><SrcDataSource>%s</SrcDataSource></OGRVRTLayer>`, id, w.save(t, path, id+".geojson"))
	}
	file := filepath.Join(t.TempDir(), "plain.vrt")
	if err := os.WriteFile(file, []byte("<OGRVRTDataSource>"+layers.String()+"</OGRVRTDataSource>"), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func (w world) readWithGDAL(t *testing.T) {
	plain := w.plainLayers(t)
	for _, picked := range [][]string{
		slices.Sorted(maps.Keys(w.plain)),
		{"-spat", "-122.3174", "37.767", "-122.315", "37.769", w.run + "_lots"},
		{"-where", "use = 'residential'", w.run + "_lots"}, // which is sent to the server
		{"-where", `"limit" = 30`, w.site + "_segments"},   // which must not be
	} {
		want := dump(t, append([]string{plain}, picked...)...)
		got := dump(t, append([]string{"-oo", "PAGE_SIZE=9", "-oo", "USERPWD=anyone:" + key, "OAPIF:" + w.Client.URL + "/v1/ogc"}, picked...)...)
		if diff := cmp.Diff(want, got); diff != "" || slices.Contains(got, "Feature Count: 0") ||
			!strings.Contains(strings.Join(got, ""), "(Real) = ") {
			t.Errorf("%q: %d lines: %.1500s", picked, len(got), diff)
		}
	}
}

func (w world) readWithOWSLib(t *testing.T) {
	needModule(t, "owslib")
	got := apitest.Decode[map[string][]apitest.Feature](t,
		execute(t, python, "testdata/with_owslib.py", w.Client.URL+"/v1/ogc/sites/"+w.site, key))
	for id, path := range w.plain {
		if diff := cmp.Diff(w.In(t).Features(path), got[id]); diff != "" || len(got[id]) == 0 {
			t.Errorf("%s: %.1500s", id, diff)
		}
	}
}

// converted returns a layer as GDAL reads it.
func converted(t *testing.T, args ...string) []apitest.Feature {
	t.Helper()
	return apitest.Decode[page](t,
		execute(t, "ogr2ogr", append([]string{"-f", "GeoJSON", "-lco", "COORDINATE_PRECISION=10", "/vsistdout/"}, args...)...)).Features
}

// renamed returns features with some properties under other names.
func renamed(features []apitest.Feature, names map[string]string) []apitest.Feature {
	for _, feature := range features {
		for from, to := range names {
			if value, ok := feature.Properties[from]; ok {
				delete(feature.Properties, from)
				feature.Properties[to] = value
			}
		}
	}
	return features
}

var withinAMillimetre = cmpopts.EquateApprox(1e-12, 1e-8)

func (w world) readGeoPackage(t *testing.T) {
	for system, code := range map[string]string{"lonlat": "4326", "source": "32610"} {
		file := w.save(t, "/v1/runs/"+w.run+"/geopackage?crs="+system, "run.gpkg")
		names := []string{"lots", "blocks", "segments", "basins", "agreement"}
		if system == "source" {
			names = names[:1]
		}
		for _, name := range names {
			want := renamed(w.In(t).Features(w.plain[w.run+"_"+name]), map[string]string{"fid": "src_fid", "geom": "src_geom"})
			// The box takes the rows through the spatial index.
			got := converted(t, "-preserve_fid", "-t_srs", "OGC:CRS84", "-spat", "-122.4", "37.7",
				"-122.3", "37.8", "-spat_srs", "OGC:CRS84", file, name)
			slices.SortFunc(got, func(a, b apitest.Feature) int { return a.ID - b.ID })
			if diff := cmp.Diff(want, got, withinAMillimetre); diff != "" {
				t.Errorf("%s in %s: %.1500s", name, system, diff)
			}
		}
		if info := string(execute(t, "ogrinfo", "-so", file, "lots")); !strings.Contains(info, `ID["EPSG",`+code+"]]") {
			t.Errorf("%s: %s", system, info)
		}
		needModule(t, "osgeo_utils.samples.validate_gpkg")
		execute(t, python, "-m", "osgeo_utils.samples.validate_gpkg", "--extra", "--warning-as-error", file)
	}
}

func (w world) readCSV(t *testing.T) {
	path := w.plain[w.site+"_segments"]
	file := w.save(t, path+"?format=csv", "segments.csv")
	want := renamed(w.In(t).Features(path), map[string]string{"WKT": "src_WKT", "@a, <c>": "'@a, <c>"})
	for i, feature := range want {
		want[i].ID = 0
		if feature.Properties["name"] != nil {
			feature.Properties["name"] = "'=1+1"
		}
	}
	got := converted(t, "-oo", "AUTODETECT_TYPE=YES", "-oo", "EMPTY_STRING_AS_NULL=YES", "-oo", "KEEP_GEOM_COLUMNS=NO", file)
	isNull := func(_ string, value any) bool { return value == nil }
	if diff := cmp.Diff(want, got, withinAMillimetre, cmpopts.IgnoreMapEntries(isNull)); diff != "" {
		t.Errorf("%.1500s", diff)
	}
	own, err := read.Dataset(t.Context(), w.In(t).Body(path+"?format=csv"), read.Options{Want: geo.Lines})
	if err != nil || len(own.Features) != len(want) || len(own.Attributes.Fields) != len(want[0].Properties) ||
		own.Attributes.Index("id") != 0 {
		t.Errorf("our own reader got %.300v, %v", own, err)
	}
}

func (w world) readTile(t *testing.T) {
	at := maptile.At(orb.Point{-122.316, 37.768}, 12)
	file := w.save(t, fmt.Sprintf("/v1/ogc/collections/%s_lots/tiles/%d/%d/%d.pbf", w.run, at.Z, at.X, at.Y),
		fmt.Sprintf("%d-%d-%d.pbf", at.Z, at.X, at.Y))
	want, got := w.In(t).Features(w.plain[w.run+"_lots"]), converted(t, "-t_srs", "OGC:CRS84", file, "lots")
	if len(got) != len(want) {
		t.Fatalf("got %d lots of %d", len(got), len(want))
	}
	for i, lot := range want {
		lot.Properties["mvt_id"] = float64(lot.ID)
		maps.DeleteFunc(lot.Properties, func(_ string, value any) bool { return value == nil }) // which a tile cannot hold
		if diff := cmp.Diff(lot.Properties, got[i].Properties, withinAMillimetre); diff != "" {
			t.Fatal(diff)
		}
		const unitDegrees = 360.0 / 4096 / 4096
		if diff := cmp.Diff(boundsOf(lot), boundsOf(got[i]), cmpopts.EquateApprox(0, unitDegrees)); diff != "" {
			t.Fatal(diff)
		}
	}
}

func boundsOf(feature apitest.Feature) [2][2]float64 {
	var points orb.MultiPoint
	var gather func(coordinates []any)
	gather = func(coordinates []any) {
		if x, isPoint := coordinates[0].(float64); isPoint {
			points = append(points, orb.Point{x, coordinates[1].(float64)})
			return
		}
		for _, part := range coordinates {
			gather(part.([]any))
		}
	}
	gather(feature.Geometry["coordinates"].([]any))
	return [2][2]float64{points.Bound().Min, points.Bound().Max}
}

func TestAnEmptyServerTellsGDALWhatToDo(t *testing.T) {
	s := apitest.Start(t, apitest.SQLite(t))
	if got := string(execute(t, "ogrinfo", "-ro", "OAPIF:"+s.Client.URL+"/v1/ogc")); !strings.Contains(got, "No sites yet") {
		t.Error(got)
	}
	newSite(s, "EPSG:32610")
	if got := getPage(t, s, "/v1/ogc/collections").Collections; len(got) != 7 {
		t.Errorf("with a site: %v", got)
	}
}

func TestGDALCutsNoLargeIntegerShort(t *testing.T) {
	s := apitest.Start(t, apitest.SQLite(t))
	site := s.Create(client.Post("/v1/sites?crs=local&merge=false", `{"type":"FeatureCollection","features":[
		{"type":"Feature","properties":{"a":5000000001,"b":1,"c":1},"geometry":{"type":"LineString","coordinates":[[0,0],[100,0]]}},
		{"type":"Feature","properties":{"a":2,"b":5000000002,"c":9007199254740993},"geometry":{"type":"LineString",
			"coordinates":[[100,0],[200,0]]}}]}`))
	got := dump(t, "-oo", "PAGE_SIZE=1", "OAPIF:"+site.Links["ogc"], site.ID+"_segments")
	for _, want := range []string{"  a (Integer64) = 5000000001", "  b (Real) = 5000000002", "  c (String) = 9007199254740993"} {
		if !slices.Contains(got, want) {
			t.Errorf("no %q in %q", want, got)
		}
	}
}

func TestALocalSiteGoesOutInItsOwnMetres(t *testing.T) {
	scratch := t.TempDir()
	t.Setenv("TMPDIR", scratch)
	w := world{Server: apitest.Start(t, apitest.SQLite(t))}
	path := "/v1/runs/" + w.Finish(newSite(w.Server, "local").Links["runs"], `{}`).ID + "/geopackage?crs=source"
	info := string(execute(t, "ogrinfo", "-so", w.save(t, path, "run.gpkg"), "segments"))
	if !strings.Contains(info, "Extent: (560000.000000, 4180000.000000) - (560600.000000, 4180600.000000)") {
		t.Error(info)
	}
	if !slices.Equal(w.Body(path), w.Body(path)) {
		t.Error("two downloads differ")
	}
	w.Body("/healthz") // on the same connection, so the last download's handler has returned
	if left, err := os.ReadDir(scratch); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}
