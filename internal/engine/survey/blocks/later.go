package blocks

import (
	"context"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// Selection is what a boundary makes of blocks that were built earlier.
type Selection struct {
	Kept    []int32 // rising
	Repairs []site.Repair
	// BareM2 estimates the land inside the boundary, and within the extent, that is well away from every block.
	BareM2 float64
}

// Select chooses blocks by a boundary, as Build does.
func Select(ctx context.Context, pool *parallel.Pool, blocks []site.Block, boundary []Input, extent plane.Box) (*Selection, error) {
	b := &builder{pool: pool}
	in := Layers{Blocks: []Input{}, Boundary: boundary}
	s := &Selection{}
	names, vertices := in.describe()
	err := overlay.Bounded(ctx, names, vertices+vertexCountOf(blocks), func(ctx context.Context) error {
		if err := b.readMasks(ctx, in); err != nil {
			return err
		}
		for i := range blocks {
			if b.isInside(blocks[i].Polygon) {
				s.Kept = append(s.Kept, int32(i))
			}
		}
		s.BareM2 = b.bareM2(blocks, extent)
		return ctx.Err()
	})
	if err == nil && len(s.Kept) == 0 {
		return nil, fault.At("/boundary", "the boundary contains none of this site's blocks: check its coordinate system, "+
			"or upload the streets again with it")
	}
	s.Repairs = b.repairs
	return s, err
}

func vertexCountOf(blocks []site.Block) (count int) {
	for i := range blocks {
		count += overlay.VertexCount(blocks[i].Polygon)
	}
	return count
}

func (b *builder) bareM2(blocks []site.Block, extent plane.Box) (areaM2 float64) {
	const (
		across  = 200 // points of a lattice
		streetM = 30  // is farther from a block than any part of a street
	)
	boxes := make([]plane.Box, len(blocks))
	for i := range blocks {
		boxes[i] = blocks[i].Polygon.Bounds()
	}
	index := plane.NewIndex(boxes)
	widthM, heightM := (extent.Max.X-extent.Min.X)/across, (extent.Max.Y-extent.Min.Y)/across
	for row := 0.5; row < across; row++ {
		for column := 0.5; column < across; column++ {
			p := plane.Point{X: extent.Min.X + column*widthM, Y: extent.Min.Y + row*heightM}
			if b.boundary == nil || b.boundary.At(p) < 0 {
				continue
			}
			if near, _ := index.Nearest(p, streetM, func(i int32) float64 { return boxes[i].Distance(p) }); near < 0 {
				areaM2 += widthM * heightM
			}
		}
	}
	return areaM2
}

// Protect marks more protected land in blocks that were built earlier, whose shapes stay. The new land wins an overlap.
// It returns how many blocks have some.
func Protect(ctx context.Context, pool *parallel.Pool, blocks []site.Block, land []Reserve) (count int, err error) {
	isTouched := make([]bool, len(blocks))
	ground := Ground{Protected: land}
	err = overlay.Bounded(ctx, "protected", ground.vertexCount()+vertexCountOf(blocks), func(ctx context.Context) error {
		added := newReserves(ctx, land)
		return pool.EachSmall(ctx, len(blocks), func(_, i int) error {
			block := &blocks[i]
			_, lots, err := added.divide(ctx, block.Polygon)
			if err != nil || len(lots) == 0 {
				return err
			}
			isTouched[i] = true
			if block.Protected != nil {
				lots = append(lots, site.FixedLot{Protection: *block.Protected, Polygons: []plane.Polygon{block.Polygon}})
			}
			all := reservesOf(slices.Concat(lots, block.FixedLots))
			block.Protected, block.FixedLots, block.Free = nil, nil, nil
			return newReserves(ctx, all).fix(ctx, block)
		})
	})
	return len(slices.DeleteFunc(isTouched, func(is bool) bool { return !is })), err
}

func reservesOf(lots []site.FixedLot) (all []Reserve) {
	for _, lot := range lots {
		for _, polygon := range lot.Polygons {
			all = append(all, Reserve{Polygon: polygon, Protection: lot.Protection})
		}
	}
	return all
}
