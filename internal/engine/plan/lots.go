package plan

import (
	"context"
	"fmt"
	"slices"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
)

// cutLots gives each of a result's lots its geometry.
func cutLots(ctx context.Context, pool *parallel.Pool, s *site.Site, p *policy.Policy, r *Result) error {
	return pool.EachSmall(ctx, len(r.Blocks), func(_, block int) error {
		if err := cutBlock(s, p, r, block); err != nil {
			return fmt.Errorf("cutting block %d into lots: %w", block+1, err)
		}
		return nil
	})
}

func cutBlock(s *site.Site, p *policy.Policy, r *Result, block int) error {
	own, land := r.LotsOf(block), []plane.Polygon{s.Blocks[block].Polygon}
	if fixed := slices.IndexFunc(own, func(lot Lot) bool { return lot.Protected != nil }); fixed >= 0 {
		own, land = own[:fixed], s.Blocks[block].Free
	}
	switch len(own) {
	case 0:
		return nil
	case 1:
		own[0].Polygons = land
		return nil
	}
	areas := make([]float64, len(own))
	for i := range own {
		areas[i] = own[i].AreaM2
	}
	toward := s.Network.Segments[r.Segments[bestFrontage(s, p, r, block)]].Line
	pieces, err := lots.CutParts(land, areas, toward)
	for i, piece := range pieces {
		own[i].Polygons = piece
	}
	return err
}

// bestFrontage returns the block's best segment, in r.Segments, by its scores weighted as for FAR.
func bestFrontage(s *site.Site, p *policy.Policy, r *Result, block int) int {
	return r.bestFront(&s.Blocks[block], func(segment int) float64 { return r.streetScore(p, segment) })
}

// streetScore takes a position in r.Segments.
func (r *Result) streetScore(p *policy.Policy, segment int) (score float64) {
	for t := range r.Tiers {
		score += p.FARShare(t) * r.Tiers[t].Score[segment]
	}
	return score
}

// bestFront returns the position in r.Segments of the block's frontage with the highest score.
func (r *Result) bestFront(block *site.Block, score func(segment int) float64) int {
	const noise = 1e-12
	best := -1
	for _, front := range block.Frontage {
		if segment, _ := slices.BinarySearch(r.Segments, front.Segment); best < 0 || score(segment) > score(best)+noise {
			best = segment
		}
	}
	return best
}
