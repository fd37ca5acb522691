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
	steps     []step  // arc after arc

	segments []int32 // by slot: the segment's index in the network
	chainOf  []int32 // by slot
	fronting []bool  // by slot

	frontingCount int

	// These are built when first needed.
	turns        func() *turnTable
	links        func() linkTable
	hierarchy    func() *hierarchy
	frontageGaps func() []int64
}

// arc is a chain in one direction. Its segments are the steps from first to first+count.
type arc struct {
	extent       [2]int64 // by gauge: a segment's marks on the two arcs of a chain add up to this
	first, count int32
	from, to     int32 // junctions
}

type span struct{ from, to int32 }

// gauge is a way of measuring along an arc.
type gauge uint8

const (
	along  gauge = iota // the length from the arc's start
	turned              // the angular cost from the midpoint of its first segment
)

// step is where a segment's midpoint lies on an arc, by gauge.
type step [2]mark

// mark is a measure along an arc, with the sum of those up to and including it.
type mark struct{ at, sum int64 }

func (m mark) next(at int64) mark { return mark{at: at, sum: m.sum + at} }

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
		steps:    make([]step, 0, 2*len(segments)),
		segments: make([]int32, 0, len(segments)),
		chainOf:  make([]int32, 0, len(segments)),
	}
	starts := make([]end, 0, 2*len(chains))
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
		starts = append(starts, chain[0], reversed[0])
	}
	g.joinArcs(starts, &s.Network)
	g.markFronting(s)
	g.turns = sync.OnceValue(func() *turnTable { return newTurnTable(g, starts, shapes) })
	g.links = sync.OnceValue(func() linkTable { return newLinkTable(g) })
	g.hierarchy = sync.OnceValue(func() *hierarchy { return newHierarchy(g.turns()) })
	g.frontageGaps = sync.OnceValue(g.measureFrontageGaps)
	return g
}

func (g *Graph) addArc(ends []end, segments []site.Segment, shapes []shape) {
	a := arc{first: int32(len(g.steps)), count: int32(len(ends))}
	var s step
	for i, e := range ends {
		if i > 0 {
			a.extent[turned] += stepCost(shapes, ends[i-1].opposite(), e)
		}
		half := halfLength(segments[e.segment()].LengthM)
		s = step{along: s[along].next(a.extent[along] + half), turned: s[turned].next(a.extent[turned])}
		g.steps = append(g.steps, s)
		a.extent[along] += 2 * half
	}
	g.arcs = append(g.arcs, a)
}

// joinArcs numbers the nodes at which arcs start, given each arc's first end, and lists their exits.
func (g *Graph) joinArcs(starts []end, network *site.Network) {
	numbers := make([]int32, network.NodeCount) // from 1
	var degrees []int32
	for a, e := range starts {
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
		g.frontingCount++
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
