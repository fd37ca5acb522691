package plan

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/blocks"
	"frontage/internal/engine/plane"
	"frontage/internal/engine/policy"
)

const (
	// maxDegreesAcross tells degrees from metres: no block is picked with 5 m, and no site spans 5°.
	maxDegreesAcross = 5

	// An edge that is straight in degrees bows on the plane, by some centimetres over this length.
	stepDegrees = 0.01
	maxSteps    = 10_000
)

// within returns the blocks whose interior point lies in the shape.
func (p *picker) within(at string, shape *policy.Shape) []int32 {
	box := plane.EmptyBox()
	for _, polygon := range shape.Polygons {
		for _, ring := range polygon {
			box = box.Union(ring.Bounds())
		}
	}
	fits := max(-box.Min.X, box.Max.X) <= 180 && max(-box.Min.Y, box.Max.Y) <= 90
	inDegrees := fits && max(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y) <= maxDegreesAcross
	switch {
	case inDegrees:
	case p.ground.Local:
		p.metres = true
	case fits:
		p.faults.Add(at, "is over %d degrees across; draw it around the blocks that it should pick", maxDegreesAcross)
		return nil
	default:
		p.faults.Add(at, "has coordinates that are not [longitude, latitude]: give WGS 84 degrees, longitude first")
		return nil
	}

	var picked []int32
	taken, steps := make([]bool, len(p.ground.Site.Blocks)), 1+maxSteps/shape.Vertices()
	for _, polygon := range shape.Polygons {
		if inDegrees {
			polygon = p.project(polygon, steps)
		}
		for _, block := range inside(p.interiorPoints(), polygon) {
			if !taken[block] {
				taken[block], picked = true, append(picked, block)
			}
		}
	}
	if len(picked) == 0 {
		p.faults.Add(at, "picks no block: it must cover the middle of one, in [longitude, latitude] as the site's blocks layer has them")
	}
	return picked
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
				projected[r] = append(projected[r], p.ground.ToPlane(plane.Point{X: from.X + t*(to.X-from.X), Y: from.Y + t*(to.Y-from.Y)}))
			}
		}
		projected[r] = append(projected[r], projected[r][0])
	}
	return projected
}

func (p *picker) interiorPoints() []interiorPoint {
	if p.interior == nil {
		for i := range p.ground.Site.Blocks {
			p.interior = append(p.interior, interiorPoint{blocks.InteriorPoint(p.ground.Site.Blocks[i].Polygon), int32(i)})
		}
		slices.SortFunc(p.interior, func(a, b interiorPoint) int { return cmp.Compare(a.Y, b.Y) })
	}
	return p.interior
}

// inside applies the even-odd rule to points that run from south to north. Each edge meets only
// the points at its own latitudes, so a detailed outline costs little more than a plain one.
func inside(points []interiorPoint, polygon plane.Polygon) (blocks []int32) {
	box := polygon.Bounds()
	if math.IsNaN(box.Min.Y + box.Max.Y) { // the far side of the globe has no place on the plane
		return nil
	}
	points = points[firstFrom(points, box.Min.Y):firstFrom(points, box.Max.Y)]
	odd := make([]bool, len(points))
	for _, ring := range polygon {
		for i, a := range ring[:len(ring)-1] {
			b := ring[i+1]
			for j, end := firstFrom(points, min(a.Y, b.Y)), firstFrom(points, max(a.Y, b.Y)); j < end; j++ {
				if points[j].X < a.X+(points[j].Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
					odd[j] = !odd[j]
				}
			}
		}
	}
	for i, point := range points {
		if odd[i] {
			blocks = append(blocks, point.block)
		}
	}
	return blocks
}

// firstFrom returns the position of the first point at or north of y.
func firstFrom(points []interiorPoint, y float64) int {
	i, _ := slices.BinarySearchFunc(points, y, func(p interiorPoint, y float64) int { return cmp.Compare(p.Y, y) })
	return i
}
