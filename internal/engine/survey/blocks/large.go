package blocks

import (
	"context"
	"slices"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
)

const (
	// plannableM2 is the most that is left as one block where paths cross it.
	plannableM2 = 50_000
	// curtilageM is how much land around a building goes with it, where no zone says.
	curtilageM = 15
)

// largeLand is what became of the land in blocks over the limit.
type largeLand struct{ dividedM2, droppedM2 float64 }

func (d *deriver) knowsBuiltLand() bool { return len(d.buildings.polygons)+len(d.developed) > 0 }

// divideLarge returns pieces of a polygon that are not too large to plan. Of one over the limit,
// the open country is left out.
func (d *deriver) divideLarge(ctx context.Context, polygon plane.Polygon, around surroundings, o *outcome) ([]plane.Polygon, error) {
	m2 := polygon.Area()
	// The gaps between fields are no more a town's than the fields are.
	isOver := m2 > d.opts.MaxBlockM2 || around.isCountry && !around.isOutside && !d.isInTown(polygon)
	if !isOver && m2 <= plannableM2 {
		return []plane.Polygon{polygon}, nil
	}
	parts, err := d.partByPaths(ctx, polygon)
	if err != nil || !isOver {
		return parts, err
	}
	var pieces []plane.Polygon
	droppedM2 := 0.0
	for _, part := range parts {
		kept := []plane.Polygon{part}
		if !around.isOutside && !d.isInTown(part) {
			if kept, err = d.builtUp(ctx, part, part); err == nil {
				kept, err = withoutVerges(ctx, kept)
			}
			if err != nil {
				return nil, err
			}
			droppedM2 += part.Area() - overlay.Area(kept)
		}
		for _, piece := range kept {
			if pieces = lots.AppendHalves(pieces, piece, d.opts.MaxBlockM2, MaxBlocks); len(pieces) > MaxBlocks {
				return nil, ErrTooMany
			}
		}
	}
	pieces = slices.DeleteFunc(pieces, func(piece plane.Polygon) bool { return !d.isInside(piece) })
	if !d.isInside(polygon) {
		droppedM2 = 0
		if len(pieces) == 0 {
			return nil, nil
		}
	}
	o.large.dividedM2 += overlay.Area(pieces)
	o.large.droppedM2 += droppedM2
	if len(pieces) == 0 {
		o.note(kindLarge, polygon, "Made no block of %s: its face is over max_block_m2, and it is not known to be built up.", area(m2))
	} else {
		o.note(kindLarge, polygon, "Made blocks of %s out of %s, in a face that is over max_block_m2.", area(overlay.Area(pieces)), area(m2))
	}
	return pieces, nil
}

// isInTown reports whether a piece that paths have cut from a large face can stay whole.
func (d *deriver) isInTown(piece plane.Polygon) bool {
	return piece.Area() <= d.opts.MaxBlockM2 && (!d.knowsBuiltLand() || d.buildings.fill(piece))
}

// partByPaths cuts a polygon along the paths that cross it. Those that end inside it part nothing.
func (d *deriver) partByPaths(ctx context.Context, polygon plane.Polygon) (parts []plane.Polygon, err error) {
	var borders []border
	for _, path := range d.access.pathsNear(polygon) {
		borders = appendWithin(borders, path, polygon.Bounds().Grow(1))
	}
	if len(borders) == 0 {
		return []plane.Polygon{polygon}, nil
	}
	for _, ring := range polygon {
		borders = append(borders, border{line: ring})
	}
	faces, err := overlay.Enclose(ctx, linesOf(borders))
	if err != nil {
		return nil, err
	}
	whole := overlay.NewAtlas(ctx, []plane.Polygon{polygon})
	for i := range faces.Len() {
		if whole.At(InteriorPoint(faces.Polygon(i))) < 0 {
			continue
		}
		inside, err := overlay.Inside(ctx, d.buildings.stopAtWalls(faces.Rims(i, func(line int, isDeadEnd bool) float64 {
			if isDeadEnd {
				return 0
			}
			return borders[line].setbackM
		})))
		if err != nil {
			return nil, err
		}
		parts = append(parts, inside...)
	}
	return parts, nil
}

// builtUp returns the land that an outline winds around and that is developed, or near a building.
// The outline lies within the face.
func (d *deriver) builtUp(ctx context.Context, outline []plane.Line, face plane.Polygon) ([]plane.Polygon, error) {
	box, within := face.Bounds(), overlay.NewAtlas(ctx, []plane.Polygon{face})
	var built []plane.Line
	for patch := range d.zones.Within(box, len(d.developed)) {
		built = append(built, patch.Rings...)
	}
	for _, i := range d.buildings.near(box) {
		ring := d.buildings.polygons[i][0]
		if within.At(d.buildings.centres[i]) >= 0 && slices.ContainsFunc(ring[1:], func(p plane.Point) bool { return d.zones.At(p) < 0 }) {
			built = append(built, plane.RectangleAround(ring, curtilageM))
		}
	}
	if len(built) == 0 {
		return nil, nil
	}
	a, err := overlay.Arrange(ctx, outline, built)
	if err != nil {
		return nil, err
	}
	return a.Parts(ctx, func(windings []overlay.Winding) bool { return len(windings) == 2 && windings[0].Count > 0 })
}

func (b *builder) warnOfLarge(outcomes []outcome) {
	var total largeLand
	for i := range outcomes {
		total.dividedM2 += outcomes[i].large.dividedM2
		total.droppedM2 += outcomes[i].large.droppedM2
	}
	if total != (largeLand{}) {
		b.warn("Some land between the streets is in pieces over max_block_m2 (%s). Of that, %.0f m² was divided into blocks, "+
			"and %.0f m² that is not known to be built up was dropped. To plan the rest, raise max_block_m2.",
			area(b.opts.MaxBlockM2), total.dividedM2, total.droppedM2)
	}
}
