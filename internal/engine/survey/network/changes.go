package network

import (
	"cmp"
	"slices"
)

// sets is a disjoint-set forest over vertices, which grows as needed.
type sets []int32

func (s *sets) root(v int32) int32 {
	parents := *s
	if int(v) >= len(parents) {
		return v
	}
	for parents[v] != v {
		parents[v] = parents[parents[v]]
		v = parents[v]
	}
	return v
}

// adopt puts one root under another.
func (s *sets) adopt(parent, child int32) {
	for v := int32(len(*s)); v <= max(parent, child); v++ {
		*s = append(*s, v)
	}
	(*s)[child] = parent
}

func (s *sets) unite(u, v int32) {
	if a, b := s.root(u), s.root(v); a != b {
		s.adopt(min(a, b), max(a, b))
	}
}

// changes gathers joins, so that they are all found on one graph and then made at once.
type changes struct {
	g     *graph
	fused sets
	cuts  []cut
}

// cut makes an edge pass through a vertex, a fraction of the way along it.
type cut struct {
	edge, vertex int32
	along        float64
}

// fuse moves vertex gone onto vertex kept, or the other way if gone is anchored. It reports
// whether that changed anything.
func (c *changes) fuse(kept, gone int32) bool {
	kept, gone = c.fused.root(kept), c.fused.root(gone)
	if c.g.anchored[gone] {
		kept, gone = gone, kept
	}
	if kept == gone || c.g.anchored[gone] {
		return false
	}
	c.fused.adopt(kept, gone)
	return true
}

// fuseWithin measures from where the vertices have been moved to, so that a row of close vertices
// is not drawn into one.
func (c *changes) fuseWithin(distance float64, kept, gone int32) bool {
	return c.g.gap(c.fused.root(kept), c.fused.root(gone)) <= distance && c.fuse(kept, gone)
}

// attach makes an edge pass through a vertex, which moves to an end of the edge if one is near.
// It reports whether that changed anything.
func (c *changes) attach(e, vertex int32) bool {
	g := c.g
	if end := g.nearerEnd(e, vertex); g.gap(vertex, end) <= g.nearM {
		return c.fuseWithin(2*g.nearM, end, vertex)
	}
	if g.anchored[vertex] && g.lineOf(e).fixed {
		return false
	}
	_, along := g.points[vertex].NearestOnEdge(g.ends(e))
	c.cuts = append(c.cuts, cut{edge: e, vertex: vertex, along: along})
	return true
}

// apply makes the changes, and drops the edges that they shrink to nothing or lay on another.
func (c *changes) apply() {
	if len(c.fused) == 0 && len(c.cuts) == 0 {
		return
	}
	edges := c.cutEdges()
	for _, e := range edges {
		c.fuseWithin(0, e.from, e.to)
	}
	kept := edges[:0]
	for _, e := range edges {
		e.from, e.to = c.fused.root(e.from), c.fused.root(e.to)
		if c.g.points[e.from] != c.g.points[e.to] {
			kept = append(kept, e)
		}
	}
	c.g.setEdges(kept)
	c.g.dropDuplicates()
}

func (c *changes) cutEdges() []edge {
	g, cuts := c.g, c.cuts
	slices.SortFunc(cuts, func(a, b cut) int {
		if a.edge != b.edge {
			return int(a.edge - b.edge)
		}
		return cmp.Or(cmp.Compare(a.along, b.along), int(a.vertex-b.vertex))
	})
	edges := make([]edge, 0, len(g.edges)+len(cuts))
	for i, rest := range g.edges {
		for ; len(cuts) > 0 && cuts[0].edge == int32(i); cuts = cuts[1:] {
			vertex := c.fused.root(cuts[0].vertex)
			if vertex == c.fused.root(rest.from) || c.fuseWithin(g.nearM, rest.from, vertex) {
				continue
			}
			if g.lines[rest.line].fixed && !g.anchor(vertex, int32(i)) {
				continue
			}
			edges = append(edges, edge{from: rest.from, to: vertex, line: rest.line})
			rest.from = vertex
		}
		edges = append(edges, rest)
	}
	return edges
}

// anchor makes a vertex part of a fixed edge without bending it, unless it is part of another.
func (g *graph) anchor(vertex, e int32) bool {
	if g.anchored[vertex] {
		return false
	}
	g.points[vertex], _ = g.points[vertex].NearestOnEdge(g.ends(e))
	g.anchored[vertex] = true
	return true
}
