package today

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/survey/blocks"
)

// part is a piece of a building with a height of its own, such as a tower on a podium.
type part struct {
	elevation
	rings     []plane.Line
	dwellings float64
}

// addParts works out the floor area of the buildings that are mapped in parts.
func (s *surveyor) addParts(ctx context.Context, all []building, features []*Feature, g *gauges) error {
	polygons, err := s.validate(ctx, buildingsLayer, features)
	if err != nil || len(features) == 0 {
		return err
	}
	footprints := newFootprints(ctx, all)
	parts := make([][]part, len(all))
	for i, f := range features {
		for _, polygon := range polygons[i] {
			owner := footprints.at(blocks.InteriorPoint(polygon))
			if owner < 0 {
				s.report(kindLoosePart, buildingsLayer, f, "Left out a building:part that lies in no building.")
			} else {
				parts[owner] = append(parts[owner], s.readPart(f, polygon, all[owner].form, g))
			}
		}
	}
	return s.pool.EachSmall(ctx, len(all), func(_, i int) error {
		all[i].sumDwellings(parts[i])
		parts[i] = slices.DeleteFunc(parts[i], func(p part) bool { return p.top == 0 })
		if len(parts[i]) == 0 || all[i].form == roof || all[i].FloorAreaM2 > 0 {
			return nil
		}
		if err := all[i].sumParts(ctx, parts[i]); !errors.Is(err, overlay.ErrTangled) {
			return err
		}
		return nil // its outline's figures stand
	})
}

func (s *surveyor) readPart(f *Feature, polygon plane.Polygon, of form, g *gauges) part {
	p := part{rings: polygon}
	if f.Tags.is("building_part", "roof", "canopy", "steps", "column", "spire", "antenna", "chimney") {
		return p
	}
	// A part may be as thin as it likes, since it leans on the rest.
	p.elevation = s.readElevation(f, g, of, math.Inf(1))
	p.dwellings = s.measure(f, g.dwellings) / float64(len(f.Polygons))
	return p
}

// sumDwellings takes a building's count from its parts, if it has none of its own.
func (b *building) sumDwellings(parts []part) {
	if b.DwellingsStated {
		return
	}
	for _, p := range parts {
		b.Dwellings += p.dwellings
	}
	b.DwellingsStated = b.Dwellings > 0
}

// storeysAmong counts each level that some part has once, as parts are often drawn one inside another.
func storeysAmong(parts []elevation) (storeys float64) {
	slices.SortFunc(parts, func(a, b elevation) int { return cmp.Compare(a.base, b.base) })
	reached := 0.0
	for _, p := range parts {
		storeys += max(0, p.top-max(p.base, reached))
		reached = max(reached, p.top)
	}
	return storeys
}

// sumParts counts the storeys over each piece of the footprint.
func (b *building) sumParts(ctx context.Context, parts []part) error {
	shapes := make([][]plane.Line, 1, 1+len(parts))
	for _, polygon := range b.Polygons {
		shapes[0] = append(shapes[0], polygon...)
	}
	for _, p := range parts {
		shapes = append(shapes, p.rings)
	}
	a, err := overlay.Arrange(ctx, shapes...)
	if err != nil {
		return err
	}
	var coveredM2, floorM2 float64
	for _, face := range a.Faces {
		if len(face.Windings) < 2 || face.Windings[0].Shape != 0 {
			continue
		}
		var over []elevation
		for _, w := range face.Windings[1:] {
			over = append(over, parts[w.Shape-1].elevation)
		}
		coveredM2 += face.AreaM2
		floorM2 += face.AreaM2 * storeysAmong(over)
	}
	isMostlyBare := coveredM2 < b.FootprintM2/2
	if coveredM2 == 0 || !b.hasStoreys && isMostlyBare {
		return nil
	}
	// An outline may give the height of its tower, so the rest is no higher than the parts' mean.
	rest := floorM2 / coveredM2
	if b.hasStoreys && (b.Storeys < rest || isMostlyBare) {
		rest = b.Storeys
	}
	b.Storeys = (floorM2 + max(0, b.FootprintM2-coveredM2)*rest) / b.FootprintM2
	b.hasStoreys = true
	for _, p := range parts {
		if p.heightM == 0 {
			p.heightM = p.top * storeyM
		}
		b.HeightM = max(b.HeightM, p.heightM)
	}
	return nil
}
