package centrality

// turnTable lists the steps from the end of each arc onto the arcs that leave its junction.
type turnTable struct {
	spans []span // by arc
	turns []turn
}

type turn struct {
	cost int64
	onto int32
}

func newTurnTable(g *Graph, entries []end, shapes []shape) *turnTable {
	table := &turnTable{spans: make([]span, len(g.arcs))}
	for a := range g.arcs {
		table.spans[a].from = int32(len(table.turns))
		for _, onto := range g.exitsOf(g.arcs[a].to) {
			if leaving := entries[a^1]; leaving.segment() != entries[onto].segment() {
				table.turns = append(table.turns, turn{stepCost(shapes, leaving, entries[onto]), onto})
			}
		}
		table.spans[a].to = int32(len(table.turns))
	}
	return table
}

// angularSearch is Dijkstra's search on arcs.
type angularSearch struct {
	g       *Graph
	table   *turnTable
	labels  []angularLabel // by arc
	settled []int32
	queue   heap
	routes  tree
}

type angularLabel struct {
	arrival
	back link
}

var noArrival = arrival{cost: unreached, length: unreached}

func newAngularSearch(g *Graph) *angularSearch {
	s := &angularSearch{g: g, table: g.turns(), labels: make([]angularLabel, len(g.arcs)), routes: newTree(g)}
	for i := range s.labels {
		s.labels[i].arrival = noArrival
	}
	return s
}

func (s *angularSearch) from(slot int32, tallies []*tally) {
	g := s.g
	own := g.chainOf[slot]
	for _, t := range tallies {
		s.routes.reset()
		s.settled = s.settled[:0]
		for side, d := range g.departures(slot) {
			a := &g.arcs[d.arc]
			s.leave(d.arc, g.turned[a.first+a.count-1].at-g.turned[a.first+d.index].at, g.lengthLeft(d), link{int32(side), s.routes.none}, t.limit)
		}
		for len(s.queue) > 0 {
			item := s.queue.pop()
			label, a := &s.labels[item.id], &g.arcs[item.id]
			if label.cost != item.cost {
				continue
			}
			label.node = s.routes.grow(label.back)
			s.settled = append(s.settled, item.id)
			if item.id/2 != own {
				s.leave(item.id, item.cost+g.turned[a.first+a.count-1].at, label.length+a.length, link{label.node, item.id / 2}, t.limit)
			}
		}
		s.routes.clearFlow(len(s.routes.nodes))
		for _, a := range s.settled {
			near, far := s.labels[a].arrival, s.labels[a^1].arrival
			if a/2 != own && (near.cost < far.cost || near.cost == far.cost && a&1 == 0) {
				t.addChain(&s.routes, a, near, far)
			}
		}
		t.finish(&s.routes, slot, [2]arrival{s.labels[2*own+1].arrival, s.labels[2*own].arrival})
		for _, a := range s.settled {
			s.labels[a].arrival = noArrival
		}
	}
}

func (s *angularSearch) leave(a int32, cost, length int64, back link, limit int64) {
	for _, turn := range s.table.turns[s.table.spans[a].from:s.table.spans[a].to] {
		label := &s.labels[turn.onto]
		switch total := cost + turn.cost; {
		case total > label.cost || length+s.g.along[s.g.arcs[turn.onto].first].at > limit:
		case total == label.cost:
			label.back, label.length = s.routes.join(label.back, back), min(label.length, length)
		default:
			label.cost, label.length, label.back = total, length, back
			s.queue.push(queued{total, turn.onto})
		}
	}
}
