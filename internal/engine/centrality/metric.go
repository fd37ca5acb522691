package centrality

// metricSearch is Dijkstra's search on junctions. A shortest route never turns back, so a
// segment's depth follows from the distances of the two ends of its chain. The routes within a
// radius are the first part of those within a greater one, so one search serves every radius.
//
// An origin takes O(C log C) time for C chains within the greatest radius, and O(C) for each radius.
type metricSearch struct {
	g       *Graph
	labels  []metricLabel // by junction
	settled []int32
	queue   heap
	routes  tree
}

type metricLabel struct {
	distance int64
	back     link
	node     int32
}

func newMetricSearch(g *Graph) *metricSearch {
	s := &metricSearch{g: g, labels: make([]metricLabel, len(g.junctions)), routes: newTree(g)}
	for i := range s.labels {
		s.labels[i].distance = unreached
	}
	return s
}

// from adds an origin to tallies that are in order of rising radius.
func (s *metricSearch) from(slot int32, tallies []*tally) {
	s.search(slot, tallies[len(tallies)-1].limit)
	for _, t := range tallies {
		s.count(slot, t)
	}
	for _, junction := range s.settled {
		s.labels[junction].distance = unreached
	}
}

func (s *metricSearch) search(slot int32, limit int64) {
	s.routes.reset()
	s.settled = s.settled[:0]
	for side, d := range s.g.departures(slot) {
		s.offer(s.g.arcs[d.arc].to, s.g.lengthLeft(d), link{parent: int32(side), chain: s.routes.none}, limit)
	}
	for len(s.queue) > 0 {
		item := s.queue.pop()
		label := &s.labels[item.id]
		if label.distance != item.cost {
			continue
		}
		label.node = s.routes.grow(label.back)
		s.settled = append(s.settled, item.id)
		for _, a := range s.g.exitsOf(item.id) {
			s.offer(s.g.arcs[a].to, item.cost+s.g.arcs[a].length, link{parent: label.node, chain: a / 2}, limit)
		}
	}
}

func (s *metricSearch) offer(junction int32, distance int64, back link, limit int64) {
	label := &s.labels[junction]
	switch {
	case distance > limit || distance > label.distance:
	case distance == label.distance:
		label.back = s.routes.join(label.back, back)
	default:
		label.distance, label.back = distance, back
		s.queue.push(queued{distance, junction})
	}
}

func (s *metricSearch) arrivalAt(junction int32) arrival {
	label := &s.labels[junction]
	return arrival{cost: label.distance, length: label.distance, node: label.node}
}

func (s *metricSearch) count(slot int32, t *tally) {
	g := s.g
	s.routes.clearFlow(len(s.routes.nodes))
	for _, junction := range s.settled {
		near := s.arrivalAt(junction)
		if near.length > t.limit {
			break
		}
		for _, a := range g.exitsOf(junction) {
			far := s.arrivalAt(g.arcs[a].to)
			if a/2 != g.chainOf[slot] && (near.cost < far.cost || near.cost == far.cost && a&1 == 0) {
				t.addChain(&s.routes, a, near, far)
			}
		}
	}
	own := &g.arcs[2*g.chainOf[slot]]
	t.finish(&s.routes, slot, [2]arrival{s.arrivalAt(own.to), s.arrivalAt(own.from)})
}
