package centrality

// The origin lies inside a chain, whose other segments a route can come to in two ways: directly,
// or around through the network and back in at the chain's end. They are handled one by one.

// departure is a way out of an origin: along an arc, of which the origin is the index-th segment.
type departure struct{ arc, index int32 }

func (g *Graph) departures(slot int32) [2]departure {
	a := 2 * g.chainOf[slot]
	index := slot - g.arcs[a].first/2
	return [2]departure{{a, index}, {a + 1, g.arcs[a].count - 1 - index}}
}

// lengthLeft returns the length from the origin's midpoint to the end of the arc.
func (g *Graph) lengthLeft(d departure) int64 {
	out := &g.arcs[d.arc]
	return out.extent[along] - g.steps[out.first+d.index][along].at
}

// ownFlows is the flow to each segment ahead of a departure, by its index in the arc.
type ownFlows struct{ direct, around [maxChain]uint64 }

// finish counts the rest of the origin's chain, and passes all the flows back to the origin.
// returns[side] is how routes come back to the chain at the end that the departure heads for.
func (t *tally) finish(routes *tree, order []int32, slot int32, returns [2]arrival) {
	departures := t.g.departures(slot)
	var flows [2]ownFlows
	for side, d := range departures {
		routes.flow[routes.root+int32(side)] = 0
		t.addOwnChain(routes, routes.root+int32(side), d, returns[side], &flows[side])
	}
	if t.through != nil {
		routes.drain(order, t.through)
		for side, d := range departures {
			t.creditOwnChain(d, routes.flow[routes.root+int32(side)], &flows[side])
		}
	}
	if t.seen == nil {
		t.totals.count[slot], t.totals.depth[slot] = int32(t.count), t.depth
	}
}

func (t *tally) addOwnChain(routes *tree, root int32, d departure, back arrival, flows *ownFlows) {
	out := &t.g.arcs[d.arc]
	origin := &t.g.steps[out.first+d.index]
	for i := d.index + 1; i < out.count; i++ {
		here := &t.g.steps[out.first+i]
		direct, around := unlimited, unlimited
		if here[along].at-origin[along].at <= t.limit {
			direct = here[t.gauge].at - origin[t.gauge].at
		}
		if back.length+out.extent[along]-here[along].at <= t.limit {
			around = back.cost + out.extent[t.gauge] - here[t.gauge].at
		}
		switch {
		case direct < around:
			flows.direct[i] = oneRoute
		case around < direct:
			flows.around[i] = oneRoute
		case direct == unlimited:
			continue
		default:
			flows.direct[i], flows.around[i] = t.share(routes, root, back.state), t.share(routes, back.state, root)
		}
		t.count++
		t.depth += min(direct, around)
		routes.flow[back.state] += flows.around[i]
		if t.seen != nil {
			t.addReached(t.g.slotAt(d.arc, i), min(direct, around))
		}
	}
}

// creditOwnChain adds the choice of the segments ahead of a departure, given the flow that leaves the chain by it.
func (t *tally) creditOwnChain(d departure, passing uint64, flows *ownFlows) {
	count := t.g.arcs[d.arc].count
	for _, flow := range flows.direct[d.index+1 : count] {
		passing += flow
	}
	for i := d.index + 1; i < count; i++ {
		passing -= flows.direct[i]
		t.totals.choice[t.g.slotAt(d.arc, i)].addShared(passing)
		passing += flows.around[i]
	}
}
