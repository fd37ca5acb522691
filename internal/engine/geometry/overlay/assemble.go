package overlay

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// Edge is a straight piece of an outline, with the inside on its left.
type Edge struct{ From, To plane.Point }

// Assemble joins edges, which meet only at their ends, into normal polygons, in the order of their
// lowest vertices. It reorders the edges. Any that close no ring are left out.
func Assemble(edges []Edge) []plane.Polygon {
	slices.SortFunc(edges, func(a, b Edge) int {
		if a.From != b.From {
			return a.From.Compare(b.From)
		}
		return a.To.Compare(b.To)
	})
	t := tracer{edges: edges, used: make([]bool, len(edges)), depth: make([]int32, len(edges)), path: make([]int32, 0, len(edges))}
	for e := range edges {
		if !t.used[e] {
			t.trace(e)
		}
	}
	slices.SortFunc(t.shells, compareRings)
	slices.SortFunc(t.holes, compareRings)
	return nest(t.shells, t.holes)
}

func compareRings(a, b plane.Line) int { return slices.CompareFunc(a, b, plane.Point.Compare) }

// tracer walks outlines. It knows a vertex by the first edge that leaves it.
type tracer struct {
	edges         []Edge
	used          []bool
	path          []int32 // the vertices walked that are in no ring yet
	depth         []int32 // by vertex: its place in path, from 1; 0 if it is not there
	shells, holes []plane.Line
}

// trace follows an outline, and takes off a ring whenever it comes back to a vertex. That parts a
// hole from the ring that it touches, as validity demands.
func (t *tracer) trace(e int) {
	vertex, _ := t.vertex(t.edges[e].From)
	t.visit(vertex)
	for !t.used[e] {
		t.used[e] = true
		vertex, found := t.vertex(t.edges[e].To)
		if !found {
			break
		}
		t.visit(vertex)
		e = t.sharpestLeft(t.edges[e], vertex)
	}
	t.retreat(0)
}

func (t *tracer) vertex(p plane.Point) (int, bool) {
	return slices.BinarySearchFunc(t.edges, p, func(e Edge, p plane.Point) int { return e.From.Compare(p) })
}

func (t *tracer) visit(vertex int) {
	depth := int(t.depth[vertex])
	if depth == 0 {
		t.path = append(t.path, int32(vertex))
		t.depth[vertex] = int32(len(t.path))
		return
	}
	loop := t.path[depth-1:]
	lowest := slices.Index(loop, slices.Min(loop))
	ring := make(plane.Line, len(loop)+1)
	for i := range ring {
		ring[i] = t.edges[loop[(lowest+i)%len(loop)]].From
	}
	if area := ring.SignedArea(); area > 0 {
		t.shells = append(t.shells, ring)
	} else if area < 0 {
		t.holes = append(t.holes, ring)
	}
	t.retreat(depth)
}

func (t *tracer) retreat(depth int) {
	for _, vertex := range t.path[depth:] {
		t.depth[vertex] = 0
	}
	t.path = t.path[:depth]
}

// sharpestLeft returns the edge that follows in. Keeping left parts areas that meet at a point.
func (t *tracer) sharpestLeft(in Edge, vertex int) int {
	if vertex+1 == len(t.edges) || t.edges[vertex+1].From != in.To {
		return vertex
	}
	best, sharpest := vertex, math.Inf(-1)
	for e := vertex; e < len(t.edges) && t.edges[e].From == in.To; e++ {
		if turn := turnAt(in.From, in.To, t.edges[e].To); turn > sharpest {
			best, sharpest = e, turn
		}
	}
	return best
}

// turnAt returns the angle, left positive, that the way from a to c turns through at b.
func turnAt(a, b, c plane.Point) float64 {
	return math.Atan2(c.Side(a, b), (b.X-a.X)*(c.X-b.X)+(b.Y-a.Y)*(c.Y-b.Y))
}

// nest puts each hole in the smallest shell around it.
func nest(shells, holes []plane.Line) []plane.Polygon {
	polygons := make([]plane.Polygon, len(shells))
	for i, shell := range shells {
		polygons[i] = plane.Polygon{shell}
	}
	if len(holes) == 0 {
		return polygons
	}
	boxes, areas := make([]plane.Box, len(shells)), make([]float64, len(shells))
	for i, shell := range shells {
		boxes[i], areas[i] = shell.Bounds(), shell.SignedArea()
	}
	index := plane.NewIndex(boxes)
	var found []int32
	for _, hole := range holes {
		// A hole's vertex may lie on a shell, but the middle of its edge does not.
		p := hole[0].Toward(hole[1], 0.5)
		found = index.Search(plane.Box{Min: p, Max: p}, found[:0])
		slices.SortFunc(found, func(a, b int32) int { return cmp.Compare(areas[a], areas[b]) })
		for i, shell := range found {
			if i == len(found)-1 || shells[shell].Winding(p) != 0 {
				polygons[shell] = append(polygons[shell], hole)
				break
			}
		}
	}
	return polygons
}
