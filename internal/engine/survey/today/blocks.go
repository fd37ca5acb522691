package today

import (
	"context"
	"fmt"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/stock"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// Settle puts the buildings on the blocks, and returns a warning of what was estimated there.
func (c *City) Settle(ctx context.Context, pool *parallel.Pool, blocks []site.Block) (warnings []string, err error) {
	c.paveSquares(blocks)
	if err := stock.Place(ctx, pool, c.uses, c.Buildings, blocks); err != nil {
		return nil, err
	}
	return WarnOfEstimates(c.Buildings), nil
}

// WarnOfEstimates says how much was estimated of the buildings that stand on blocks.
func WarnOfEstimates(buildings []site.Building) (warnings []string) {
	var floorM2, storeysEstimatedM2, useEstimatedM2 float64
	for i := range buildings {
		b := &buildings[i]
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
	return warnings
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
