package blocks

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
)

const (
	// frontGardenM is how far behind the set-back a block still fronts its street.
	frontGardenM = 24
	// minDerivedM2 is a judgement: less empty land between streets is a verge, not a plot.
	minDerivedM2 = 200
	minBuiltM2   = 50 // is enough where buildings stand
	// minWidthM is 8 m, less enough for a circle that just fits to survive rounding.
	minWidthM = 7.99
)

// deriver makes blocks of the faces between the ways.
type deriver struct {
	*builder
	borders   []border
	faces     *overlay.Enclosures
	buildings *footprints
	developed []plane.Polygon
	zones     *overlay.Atlas // of developed
	access    *access
}

func (b *builder) derive(ctx context.Context, in Layers) ([]site.Block, error) {
	if err := b.opts.check(); err != nil {
		return nil, err
	}
	d := &deriver{
		builder: b, borders: b.bordersOf(in.Ways), buildings: newFootprints(in.Buildings), access: newAccess(in.Ways, in.Squares, b.opts),
		developed: in.Developed, zones: overlay.NewAtlas(ctx, in.Developed),
	}
	squares, err := d.buildings.aroundThem(ctx, d.access.squares)
	if err == nil {
		b.reserves = newReserves(ctx, slices.Concat(in.Protected, squares))
		d.faces, err = overlay.Enclose(ctx, linesOf(d.borders))
	}
	if errors.Is(err, overlay.ErrTangled) {
		return nil, fault.At("/network", "blocks cannot be derived from this network, as %v: "+
			"check that the layer holds streets, or send a blocks layer", err)
	} else if err != nil {
		return nil, err
	}
	outcomes, err := b.each(ctx, d.faces.Len(), func(i int, o *outcome) error {
		o.source = site.NoSource
		face := d.faces.Polygon(i)
		if b.isFarOutside(face) {
			return nil
		}
		if err := o.survive(face, d.setBack(ctx, i, face, o)); err != nil {
			return err
		}
		return b.admit(len(o.blocks))
	})
	if err != nil {
		return nil, err
	}
	b.warnOfLarge(outcomes)
	// The first face is the one outside the streets, which every boundary meets.
	return southToNorth(collect(outcomes)), b.checkBoundary(max(0, d.faces.Len()-1), func(i int) plane.Polygon {
		return d.faces.Polygon(i + 1)
	})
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
func (d *deriver) setBack(ctx context.Context, i int, face plane.Polygon, o *outcome) error {
	around := d.surroundings(i)
	if around.isOutside && !d.knowsBuiltLand() {
		return nil
	}
	rims := d.faces.Rims(i, func(line int, _ bool) float64 { return d.borders[line].setbackM })
	keepGaps(rims, face)
	rims = d.buildings.stopAtWalls(rims)
	var parts []plane.Polygon
	var err error
	if around.isOutside {
		parts, err = d.builtUp(ctx, overlay.Offset(rims), face)
	} else if parts, err = overlay.Inside(ctx, rims); err == nil && len(parts) == 0 && d.isInside(face) {
		o.note(kindNarrow, face, "Made no block of %s between streets: nothing is left after the set-back.", area(face.Area()))
	}
	if err == nil {
		parts, err = d.exclude(ctx, parts, o)
	}
	for k := 0; k < len(parts) && err == nil; k++ {
		err = d.sortOut(ctx, parts[k], around, o)
	}
	return err
}

// keepGaps draws back the cut of a dead end that all but meets another street. Routes do not cross
// such a gap, so the land does.
func keepGaps(rims []overlay.Rim, face plane.Polygon) {
	const neckM = 1 // of land, which is enough to survive rounding
	for _, rim := range rims {
		for i := range rim {
			tip, root := &rim[i], rim.To(i)
			if rim[(i+len(rim)-1)%len(rim)].From != root {
				continue
			}
			gapM, lengthM := face[0].Distance(tip.From), tip.From.Distance(root)
			if backM := 2*tip.WidthM + neckM - gapM; gapM < tip.WidthM && backM < lengthM/2 {
				tip.From = tip.From.Toward(root, backM/lengthM)
			}
		}
	}
}

// sortOut makes blocks of the protected land in a part, and of the rest.
func (d *deriver) sortOut(ctx context.Context, part plane.Polygon, around surroundings, o *outcome) error {
	free, lots, err := d.reserves.divide(ctx, part)
	if err != nil {
		return err
	}
	for _, lot := range lots {
		// Outside the streets, only the edge of a field has come this far.
		if around.isOutside && lot.Protection.Open && lot.Protection != square {
			continue
		}
		if lot.Protection == square { // less the pavements that are drawn as part of it
			if lot.Polygons, err = withoutVerges(ctx, lot.Polygons); err != nil {
				return err
			}
		}
		for _, polygon := range lot.Polygons {
			if err := d.judge(ctx, polygon, &lot.Protection, o); err != nil {
				return err
			}
		}
	}
	if len(lots) > 0 || around.isOutside {
		// A park's edge seldom follows the set-back, and leaves a verge.
		if free, err = withoutVerges(ctx, free); err != nil {
			return err
		}
	}
	around.isCountry = part.Area() > d.opts.MaxBlockM2 && slices.ContainsFunc(lots, func(lot site.FixedLot) bool {
		return lot.Protection.Open && lot.Protection != square
	})
	for _, polygon := range free {
		if around.isTrafficIsland && !d.buildings.fill(polygon) {
			if d.isInside(polygon) {
				o.note(kindIsland, polygon, "Made no block of %s between streets: it is a median, or the island of a roundabout or a junction.",
					area(polygon.Area()))
			}
			continue
		}
		if err := d.addFree(ctx, polygon, around, o); err != nil {
			return err
		}
	}
	return nil
}

func withoutVerges(ctx context.Context, polygons []plane.Polygon) (kept []plane.Polygon, err error) {
	for _, polygon := range polygons {
		parts, err := overlay.WithoutStrips(ctx, polygon, minWidthM)
		if err != nil {
			return nil, err
		}
		kept = append(kept, parts...)
	}
	return kept, nil
}

func (d *deriver) addFree(ctx context.Context, polygon plane.Polygon, around surroundings, o *outcome) error {
	pieces, err := d.divideLarge(ctx, polygon, around, o)
	for _, piece := range pieces {
		switch {
		case err != nil:
			return err
		case d.access.reaches(piece, frontGardenM) || !around.isOutside && d.buildings.standOn(piece) > 0:
			err = d.judge(ctx, piece, nil, o)
		case !around.isOutside && d.isInside(piece):
			o.note(kindLandlocked, piece, "Made no block of %s: it has no building, and no street or path leads to it.", area(piece.Area()))
		}
	}
	return err
}

// judge makes a block of a polygon, unless it is too small to be one.
func (d *deriver) judge(ctx context.Context, part plane.Polygon, protection *site.Protection, o *outcome) error {
	if !d.isInside(part) {
		return nil
	}
	m2 := part.Area()
	wide, err := holdsCircle(ctx, part, minWidthM/2)
	switch {
	case err != nil:
		return err
	case m2 >= minDerivedM2 && wide, protection == nil && m2 >= minBuiltM2 && d.buildings.fill(part):
		o.add(part, protection)
	case protection != nil: // the edge of a park or a square, which nothing would be built on anyway
	case m2 < minDerivedM2:
		o.note(kindSmall, part, "Made no block of %s between streets: it is under 200 m².", area(m2))
	default:
		o.note(kindNarrow, part, "Made no block of %s between streets: a circle 8 m across does not fit in it.", area(m2))
	}
	return nil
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
		const micrometresPerM = 1e6
		places[i] = place{math.Round(centroid.Y * micrometresPerM), centroid.X, i}
	}
	slices.SortFunc(places, func(a, b place) int { return cmp.Or(cmp.Compare(a.y, b.y), cmp.Compare(a.x, b.x), a.block-b.block) })
	ordered := make([]site.Block, len(blocks))
	for i, p := range places {
		ordered[i] = blocks[p.block]
	}
	return ordered
}
