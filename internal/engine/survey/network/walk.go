package network

import (
	"iter"

	"frontage/internal/engine/numeric/shortest"
)

// inwardFrom yields each edge, with its far vertex, from a loose end to the first junction or the other end.
func (g *graph) inwardFrom(end int32) iter.Seq2[int32, int32] {
	return func(yield func(e, vertex int32) bool) {
		for e, vertex := g.arms(end)[0], end; e != none; e = g.onward(e, vertex) {
			vertex = g.edges[e].other(vertex)
			if !yield(e, vertex) {
				return
			}
		}
	}
}

// walk measures distances along the streets near a few vertices.
type walk struct {
	g *graph
	*shortest.Search
}

func newWalk(g *graph) walk { return walk{g, shortest.New(len(g.points))} }

// maxWalk stops a walk in a thicket of tiny edges. At 2 cm an edge it covers the default reach.
const maxWalk = 4096

// from adds a starting point, and returns the number of edges that it looked at.
func (w *walk) from(start int32, limit float64) (steps int) {
	w.Reach(start, 0, limit)
	for vertex, distance := range w.Nearest() {
		for _, e := range w.g.arms(vertex) {
			steps++
			w.Reach(w.g.edges[e].other(vertex), distance+w.g.length(e), limit)
		}
		if steps >= maxWalk {
			break
		}
	}
	return steps
}
