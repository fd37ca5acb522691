package centrality

import (
	"math/bits"
	"slices"
	"sort"

	"frontage/internal/engine/numeric/minheap"
)

// bucketBits makes a bucket of the queue 8.192 m wide: shorter than most chains.
const bucketBits = 14

// A search that settles more than one junction in sweepShare is quicker counted by a sweep of them all.
const sweepShare = 6

// metricSearch is Dijkstra's search on junctions. A shortest route never turns back, so the depth
// of a point x along a chain of length L from junction u to junction v is
//
//	min(d(u) + x, d(v) + L - x)
//
// The routes within a radius are the first part of those within a greater one, so one search serves
// every radius.
//
// Junctions in one bucket are settled in any order, unless one has an arc so short that another in
// the bucket might still lead to it. Those wait in a heap until the bucket is empty.
//
// An origin takes O(C) time for each radius, for C chains within it.
type metricSearch struct {
	tree
	g *Graph
	linkTable
	queue     *queue
	waiting   minheap.Heap
	distances []int64 // by junction
	settled   []bool
	limit     int64
}

func newMetricSearch(g *Graph) *metricSearch {
	n := len(g.junctions)
	return &metricSearch{
		tree: newTree(n), g: g, linkTable: g.links(), queue: newQueue(),
		distances: append(slices.Repeat([]int64{unlimited}, n), 0), settled: make([]bool, n),
	}
}

// from adds an origin to tallies that are in order of rising radius.
func (s *metricSearch) from(slot int32, tallies []*tally) {
	s.limit = tallies[len(tallies)-1].limit
	for side, d := range s.g.departures(slot) {
		s.offer(s.g.arcs[d.arc].to, node{parent: s.root + int32(side), chain: int32(s.g.chainCount())}, s.g.lengthLeft(d))
	}
	s.search()
	for _, t := range tallies {
		s.count(slot, t)
	}
	for _, j := range s.order {
		s.distances[j], s.settled[j] = unlimited, false
	}
	s.reset()
}

func (s *metricSearch) offer(j int32, way node, distance int64) {
	switch {
	case distance > min(s.distances[j], s.limit):
	case distance == s.distances[j]:
		s.tie(j, way)
	default:
		s.distances[j], s.nodes[j] = distance, way
		s.queue.push(distance>>bucketBits, j)
	}
}

func (s *metricSearch) search() {
	q := s.queue
	for q.advance() {
		for front := q.front(); *front != 0; {
			j, bucket := q.pop(front)
			switch {
			case s.settled[j]:
			case s.distances[j] < bucket<<bucketBits+s.table[j].shortest:
				s.settle(j)
			default:
				s.waiting.Push(s.distances[j], j)
			}
			for len(s.waiting) > 0 && !q.holds(bucket) {
				if _, j := s.waiting.Pop(); !s.settled[j] {
					s.settle(j)
				}
			}
		}
	}
}

// settle offers the arcs that leave a junction. It compares four without branching, and leaves
// only the rare cases to offer.
func (s *metricSearch) settle(j int32) {
	s.settled[j] = true
	s.order = append(s.order, j)
	distances := s.distances
	r, distance := &s.table[j], distances[j]
	if r.crowded {
		for _, a := range s.g.exitsOf(j) {
			s.offer(s.g.arcs[a].to, node{parent: j, chain: a >> 1}, distance+s.g.arcs[a].extent[along])
		}
	}
	longer := func(lane int) uint64 {
		return uint64(distances[r.lanes[lane].to]-distance-int64(r.lanes[lane].length)) >> 63 << lane
	}
	for lanes := uint64(r.onward) &^ (longer(0) | longer(1) | longer(2) | longer(3)); lanes != 0; lanes &= lanes - 1 {
		lane := bits.TrailingZeros64(lanes) % linkLanes
		to, way := r.lanes[lane].to, node{parent: j, chain: r.arcs[lane] >> 1}
		if total := distance + int64(r.lanes[lane].length); total >= distances[to] {
			s.offer(to, way, total)
		} else if total <= s.limit {
			distances[to], s.nodes[to] = total, way
			s.queue.pushNear(total>>bucketBits, to)
		}
	}
}

