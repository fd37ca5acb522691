package rules

import (
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
)

const (
	// MaxDegreesAcross tells degrees from metres: no block is picked with 5 m, and no site spans 5°.
	MaxDegreesAcross = 5

	// An edge that is straight in degrees bows on the plane, by some centimetres over this length.
	stepDegrees = 0.01
	maxSteps    = 10_000
)

// within returns the blocks whose interior point lies in the shape.
func (p *picker) within(at string, shape *policy.Shape) []int32 {
	polygons := p.onPlane(at, shape)
	if polygons == nil {
		return nil
	}
	if p.interiors == nil {
		p.interiors = newInteriors(p.town.Site.Blocks)
	}
	picked := p.interiors.inside(polygons)
	if len(picked) == 0 {
		p.faults.Add(at, "picks no block: it must cover the middle of one, in [longitude, latitude] as the site's blocks layer has them")
	}
	return picked
}

// onPlane returns a shape's polygons in the site's metres, or nil with a fault.
func (p *picker) onPlane(at string, shape *policy.Shape) []plane.Polygon {
	box := plane.EmptyBox()
	for _, polygon := range shape.Polygons {
		for _, ring := range polygon {
			box = box.Union(ring.Bounds())
		}
	}
	const mostLongitude, mostLatitude = 180, 90
	fits := max(-box.Min.X, box.Max.X) <= mostLongitude && max(-box.Min.Y, box.Max.Y) <= mostLatitude
	inDegrees := fits && max(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y) <= MaxDegreesAcross
	switch {
	case inDegrees:
	case p.town.Local:
		p.metres = true
	case fits:
		p.faults.Add(at, "is over %d degrees across; draw it around the blocks that it should pick", MaxDegreesAcross)
		return nil
	default:
		p.faults.Add(at, "has coordinates that are not [longitude, latitude]: give WGS 84 degrees, longitude first")
		return nil
	}

	polygons := slices.Clone(shape.Polygons)
	if inDegrees {
		steps := 1 + maxSteps/shape.Vertices()
		for i, polygon := range polygons {
			polygons[i] = p.project(polygon, steps)
		}
	}
	return polygons
}

// project puts a polygon on the plane, with each edge cut into at most the given number of steps.
func (p *picker) project(polygon plane.Polygon, most int) plane.Polygon {
	projected := make(plane.Polygon, len(polygon))
	for r, ring := range polygon {
		for i, from := range ring[:len(ring)-1] {
			to := ring[i+1]
			steps := min(1+int(from.Distance(to)/stepDegrees), most)
			for step := range steps {
				t := float64(step) / float64(steps)
				projected[r] = append(projected[r], p.town.ToPlane(plane.Point{X: from.X + t*(to.X-from.X), Y: from.Y + t*(to.Y-from.Y)}))
			}
		}
		projected[r] = append(projected[r], projected[r][0])
	}
	return projected
}
