package stock

import (
	"context"
	"errors"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

const (
	// leastOfLargest is the least part of a building that counts, against its largest part. It is a judgement:
	// a wall that is drawn a little over a boundary should put nothing next door.
	leastOfLargest = 0.05
	// leastOnBlocks is how much of its footprint a building must have on blocks to be on any. It is a judgement:
	// a kiosk or a station roof that only clips a block stands in the street.
	leastOnBlocks = 0.25
)

// share is the part of a building that one block has.
type share struct {
	block       int32
	footprintM2 float64
	fraction    float64 // of its floor area
}

// land is some of a site's blocks, for look-up by place.
type land struct {
	atlas  *overlay.Atlas
	blocks []int32 // for each of the atlas's polygons
}

func newLand(ctx context.Context, blocks []site.Block, isWanted func(plane.Polygon) bool) land {
	var l land
	var polygons []plane.Polygon
	for i := range blocks {
		if isWanted(blocks[i].Polygon) {
			polygons = append(polygons, blocks[i].Polygon)
			l.blocks = append(l.blocks, int32(i))
		}
	}
	l.atlas = overlay.NewAtlas(ctx, polygons)
	return l
}

// sharesOf shares a building among the blocks that it stands on. What overhangs the street goes with the rest.
func (l land) sharesOf(ctx context.Context, b *site.Building) ([]share, error) {
	shares, err := l.footprintsOf(ctx, b)
	if err != nil {
		return nil, err
	}
	largestM2 := 0.0
	for _, s := range shares {
		largestM2 = max(largestM2, s.footprintM2)
	}
	shares = slices.DeleteFunc(shares, func(s share) bool { return s.footprintM2 < leastOfLargest*largestM2 })
	totalM2 := 0.0
	for _, s := range shares {
		totalM2 += s.footprintM2
	}
	if totalM2 < leastOnBlocks*b.FootprintM2 {
		return nil, nil
	}
	for i := range shares {
		shares[i].fraction = shares[i].footprintM2 / totalM2
	}
	return shares, nil
}

// footprintsOf measures a building on each block that it may reach.
func (l land) footprintsOf(ctx context.Context, b *site.Building) ([]share, error) {
	box := plane.BoundsOf(b.Polygons)
	shapes := [][]plane.Line{slices.Concat(b.Polygons...)}
	var found []share
	for patch := range l.atlas.Within(box, len(l.blocks)) {
		block := l.blocks[patch.Polygon]
		if patch.Reaches(box) {
			shapes = append(shapes, patch.Rings)
			found = append(found, share{block: block})
		} else if patch.Holds(box.Centre()) {
			return []share{{block: block, footprintM2: b.FootprintM2}}, nil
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
			found[face.Windings[1].Shape-1].footprintM2 += face.AreaM2
		}
	}
	return found, nil
}

// mainBlock returns the block with the largest share, the first on a tie.
func mainBlock(shares []share) int32 {
	main := share{block: site.NoBlock, footprintM2: -1}
	for _, s := range shares {
		if s.footprintM2 > main.footprintM2 {
			main = s
		}
	}
	return main.block
}
