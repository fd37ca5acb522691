package indicators

import (
	"cmp"
	"context"
	"math"
	"slices"

	"frontage/internal/engine/plane"
	"frontage/internal/engine/site"
	"frontage/internal/parallel"
)

// door is where a block opens on one of its frontage segments: the point nearest the block's centre.
// Places have doors too, and are numbered on from the last block.
type door struct {
	block, segment int32
	alongM         float64
	// pathM is the way from a place or a detached block to its street; 0 for a block that fronts one.
	pathM     float64
	frontageM float64
}

// streets is the network, with the doors on it.
type streets struct {
	segments  []site.Segment
	doors     []door    // by segment, then along it
	frontageM []float64 // of each block's doors
	first     []int32   // a node's links are links[first[node]:first[node+1]]
	links     []link
}

type link struct {
	to      int32
	lengthM float64
}

func newStreets(ctx context.Context, pool *parallel.Pool, s *site.Site) (*streets, error) {
	g := &streets{segments: s.Network.Segments, frontageM: make([]float64, len(s.Blocks))}
	starts := make([]int, len(s.Blocks)+1)
	for block := range s.Blocks {
		starts[block+1] = starts[block] + len(s.Blocks[block].Frontage)
	}
	g.doors = make([]door, starts[len(s.Blocks)])
	err := pool.EachSmall(ctx, len(s.Blocks), func(_, block int) error {
		g.blockDoors(g.doors[starts[block]:], int32(block), &s.Blocks[block])
		return nil
	})
	if err != nil {
		return nil, err
	}
	places, err := placeDoors(ctx, pool, s)
	if err != nil {
		return nil, err
	}
	g.doors = append(g.doors, places...)
	slices.SortFunc(g.doors, func(a, b door) int {
		if a.segment != b.segment {
			return cmp.Compare(a.segment, b.segment)
		}
		return cmp.Or(cmp.Compare(a.alongM, b.alongM), cmp.Compare(a.block, b.block))
	})
	for _, d := range g.doors {
		if d.frontageM > 0 {
			g.frontageM[d.block] += d.frontageM
		}
	}
	g.connect(s.Network.NodeCount)
	return g, nil
}

func (g *streets) connect(nodes int) {
	g.first, g.links = make([]int32, nodes+1), make([]link, 2*len(g.segments))
	for i := range g.segments {
		g.first[g.segments[i].From]++
		g.first[g.segments[i].To]++
	}
	for node := range nodes {
		g.first[node+1] += g.first[node]
	}
	for i := range g.segments {
		s := &g.segments[i]
		g.first[s.From]--
		g.links[g.first[s.From]] = link{s.To, s.LengthM}
		g.first[s.To]--
		g.links[g.first[s.To]] = link{s.From, s.LengthM}
	}
}

func (g *streets) blockDoors(doors []door, index int32, block *site.Block) {
	centre := block.Polygon.Centroid()
	for i, front := range block.Frontage {
		line := g.segments[front.Segment].Line
		doors[i] = door{block: index, segment: front.Segment, alongM: nearestAlong(line, centre), frontageM: front.LengthM}
		if block.Detached {
			doors[i].pathM = block.Polygon[0].Distance(line.PointAt(doors[i].alongM))
		}
	}
}

// nearestAlong returns how far along the line its nearest point to p lies.
func nearestAlong(line plane.Line, p plane.Point) float64 {
	alongM, nearestM, walkedM := 0.0, math.Inf(1), 0.0
	for i := 1; i < len(line); i++ {
		q, fraction := p.NearestOnEdge(line[i-1], line[i])
		edgeM := line[i-1].Distance(line[i])
		if distanceM := p.Distance(q); distanceM < nearestM {
			alongM, nearestM = walkedM+fraction*edgeM, distanceM
		}
		walkedM += edgeM
	}
	return alongM
}
