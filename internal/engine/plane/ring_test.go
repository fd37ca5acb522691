package plane_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/overlay/shapetest"
	"frontage/internal/engine/plane"
)

func TestContainsAndCentroidRespectHoles(t *testing.T) {
	polygon := plane.Polygon{shapetest.Reversed(shapetest.Rect(0, 0, 4, 4)), shapetest.Rect(1, 1, 2, 3)}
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
	tiles := []plane.Line{shapetest.Ring(0, 0, 4, 0, 2, 2), shapetest.Ring(4, 0, 4, 4, 2, 2), shapetest.Ring(0, 0, 2, 2, 4, 4, 0, 4)}
	for _, p := range shapetest.Line(1, 1, 2, 2, 3, 1, 3, 3) {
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
	ring := shapetest.Star(rand.New(rand.NewPCG(1, 1)), plane.Point{}, 700, 100, 100.2)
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
	if got := plane.ConvexHull(shapetest.Line(1, 1, 2, 2, 0, 2, 1, 0, 2, 0, 0, 0, 2, 2)); !slices.Equal(got, shapetest.Rect(0, 0, 2, 2)) {
		t.Errorf("got %v", got)
	}
	if got := plane.ConvexHull(shapetest.Line(0, 0, 2, 2, 1, 1)); len(got) > 3 {
		t.Errorf("points in line gave %v", got)
	}
}
