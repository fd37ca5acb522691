package centrality

import (
	"sync"

	"frontage/internal/engine/site"
)

// Graph is a site's network, laid out for searching. It never changes, so goroutines may share it.
//
// Searches move along chains, not segments. A chain has two arcs, one each way: chain c has arcs
// 2c and 2c+1. Segments are renumbered as slots, chain after chain, in the order of the even arc.
type Graph struct {
	arcs      []arc
	junctions []span  // each junction's part of exits
	exits     []int32 // the arcs that leave each junction
	along     []mark  // by step: the length from the arc's start to the segment's midpoint
	turned    []mark  // by step: the angular cost from the midpoint of the arc's first segment

	segments []int32 // by slot: the segment's index in the network
	chainOf  []int32 // by slot
	fronting []bool  // by slot

	turns        func() *turnTable // built when first needed
	frontageGaps func() []int64
}

// arc is a chain in one direction. Its segments are the steps from first to first+count.
type arc struct {
	length       int64
	first, count int32
	from, to     int32 // junctions
}

type span struct{ from, to int32 }

// mark is a cost along an arc, with the sum of those up to and including it.
type mark struct{ at, sum int64 }

// NewGraph prepares a site's network for searching.
func NewGraph(s *site.Site) *Graph {
	segments := s.Network.Segments
	shapes := make([]shape, len(segments))
	for i := range segments {
		shapes[i] = shapeOf(segments[i].Line)
	}
	chains := findChains(&s.Network)
	g := &Graph{
		arcs:     make([]arc, 0, 2*len(chains)),
		along:    make([]mark, 0, 2*len(segments)),
		turned:   make([]mark, 0, 2*len(segments)),
		segments: make([]int32, 0, len(segments)),
		chainOf:  make([]int32, 0, len(segments)),
	}
	entries := make([]end, 0, 2*len(chains))
	var reversed []end
	for c, chain := range chains {
		reversed = reversed[:0]
		for i, e := range chain {
			g.segments = append(g.segments, e.segment())
			g.chainOf = append(g.chainOf, int32(c))
			reversed = append(reversed, chain[len(chain)-1-i].opposite())
		}
		g.addArc(chain, segments, shapes)
		g.addArc(reversed, segments, shapes)
		entries = append(entries, chain[0], reversed[0])
	}
	g.joinArcs(entries, &s.Network)
	g.markFronting(s)
	g.turns = sync.OnceValue(func() *turnTable { return newTurnTable(g, entries, shapes) })
	g.frontageGaps = sync.OnceValue(g.measureFrontageGaps)
	return g
}

func (g *Graph) addArc(ends []end, segments []site.Segment, shapes []shape) {
	a := arc{first: int32(len(g.along)), count: int32(len(ends))}
	var along, turned mark
	for i, e := range ends {
		half := halfLength(segments[e.segment()].LengthM)
		along.at = a.length + half
		along.sum += along.at
		a.length += 2 * half
		if i > 0 {
			turned.at += stepCost(shapes, ends[i-1].opposite(), e)
			turned.sum += turned.at
		}
		g.along, g.turned = append(g.along, along), append(g.turned, turned)
	}
	g.arcs = append(g.arcs, a)
}

// joinArcs numbers the nodes at which arcs start, given each arc's first end, and lists their exits.
func (g *Graph) joinArcs(entries []end, network *site.Network) {
	numbers := make([]int32, network.NodeCount) // from 1
	var degrees []int32
	for a, e := range entries {
		number := &numbers[nodeAt(network.Segments, e)]
		if *number == 0 {
			degrees = append(degrees, 0)
			*number = int32(len(degrees))
		}
		g.arcs[a].from, g.arcs[a^1].to = *number-1, *number-1
		degrees[*number-1]++
	}
	g.junctions = make([]span, len(degrees))
	next := int32(0)
	for j, degree := range degrees {
		g.junctions[j] = span{from: next, to: next}
		next += degree
	}
	g.exits = make([]int32, len(g.arcs))
	for a := range g.arcs {
		junction := &g.junctions[g.arcs[a].from]
		g.exits[junction.to] = int32(a)
		junction.to++
	}
}

func (g *Graph) markFronting(s *site.Site) {
	bySegment := make([]bool, len(g.segments))
	for _, segment := range s.Fronting() {
		bySegment[segment] = true
	}
	g.fronting = make([]bool, len(g.segments))
	for slot, segment := range g.segments {
		g.fronting[slot] = bySegment[segment]
	}
}

func (g *Graph) exitsOf(junction int32) []int32 {
	return g.exits[g.junctions[junction].from:g.junctions[junction].to]
}

func (g *Graph) chainCount() int { return len(g.arcs) / 2 }

// slotAt returns the slot of an arc's i-th segment.
func (g *Graph) slotAt(a, i int32) int32 {
	forward := &g.arcs[a&^1]
	if a&1 == 1 {
		i = forward.count - 1 - i
	}
	return forward.first/2 + i
}

// departure is a way out of an origin: along an arc, of which the origin is the index-th segment.
type departure struct{ arc, index int32 }

func (g *Graph) departures(slot int32) [2]departure {
	a := 2 * g.chainOf[slot]
	index := slot - g.arcs[a].first/2
	return [2]departure{{a, index}, {a + 1, g.arcs[a].count - 1 - index}}
}

// lengthLeft returns the length from the origin's midpoint to the end of the arc.
func (g *Graph) lengthLeft(d departure) int64 {
	a := &g.arcs[d.arc]
	return a.length - g.along[a.first+d.index].at
}
