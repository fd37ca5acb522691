package blocks

import (
	"context"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
)

// readMasks prepares the boundary and the exclusions.
func (b *builder) readMasks(ctx context.Context, in Layers) error {
	boundary, _, err := b.validate(ctx, layerBoundary, in.Boundary)
	if err != nil {
		return err
	}
	if len(in.Boundary) > 0 {
		if len(boundary) == 0 {
			return fault.At("/boundary", "the boundary encloses no area: send a polygon around the blocks to plan")
		}
		b.boundary = overlay.NewAtlas(ctx, boundary)
	}
	b.exclusions, _, err = b.validate(ctx, layerExclusions, in.Exclusions)
	b.excluded = overlay.NewAtlas(ctx, b.exclusions)
	return err
}

// isFarOutside is a quick test that no part of a polygon can be inside the boundary.
func (b *builder) isFarOutside(polygon plane.Polygon) bool {
	return b.boundary != nil && !b.boundary.MayReach(polygon.Bounds())
}

// isInside reports whether the boundary, if there is one, contains a polygon's interior point.
func (b *builder) isInside(polygon plane.Polygon) bool {
	return b.boundary == nil || b.boundary.At(InteriorPoint(polygon)) >= 0
}

// checkBoundary blames the boundary if n polygons gave no block, and it contains none of them.
func (b *builder) checkBoundary(n int, polygon func(i int) plane.Polygon) error {
	if n == 0 || b.count.Load() > 0 {
		return nil
	}
	for i := range n {
		if b.isInside(polygon(i)) {
			return nil
		}
	}
	return fault.At("/boundary", "the boundary contains no block: check that it overlaps them, and its coordinate system")
}

// exclude returns what the exclusions leave of some polygons.
func (b *builder) exclude(ctx context.Context, polygons []plane.Polygon, o *outcome) ([]plane.Polygon, error) {
	if len(b.exclusions) == 0 {
		return polygons, nil
	}
	var left []plane.Polygon
	for _, polygon := range polygons {
		kept, lost, err := b.excluded.Subtract(ctx, polygon, len(b.exclusions))
		if err = o.survive(polygon, err); err != nil {
			return nil, err
		}
		if widest := overlay.Widest(lost); widest != nil && len(kept) == 0 {
			o.note(kindExcluded, widest, "Made no block of %s that lies in an exclusion.", area(polygon.Area()))
		} else if widest != nil {
			o.note(kindExcluded, widest, "Cut %s of exclusions out of a block of %s.", area(overlay.Area(lost)), area(polygon.Area()))
		}
		left = append(left, kept...)
	}
	return left, nil
}
