package layer

import (
	"context"
	"errors"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// Outline returns some blocks as one valid shape: those that share an edge are dissolved together.
func Outline(ctx context.Context, blocks []site.Block, members []int32) (Shape, error) {
	var apart Shape
	var rings []plane.Line
	for _, block := range members {
		apart = append(apart, blocks[block].Polygon)
		rings = append(rings, blocks[block].Polygon...)
	}
	if len(members) == 1 {
		return apart, nil
	}
	arrangement, err := overlay.Arrange(ctx, rings)
	if errors.Is(err, overlay.ErrTangled) {
		return apart, nil // the same land, with its inner edges left in
	}
	if err != nil {
		return nil, err
	}
	return arrangement.Polygons(func([]overlay.Winding) bool { return true }), nil
}
