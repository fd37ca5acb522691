package centrality

// tree holds the cheapest routes from one origin, for Brandes' accumulation. Its states are
// junctions in a metric search and arcs in an angular one; the last two are the origin's departures.
//
// Ties are rare on real streets, so a state has one parent, and any others are listed apart as
// its rivals. Routes are counted only where they tie; elsewhere, accumulation is one addition a state.
type tree struct {
	nodes  []node   // by state
	flow   []uint64 // by state: the destinations at or beyond it
	order  []int32  // the settled states, each after its parents
	rivals []node   // the first is unused
	root   int32    // the first departure's state

	counts  []routeCount // by state; zero until asked for
	counted []int32
}

// node is a way of coming to a state.
type node struct {
	parent int32
	chain  int32 // passed from end to end since the parent
	rival  int32 // the index of another way at the same cost, or 0
	length int32 // along the route, in an angular search
}

func newTree(states int) tree {
	t := tree{
		nodes: make([]node, states+2), flow: make([]uint64, states+2), counts: make([]routeCount, states+2),
		rivals: make([]node, 1), root: int32(states),
	}
	t.counts[t.root].value, t.counts[t.root+1].value = 1, 1
	return t
}

func (t *tree) reset() {
	for _, state := range t.counted {
		t.counts[state] = routeCount{}
	}
	t.order, t.rivals, t.counted = t.order[:0], t.rivals[:1], t.counted[:0]
}

// tie adds a way that costs the same as those that a state has.
func (t *tree) tie(state int32, way node) {
	held := &t.nodes[state]
	way.rival, held.rival, held.length = held.rival, int32(len(t.rivals)), min(held.length, way.length)
	t.rivals = append(t.rivals, way)
}

// routesTo returns the number of cheapest routes to a settled state.
func (t *tree) routesTo(state int32) routeCount {
	top := state
	for t.counts[top].value == 0 && t.nodes[top].rival == 0 {
		top = t.nodes[top].parent
	}
	if t.counts[top].value == 0 {
		sum := t.routesTo(t.nodes[top].parent)
		for r := t.nodes[top].rival; r != 0; r = t.rivals[r].rival {
			sum = sum.plus(t.routesTo(t.rivals[r].parent))
		}
		t.counts[top] = sum
		t.counted = append(t.counted, top)
	}
	for ; state != top; state = t.nodes[state].parent {
		t.counts[state] = t.counts[top]
		t.counted = append(t.counted, state)
	}
	return t.counts[top]
}

// share returns one state's part of a destination that another reaches at the same cost.
func (t *tree) share(state, other int32) uint64 {
	routes := t.routesTo(state)
	return portion(oneRoute, routes.over(routes.plus(t.routesTo(other))))
}

// drain passes the flows of settled states back to the origin, and adds them to the chains on the way.
func (t *tree) drain(order []int32, through []wide) {
	nodes, flow := t.nodes, t.flow[:len(t.nodes)]
	for i := len(order) - 1; i >= 0; i-- {
		way, amount := &nodes[order[i]], flow[order[i]]
		if way.rival != 0 {
			amount = t.feedRivals(order[i], through)
		}
		flow[way.parent] += amount
		through[way.chain].add(amount)
	}
}

// feedRivals passes on the rivals' shares of a state's flow, and returns what is left.
func (t *tree) feedRivals(state int32, through []wide) uint64 {
	left, all := t.flow[state], t.routesTo(state)
	for r := t.nodes[state].rival; r != 0; r = t.rivals[r].rival {
		way := &t.rivals[r]
		part := min(portion(t.flow[state], t.routesTo(way.parent).over(all)), left)
		t.flow[way.parent] += part
		through[way.chain].add(part)
		left -= part
	}
	return left
}
