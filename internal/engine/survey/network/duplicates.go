package network

import (
	"maps"
	"slices"
)

// dropDuplicates keeps the first of the edges between any two vertices.
func (g *graph) dropDuplicates() {
	duplicate := make([]bool, len(g.edges))
	reachedFrom := make([]int32, len(g.points)) // the last vertex seen to have an edge to this one, plus one
	keptEdge := make([]int32, len(g.points))    // the first such edge
	found := false
	for v := range int32(len(g.points)) {
		for _, e := range g.arms(v) {
			other := g.edges[e].other(v)
			switch {
			case reachedFrom[other] != v+1:
				reachedFrom[other], keptEdge[other] = v+1, e
			case !g.lineOf(e).fixed && !duplicate[e]:
				duplicate[e], found = true, true
				g.keepLand(e, keptEdge[other])
			}
		}
	}
	if !found {
		return
	}
	g.dropEdges(func(e int32) bool {
		if !duplicate[e] {
			return false
		}
		if _, seen := g.overlapped[g.edges[e].line]; !seen {
			g.overlapped[g.edges[e].line] = g.middle(e)
		}
		return true
	})
}

// dropEdges asks about each edge in order.
func (g *graph) dropEdges(drop func(e int32) bool) {
	kept := g.edges[:0]
	for i, e := range g.edges {
		if !drop(int32(i)) {
			kept = append(kept, e)
		}
	}
	g.setEdges(kept)
}

// recordDuplicates leaves one record for each line that lost edges, when it is known whether it lost all.
func (g *graph) recordDuplicates() {
	survives := make([]bool, len(g.lines))
	for _, e := range g.edges {
		survives[e.line] = true
	}
	for _, l := range slices.Sorted(maps.Keys(g.overlapped)) {
		if survives[l] {
			g.record(OverlapDropped, g.lines[l], g.overlapped[l], "a stretch lay along another line")
		} else {
			g.record(DuplicateDropped, g.lines[l], g.overlapped[l], "the whole line lay along others")
		}
	}
}
