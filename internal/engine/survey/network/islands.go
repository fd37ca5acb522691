package network

import (
	"fmt"
	"slices"

	"frontage/internal/support/fault"
)

// islandShare is the least length of a part that is kept, as a share of the longest part's.
const islandShare = 0.05

// part is a connected piece of the network.
type part struct {
	firstEdge int32
	lengthM   float64
	dropped   bool
}

// parts returns the parts in input order, and each edge's part.
func (g *graph) parts() ([]part, []int32) {
	var joined sets
	for _, e := range g.edges {
		joined.unite(e.from, e.to)
	}
	var parts []part
	numbers := make([]int32, len(g.points)) // by root, from 1
	partOf := make([]int32, len(g.edges))
	for e := range int32(len(g.edges)) {
		root := joined.root(g.edges[e].from)
		if numbers[root] == 0 {
			parts = append(parts, part{firstEdge: e})
			numbers[root] = int32(len(parts))
		}
		partOf[e] = numbers[root] - 1
		parts[partOf[e]].lengthM += g.length(e)
	}
	return parts, partOf
}

// dropIslands drops the short parts, but none with a fixed edge, and warns if several are left.
// It returns the number dropped.
func (g *graph) dropIslands() (dropped int) {
	parts, partOf := g.parts()
	longest, keptM, droppedM := 0.0, 0.0, 0.0
	for _, p := range parts {
		longest = max(longest, p.lengthM)
	}
	for i := range parts {
		p := &parts[i]
		// Fixed edges come first, so a part that has any starts with one.
		if p.dropped = p.lengthM < islandShare*longest && !g.lineOf(p.firstEdge).fixed; !p.dropped {
			keptM += p.lengthM
			continue
		}
		dropped++
		droppedM += p.lengthM
		g.record(IslandDropped, g.lineOf(p.firstEdge), g.middle(p.firstEdge),
			fmt.Sprintf("%.0f m of line did not meet the rest of the network", p.lengthM))
	}
	if kept := len(parts) - dropped; kept > 1 {
		g.warn("The network is in %d parts with no route between them; the largest holds %.0f%% of its length. "+
			"If they should meet, raise snap_m or send crossings=join.", kept, 100*longest/keptM)
	}
	if share := droppedM / (droppedM + keptM); share > 2*islandShare {
		g.warn("Dropping %s took %.0f%% of the lines' length. If they should meet the rest, raise snap_m or send crossings=join.",
			fault.Count(dropped, "island"), 100*share)
	}
	if dropped > 0 {
		g.offRoute = slices.AppendSeq(g.offRoute, g.stretches(func(e int32) bool { return parts[partOf[e]].dropped && !g.lineOf(e).path }))
		g.dropEdges(func(e int32) bool { return parts[partOf[e]].dropped })
	}
	return dropped
}
