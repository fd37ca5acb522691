package massing_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/peterstace/simplefeatures/geom"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	st "frontage/internal/testkit/shapetest"
)

var terrace = massing.Typology{DepthM: 12, LongestM: 42, LeastStoreys: 2}

func storeysOf(buildings []massing.Building) (storeys []int) {
	for _, b := range buildings {
		storeys = append(storeys, b.Storeys)
	}
	slices.Sort(storeys)
	return slices.Compact(storeys)
}

func TestABlockIsBuiltRoundACourt(t *testing.T) {
	block := plane.Polygon{st.Rect(0, 0, 70, 60)}
	room := massing.Fit([]plane.Polygon{block}, []lots.Street{{Line: st.Rect(-6, -6, 76, 66)}}, 2, terrace)
	// A ring 12 m deep, 0.3 m inside the block.
	if got, want := room.FootprintM2(), 69.4*59.4-45.4*35.4; math.Abs(got/want-1) > 0.01 {
		t.Errorf("the room is %v m², want %v", got, want)
	}
	for _, c := range []struct {
		floorM2     float64
		mostStoreys int
		want        []int
	}{{500, 8, []int{2}}, {9000, 8, []int{4}}, {19_000, 40, []int{8}}, {25_000, 10, []int{10}}} {
		if got := storeysOf(room.Build(c.floorM2, 4200, c.mostStoreys)); !slices.Equal(got, c.want) {
			t.Errorf("%v m² takes %v storeys, want %v", c.floorM2, got, c.want)
		}
	}
	if got := storeysOf(room.Build(25_000, 4200, 40)); len(got) != 2 || got[0] != 8 || got[1] <= 10 {
		t.Errorf("rows and towers have %v storeys", got)
	}
	sliver := massing.Fit([]plane.Polygon{{st.Rect(0, 0, 200, 4)}}, nil, 2, terrace)
	if got := sliver.Build(100, 400, 8); got != nil {
		t.Errorf("a sliver has %v", got)
	}
}

func TestBuildingsFitTheirLotAndCarryItsFloorArea(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 60 {
		var ring plane.Line
		for i, n := 0, 4+random.IntN(9); i < n; i++ {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
			radius := 30 + 70*random.Float64()
			ring = append(ring, plane.Point{X: radius * cos, Y: radius * sin})
		}
		land, _, _ := overlay.MakeValid(t.Context(), plane.Polygon{ring, st.Rect(-8, -8, 8, 8)})
		streets := []lots.Street{{Line: land[0][0]}, {Line: st.Line(-200, 15, 200, 25)}}
		typology := []massing.Typology{terrace, {DepthM: 36, LongestM: 96, ApartM: 6, LeastStoreys: 1}}[random.IntN(2)]
		room := massing.Fit(land, streets, 6, typology)
		floorM2, mostM2 := room.FootprintM2()*12*random.Float64(), overlay.Area(land)*0.3
		var built []geom.Geometry
		gotM2, footprintM2 := 0.0, 0.0
		for _, b := range room.Build(floorM2, mostM2, 30) {
			shape := st.Geometry(plane.Polygon{b.Outline})
			if inside, _ := geom.Contains(st.Geometry(land[0]), shape); !inside ||
				slices.ContainsFunc(built, func(g geom.Geometry) bool { return geom.Intersects(g, shape) }) {
				t.Fatalf("%v leaves %v, or meets another", b.Outline, land)
			}
			for _, p := range b.Outline {
				if min(streets[0].Line.Distance(p), streets[1].Line.Distance(p)) < 5.99 {
					t.Fatalf("%v is on a street of %v", b.Outline, land)
				}
			}
			built = append(built, shape)
			footprintM2 += shape.Area()
			gotM2 += shape.Area() * float64(b.Storeys)
		}
		if math.Abs(gotM2-floorM2) > 1e-6*floorM2 || footprintM2 > mostM2*1.000001 {
			t.Fatalf("got %v m² on %v, want %v on at most %v", gotM2, footprintM2, floorM2, mostM2)
		}
	}
}
