package ingest_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs"
	"frontage/internal/ingest"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

var pool = parallel.NewPool(2)

type (
	layers  = map[string][]byte
	options = map[string]string
)

// pen writes GeoJSON features, moving each point from the town's own metres to some other coordinates.
type pen func(plane.Point) plane.Point

var (
	oakland    = crs.Frame{AnchorLonLat: plane.Point{X: -122.28, Y: 37.81}}
	metres     = pen(func(p plane.Point) plane.Point { return p })
	lonLat     = pen(oakland.ToLonLat)
	statePlane = lonLat.in("EPSG:2227")
	utm        = lonLat.in("EPSG:32610")
)

func at(lon, lat float64) pen { return crs.Frame{AnchorLonLat: plane.Point{X: lon, Y: lat}}.ToLonLat }

func (to pen) in(code string) pen {
	system, err := crs.Parse(code)
	if err != nil {
		panic(err)
	}
	return func(p plane.Point) plane.Point { return system.FromLonLat(to(p)) }
}

func (to pen) swapped() pen {
	return func(p plane.Point) plane.Point { return plane.Point{X: to(p).Y, Y: to(p).X} }
}

func (to pen) moved(x, y float64) pen {
	return func(p plane.Point) plane.Point { return to(plane.Point{X: p.X + x, Y: p.Y + y}) }
}

func (to pen) path(xy ...float64) string {
	var points []string
	for pair := range slices.Chunk(xy, 2) {
		p := to(plane.Point{X: pair[0], Y: pair[1]})
		points = append(points, fmt.Sprintf("[%v,%v]", p.X, p.Y))
	}
	return "[" + strings.Join(points, ",") + "]"
}

func feature(kind, coordinates, properties string) string {
	return fmt.Sprintf(`{"type":"Feature","properties":{%s},"geometry":{"type":%q,"coordinates":%s}}`, properties, kind, coordinates)
}

func (to pen) line(xy ...float64) string { return feature("LineString", to.path(xy...), "") }

// square is the 100 m square in the grid's south-west corner.
func (to pen) square(properties string) string {
	return feature("Polygon", "["+to.path(0, 0, 100, 0, 100, 100, 0, 100, 0, 0)+"]", properties)
}

// grid is 2,400 m of streets around 3 × 3 blocks, which come to 69,696 m² when derived.
func (to pen) grid() (lines []string) {
	for a := 0.0; a <= 300; a += 100 {
		for b := 0.0; b < 300; b += 100 {
			lines = append(lines, to.line(a, b, a, b+100), to.line(b, a, b+100, a))
		}
	}
	return lines
}

func (to pen) streets(extra ...string) []byte { return file(append(to.grid(), extra...)...) }

func (to pen) block() []byte { return file(to.square("")) }

func file(features ...string) []byte {
	return []byte(`{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + "]}")
}

func stating(system string, geojson []byte) []byte {
	return fmt.Appendf(nil, `{"crs":{"type":"name","properties":{"name":%q}},%s`, system, geojson[1:])
}

// uploadOf splits a JSON request as the API does.
func uploadOf(t *testing.T, request map[string]jsontext.Value) ingest.Upload {
	t.Helper()
	upload := ingest.Upload{Layers: layers{}, Options: options{}}
	for name, value := range request {
		text := string(value)
		if value.Kind() == '"' {
			decode(t, value, &text)
		}
		if slices.Contains(append(ingest.SiteForm().Layers, ingest.VariantForm().Layers...), name) {
			upload.Layers[name] = value
		} else {
			upload.Options[name] = text
		}
	}
	return upload
}

func decode(t *testing.T, data []byte, target any) {
	t.Helper()
	if err := json.Unmarshal(data, target); err != nil {
		t.Fatal(err)
	}
}

func mustSite(t *testing.T, l layers, o options) *ingest.Result {
	t.Helper()
	result, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: l, Options: o})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func wantNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if near := math.Abs(got-want) <= 0.001*math.Abs(want); !near {
		t.Errorf("%s is %v, want %v within 0.1%%", what, got, want)
	}
}

func wantFault(t *testing.T, err error, pointer, words string) {
	t.Helper()
	f, ok := fault.As(err)
	if !ok || len(f.Fields) == 0 || f.Fields[0].Pointer != pointer || !strings.Contains(f.Detail, words) {
		t.Errorf("got %v; want a fault at %s with %q", err, pointer, words)
	}
}

// wantWarning wants no warning at all if words is empty.
func wantWarning(t *testing.T, warnings []string, words string) {
	t.Helper()
	if all := strings.Join(warnings, " "); !strings.Contains(all, words) || words == "" && all != "" {
		t.Errorf("the warnings are %q, want %q", warnings, words)
	}
}

func repairCounts(result *ingest.Result) map[string]int {
	counts := map[string]int{}
	for _, repair := range result.Place.Site.Repairs {
		counts[repair.Layer+" "+repair.Kind]++
	}
	return counts
}