// count finds each junction's destinations within a tally's radius. A lone segment belongs to its
// nearer end, which takes no branch to find; longer chains and ties are left to the tally. The
// origin's chain is always one or the other.
func (s *metricSearch) count(slot int32, t *tally) {
	own, distances := s.g.chainOf[slot], s.distances
	order := s.order[:sort.Search(len(s.order), func(i int) bool { return distances[s.order[i]]>>bucketBits > t.limit>>bucketBits })]
	t.count, t.depth = 0, 0
	if len(order) > len(s.table)/sweepShare {
		s.countByChain(t, order, own)
	} else {
		s.countByJunction(t, order, own)
	}
	out := &s.g.arcs[2*own]
	t.finish(&s.tree, order, slot, [2]arrival{s.arrivalAt(out.to), s.arrivalAt(out.from)})
}

// countByChain goes through the whole network in the order of memory, and meets each chain once.
func (s *metricSearch) countByChain(t *tally, order []int32, own int32) {
	distances, flow := s.distances, s.flow
	for _, j := range order {
		flow[j] = 0
	}
	var count, depth int64
	for _, c := range s.lone {
		from, to := distances[c.from], distances[c.to]
		toIsNearer := below(to, from)
		middle := from + (to-from)&toIsNearer + c.half
		within := ^below(t.limit, middle)
		if equal(from, to)&below(from, t.limit) != 0 {
			s.countRun(t, c.from, c.arc, own)
			s.countRun(t, c.to, c.arc+1, own)
			continue
		}
		count -= within
		depth += middle & within
		if t.seen != nil && within != 0 {
			t.addReached(s.g.slotAt(c.arc, 0), middle)
		}
		flow[c.from^(c.from^c.to)&int32(toIsNearer)] += oneRoute & uint64(within)
	}
	t.count += count
	t.depth += depth
	for _, a := range s.several {
		out := &s.g.arcs[a]
		if distance := distances[out.from]; distance < t.limit && distances[out.to]+out.extent[along] != distance {
			s.countRun(t, out.from, a, own)
		}
	}
}

// countByJunction looks only at the arcs that leave settled junctions.
func (s *metricSearch) countByJunction(t *tally, order []int32, own int32) {
	distances := s.distances
	for _, j := range order {
		r, distance := &s.table[j], distances[j]
		if r.crowded || t.seen != nil {
			s.flow[j] = 0
			for _, a := range s.g.exitsOf(j) {
				s.countRun(t, j, a, own)
			}
			continue
		}
		longest := 2 * (t.limit - distance)
		var won, lengths int64
		hard := r.several
		tryLane := func(lane int) {
			other, length := distances[r.lanes[lane].to], int64(r.lanes[lane].length)
			wins := below(distance, other) &^ below(longest, length) & (int64(r.several>>lane&1) - 1)
			won -= wins
			lengths += length & wins
			hard |= uint32(equal(distance, other)) & (1 << lane)
		}
		tryLane(0)
		tryLane(1)
		tryLane(2)
		tryLane(3)
		t.count += won
		t.depth += won*distance + lengths>>1
		s.flow[j] = uint64(won) * oneRoute
		for ; hard != 0; hard &= hard - 1 {
			// The arc back to a parent has no destination that is nearer from here.
			if lane := bits.TrailingZeros32(hard) % linkLanes; distances[r.lanes[lane].to]+int64(r.lanes[lane].length) != distance {
				s.countRun(t, j, r.arcs[lane], own)
			}
		}
	}
}

func (s *metricSearch) countRun(t *tally, j, a, own int32) {
	if a>>1 != own {
		s.flow[j] += t.addRun(&s.tree, a, s.arrivalAt(j), s.arrivalAt(s.g.arcs[a].to))
	}
}

func (s *metricSearch) arrivalAt(j int32) arrival {
	return arrival{cost: s.distances[j], length: s.distances[j], state: j}
}
