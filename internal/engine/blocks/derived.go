package blocks

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"frontage/internal/engine/overlay"
	"frontage/internal/engine/plane"
	"frontage/internal/engine/site"
	"frontage/internal/fault"
)

const (
	minDerivedM2 = 200
	// minRadiusM is that of a circle 8 m across, less enough for one that just fits to survive rounding.
	minRadiusM = 3.995
)

// derive makes blocks of the faces between the streets.
func (b *builder) derive(ctx context.Context, ground []plane.Line) ([]site.Block, error) {
	if err := b.opts.check(); err != nil {
		return nil, err
	}
	faces, err := overlay.Enclose(ctx, ground)
	if errors.Is(err, overlay.ErrTangled) {
		return nil, fault.At("/network", "blocks cannot be derived from this network, as %v: "+
			"check that the layer holds streets, or send a blocks layer", err)
	} else if err != nil {
		return nil, err
	}
	outcomes, err := b.each(ctx, faces.Len(), func(i int, o *outcome) error {
		o.source = site.NoSource
		face := faces.Polygon(i)
		if b.isFarOutside(face) {
			return nil
		}
		if err := o.survive(face, b.setBack(ctx, face, o)); err != nil {
			return err
		}
		return b.admit(len(o.parts))
	})
	if err != nil {
		return nil, err
	}
	return southToNorth(collect(outcomes)), b.checkBoundary(faces.Len(), faces.Polygon)
}

func (o Options) check() error {
	var faults fault.List
	if !(o.StreetWidthM >= 0 && o.StreetWidthM < math.Inf(1)) {
		faults.Add("/street_width_m", "must be a number of metres, 0 or more")
	}
	if !(o.MaxBlockM2 > 0) {
		faults.Add("/max_block_m2", "must be above 0")
	}
	return faults.Err()
}

// setBack finds the blocks of one face. They are judged after the exclusions are cut out, so that
// the strip between a quay and its water is no block, and the land beside a lake can be one.
func (b *builder) setBack(ctx context.Context, face plane.Polygon, o *outcome) error {
	parts, err := overlay.Inset(ctx, face, b.opts.StreetWidthM/2)
	if err != nil {
		return err
	}
	if len(parts) == 0 && b.isInside(face) {
		o.note(kindNarrow, face, "Made no block of %s between streets: nothing is left after the set-back.", area(face.Area()))
	}
	if parts, err = b.exclude(ctx, parts, o); err != nil {
		return err
	}
	for _, part := range parts {
		if !b.isInside(part) {
			continue
		}
		if err := b.judgeDerived(ctx, part, o); err != nil {
			return err
		}
	}
	return nil
}

func (b *builder) judgeDerived(ctx context.Context, part plane.Polygon, o *outcome) error {
	m2 := part.Area()
	if m2 < minDerivedM2 {
		o.note(kindSmall, part, "Made no block of %s between streets: it is under 200 m².", area(m2))
		return nil
	}
	if m2 > b.opts.MaxBlockM2 {
		o.note(kindLarge, part, "Made no block of %s between streets: it is over max_block_m2.", area(m2))
		return nil
	}
	wide, err := holdsCircle(ctx, part, minRadiusM)
	if wide {
		o.parts = append(o.parts, part)
	} else if err == nil {
		o.note(kindNarrow, part, "Made no block of %s between streets: a circle 8 m across does not fit in it.", area(m2))
	}
	return err
}

func holdsCircle(ctx context.Context, polygon plane.Polygon, radius float64) (bool, error) {
	centre := InteriorPoint(polygon)
	if !slices.ContainsFunc(polygon, func(ring plane.Line) bool { return ring.Distance(centre) < radius }) {
		return true, nil
	}
	core, err := overlay.Inset(ctx, polygon, radius)
	return len(core) > 0, err
}

// southToNorth orders blocks by centroid, and those that are level from west to east.
func southToNorth(blocks []site.Block) []site.Block {
	type place struct {
		y, x  float64
		block int
	}
	places := make([]place, len(blocks))
	for i := range blocks {
		centroid := blocks[i].Polygon.Centroid()
		// Whole micrometres, so that float noise does not tell level blocks apart.
		places[i] = place{math.Round(centroid.Y * 1e6), centroid.X, i}
	}
	slices.SortFunc(places, func(a, b place) int { return cmp.Or(cmp.Compare(a.y, b.y), cmp.Compare(a.x, b.x), a.block-b.block) })
	ordered := make([]site.Block, len(blocks))
	for i, p := range places {
		ordered[i] = blocks[p.block]
	}
	return ordered
}
