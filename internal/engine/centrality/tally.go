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
// one end of it, in constant time; fold spreads those credits over the segments once, at the end.
type tally struct {
	g      *Graph
	limit  int64
	marks  []mark // the costs along arcs
	totals *totals

	through []wide   // by chain: the flow along the whole of it
	runs    []uint64 // by step: the weight of the runs from the arc's start that end here
	seen    *totals  // for a sampled key: what reached each destination

	count int32 // of the current origin
	depth int64
}

func (g *Graph) newTally(need Need, sums *totals) *tally {
	t := &tally{g: g, limit: need.Key.limit(), marks: g.along, totals: sums}
	if need.Key.Cost == Angular {
		t.marks = g.turned
	}
	if need.Scope > FrontingDepth {
		t.through, t.runs = make([]wide, g.chainCount()+1), make([]uint64, len(g.along))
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
	node   int32
}

// reach returns how many of an arc's segments have their midpoints within the limit.
func (t *tally) reach(a *arc, length int64) int32 {
	left := t.limit - length
	if left >= a.length {
		return a.count
	}
	n := int32(0)
	for _, m := range t.g.along[a.first : a.first+a.count] {
		if m.at > left {
			break
		}
		n++
	}
	return n
}

// addChain counts the segments of a chain as destinations, each from its cheaper end.
func (t *tally) addChain(routes *tree, a int32, near, far arrival) {
	out, back := &t.g.arcs[a], &t.g.arcs[a^1]
	n := out.count
	fromNear, fromFar := t.reach(out, near.length), t.reach(back, far.length)
	if fromNear+fromFar > n {
		i, lead := n-fromFar, int64(1)
		for ; i < fromNear; i++ {
			if lead = far.cost + t.marks[back.first+n-1-i].at - near.cost - t.marks[out.first+i].at; lead <= 0 {
				break
			}
		}
		fromNear, fromFar = i, n-i
		if lead == 0 {
			fromNear, fromFar = i+1, n-i-1
			t.shareLast(routes, out.first+i, fromNear, near.node, back.first+fromFar, fromFar+1, far.node)
		}
	}
	t.addRun(routes, a, fromNear, near)
	t.addRun(routes, a^1, fromFar, far)
}

// addRun counts the first n segments of an arc as destinations.
func (t *tally) addRun(routes *tree, a, n int32, from arrival) {
	if n == 0 {
		return
	}
	first := t.g.arcs[a].first
	t.count += n
	t.depth += int64(n)*from.cost + t.marks[first+n-1].sum
	if t.through != nil {
		routes.flow[from.node] += uint64(n) * oneRoute
		t.runs[first+n-1] += oneRoute
	}
	if t.seen != nil {
		for i := range n {
			t.see(t.g.slotAt(a, i), from.cost+t.marks[first+i].at)
		}
	}
}

// shareLast hands part of the last destination of a run to the run that meets it there at equal cost.
func (t *tally) shareLast(routes *tree, step, n, node, otherStep, otherN, otherNode int32) {
	if t.through == nil {
		return
	}
	_, part := routes.divide(node, otherNode)
	routes.flow[node] -= part
	routes.flow[otherNode] += part
	t.runs[step] -= part
	t.runs[otherStep] += part
	if n > 1 {
		t.runs[step-1] += part
	}
	if otherN > 1 {
		t.runs[otherStep-1] -= part
	}
}

func (t *tally) see(slot int32, depth int64) {
	t.seen.count[slot]++
	t.seen.depth[slot] += depth
}

// finish counts the rest of the origin's own chain, and closes the origin's accounts.
// returns[side] is how routes come back to the chain at the end that the departure heads for.
func (t *tally) finish(routes *tree, slot int32, returns [2]arrival) {
	departures := t.g.departures(slot)
	var direct, around [2][maxChain]uint64
	for side, d := range departures {
		t.addOwnChain(routes, int32(side), d, returns[side], &direct[side], &around[side])
	}
	if t.through != nil {
		routes.drain(t.through)
		for side, d := range departures {
			t.creditOwnChain(d, routes.flow[side], &direct[side], &around[side])
		}
	}
	if t.seen == nil {
		t.totals.count[slot], t.totals.depth[slot] = t.count, t.depth
	}
	t.count, t.depth = 0, 0
}

// addOwnChain counts the segments ahead of the origin, and notes the weight with which each is
// reached directly, and around by the chain's far end.
func (t *tally) addOwnChain(routes *tree, root int32, d departure, back arrival, direct, around *[maxChain]uint64) {
	along, out := t.g.along, &t.g.arcs[d.arc]
	origin, lastBack := out.first+d.index, t.g.arcs[d.arc^1].first+out.count-1
	for i := d.index + 1; i < out.count; i++ {
		ahead, behind := unreached, unreached
		if along[out.first+i].at-along[origin].at <= t.limit {
			ahead = t.marks[out.first+i].at - t.marks[origin].at
		}
		if back.length+along[lastBack-i].at <= t.limit {
			behind = back.cost + t.marks[lastBack-i].at
		}
		switch {
		case ahead < behind:
			direct[i] = oneRoute
		case behind < ahead:
			around[i] = oneRoute
		case ahead == unreached:
			continue
		default:
			direct[i], around[i] = routes.divide(root, back.node)
		}
		t.count++
		t.depth += min(ahead, behind)
		if t.through != nil && around[i] > 0 {
			routes.flow[back.node] += around[i]
		}
		if t.seen != nil {
			t.see(t.g.slotAt(d.arc, i), min(ahead, behind))
		}
	}
}

// creditOwnChain adds the choice of the segments ahead of the origin, given the flow that leaves by them.
func (t *tally) creditOwnChain(d departure, leaving uint64, direct, around *[maxChain]uint64) {
	count := t.g.arcs[d.arc].count
	for i := d.index + 1; i < count; i++ {
		leaving += direct[i]
	}
	for i := d.index + 1; i < count; i++ {
		leaving -= direct[i]
		t.totals.choice[t.g.slotAt(d.arc, i)].addShared(leaving)
		leaving += around[i]
	}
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
		var passing wide // the flow to destinations beyond the segment
		var arriving uint64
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
