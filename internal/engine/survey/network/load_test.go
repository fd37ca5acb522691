package network

import (
	"slices"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
)

// A ladder has three edges a rung, and all but its corners are junctions.
func TestTheEarlyCheckCountsEachEdgeOnce(t *testing.T) {
	ladder := func(rungs int32) (*graph, []edge) {
		g := newGraph(networkLayer, Defaults())
		g.points, g.lines = make([]plane.Point, 2*rungs), []line{{}}
		edges := make([]edge, 0, 6*rungs)
		for v := int32(0); v < 2*rungs-2; v += 2 {
			edges = append(edges, edge{from: v, to: v + 1}, edge{from: v, to: v + 2}, edge{from: v + 1, to: v + 3})
		}
		return g, edges
	}
	if g, edges := ladder(MaxSegments/3 + 10); !fault.Is(g.checkSoFar(edges), fault.TooLarge) {
		t.Error("a ladder past the limit was let through")
	}
	g, edges := ladder(MaxSegments/3 - 10)
	edges = slices.Insert(edges, 0, edges[:1000]...)
	before := slices.Clone(edges)
	if err := g.checkSoFar(edges); err != nil || !slices.Equal(edges, before) || len(g.overlapped) > 0 {
		t.Errorf("a ladder within the limit, partly drawn twice, gave %v or was changed", err)
	}
}
