package centrality

// hierarchy finds the angular cost from an origin to every arc by searching a small core, and then sweeping
// over the rest (Delling and others, PHAST, 2011). It gives no routes and knows no radius, so it serves only
// the depth of an unlimited one.
//
// Arcs are taken out of the network one by one, and the routes through each are kept as shortcuts between those
// that remain (Geisberger and others, 2008). Every cost is then that of a route which climbs that order,
// crosses the core, and descends. An origin takes O(T) time for T turns and shortcuts.
type hierarchy struct {
	up   [][]turn  // by arc: onto those that were taken out later, or never
	down []descent // from the last arc taken out to the first
}

// descent is a step onto an arc from one that was taken out later, or never.
type descent struct{ from, onto, cost int32 }

// suitsHierarchy reports whether a hierarchy can meet a need, and would pay for being built.
func (g *Graph) suitsHierarchy(need Need) bool {
	const enoughOrigins, mostTurnsPerArc = 500, 10
	if need.Key.Cost != Angular || need.Key.limit() != unlimited || need.Scope != FrontingDepth || g.samples(need.Key) {
		return false
	}
	turns, _ := g.countTurns()
	return g.frontingCount >= min(enoughOrigins, len(g.segments)/4) && turns <= mostTurnsPerArc*len(g.arcs)
}

// depthFrom does the work of from, for a tally that suits the hierarchy.
func (s *angularSearch) depthFrom(slot int32, tallies []*tally) {
	h, q, costs := s.g.hierarchy(), s.queue, s.costs
	offer := func(turns []turn, cost int32) {
		for _, t := range turns {
			if total := cost + t.cost; total < costs[t.onto] && t.cost < noTurning {
				costs[t.onto] = total
				q.push(int64(total), t.onto)
			}
		}
	}
	for _, d := range s.g.departures(slot) {
		offer(s.table.turnsOf(d.arc), s.startingCost(d))
	}
	for q.advance() {
		for front := q.front(); *front != 0; {
			if a, cost := q.pop(front); int64(costs[a]) == cost {
				offer(h.up[a], costs[a])
			}
		}
	}
	for _, d := range h.down {
		costs[d.onto] = min(costs[d.onto], costs[d.from]+d.cost)
	}
	s.countDepth(slot, tallies[0])
	for a := range costs {
		costs[a] = noTurning
	}
}

func (s *angularSearch) countDepth(slot int32, t *tally) {
	own := 2 * s.g.chainOf[slot]
	var count, depth int64
	t.count, t.depth = 0, 0
	for chain, several := range s.table.several {
		a := 2 * int32(chain)
		switch cost := min(s.costs[a], s.costs[a+1]); {
		case a == own, cost == noTurning:
		case several == 0:
			count++
			depth += int64(cost)
		default:
			t.addRun(&s.tree, a, s.arrivalAt(a), s.arrivalAt(a+1))
			t.addRun(&s.tree, a+1, s.arrivalAt(a+1), s.arrivalAt(a))
		}
	}
	t.count += count
	t.depth += depth
	t.finish(&s.tree, nil, slot, [2]arrival{s.arrivalAt(own + 1), s.arrivalAt(own)})
}
