package blocks

import (
	"context"
	"fmt"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// minGivenM2 drops only slivers, as a block that the user drew is meant.
const minGivenM2 = 1

// adopt makes blocks of the caller's polygons.
func (b *builder) adopt(ctx context.Context, in Layers) ([]site.Block, error) {
	if b.areTooMany(ctx, in.Blocks) {
		return nil, ErrTooMany
	}
	polygons, sources, err := b.validate(ctx, layerBlocks, in.Blocks)
	if err != nil {
		return nil, err
	}
	b.reserves = newReserves(ctx, in.Protected)
	given := givenBlocks{polygons: polygons, sources: sources, atlas: overlay.NewAtlas(ctx, polygons)}
	outcomes, err := b.each(ctx, len(polygons), func(i int, o *outcome) error {
		o.source = sources[i]
		if b.isFarOutside(polygons[i]) {
			o.noteOutside(polygons[i])
			return nil
		}
		parts, err := given.yieldToEarlier(ctx, i, o)
		if err != nil {
			return err
		}
		if parts, err = b.exclude(ctx, parts, o); err != nil {
			return err
		}
		for _, part := range parts {
			b.judgeGiven(part, o)
		}
		for k := range o.blocks {
			if err := o.survive(polygons[i], b.reserves.fix(ctx, &o.blocks[k])); err != nil {
				return err
			}
		}
		return b.admit(len(o.blocks))
	})
	if err != nil {
		return nil, err
	}
	b.noteTrimmings(outcomes)
	return collect(outcomes), b.checkBoundary(len(polygons), func(i int) plane.Polygon { return polygons[i] })
}

// areTooMany refuses a layer that is plainly past the limit before any work is done on it.
func (b *builder) areTooMany(ctx context.Context, inputs []Input) bool {
	if len(inputs) <= MaxBlocks {
		return false
	}
	count := 0
	for i := 0; i < len(inputs) && count <= MaxBlocks && ctx.Err() == nil; i++ {
		if polygon := inputs[i].Polygon; polygon.Area() >= minGivenM2 && b.isInside(polygon) {
			count++
		}
	}
	return count > MaxBlocks
}

func (b *builder) judgeGiven(part plane.Polygon, o *outcome) {
	switch {
	case part.Area() < minGivenM2:
		o.note(kindSmall, part, "Dropped a part of %s: a block has at least 1 m².", area(part.Area()))
	case !b.isInside(part):
		o.noteOutside(part)
	default:
		o.add(part, nil)
	}
}

func (o *outcome) noteOutside(part plane.Polygon) {
	o.note(kindOutsideBoundary, part, "Left out a block of %s whose interior point is outside the boundary.", area(part.Area()))
}

// givenBlocks is the caller's polygons, made valid.
type givenBlocks struct {
	polygons []plane.Polygon
	sources  []int32
	atlas    *overlay.Atlas
}

// trimming is the slivers that a block lost to its neighbours.
type trimming struct {
	areaM2 float64
	at     plane.Point
}

// yieldToEarlier returns what the earlier polygons leave of one.
func (g *givenBlocks) yieldToEarlier(ctx context.Context, i int, o *outcome) ([]plane.Polygon, error) {
	polygon := g.polygons[i]
	kept, lost, err := g.atlas.Subtract(ctx, polygon, i)
	if err != nil {
		return nil, o.survive(polygon, err)
	}
	lostM2, widest := overlay.Area(lost), overlay.Widest(lost)
	if widest == nil {
		return kept, nil
	}
	switch {
	case len(kept) == 0:
		o.note(kindCovered, widest, "Dropped a block of %s that lies within %s.", area(polygon.Area()), g.nameAt(widest, i))
	case overlay.Width(widest) >= overlay.SliverM:
		o.note(kindOverlap, widest, "Cut %s from a block of %s where it overlaps %s.", area(lostM2), area(polygon.Area()), g.nameAt(widest, i))
	default:
		o.trimmed = trimming{areaM2: lostM2, at: InteriorPoint(widest)}
	}
	return kept, nil
}

// nameAt names the feature that polygon i lost an overlap to.
func (g *givenBlocks) nameAt(lost plane.Polygon, i int) string {
	if first := g.atlas.At(InteriorPoint(lost)); first >= 0 && int(first) < i {
		return fmt.Sprintf("earlier blocks (feature %d)", g.sources[first])
	}
	return "earlier blocks"
}

// noteTrimmings makes one repair of all the slivers, which would otherwise drown the real overlaps.
func (b *builder) noteTrimmings(outcomes []outcome) {
	var largest *outcome
	count, total := 0, 0.0
	for i := range outcomes {
		if o := &outcomes[i]; o.trimmed.areaM2 > 0 {
			count++
			total += o.trimmed.areaM2
			if largest == nil || o.trimmed.areaM2 > largest.trimmed.areaM2 {
				largest = o
			}
		}
	}
	if largest != nil {
		b.repairs = append(b.repairs, site.Repair{
			Kind: kindSlivers, Layer: layerBlocks, Source: largest.source, At: largest.trimmed.at,
			Detail: fmt.Sprintf("Trimmed overlaps under 10 cm wide from %d of the blocks, %s in all; the largest is here.", count, area(total)),
		})
	}
}
