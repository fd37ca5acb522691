package tile

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/encoding/mvt"
	"github.com/paulmach/orb/geojson"
	"github.com/paulmach/orb/maptile"
	"github.com/paulmach/orb/planar"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs"
	"frontage/internal/layer"
	"frontage/internal/layer/spatial"
	st "frontage/internal/testkit/shapetest"
)

var helsinki = crs.Frame{AnchorLonLat: plane.Point{X: 24.94, Y: 60.17}}

func sourceOf(geometry layer.Geometry, frame crs.Frame, shapes ...layer.Shape) Source {
	features := &layer.Layer{
		Geometry: geometry, Frame: frame, Len: len(shapes), Fields: []layer.Field{{Name: "id", Type: layer.Integer}},
		ID:     func(row int) int64 { return int64(row + 1) },
		Shape:  func(row int) layer.Shape { return shapes[row] },
		Values: func(row int, values []any) { values[0] = int64(row + 1) },
	}
	return Source{Name: "things", Layer: features, Index: spatial.NewIndex(features), Fields: []int{0}}
}

func addressOf(lonLat plane.Point, z int) Address {
	at := maptile.At(orb.Point{lonLat.X, lonLat.Y}, maptile.Zoom(z))
	return Address{z, int(at.X), int(at.Y)}
}

func square(x, y, side float64) plane.Line { return st.Rect(x, y, x+side, y+side) }

// draw decodes a tile with another's decoder, which tells holes from outer rings by their winding.
func draw(t *testing.T, s Source, at Address) []*geojson.Feature {
	t.Helper()
	data, err := s.Draw(t.Context(), at)
	if err != nil {
		t.Fatal(err)
	}
	if data == nil {
		return nil
	}
	layers, err := mvt.Unmarshal(data)
	if err != nil || len(layers) != 1 || layers[0].Name != "things" || layers[0].Version != 2 || layers[0].Extent != extent {
		t.Fatalf("got %v, %v", layers, err)
	}
	return layers[0].Features
}

func TestPointsLandWhereAnotherLibraryPutsThem(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		lonLat, z := plane.Point{X: random.Float64()*340 - 170, Y: random.Float64()*160 - 80}, random.IntN(MaxZoom+1)
		at := addressOf(lonLat, z)
		got := draw(t, sourceOf(layer.Point, crs.Frame{AnchorLonLat: lonLat}, layer.Shape{{{{}}}}), at)[0].Point()
		want := maptile.Fraction(orb.Point{lonLat.X, lonLat.Y}, maptile.Zoom(z))
		if math.Hypot(got[0]-(want[0]-float64(at.X))*extent, got[1]-(want[1]-float64(at.Y))*extent) > 0.8 {
			t.Fatalf("%v in %v is at %v", lonLat, at, got)
		}
	}
}

func TestEveryTypeOfValueComesBack(t *testing.T) {
	s := sourceOf(layer.Point, helsinki, layer.Shape{{{{}}}}, layer.Shape{{{{}}}})
	s.Layer.Fields = []layer.Field{{Name: "a"}, {Name: "b"}, {Name: "c"}, {Name: "d"}, {Name: "e"}, {Name: "left out"}}
	s.Fields = []int{0, 1, 2, 3, 4}
	rows := [][]any{{"Töölö", int64(-5e12), 0.1, true, []int64{1, 2}, "x"}, {nil, int64(0), 0.0, false, []int64{}, "x"}}
	s.Layer.Values = func(row int, values []any) { copy(values, rows[row]) }
	want := []geojson.Properties{{"a": "Töölö", "b": -5e12, "c": 0.1, "d": true, "e": "[1,2]"}, {"b": 0.0, "c": 0.0, "d": false, "e": "[]"}}
	got := draw(t, s, addressOf(helsinki.AnchorLonLat, 10))
	if diff := cmp.Diff(want, []geojson.Properties{got[0].Properties, got[1].Properties}); diff != "" || got[1].ID != 2.0 {
		t.Error(got[1].ID, diff)
	}
}

