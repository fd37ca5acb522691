package network

import (
	"iter"
	"math"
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
	g         *graph
	distances []float64
	reached   []int32
}

func newWalk(g *graph) walk {
	w := walk{g: g, distances: make([]float64, len(g.points))}
	for v := range w.distances {
		w.distances[v] = math.Inf(1)
	}
	return w
}

func (w *walk) distance(vertex int32) float64 { return w.distances[vertex] }

func (w *walk) reset() {
	for _, v := range w.reached {
		w.distances[v] = math.Inf(1)
	}
	w.reached = w.reached[:0]
}

// maxWalk stops a walk in a thicket of tiny edges. At 2 cm an edge it covers the default reach.
const maxWalk = 4096

// from adds a starting point, and returns the number of edges that it looked at.
func (w *walk) from(start int32, limit float64) (steps int) {
	w.distances[start] = 0
	w.reached = append(w.reached, start)
	for i := len(w.reached) - 1; i < len(w.reached) && steps < maxWalk; i++ {
		v := w.reached[i]
		for _, e := range w.g.arms(v) {
			steps++
			next := w.g.edges[e].other(v)
			if d := w.distances[v] + w.g.length(e); d <= limit && d < w.distances[next] {
				w.distances[next] = d
				w.reached = append(w.reached, next)
			}
		}
	}
	return steps
}
