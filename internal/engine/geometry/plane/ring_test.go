package plane_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/geometry/plane"
	st "frontage/internal/testkit/shapetest"
)

func TestContainsAndCentroidRespectHoles(t *testing.T) {
	polygon := plane.Polygon{st.Reversed(st.Rect(0, 0, 4, 4)), st.Rect(1, 1, 2, 3)}
	for p, want := range map[plane.Point]bool{{X: 3, Y: 1}: true, {X: 0.5, Y: 3}: true, {X: 1.5, Y: 2}: false, {X: -1, Y: 4}: false} {
		if got := polygon.Contains(p); got != want {
			t.Errorf("Contains(%v) = %v", p, got)
		}
	}
	if got, want := polygon.Centroid(), (plane.Point{X: (16*2 - 2*1.5) / 14, Y: 2}); got.Distance(want) > 1e-12 {
		t.Errorf("centroid %v, want %v", got, want)
	}
}

func TestRingsThatTileShareNoPoint(t *testing.T) {
	tiles := []plane.Line{st.Ring(0, 0, 4, 0, 2, 2), st.Ring(4, 0, 4, 4, 2, 2), st.Ring(0, 0, 2, 2, 4, 4, 0, 4)}
	for _, p := range st.Line(1, 1, 2, 2, 3, 1, 3, 3) {
		sum := 0
		for _, tile := range tiles {
			sum += tile.Winding(p)
		}
		if sum != 1 {
			t.Errorf("%v is in %d tiles", p, sum)
		}
	}
}

func TestSimplifiedStaysWithinTolerance(t *testing.T) {
	ring := st.Star(rand.New(rand.NewPCG(1, 1)), plane.Point{}, 700, 100, 100.2)
	simpler := ring.Simplified(0.5)
	if len(simpler) > 100 || simpler[0] != simpler[len(simpler)-1] {
		t.Errorf("kept %d vertices, from %v to %v", len(simpler), simpler[0], simpler[len(simpler)-1])
	}
	for _, p := range ring {
		if simpler.Distance(p) > 0.5 {
			t.Fatalf("%v is %v away", p, simpler.Distance(p))
		}
	}
}

func TestConvexHull(t *testing.T) {
	if got := plane.ConvexHull(st.Line(1, 1, 2, 2, 0, 2, 1, 0, 2, 0, 0, 0, 2, 2)); !slices.Equal(got, st.Rect(0, 0, 2, 2)) {
		t.Errorf("got %v", got)
	}
	if got := plane.ConvexHull(st.Line(0, 0, 2, 2, 1, 1)); len(got) > 3 {
		t.Errorf("points in line gave %v", got)
	}
}

func TestDistancesAlongAndToALine(t *testing.T) {
	line := st.Line(0, 0, 10, 0, 10, 10)
	for p, want := range map[plane.Point]float64{{X: 5, Y: -2}: 2, {X: -3, Y: 4}: 5, {X: 9, Y: 5}: 1, {X: 11, Y: -1}: math.Sqrt2} {
		if got := line.Distance(p); got != want {
			t.Errorf("%v is %v away, want %v", p, got, want)
		}
	}
	for along, want := range map[float64]plane.Point{-1: {}, 10: {X: 10}, 15: {X: 10, Y: 5}, 99: {X: 10, Y: 10}} {
		if got := line.PointAt(along); got != want {
			t.Errorf("%v m along is %v, want %v", along, got, want)
		}
	}
}
