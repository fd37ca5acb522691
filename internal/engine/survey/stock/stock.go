// Package stock shares buildings among the blocks that they stand on, by their footprints.
package stock

import (
	"context"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// Place adds buildings to what is Built on the blocks and to their Count, and gives each building its Block.
// It clones each Built that it changes, so the blocks may be a shallow copy of a site's.
func Place(ctx context.Context, pool *parallel.Pool, uses use.Table, buildings []site.Building, blocks []site.Block) error {
	if len(buildings) == 0 {
		return nil
	}
	land := newLand(ctx, blocks, func(plane.Polygon) bool { return true })
	shares := make([][]share, len(buildings))
	err := pool.EachSmall(ctx, len(buildings), func(_, i int) (err error) {
		shares[i], err = land.sharesOf(ctx, &buildings[i])
		return err
	})
	if err != nil {
		return err
	}
	changed := clones{}
	for i := range buildings {
		b := &buildings[i]
		b.Block = mainBlock(shares[i])
		for _, s := range shares[i] {
			changed.add(uses, blocks, b, s)
		}
	}
	return nil
}

// PlaceAgain works out every block's Built and Count afresh. The site must have Buildings and Blocks of its own.
func PlaceAgain(ctx context.Context, pool *parallel.Pool, s *site.Site) error {
	for i := range s.Blocks {
		s.Blocks[i].Built = nil
		s.Blocks[i].Count = s.Blocks[i].Unmapped
	}
	return Place(ctx, pool, s.Uses(), s.Buildings, s.Blocks)
}

// PlaceWhole is Place for buildings that are known to stand wholly on their Block.
func PlaceWhole(uses use.Table, buildings []site.Building, blocks []site.Block) {
	changed := clones{}
	for i := range buildings {
		b := &buildings[i]
		changed.add(uses, blocks, b, share{block: b.Block, footprintM2: b.FootprintM2, fraction: 1})
	}
}

func (c clones) add(uses use.Table, blocks []site.Block, b *site.Building, s share) {
	built := c.of(blocks, s.block)
	built.FootprintM2 = min(built.FootprintM2+s.footprintM2, blocks[s.block].AreaM2)
	built.HeightM = max(built.HeightM, b.HeightM)
	addFloors(built, b, s.fraction)
	blocks[s.block].Count.Add(b.Count(uses), s.fraction)
}

// Remove takes the gone buildings, given by index, off the blocks that Place shared them among. A block's HeightM stays.
// It clones each Built that it changes, and overlays only the blocks that are near those buildings.
func Remove(ctx context.Context, uses use.Table, buildings []site.Building, gone []int32, blocks []site.Block) error {
	if len(gone) == 0 {
		return nil
	}
	boxes := make([]plane.Box, len(gone))
	for i, building := range gone {
		boxes[i] = plane.BoundsOf(buildings[building].Polygons)
	}
	index := plane.NewIndex(boxes)
	var near []int32
	land := newLand(ctx, blocks, func(block plane.Polygon) bool {
		near = index.Search(block.Bounds(), near[:0])
		return len(near) > 0
	})
	changed := clones{}
	for _, building := range gone {
		b := &buildings[building]
		shares, err := land.sharesOf(ctx, b)
		if err != nil {
			return err
		}
		for _, s := range shares {
			if blocks[s.block].Built == nil {
				continue
			}
			built := changed.of(blocks, s.block)
			built.FootprintM2 = max(built.FootprintM2-s.footprintM2, 0)
			addFloors(built, b, -s.fraction)
			blocks[s.block].Count.Add(b.Count(uses), -s.fraction)
		}
	}
	return ctx.Err()
}

// addFloors adds a fraction of a building's floors. A negative one takes them off, down to 0.
func addFloors(built *site.Built, b *site.Building, fraction float64) {
	add := func(total *float64, m2 float64) { *total = max(*total+fraction*m2, 0) }
	if b.StoreysEstimated {
		add(&built.EstimatedM2, b.FloorAreaM2)
	}
	if b.Ancillary {
		add(&built.AncillaryM2, b.FloorAreaM2)
		return
	}
	add(&built.FloorM2[b.GroundUse], b.GroundFloorM2)
	add(&built.FloorM2[b.Use], b.FloorAreaM2-b.GroundFloorM2)
}

// clones is the blocks whose Built is no longer shared with another site.
type clones map[int32]bool

// of returns a block's Built, safe to change.
func (c clones) of(blocks []site.Block, block int32) *site.Built {
	if !c[block] {
		c[block] = true
		var built site.Built
		if blocks[block].Built != nil {
			built = *blocks[block].Built
		}
		blocks[block].Built = &built
	}
	return blocks[block].Built
}
