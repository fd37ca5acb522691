package today

import (
	"context"
	"fmt"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/survey/stock"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// Settle puts the buildings on the blocks, and returns a warning of what was estimated there.
func (c *City) Settle(ctx context.Context, pool *parallel.Pool, blocks []site.Block) (warnings []string, err error) {
	c.paveSquares(blocks)
	if err := stock.Place(ctx, pool, c.Buildings, blocks); err != nil {
		return nil, err
	}
	var floorM2, storeysEstimatedM2, useEstimatedM2 float64
	for i := range c.Buildings {
		b := &c.Buildings[i]
		if b.Block == site.NoBlock {
			continue
		}
		floorM2 += b.FloorAreaM2
		if b.StoreysEstimated {
			storeysEstimatedM2 += b.FloorAreaM2
		}
		if b.UseEstimated {
			useEstimatedM2 += b.FloorAreaM2
		}
	}
	if storeysEstimatedM2+useEstimatedM2 > 0 {
		warnings = []string{fmt.Sprintf("Storeys were estimated for %.0f%% of today's floor area, "+
			"and uses for %.0f%%, from zones and from like buildings nearby. "+
			"The buildings layer marks each estimate.", 100*storeysEstimatedM2/floorM2, 100*useEstimatedM2/floorM2)}
	}
	return warnings, nil
}

// paveSquares gives them their use: they are part of the street.
func (c *City) paveSquares(blocks []site.Block) {
	pave := func(p *site.Protection) {
		if p != nil && p.Reason == site.Square {
			p.Use = c.uses.For(use.RoleTransport)
		}
	}
	for i := range blocks {
		pave(blocks[i].Protected)
		for k := range blocks[i].FixedLots {
			pave(&blocks[i].FixedLots[k].Protection)
		}
	}
}

// Observed returns the land use of settled blocks, or nil if none is known. The smaller of two zones
// wins, as a school does inside a residential area. A block that zones do not cover takes the uses of its buildings.
func (c *City) Observed(ctx context.Context, pool *parallel.Pool, blocks []site.Block) (*site.Observed, error) {
	// This is a judgement: a hut in a field does not give the field its use.
	const leastCoverage = 0.1
	zones := make([]observed.Plot, len(c.zones))
	for i, z := range c.zones {
		zones[i] = observed.Plot{Polygon: z.polygon, Use: z.use}
	}
	seen, err := observed.OverlayPlots(ctx, pool, blocks, zones)
	if err != nil {
		return nil, err
	}
	known := false
	for i := range blocks {
		block, areas := &blocks[i], &seen.Areas[i]
		switch {
		case block.Protected != nil && block.Protected.Reason != sentReserve.reason:
			clear(areas[:])
			if !block.Protected.Open {
				areas[block.Protected.Use] = block.AreaM2
			}
		case areas.Sum() == 0 && block.Built != nil && block.Built.FloorM2.Sum() > 0 && block.Built.FootprintM2 >= leastCoverage*block.AreaM2:
			for u, m2 := range block.Built.FloorM2 {
				areas[u] = m2 / block.Built.FloorM2.Sum() * block.AreaM2
			}
		}
		known = known || areas.Sum() > 0
	}
	if !known {
		return nil, nil
	}
	return seen, nil
}
