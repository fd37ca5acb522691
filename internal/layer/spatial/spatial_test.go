package spatial

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/peterstace/simplefeatures/geom"
	"github.com/twpayne/go-geom/encoding/wkt"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs"
	"frontage/internal/layer"
)

func layerOf(geometry layer.Geometry, anchor plane.Point, shapes ...layer.Shape) *layer.Layer {
	return &layer.Layer{Geometry: geometry, Frame: crs.Frame{AnchorLonLat: anchor}, Len: len(shapes), Shape: func(row int) layer.Shape {
		return shapes[row]
	}}
}

func triangle(centre plane.Point, radius, angle float64) (ring plane.Line) {
	for _, corner := range []float64{0, 1, 2, 0} {
		sin, cos := math.Sincos(angle + corner*2*math.Pi/3)
		ring = append(ring, plane.Point{X: centre.X + radius*cos, Y: centre.Y + radius*sin})
	}
	return ring
}

func TestABoxFindsWhatAnotherLibrarySaysItMeets(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	somewhere := func() plane.Point { return plane.Point{X: random.Float64() * 2000, Y: random.Float64() * 2000} }
	for _, geometry := range []layer.Geometry{layer.Point, layer.LineString, layer.Polygon} {
		shapes := make([]layer.Shape, 60)
		for i := range shapes {
			centre, radius, angle := somewhere(), 10+random.Float64()*900, random.Float64()*7
			shapes[i] = layer.Shape{{triangle(centre, radius, angle), triangle(centre, radius/2, angle)}}
			switch geometry {
			case layer.Point:
				shapes[i] = layer.Shape{{{centre}}}
			case layer.LineString:
				shapes[i][0] = shapes[i][0][:1]
			}
		}
		features := layerOf(geometry, plane.Point{X: 18.9, Y: 69.6}, shapes...)
		index, peers := NewIndex(features), make([]geom.Geometry, len(shapes))
		for row := range peers {
			text, err := wkt.Marshal(features.Geom(row, features.Frame.ToLonLat))
			if err == nil {
				peers[row], err = geom.UnmarshalWKT(text)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
		found := 0
		for range 100 {
			corner := features.Frame.ToLonLat(somewhere())
			box := plane.Box{Min: corner, Max: corner}.Grow(math.Pow(random.Float64(), 3) / 100)
			envelope := geom.NewEnvelope(geom.XY(box.Min), geom.XY(box.Max)).AsGeometry()
			var want []int32
			for row, peer := range peers {
				if geom.Intersects(peer, envelope) {
					want = append(want, int32(row))
				}
			}
			if got := index.Intersecting(features, box); !slices.Equal(got, want) {
				t.Fatalf("%s in %v: got %v, want %v", geometry, box, got, want)
			}
			found += len(want)
		}
		if found < 100 {
			t.Errorf("%s: only %d were found", geometry, found)
		}
	}
}

func TestALongStreetIsFoundWhereItBowsNorth(t *testing.T) {
	features := layerOf(layer.LineString, plane.Point{Y: 60}, layer.Shape{{{{X: -20_000}, {}, {X: 20_000}}}})
	if got := NewIndex(features).Intersecting(features, plane.Box{Min: plane.Point{Y: 60}, Max: plane.Point{Y: 60}}); len(got) != 1 {
		t.Errorf("got %v", got)
	}
}

func TestTheAntimeridian(t *testing.T) {
	street := func(from, to float64) layer.Shape { return layer.Shape{{{{X: from}, {X: to}}}} }
	for _, lon := range []float64{179.99999, -179.99999} {
		features := layerOf(layer.LineString, plane.Point{X: lon}, street(-300, -200), street(-50, 50), street(200, 300))
		for edges, want := range map[[2]float64][]int32{
			{179, 180}: {0, 1}, {-180, -179}: {1, 2}, {179, -179}: {0, 1, 2}, {179.9999, -179.9999}: {1}, {-170, 170}: nil, {-180, 180}: {0, 1, 2},
		} {
			box := plane.Box{Min: plane.Point{X: edges[0], Y: -1}, Max: plane.Point{X: edges[1], Y: 1}}
			if got := NewIndex(features).Intersecting(features, box); !slices.Equal(got, want) {
				t.Errorf("%v: got %v, want %v", edges, got, want)
			}
		}
	}
}
