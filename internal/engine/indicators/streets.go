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
type door struct {
	segment int32
	node    int32
	alongM  float64
	// pathM is the way from a detached block to its street; 0 for a block that fronts one.
	pathM     float64
	frontageM float64
}

// streets is the network with a node of its own at every door.
type streets struct {
	doors [][]door // by block
	first []int32  // a node's links are links[first[node]:first[node+1]]
	links []link
}

type link struct {
	to      int32
	lengthM float64
}

func newStreets(ctx context.Context, pool *parallel.Pool, s *site.Site) (*streets, error) {
	g := &streets{doors: make([][]door, len(s.Blocks))}
	err := eachBlock(ctx, pool, len(s.Blocks), func(_, block int) {
		g.doors[block] = doorsOf(&s.Blocks[block], s.Network.Segments)
	})
	if err != nil {
		return nil, err
	}
	onSegment, nodes := make([][]*door, len(s.Network.Segments)), int32(s.Network.NodeCount)
	for _, doors := range g.doors {
		for i := range doors {
			doors[i].node = nodes
			nodes++
			onSegment[doors[i].segment] = append(onSegment[doors[i].segment], &doors[i])
		}
	}
	for _, doors := range onSegment {
		slices.SortStableFunc(doors, func(a, b *door) int { return cmp.Compare(a.alongM, b.alongM) })
	}
	g.connect(s.Network.Segments, onSegment, nodes)
	return g, nil
}

func (g *streets) connect(segments []site.Segment, onSegment [][]*door, nodes int32) {
	g.first = make([]int32, nodes+1)
	eachStretch(segments, onSegment, func(a, b int32, _ float64) {
		g.first[a]++
		g.first[b]++
	})
	for node := range nodes {
		g.first[node+1] += g.first[node]
	}
	g.links = make([]link, g.first[nodes])
	eachStretch(segments, onSegment, func(a, b int32, lengthM float64) {
		g.first[a]--
		g.links[g.first[a]] = link{b, lengthM}
		g.first[b]--
		g.links[g.first[b]] = link{a, lengthM}
	})
}

// eachStretch visits the pieces into which doors cut the segments.
func eachStretch(segments []site.Segment, onSegment [][]*door, visit func(a, b int32, lengthM float64)) {
	for i := range segments {
		node, atM := segments[i].From, 0.0
		for _, d := range onSegment[i] {
			visit(node, d.node, d.alongM-atM)
			node, atM = d.node, d.alongM
		}
		visit(node, segments[i].To, max(segments[i].LengthM-atM, 0))
	}
}

func doorsOf(block *site.Block, segments []site.Segment) []door {
	centre := block.Polygon.Centroid()
	doors := make([]door, len(block.Frontage))
	for i, front := range block.Frontage {
		line := segments[front.Segment].Line
		doors[i] = door{segment: front.Segment, alongM: nearestAlong(line, centre), frontageM: front.LengthM}
		if block.Detached {
			doors[i].pathM = block.Polygon[0].Distance(line.PointAt(doors[i].alongM))
		}
	}
	return doors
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
