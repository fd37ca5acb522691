// Package neighbours finds the blocks that face each other.
package neighbours

import (
	"cmp"
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
)

const (
	// sightM reaches across a wide street, but not across a motorway or a river.
	sightM = 40
	// overlapM allows for a shared edge whose two copies were rounded differently.
	overlapM = 0.01

	pieceM = 10
	// A small parcel still looks out of every side, and a vast block costs only so much.
	minPieces, maxPieces = 16, 4096
)

// Neighbour is a block in sight, and the length of edge along which the two face each other.
type Neighbour struct {
	Block   int32
	LengthM float64
}

// Find looks straight out from each block's outline to the first block in sight. That is
// the one across the street if blocks are set back, and the one that touches if they are drawn to
// centrelines or are parcels. The relation is mutual, and each list is by rising block.
func Find(ctx context.Context, pool *parallel.Pool, blocks []site.Block) ([][]Neighbour, error) {
	outlines := indexOutlines(blocks)
	seen := make([][]Neighbour, len(blocks))
	lookouts := make([]lookout, pool.Size())
	err := pool.EachSmall(ctx, len(blocks), func(worker, block int) error {
		lookouts[worker].outlines = outlines
		seen[block] = lookouts[worker].survey(int32(block), blocks[block].Polygon)
		return nil
	})
	if err != nil {
		return nil, err
	}
	mutual := make([][]Neighbour, len(blocks))
	for block, list := range seen {
		for _, n := range list {
			mutual[block] = append(mutual[block], Neighbour{n.Block, n.LengthM / 2})
			mutual[n.Block] = append(mutual[n.Block], Neighbour{int32(block), n.LengthM / 2})
		}
	}
	for block := range mutual {
		mutual[block] = merge(mutual[block])
	}
	return mutual, nil
}

// merge adds up the lengths of each block, in place.
func merge(list []Neighbour) []Neighbour {
	slices.SortStableFunc(list, func(a, b Neighbour) int { return cmp.Compare(a.Block, b.Block) })
	merged := list[:0]
	for _, n := range list {
		if last := len(merged) - 1; last >= 0 && merged[last].Block == n.Block {
			merged[last].LengthM += n.LengthM
		} else {
			merged = append(merged, n)
		}
	}
	return merged
}

// edge is a straight side of a block, which lies to its left.
type edge struct {
	from, to plane.Point
	block    int32
}

type outlines struct {
	edges []edge
	index *plane.Index
}

func indexOutlines(blocks []site.Block) *outlines {
	var edges []edge
	var boxes []plane.Box
	for block := range blocks {
		for _, ring := range blocks[block].Polygon {
			for i := 1; i < len(ring); i++ {
				edges = append(edges, edge{ring[i-1], ring[i], int32(block)})
				boxes = append(boxes, plane.EdgeBox(ring[i-1], ring[i]))
			}
		}
	}
	return &outlines{edges: edges, index: plane.NewIndex(boxes)}
}

// lookout is one worker's scratch space.
type lookout struct {
	*outlines
	near []int32
	seen []Neighbour
}

func (l *lookout) survey(block int32, polygon plane.Polygon) []Neighbour {
	l.seen = l.seen[:0]
	for _, ring := range polygon {
		lengthM := ring.Length()
		stepM := lengthM / min(max(math.Ceil(lengthM/pieceM-1e-9), minPieces), maxPieces)
		nextM := stepM / 2
		for i := 1; i < len(ring); i++ {
			nextM = l.walk(edge{ring[i-1], ring[i], block}, nextM, stepM)
		}
	}
	return slices.Clone(merge(l.seen))
}

// walk looks out from an edge at atM and then every stepM, and returns how far into the next edge
// the next look falls. A few looks in a row share one search of the index.
func (l *lookout) walk(e edge, atM, stepM float64) float64 {
	const looksPerSearch = 12
	lengthM := e.from.Distance(e.to)
	out := plane.Point{X: (e.to.Y - e.from.Y) / lengthM, Y: (e.from.X - e.to.X) / lengthM}
	for look := 0; atM < lengthM; look++ {
		p := e.from.Toward(e.to, atM/lengthM)
		if look%looksPerSearch == 0 {
			q := e.from.Toward(e.to, min((atM+(looksPerSearch-1)*stepM)/lengthM, 1))
			view := plane.EdgeBox(p, q).Union(plane.EdgeBox(beyond(p, out), beyond(q, out)))
			l.near = l.index.Search(view.Grow(overlapM), l.near[:0])
		}
		if block := l.firstInSight(p, out); block >= 0 && block != e.block {
			l.seen = append(l.seen, Neighbour{block, stepM})
		}
		atM += stepM
	}
	return atM - lengthM
}

func beyond(p, out plane.Point) plane.Point {
	return plane.Point{X: p.X + out.X*sightM, Y: p.Y + out.Y*sightM}
}

// firstInSight returns the first block that a ray from p enters, the lower on a tie, or -1.
func (l *lookout) firstInSight(p, out plane.Point) int32 {
	first, firstM := int32(-1), float64(sightM)
	for _, i := range l.near {
		e := &l.edges[i]
		// An edge that faces the ray runs from its left to its right.
		left := out.X*(e.from.Y-p.Y) - out.Y*(e.from.X-p.X)
		right := out.X*(e.to.Y-p.Y) - out.Y*(e.to.X-p.X)
		if left < 0 || right >= 0 {
			continue
		}
		hit := e.from.Toward(e.to, left/(left-right))
		distanceM := out.X*(hit.X-p.X) + out.Y*(hit.Y-p.Y)
		if distanceM >= -overlapM && (distanceM < firstM || distanceM == firstM && (first < 0 || e.block < first)) {
			first, firstM = e.block, distanceM
		}
	}
	return first
}