func TestAHoleStaysAHoleHoweverItsRingsWind(t *testing.T) {
	at := addressOf(helsinki.AnchorLonLat, 12)
	for _, side := range []float64{1, -1} {
		outer, hole := square(-200, -200, 400), square(-100, -100, 200)
		for i := range outer {
			outer[i].X *= side
		}
		polygon := draw(t, sourceOf(layer.Polygon, helsinki, layer.Shape{{outer, hole}}), at)[0].Geometry.(orb.Polygon)
		areaM2 := planar.Area(polygon) * math.Pow(at.unitM(60.17), 2)
		if len(polygon) != 2 || polygon[0].Orientation() != orb.CCW || math.Abs(areaM2/120_000-1) > 0.02 {
			t.Errorf("got %v of %.0f m2", polygon, areaM2)
		}
	}
}

func TestAStripThinnerThanAUnitIsNotLost(t *testing.T) {
	at := addressOf(helsinki.AnchorLonLat, 12)
	got := draw(t, sourceOf(layer.Polygon, helsinki, layer.Shape{{{{}, {X: 100}, {X: 100, Y: 0.1}, {Y: 0.1}, {}}}}), at)
	if len(got) != 1 {
		t.Fatalf("got %v", got)
	}
	if box := got[0].Geometry.Bound(); math.Abs(box.Right()-box.Left()-100/at.unitM(60.17)) > 1 || box.Top()-box.Bottom() != 1 {
		t.Errorf("got %v", got[0].Geometry)
	}
}

func TestWhatIsLargerThanATileIsClipped(t *testing.T) {
	at := addressOf(helsinki.AnchorLonLat, MaxZoom)
	if got := draw(t, sourceOf(layer.Polygon, helsinki, layer.Shape{{square(-5e4, -5e4, 1e5)}}), at); got[0].Geometry.Bound() != drawn {
		t.Errorf("a polygon gave %v", got[0].Geometry)
	}
	if got := draw(t, sourceOf(layer.Polygon, helsinki, layer.Shape{{square(-500, -500, 1000), square(-100, -100, 200)}}), at); got != nil {
		t.Errorf("a hole gave %v", got[0].Geometry)
	}
	got := draw(t, sourceOf(layer.LineString, helsinki, layer.Shape{{{{Y: -5e4}, {Y: 5e4}}}}), at)
	if box := got[0].Geometry.Bound(); box.Min[1] != -buffer || box.Max[1] != extent+buffer {
		t.Errorf("a line gave %v", got[0].Geometry)
	}
	if got := draw(t, sourceOf(layer.LineString, helsinki, layer.Shape{{square(-100, -100, 200)}}), at); got != nil {
		t.Errorf("a line around the tile gave %v", got[0].Geometry)
	}
}

func TestAFeatureOnTheAntimeridianShowsOnBothSides(t *testing.T) {
	s := sourceOf(layer.Polygon, crs.Frame{AnchorLonLat: plane.Point{X: 179.9999, Y: -16.8}}, layer.Shape{{square(-500, -500, 1000)}})
	for lon, want := range map[float64]int{179.99: 1, -179.99: 1, 0: 0, 179: 0} {
		if got := draw(t, s, addressOf(plane.Point{X: lon, Y: -16.8}, 10)); len(got) != want {
			t.Errorf("at %v: %d features", lon, len(got))
		}
	}
}

func TestACityShowsAtEveryZoomInFewFeatures(t *testing.T) {
	const side, blockM = 200, 10
	var shapes []layer.Shape
	for i := range side * side {
		shapes = append(shapes, layer.Shape{{square(float64(i%side*blockM), float64(i/side*blockM), blockM)}})
	}
	s := sourceOf(layer.Polygon, helsinki, shapes...)
	for _, z := range []int{0, 6, 9} {
		at := addressOf(helsinki.AnchorLonLat, z)
		features, area := draw(t, s, at), 0.0
		for _, feature := range features {
			area += planar.Area(feature.Geometry)
		}
		if got, want := math.Sqrt(area), side*blockM/at.unitM(60.17); len(features) == 0 ||
			len(features) > defaultCrowd || math.Abs(got-want) > 2*finestGrain {
			t.Errorf("zoom %d: %d features, %.1f units across, want %.1f", z, len(features), got, want)
		}
	}
}
