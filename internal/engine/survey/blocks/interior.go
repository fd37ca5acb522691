package blocks

import (
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// InteriorPoint returns a point inside a valid polygon: the middle of the widest stretch of a level
// line about half-way up. For a polygon with no area it returns a point of its outline, if any.
func InteriorPoint(polygon plane.Polygon) plane.Point {
	if len(polygon) == 0 || len(polygon[0]) == 0 {
		return plane.Point{}
	}
	y := levelBetweenVertices(polygon)
	var crossings []float64
	for _, ring := range polygon {
		for i, b := range ring {
			if a := ring[(i+1)%len(ring)]; (a.Y < y) != (b.Y < y) {
				crossings = append(crossings, a.X+(y-a.Y)/(b.Y-a.Y)*(b.X-a.X))
			}
		}
	}
	slices.Sort(crossings)
	best, widest := polygon[0][0], 0.0
	for i := 1; i < len(crossings); i += 2 {
		if width := crossings[i] - crossings[i-1]; width > widest {
			best, widest = plane.Point{X: crossings[i-1] + width/2, Y: y}, width
		}
	}
	return best
}

// levelBetweenVertices returns a Y near the polygon's middle that keeps clear of its vertices, so
// that the point never lies on a level edge, nor within rounding noise of one.
func levelBetweenVertices(polygon plane.Polygon) float64 {
	box := polygon.Bounds()
	const nudge = 1e-3 // of the height, as a regular shape has vertices at its very middle
	middle := box.Centre().Y + nudge*(box.Max.Y-box.Min.Y)
	below, above := box.Min.Y, box.Max.Y
	for _, ring := range polygon {
		for _, p := range ring {
			if p.Y <= middle {
				below = math.Max(below, p.Y)
			} else {
				above = math.Min(above, p.Y)
			}
		}
	}
	return (below + above) / 2
}
