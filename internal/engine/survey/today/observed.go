package today

import (
	"context"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/support/parallel"
)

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
		block := &blocks[i]
		areas := &seen.Areas[i]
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
