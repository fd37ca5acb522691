package centrality

import (
	"math/bits"
	"slices"
)

// angularSearch is Dijkstra's search on arcs. A step from segment a to segment b costs
//
//	bend(a)/2 + turn(a, b) + bend(b)/2
//
// and is allowed if the route kept at a is within the radius as far as b's midpoint. Inside a chain
// there is only one way on, so an arc's cost at its first segment settles all of its segments.
// The route that is kept depends on the radius, so each radius has a search of its own.
//
// A route may not come back onto its origin, which already has cost 0 both ways. It may pass
// another segment once each way, and would count twice there; but turning round costs at least
// 180°, as much as any turn that it could save.
//
// An origin takes O(T) time for T turns within the radius.
type angularSearch struct {
	tree
	g     *Graph
	table *turnTable
	queue *queue
	costs []int32 // by arc
	hard  []int32 // scratch for count

	// deadEnds are the reached arcs that lead nowhere. They skip the queue, and are settled last.
	deadEnds []int32

	limit int64
	// lengthMask is 0 for an unlimited radius: lengths then do not matter, and might overflow.
	lengthMask int64
}

func newAngularSearch(g *Graph) *angularSearch {
	n := len(g.arcs)
	return &angularSearch{tree: newTree(n), g: g, table: g.turns(), queue: newQueue(), costs: slices.Repeat([]int32{noTurning}, n)}
}

// from adds an origin to each tally.
func (s *angularSearch) from(slot int32, tallies []*tally) {
	for _, t := range tallies {
		s.limit, s.lengthMask = t.limit, below(t.limit, unlimited)
		for side, d := range s.g.departures(slot) {
			s.offerAll(s.table.turnsOf(d.arc), s.root+int32(side), s.startingCost(d), s.g.lengthLeft(d)&s.lengthMask)
		}
		s.search()
		s.order = append(s.order, s.deadEnds...)
		s.deadEnds = s.deadEnds[:0]
		s.count(slot, t)
		for _, a := range s.order {
			s.costs[a] = noTurning
		}
		s.reset()
	}
}

// startingCost takes back the part of the arc that lies behind the origin.
func (s *angularSearch) startingCost(d departure) int32 {
	return -int32(min(s.g.steps[s.g.arcs[d.arc].first+d.index][turned].at, noTurning))
}

// offerAll tries turns from a state, given its cost and the length at its far end.
func (s *angularSearch) offerAll(turns []turn, from, cost int32, length int64) {
	way := node{parent: from, chain: from >> 1, length: int32(length)}
	for _, t := range turns {
		total := cost + t.cost
		switch {
		case max(t.cost, total) >= noTurning || total > s.costs[t.onto] || length+int64(s.table.arcs[t.onto].entry) > s.limit:
		case total == s.costs[t.onto]:
			s.tie(t.onto, way)
		default:
			if s.table.arcs[t.onto].length != deadEnd {
				s.queue.push(int64(total), t.onto)
			} else if s.costs[t.onto] == noTurning {
				s.deadEnds = append(s.deadEnds, t.onto)
			}
			s.costs[t.onto], s.nodes[t.onto] = total, way
		}
	}
}

// search is the hot loop. It does what offerAll would, but compares an arc's three turns without
// branching, and leaves only the rare cases to offerAll.
func (s *angularSearch) search() {
	q, costs := s.queue, s.costs
	arcs, nodes := s.table.arcs[:len(costs)], s.nodes[:len(costs)]
	for q.advance() {
		for front := q.front(); *front != 0; {
			a, bucket := q.pop(front)
			cost := int32(bucket)
			if costs[a] != cost {
				continue
			}
			s.order = append(s.order, a)
			r := &arcs[a]
			length := (int64(nodes[a].length) + int64(r.length)) & s.lengthMask
			if length >= s.limit {
				continue
			}
			if r.lanes[0].cost == crowdedCost {
				s.offerAll(s.table.turnsOf(a), a, cost, length)
				continue
			}
			dearer := func(lane int) uint32 { return uint32(costs[r.lanes[lane].onto]-cost-r.lanes[lane].cost) >> 31 << lane }
			for lanes := (dearer(0) | dearer(1) | dearer(2)) ^ 0b111; lanes != 0; lanes &= lanes - 1 {
				lane := bits.TrailingZeros32(lanes)
				t := r.lanes[lane]
				if total := cost + t.cost; total == costs[t.onto] || t.cost > ringReach {
					s.offerAll(r.lanes[lane:lane+1], a, cost, length)
				} else if next := &arcs[t.onto]; length+int64(next.entry) <= s.limit {
					if next.length != deadEnd {
						q.pushNear(int64(total), t.onto)
					} else if costs[t.onto] == noTurning {
						s.deadEnds = append(s.deadEnds, t.onto)
					}
					costs[t.onto], nodes[t.onto] = total, node{parent: a, chain: a >> 1, length: int32(length)}
				}
			}
		}
	}
}

// count finds each arc's destinations. A lone segment belongs to its cheaper direction, which takes
// no branch to find; longer chains, ties and the origin's chain are set aside for the tally.
func (s *angularSearch) count(slot int32, t *tally) {
	own, costs, several := s.g.chainOf[slot], s.costs, s.table.several
	flow := s.flow[:len(costs)]
	s.hard = slices.Grow(s.hard[:0], len(s.order))
	hard, n := s.hard[:len(s.order)], 0
	var count, depth int64
	for _, a := range s.order {
		cost, other := int64(costs[a]), int64(costs[a^1])
		isHard := -int64(several[a>>1]) | equal(cost, other) | equal(int64(a>>1), int64(own))
		wins := below(cost, other) &^ isHard
		count -= wins
		depth += cost & wins
		flow[a] = oneRoute & uint64(wins)
		hard[n] = a
		n -= int(isHard)
	}
	t.count, t.depth = count, depth
	if t.seen != nil {
		for _, a := range s.order {
			if flow[a] != 0 {
				t.addReached(s.g.slotAt(a, 0), int64(costs[a]))
			}
		}
	}
	for _, a := range hard[:n] {
		if a>>1 != own {
			flow[a] = t.addRun(&s.tree, a, s.arrivalAt(a), s.arrivalAt(a^1))
		}
	}
	t.finish(&s.tree, s.order, slot, [2]arrival{s.arrivalAt(2*own + 1), s.arrivalAt(2 * own)})
}

func (s *angularSearch) arrivalAt(a int32) arrival {
	if s.costs[a] == noTurning {
		return noArrival
	}
	return arrival{cost: int64(s.costs[a]), length: int64(s.nodes[a].length), state: a}
}
