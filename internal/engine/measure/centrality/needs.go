package centrality

import (
	"cmp"
	"fmt"
	"slices"

	"frontage/internal/engine/numeric/minheap"
)

// Merge returns one need for each key, in its widest scope, in a fixed order.
func Merge(needs []Need) []Need {
	merged := slices.Clone(needs)
	slices.SortFunc(merged, func(a, b Need) int {
		return cmp.Or(
			cmp.Compare(a.Key.Cost, b.Key.Cost),
			cmp.Compare(a.Key.Origins, b.Key.Origins),
			cmp.Compare(a.Key.Seed, b.Key.Seed),
			cmp.Compare(a.Key.limit(), b.Key.limit()),
			cmp.Compare(a.Key.RadiusM, b.Key.RadiusM),
			cmp.Compare(b.Scope, a.Scope),
		)
	})
	return slices.CompactFunc(merged, func(a, b Need) bool { return a.Key == b.Key })
}

// check refuses what cannot be computed. A malformed need is our own mistake, as requests are
// validated where they are read.
func (g *Graph) check(needs []Need) error {
	for _, need := range needs {
		key := need.Key
		known := (key.Cost == Metric || key.Cost == Angular) && need.Scope >= FrontingDepth && need.Scope <= Everywhere
		if valid := known && key.RadiusM >= 0 && key.Origins >= 0; !valid {
			return fmt.Errorf("centrality: cannot compute %+v", need)
		}
	}
	if slices.ContainsFunc(needs, func(need Need) bool { return need.Key.Cost == Angular }) {
		return g.checkTurns()
	}
	return nil
}

// maxPassSlots bounds the radii in a pass times the segments, as each worker has sums for them all.
const maxPassSlots = 2_000_000

// pass is the needs that one search from each origin can meet, by rising radius.
type pass struct {
	needs   []Need
	origins []int32 // slots, rising
	gaps    []int64 // by slot; nil if no need uses them
}

// passes groups merged needs, in their order.
func (g *Graph) passes(needs []Need) []pass {
	var passes []pass
	for len(needs) > 0 {
		first, n := needs[0].Key, 1
		for first.Cost == Metric && n < len(needs) && (n+1)*len(g.segments) <= maxPassSlots {
			if next := needs[n].Key; next.Cost != Metric || next.Origins != first.Origins || next.Seed != first.Seed {
				break
			}
			n++
		}
		passes = append(passes, g.newPass(needs[:n]))
		needs = needs[n:]
	}
	return passes
}

func (g *Graph) newPass(needs []Need) pass {
	p := pass{needs: needs}
	if slices.ContainsFunc(needs, func(need Need) bool { return need.Scope != Everywhere }) {
		p.gaps = g.frontageGaps()
	}
	p.origins = slices.DeleteFunc(g.candidates(needs[0].Key), func(slot int32) bool {
		return !slices.ContainsFunc(needs, func(need Need) bool { return p.wants(g, need, slot) })
	})
	return p
}

// wants reports whether an origin can add to any value in a need's scope.
func (p *pass) wants(g *Graph, need Need, slot int32) bool {
	switch {
	case need.Scope == Everywhere:
		return true
	case need.Scope == FrontingDepth && !g.samples(need.Key):
		return g.fronting[slot]
	default:
		return p.gaps[slot] <= need.Key.limit()
	}
}

func (g *Graph) inScope(scope Scope, slot int) bool { return scope == Everywhere || g.fronting[slot] }

// measureFrontageGaps returns, for each slot, the length to the nearest chain that fronts a block.
func (g *Graph) measureFrontageGaps() []int64 {
	fronts := make([]bool, g.chainCount())
	var starts minheap.Heap
	for slot, chain := range g.chainOf {
		if g.fronting[slot] && !fronts[chain] {
			fronts[chain] = true
			starts.Push(0, g.arcs[2*chain].from)
			starts.Push(0, g.arcs[2*chain].to)
		}
	}
	distances := make([]int64, len(g.junctions))
	for i := range distances {
		distances[i] = unlimited
	}
	for junction, distance := range g.nearestFirst(starts, make([]bool, len(g.junctions))) {
		distances[junction] = distance
	}
	gaps := make([]int64, len(g.segments))
	for slot, chain := range g.chainOf {
		if !fronts[chain] {
			d := g.departures(int32(slot))
			gaps[slot] = min(g.lengthLeft(d[0])+distances[g.arcs[d[0].arc].to], g.lengthLeft(d[1])+distances[g.arcs[d[1].arc].to])
		}
	}
	return gaps
}
