package overlay

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

const (
	// fineArcStep strays 0.03% outside the circle, which is 24 cm at 800 m.
	fineArcStep = math.Pi / 64
	// A wobble under this share of a buffer's width is smoothed away first, as it would only cross itself.
	bufferWobble = 0.001
)

// Circle returns the polygon that just holds a circle.
func Circle(centre plane.Point, radiusM float64) plane.Polygon {
	const steps = int(2 * math.Pi / fineArcStep)
	ring := make(plane.Line, steps, steps+1)
	for i := range ring {
		ring[i] = mitre(centre, rotate(plane.Point{X: radiusM}, fineArcStep*float64(i)), fineArcStep)
	}
	return plane.Polygon{append(ring, ring[0])}
}

// BufferLine returns the land within widthM of a line.
func BufferLine(ctx context.Context, line plane.Line, widthM float64) ([]plane.Polygon, error) {
	line = slices.Compact(line.Simplified(bufferWobble * widthM))
	if len(line) < 2 {
		return []plane.Polygon{Circle(line[0], widthM)}, nil
	}
	back := slices.Clone(line[:len(line)-1])
	slices.Reverse(back)
	return grown(ctx, []plane.Line{slices.Concat(line, back)}, widthM)
}

// BufferPolygon returns a normal polygon with the land within widthM of it.
func BufferPolygon(ctx context.Context, polygon plane.Polygon, widthM float64) ([]plane.Polygon, error) {
	const leastRing = 4
	var rings []plane.Line
	for _, ring := range polygon {
		simpler := slices.Clone(ring.Simplified(bufferWobble * widthM))
		if len(simpler) < leastRing {
			simpler = slices.Clone(ring)
		}
		slices.Reverse(simpler)
		rings = append(rings, simpler)
	}
	return grown(ctx, rings, widthM)
}

// grown takes rings that have the outside on their left, and returns all that they and their margins cover.
func grown(ctx context.Context, rings []plane.Line, widthM float64) ([]plane.Polygon, error) {
	rims := make([]Rim, len(rings))
	for r, ring := range rings {
		for _, p := range ring[:len(ring)-1] {
			rims[r] = append(rims[r], Margin{p, widthM})
		}
	}
	a, err := Arrange(ctx, offset(rims, fineArcStep))
	if err != nil {
		return nil, err
	}
	return a.Polygons(func(windings []Winding) bool { return windings[0].Count < 0 }), nil
}
