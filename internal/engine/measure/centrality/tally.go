package centrality

// totals is one key's exact sums, by slot. For a sampled key, count and depth are summed at the
// destinations; otherwise they are the origin's own. The count leaves the segment itself out.
type totals struct {
	count  []int32
	depth  []int64
	choice []wide // nil if the scope has no choice
}

func newTotals(slots int, scope Scope) *totals {
	t := &totals{count: make([]int32, slots), depth: make([]int64, slots)}
	if scope > FrontingDepth {
		t.choice = make([]wide, slots)
	}
	return t
}

// tally is one worker's sums for one key. It credits a whole chain, or a run of destinations from
// one end of it, with one addition; fold spreads those credits over the segments once, at the end.
type tally struct {
	g      *Graph
	limit  int64
	gauge  gauge
	totals *totals // shared by the workers

	count, depth int64 // of the current origin's destinations

	// These two are nil if the scope has no choice.
	through []wide   // by chain: the flow along the whole of it; the last is for no chain
	runs    []uint64 // by step: the weight of the runs from the arc's start that end here

	seen *totals // what reached each destination, for a sampled key; otherwise nil
}

func (g *Graph) newTally(need Need, sums *totals) *tally {
	t := &tally{g: g, limit: need.Key.limit(), gauge: along, totals: sums}
	if need.Key.Cost == Angular {
		t.gauge = turned
	}
	if need.Scope > FrontingDepth {
		t.through, t.runs = make([]wide, g.chainCount()+1), make([]uint64, len(g.steps))
	}
	if g.samples(need.Key) {
		t.seen = newTotals(len(g.segments), FrontingDepth)
	}
	return t
}

// arrival is how the cheapest routes come to the start of an arc.
type arrival struct {
	cost   int64 // to which the arc's marks are added
	length int64
	state  int32
}

var noArrival = arrival{cost: unlimited, length: unlimited}

// addRun counts the destinations on an arc that are cheapest from its start, given how routes come
// to its two ends, and returns their flow. They are a run from the start, as costs rise from each
// end; the opposite arc's run has the rest. The runs share a segment on which they tie.
func (t *tally) addRun(routes *tree, a int32, near, far arrival) uint64 {
	out, by := &t.g.arcs[a], t.gauge&1
	steps := t.g.steps[out.first : out.first+out.count]
	within := t.limit - near.length                    // the last point in reach of the start
	beyond := far.length + out.extent[along] - t.limit // the first point in reach of the far end
	even := far.cost + out.extent[by] - near.cost      // twice the mark at which the ends tie
	wins := func(s *step) bool { return s[along].at <= within && (2*s[by].at < even || s[along].at < beyond) }

	n := len(steps)
	if !wins(&steps[n-1]) {
		n = 0
		for wins(&steps[n]) {
			n++
		}
	}
	flow := uint64(n) * oneRoute
	t.endRun(out, n, oneRoute)
	if n < len(steps) && 2*steps[n][by].at == even && steps[n][along].at <= within {
		part := t.share(routes, near.state, far.state)
		flow += part
		t.endRun(out, n, -part)
		t.endRun(out, n+1, part)
		n += int(1 - a&1) // only one of the arcs counts it
	}
	if n > 0 {
		t.count += int64(n)
		t.depth += int64(n)*near.cost + steps[n-1][by].sum
	}
	if t.seen != nil {
		for i := range n {
			t.addReached(t.g.slotAt(a, int32(i)), near.cost+steps[i][by].at)
		}
	}
	return flow
}

// share is the routes' share, which only choice needs.
func (t *tally) share(routes *tree, state, other int32) uint64 {
	if t.through == nil {
		return 0
	}
	return routes.share(state, other)
}

// endRun adds to the weight of the runs over an arc's first n segments.
func (t *tally) endRun(out *arc, n int, weight uint64) {
	if t.runs != nil && n > 0 {
		t.runs[int(out.first)+n-1] += weight
	}
}

func (t *tally) addReached(slot int32, depth int64) {
	t.seen.count[slot]++
	t.seen.depth[slot] += depth
}

// fold adds the worker's sums to the totals. No search may be running.
func (t *tally) fold() {
	if t.seen != nil {
		for slot, count := range t.seen.count {
			t.totals.count[slot] += count
			t.totals.depth[slot] += t.seen.depth[slot]
		}
	}
	if t.through == nil {
		return
	}
	for a := range int32(len(t.g.arcs)) {
		var passing wide    // the flow to destinations beyond the segment
		var arriving uint64 // the flow to the segment itself
		if a&1 == 0 {
			passing = t.through[a/2]
		}
		for i := t.g.arcs[a].count - 1; i >= 0; i-- {
			t.totals.choice[t.g.slotAt(a, i)].addWide(passing)
			arriving += t.runs[t.g.arcs[a].first+i]
			passing.add(arriving)
		}
	}
}
