package centrality

import (
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// maxChain bounds the segments in a chain, as each origin walks its own chain segment by segment.
const maxChain = 32

// chainFinder cuts a network into chains: runs of segments with no side street between them.
type chainFinder struct {
	segments []site.Segment
	degree   []int32 // by node
	endsXOR  []end   // by node: where two ends meet, either one gives the other
	taken    []bool  // by segment
	ends     []end   // backs every chain
	chains   [][]end
}

// findChains returns every chain as the ends by which its segments are entered, in walking order.
// Chains follow a Z-order curve, so that what is near on the ground is near in memory.
func findChains(network *site.Network) [][]end {
	n := len(network.Segments)
	f := chainFinder{
		segments: network.Segments,
		degree:   make([]int32, network.NodeCount),
		endsXOR:  make([]end, network.NodeCount),
		taken:    make([]bool, n),
		ends:     make([]end, 0, n),
	}
	for e := range end(2 * n) {
		f.degree[nodeAt(f.segments, e)]++
		f.endsXOR[nodeAt(f.segments, e)] ^= e
	}
	for e := range end(2 * n) {
		if f.degree[nodeAt(f.segments, e)] != 2 {
			f.walk(e)
		}
	}
	for segment := range end(n) { // only rings with no junction are left
		f.walk(2 * segment)
	}
	return alongCurve(f.chains, f.segments)
}

func nodeAt(segments []site.Segment, e end) int32 {
	if e&1 == 0 {
		return segments[e.segment()].From
	}
	return segments[e.segment()].To
}

func (f *chainFinder) walk(e end) {
	start := len(f.ends)
	for !f.taken[e.segment()] {
		f.taken[e.segment()] = true
		f.ends = append(f.ends, e)
		far := nodeAt(f.segments, e.opposite())
		if f.degree[far] != 2 {
			break
		}
		e = f.endsXOR[far] ^ e.opposite()
	}
	f.chains = slices.AppendSeq(f.chains, slices.Chunk(f.ends[start:], maxChain))
}

func alongCurve(chains [][]end, segments []site.Segment) [][]end {
	position := func(chain []end) plane.Point { return segments[chain[len(chain)/2].segment()].Line[0] }
	box := plane.EmptyBox()
	for _, chain := range chains {
		box = box.Union(plane.Box{Min: position(chain), Max: position(chain)})
	}
	scale := (1<<16 - 1) / max(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y, 1)
	keys := make([]uint64, len(chains))
	for i, chain := range chains {
		p := position(chain)
		keys[i] = (spreadBits(uint16((p.X-box.Min.X)*scale))|spreadBits(uint16((p.Y-box.Min.Y)*scale))<<1)<<32 | uint64(i)
	}
	slices.Sort(keys)
	sorted := make([][]end, len(chains))
	for i, key := range keys {
		sorted[i] = chains[uint32(key)]
	}
	return sorted
}

// spreadBits moves bit i to bit 2i.
func spreadBits(value uint16) uint64 {
	v := uint64(value)
	v = (v | v<<8) & 0x00ff00ff
	v = (v | v<<4) & 0x0f0f0f0f
	v = (v | v<<2) & 0x33333333
	return (v | v<<1) & 0x55555555
}
