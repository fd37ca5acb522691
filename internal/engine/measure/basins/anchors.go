package basins

import (
	"math"
	"slices"
	"sync/atomic"

	"frontage/internal/engine/site"
)

// maxRemembered bounds the distances that are kept for later splits: 64 MB of them.
const maxRemembered = 8 << 20

const noAnchor = -1

// Anchors measures distances along streets between the midpoints of the segments that anchor blocks.
// Distances are whole half-millimetres, as the metric cost of centrality is. It is safe to share.
type Anchors struct {
	network *site.Network
	ofBlock []int32 // each block's anchor
	segment []int32 // each anchor's segment

	start []int32 // where each node's arms begin
	arms  []arm

	memo     []atomic.Pointer[surroundings]
	memoLeft atomic.Int64 // how many more distances may be kept
}

// arm is a segment seen from one of its ends.
type arm struct {
	to     int32
	anchor int32   // or noAnchor
	half   float64 // the distance to its midpoint
}

type neighbour struct {
	anchor   int32
	distance uint32
}

// surroundings is every anchor within a radius of one, itself included, nearest first.
type surroundings struct {
	radius     uint32
	neighbours []neighbour
}

// NewAnchors indexes a site's network.
func NewAnchors(s *site.Site) *Anchors {
	a := &Anchors{network: &s.Network, ofBlock: make([]int32, len(s.Blocks))}
	ofSegment := slices.Repeat([]int32{noAnchor}, len(s.Network.Segments))
	for block := range s.Blocks {
		segment := s.Blocks[block].Anchor
		if ofSegment[segment] == noAnchor {
			ofSegment[segment] = int32(len(a.segment))
			a.segment = append(a.segment, segment)
		}
		a.ofBlock[block] = ofSegment[segment]
	}
	a.link(ofSegment)
	a.memo = make([]atomic.Pointer[surroundings], len(a.segment))
	a.memoLeft.Store(maxRemembered)
	return a
}

func (a *Anchors) link(anchorOf []int32) {
	segments := a.network.Segments
	a.start = make([]int32, a.network.NodeCount+1)
	for i := range segments {
		a.start[segments[i].From]++
		a.start[segments[i].To]++
	}
	for node := range a.network.NodeCount {
		a.start[node+1] += a.start[node]
	}
	a.arms = make([]arm, 2*len(segments))
	for i := range segments {
		s := &segments[i]
		for _, ends := range [2][2]int32{{s.From, s.To}, {s.To, s.From}} {
			a.start[ends[0]]--
			a.arms[a.start[ends[0]]] = arm{to: ends[1], anchor: anchorOf[i], half: halfLength(s)}
		}
	}
}

// halfLength in half-millimetres is the whole length in millimetres.
func halfLength(s *site.Segment) float64 { return max(math.Round(s.LengthM*1000), 1) }

// around returns the anchors within a radius of one, nearest first, and perhaps some farther ones.
// The slice is good until the search is next used.
func (a *Anchors) around(anchor int32, radius uint32, s *search) []neighbour {
	known := a.memo[anchor].Load()
	replaced := 0
	if known != nil {
		if known.radius >= radius {
			return known.neighbours
		}
		replaced = len(known.neighbours)
	}
	found := s.run(a, anchor, radius)
	more := int64(len(found) - replaced)
	if a.memoLeft.Add(-more) < 0 || !a.memo[anchor].CompareAndSwap(known, &surroundings{radius, slices.Clone(found)}) {
		a.memoLeft.Add(more)
	}
	return found
}
