package paper

import (
	"context"
	"fmt"
	"slices"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
)

// cutLots gives each of a result's lots its geometry.
func cutLots(ctx context.Context, pool *parallel.Pool, s *site.Site, limits *rules.Rules, p *policy.Policy, r *plan.Result) error {
	return pool.EachSmall(ctx, len(r.Blocks), func(_, block int) error {
		if err := cutBlock(s, p, r, block, limits.FreeLand(int32(block))); err != nil {
			return fmt.Errorf("cutting block %d into lots: %w", block+1, err)
		}
		return nil
	})
}

func cutBlock(s *site.Site, p *policy.Policy, r *plan.Result, block int, free []plane.Polygon) error {
	own := r.LotsOf(block)
	if fixed := slices.IndexFunc(own, func(lot plan.Lot) bool { return lot.Protected != nil }); fixed >= 0 {
		own = own[:fixed]
	}
	switch len(own) {
	case 0:
		return nil
	case 1:
		own[0].Polygons = free
		return nil
	}
	areas := make([]float64, len(own))
	for i := range own {
		areas[i] = own[i].AreaM2
	}
	toward := s.Network.Segments[r.Segments[r.BestFrontage(p, &s.Blocks[block])]].Line
	pieces, err := lots.CutParts(free, areas, toward)
	for i, piece := range pieces {
		own[i].Polygons = piece
	}
	return err
}
