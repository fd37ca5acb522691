package today

import (
	"context"
	"errors"
	"fmt"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// standing is the footprint that a building has on one block.
type standing struct {
	block int32
	m2    float64
}

// Settle puts the buildings on the blocks, and returns a warning of what was estimated there.
func (c *City) Settle(ctx context.Context, pool *parallel.Pool, blocks []site.Block) (warnings []string, err error) {
	c.paveSquares(blocks)
	if len(c.Buildings) == 0 {
		return nil, nil
	}
	polygons := make([]plane.Polygon, len(blocks))
	for i := range blocks {
		polygons[i] = blocks[i].Polygon
	}
	atlas, standings := overlay.NewAtlas(ctx, polygons), make([][]standing, len(c.Buildings))
	err = pool.EachSmall(ctx, len(c.Buildings), func(_, i int) (err error) {
		standings[i], err = standingsOf(ctx, &c.Buildings[i], atlas, len(blocks))
		return err
	})
	if err != nil {
		return nil, err
	}
	var floorM2, storeysEstimatedM2, useEstimatedM2 float64
	for i := range c.Buildings {
		b := &c.Buildings[i]
		if c.settle(i, standings[i], blocks); b.Block == site.NoBlock {
			continue
		}
		if floorM2 += b.FloorAreaM2; b.StoreysEstimated {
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

func standingsOf(ctx context.Context, b *site.Building, atlas *overlay.Atlas, blockCount int) ([]standing, error) {
	shapes, found := make([][]plane.Line, 1), []standing(nil)
	box := plane.EmptyBox()
	for _, polygon := range b.Polygons {
		shapes[0], box = append(shapes[0], polygon...), box.Union(polygon.Bounds())
	}
	for patch := range atlas.Within(box, blockCount) {
		if patch.Reaches(box) {
			shapes, found = append(shapes, patch.Rings), append(found, standing{block: patch.Polygon})
		} else if patch.Holds(box.Centre()) {
			return []standing{{patch.Polygon, b.FootprintM2}}, nil
		}
	}
	if len(found) == 0 {
		return nil, nil
	}
	a, err := overlay.Arrange(ctx, shapes...)
	if errors.Is(err, overlay.ErrTangled) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	for _, face := range a.Faces {
		if len(face.Windings) > 1 && face.Windings[0].Shape == 0 {
			found[face.Windings[1].Shape-1].m2 += face.AreaM2
		}
	}
	return found, nil
}

// settle shares a building among the blocks that it stands on. What overhangs the street goes with the rest.
func (c *City) settle(i int, standings []standing, blocks []site.Block) {
	// A wall that is drawn a little over a boundary puts nothing next door.
	const leastShare, leastOnBlocks = 0.05, 0.25
	b := &c.Buildings[i]
	totalM2, mostM2 := 0.0, 0.0
	for _, s := range standings {
		mostM2 = max(mostM2, s.m2)
	}
	for _, s := range standings {
		if s.m2 >= leastShare*mostM2 {
			totalM2 += s.m2
		}
	}
	if totalM2 < leastOnBlocks*b.FootprintM2 {
		return
	}
	for _, s := range standings {
		if s.m2 < leastShare*mostM2 {
			continue
		}
		if s.m2 == mostM2 && b.Block == site.NoBlock {
			b.Block = s.block
		}
		block, share := &blocks[s.block], s.m2/totalM2
		if block.Built == nil {
			block.Built = &site.Built{}
		}
		built := block.Built
		built.FootprintM2, built.HeightM = min(built.FootprintM2+s.m2, block.AreaM2), max(built.HeightM, b.HeightM)
		if b.StoreysEstimated {
			built.EstimatedM2 += share * b.FloorAreaM2
		}
		if b.Ancillary {
			built.AncillaryM2 += share * b.FloorAreaM2
		} else {
			built.FloorM2[b.GroundUse] += share * b.GroundFloorM2
			built.FloorM2[b.Use] += share * (b.FloorAreaM2 - b.GroundFloorM2)
		}
	}
}

// Observed returns the land use of settled blocks, or nil if none is known. The smaller of two zones
// wins, as a school does inside a residential area. A block that zones do not cover takes the uses of its buildings.
func (c *City) Observed(ctx context.Context, pool *parallel.Pool, blocks []site.Block) (*site.Observed, error) {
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
			if clear(areas[:]); !block.Protected.Open {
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
