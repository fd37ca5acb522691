package overlay

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// graph is a planar graph on the grid. Edge e has the half-edges 2e, from its lower vertex to its
// higher, and 2e+1, back.
type graph struct {
	grid     grid
	vertices []cell
	tail     []int32     // by half-edge: the vertex that it leaves
	next     []int32     // by half-edge: the next one around the face on its left
	lastOut  []int32     // by vertex: the last half-edge to leave it, counter-clockwise from south; or -1
	turns    [][]Winding // by edge: the windings on the left of 2e, less those on its right
	index    *plane.Index
	rays     int
}

// newGraph nodes the shapes' edges. Those of rings cancel where a shape runs along them both ways.
func newGraph(ctx context.Context, shapes [][]plane.Line, finest grid, rings bool) (*graph, error) {
	box, count := plane.EmptyBox(), 0
	for _, shape := range shapes {
		box = box.Union(boundsOf(shape))
		count += VertexCount(shape)
	}
	g := &graph{grid: finest.fit(box)}
	strokes := make([]stroke, 0, count)
	for shape, lines := range shapes {
		for _, line := range lines {
			strokes = g.appendStrokes(strokes, line, int32(shape))
		}
	}
	vertices, fragments, err := snap(ctx, strokes)
	if err != nil {
		return nil, err
	}
	g.vertices = vertices
	g.merge(fragments, rings)
	g.link()
	return g, nil
}

func (g *graph) appendStrokes(strokes []stroke, line plane.Line, shape int32) []stroke {
	var a cell
	for i, p := range line {
		b := g.grid.cell(p)
		switch order := a.compare(b); {
		case i > 0 && order < 0:
			strokes = append(strokes, stroke{a, b, shape, 1})
		case i > 0 && order > 0:
			strokes = append(strokes, stroke{b, a, shape, -1})
		}
		a = b
	}
	return strokes
}

// merge makes one edge of the fragments that coincide.
func (g *graph) merge(fragments []fragment, rings bool) {
	fragments, starts := groupBy(fragments, len(g.vertices), func(f fragment) int32 { return f.from })
	for v := range g.vertices {
		if group := fragments[starts[v]:starts[v+1]]; len(group) > 1 {
			slices.SortFunc(group, func(a, b fragment) int { return cmp.Or(int(a.to-b.to), int(a.shape-b.shape)) })
		}
	}
	g.tail, g.turns = make([]int32, 0, 2*len(fragments)), make([][]Winding, 0, len(fragments))
	turns := make([]Winding, 0, len(fragments))
	for i := 0; i < len(fragments); {
		first, base := fragments[i], len(turns)
		for ; i < len(fragments) && fragments[i].from == first.from && fragments[i].to == first.to; i++ {
			f, last := fragments[i], len(turns)-1
			switch {
			case last < base || turns[last].Shape != f.shape:
				turns = append(turns, Winding{f.shape, f.turn})
			case rings && turns[last].Count == -f.turn:
				turns = turns[:last]
			default:
				turns[last].Count += f.turn
			}
		}
		if len(turns) > base {
			g.tail = append(g.tail, first.from, first.to)
			g.turns = append(g.turns, turns[base:])
		}
	}
}

// link sorts the half-edges around each vertex, which tells how they follow each other.
func (g *graph) link() {
	g.next, g.lastOut = make([]int32, len(g.tail)), make([]int32, len(g.vertices))
	for h := range g.next {
		g.next[h] = int32(h)
	}
	leaving, starts := groupBy(g.next, len(g.vertices), func(h int32) int32 { return g.tail[h] })
	for v, at := range g.vertices {
		around := leaving[starts[v]:starts[v+1]]
		if len(around) == 0 {
			g.lastOut[v] = -1
			continue
		}
		slices.SortFunc(around, func(a, b int32) int {
			// Even half-edges point east or due north, and odd ones west or due south.
			return cmp.Or(int(a&1-b&1), cmp.Compare(g.head(a).side(at, g.head(b)), 0))
		})
		previous := around[len(around)-1]
		g.lastOut[v] = previous
		for _, h := range around {
			g.next[h^1], previous = previous, h
		}
	}
}

func (g *graph) head(h int32) cell { return g.vertices[g.tail[h^1]] }

func (g *graph) edge(h int32) Edge {
	return Edge{g.grid.point(g.head(h ^ 1)), g.grid.point(g.head(h))}
}

// westOf returns the southward half-edge that a ray going west from just above c meets first, or -1.
func (g *graph) westOf(c cell) int32 {
	const worthIndexing = 32
	best := int32(-1)
	g.rays++
	if g.rays < worthIndexing {
		for e := range g.turns {
			best = g.nearer(c, best, int32(e))
		}
		return best
	}
	g.indexEdges()
	var found []int32
	for reach := int64(1 << 14); ; reach *= 4 {
		end := cell{max(c.x-reach, g.vertices[0].x-1), c.y}
		found = g.index.Search(cellBox(end, c), found[:0])
		for _, e := range found {
			best = g.nearer(c, best, e)
		}
		if end.x < g.vertices[0].x || best >= 0 && end.side(g.head(best), g.head(best^1)) > 0 {
			return best
		}
	}
}

func (g *graph) indexEdges() {
	if g.index != nil {
		return
	}
	boxes := make([]plane.Box, len(g.turns))
	for e := range boxes {
		boxes[e] = cellBox(g.head(int32(2*e)), g.head(int32(2*e+1)))
	}
	g.index = plane.NewIndex(boxes)
}

// nearer returns edge e's southward half if the ray west from c meets it before best, else best.
func (g *graph) nearer(c cell, best, e int32) int32 {
	h := 2 * e
	if g.head(h).y > g.head(h^1).y {
		h ^= 1
	}
	low, high := g.head(h), g.head(h^1)
	if c.y < low.y || c.y >= high.y || c.side(low, high) >= 0 {
		return best
	}
	if best < 0 {
		return h
	}
	// The edges do not cross, so an end of the one that starts farther north tells their order.
	bestLow, bestHigh := g.head(best), g.head(best^1)
	if low.y >= bestLow.y && cmp.Or(low.side(bestLow, bestHigh), high.side(bestLow, bestHigh)) < 0 ||
		low.y < bestLow.y && bestLow.side(low, high) > 0 {
		return h
	}
	return best
}

// groupBy is a stable counting sort: the items with key k are sorted[starts[k]:starts[k+1]].
func groupBy[T any](items []T, keys int, key func(T) int32) (sorted []T, starts []int32) {
	starts = make([]int32, keys+2)
	for _, item := range items {
		starts[key(item)+2]++
	}
	for k := 2; k < len(starts); k++ {
		starts[k] += starts[k-1]
	}
	sorted = make([]T, len(items))
	for _, item := range items {
		at := &starts[key(item)+1]
		sorted[*at] = item
		*at++
	}
	return sorted, starts[:keys+1]
}
