package neighbours

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
)

func rectangle(x, y, width, height float64) site.Block {
	return site.Block{Polygon: plane.Polygon{st.Rect(x, y, x+width, y+height)}}
}

func TestNeighboursAreTheFirstBlocksInSight(t *testing.T) {
	court := rectangle(1000, 0, 100, 100)
	court.Polygon = append(court.Polygon, st.Reversed(st.Rect(1030, 30, 1070, 70)))
	blocks := []site.Block{
		// Three parcels side by side, one across a street from the first, and one too far from the last.
		rectangle(0, 0, 10, 30), rectangle(10, 0, 10, 30), rectangle(20, 0, 10, 30),
		rectangle(0, -50, 10, 30), rectangle(71, 0, 10, 30),
		court, rectangle(1030, 30, 40, 40),
	}
	want := [][]Neighbour{{{1, 30}, {3, 10}}, {{0, 30}, {2, 30}}, {{1, 30}}, {{0, 10}}, nil, {{6, 160}}, {{5, 160}}}
	for range 12 {
		got, err := Find(t.Context(), parallel.NewPool(1), blocks)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 1e-9)); diff != "" {
			t.Fatal(diff)
		}
		for i := range blocks {
			blocks[i].Polygon = st.Moved(blocks[i].Polygon, func(p plane.Point) plane.Point { return st.Turned(p, 0.55) })
		}
	}
}
