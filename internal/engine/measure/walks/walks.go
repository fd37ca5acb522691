// Package walks measures walks along a site's streets, between its blocks and to its places.
package walks

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
)

// slackM keeps a walk of exactly 400 m within 400 m, however its lengths were rounded.
const slackM = 1e-6

// Door is where a block opens on one of its frontage segments: the point nearest the block's centre.
// Places have doors too.
type Door struct {
	Owner int32   // a block; places are numbered on from the last of those, and then spots
	Share float64 // of its block's frontage; 1 for a spot that is a point, and 0 for any other or a place

	segment int32
	alongM  float64
	pathM   float64 // the way from a place or a detached block to its street
}

// Map is a network with the doors on it. It is safe to share.
type Map struct {
	Doors []Door // by segment, then along it

	segments  []site.Segment
	onSegment []int32   // a segment's doors are Doors[onSegment[segment]:onSegment[segment+1]]
	ofOwner   [][]int32 // its doors
	arms      [][]int32 // a node's segments
}

// New puts a site's doors on its streets, and those of any further spots.
func New(ctx context.Context, pool *parallel.Pool, s *site.Site, spots ...Spot) (*Map, error) {
	g := &Map{segments: s.Network.Segments}
	doors := make([][]Door, len(s.Blocks))
	err := pool.EachSmall(ctx, len(s.Blocks), func(_, block int) error {
		doors[block] = g.blockDoors(int32(block), &s.Blocks[block])
		return nil
	})
	if err != nil {
		return nil, err
	}
	places, err := spotDoors(ctx, pool, s, spots)
	if err != nil {
		return nil, err
	}
	g.Doors = append(slices.Concat(doors...), places...)
	slices.SortFunc(g.Doors, func(a, b Door) int {
		return cmp.Or(cmp.Compare(a.segment, b.segment), cmp.Compare(a.alongM, b.alongM), cmp.Compare(a.Owner, b.Owner))
	})
	g.onSegment, g.ofOwner, g.arms = make([]int32, len(g.segments)+1),
		make([][]int32, len(s.Blocks)+len(s.Places)+len(spots)), make([][]int32, s.Network.NodeCount)
	for i, d := range g.Doors {
		g.onSegment[d.segment+1]++
		g.ofOwner[d.Owner] = append(g.ofOwner[d.Owner], int32(i))
	}
	for i := range g.segments {
		g.onSegment[i+1] += g.onSegment[i]
		for _, node := range [...]int32{g.segments[i].From, g.segments[i].To} {
			g.arms[node] = append(g.arms[node], int32(i))
		}
	}
	return g, nil
}

// DoorsOf returns an owner's doors.
func (g *Map) DoorsOf(owner int32) []int32 { return g.ofOwner[owner] }

func (g *Map) blockDoors(index int32, block *site.Block) []Door {
	centre, doors, frontageM := block.Polygon.Centroid(), make([]Door, len(block.Frontage)), 0.0
	for _, front := range block.Frontage {
		frontageM += front.LengthM
	}
	for i, front := range block.Frontage {
		line := g.segments[front.Segment].Line
		_, alongM := line.Nearest(centre)
		doors[i] = Door{Owner: index, Share: front.LengthM / frontageM, segment: front.Segment, alongM: alongM}
		if block.Detached {
			doors[i].pathM = block.Polygon[0].Distance(line.PointAt(doors[i].alongM))
		}
	}
	return doors
}
