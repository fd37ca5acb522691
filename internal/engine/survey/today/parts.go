package today

import (
	"context"
	"errors"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/survey/blocks"
)

// part is a piece of a building with a height of its own, such as a tower on a podium.
type part struct {
	rings   []plane.Line
	top     float64 // in storeys
	heightM float64
}

// addParts works out the floor area of the buildings that are mapped in parts.
func (s *surveyor) addParts(ctx context.Context, all []building, footprints footprints, features []*Feature) error {
	polygons, err := s.validate(ctx, buildingsLayer, features)
	if err != nil || len(features) == 0 {
		return err
	}
	parts := make([][]part, len(all))
	for i, f := range features {
		for _, polygon := range polygons[i] {
			owner := footprints.at(blocks.InteriorPoint(polygon))
			if owner < 0 {
				s.report(kindLoosePart, buildingsLayer, f, "Left out a building:part that lies in no building.")
			} else if p := s.readPart(f, polygon, all[owner].form); p.top > 0 {
				parts[owner] = append(parts[owner], p)
			}
		}
	}
	return s.pool.EachSmall(ctx, len(all), func(_, i int) error {
		if len(parts[i]) == 0 || all[i].form == roof || all[i].FloorAreaM2 > 0 {
			return nil
		}
		if err := all[i].sumParts(ctx, parts[i]); !errors.Is(err, overlay.ErrTangled) {
			return err
		}
		return nil // its outline's figures stand
	})
}

func (s *surveyor) readPart(f *Feature, polygon plane.Polygon, of form) part {
	p := part{rings: polygon, top: s.measure(f, storeys), heightM: s.measure(f, height)}
	if p.top == 0 && p.heightM > 0 {
		p.top = of.storeysIn(p.heightM)
	}
	if f.Tags.is("building_part", "roof", "canopy", "steps", "column", "spire", "antenna") {
		p.top = 0
	}
	return p
}

// sumParts counts each piece of the footprint once, up to the top of the highest part on it, as
// parts are often drawn one inside another.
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
		top := 0.0
		for _, w := range face.Windings[1:] {
			top = max(top, parts[w.Shape-1].top)
		}
		coveredM2 += face.AreaM2
		floorM2 += face.AreaM2 * top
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
