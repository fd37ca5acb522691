package overlay

import (
	"context"
	"slices"

	"frontage/internal/engine/plane"
)

// Area returns the polygons' total area.
func Area(polygons []plane.Polygon) float64 {
	area := 0.0
	for _, polygon := range polygons {
		area += polygon.Area()
	}
	return area
}

// Width returns a polygon's mean width, if it is long and thin, and about half of it otherwise.
func Width(polygon plane.Polygon) float64 { return 2 * polygon.Area() / polygon.Perimeter() }

// Subtract divides a normal polygon into what lies outside the atlas's polygons below limit, and
// what lies inside them. If it overlaps them by no more than a hair, it is kept as it is.
func (a *Atlas) Subtract(ctx context.Context, polygon plane.Polygon, limit int) (kept, lost []plane.Polygon, err error) {
	kept = []plane.Polygon{polygon}
	var cover []plane.Line
	cut := func() {
		var more []plane.Polygon
		kept, more, err = subtract(ctx, kept, cover)
		lost, cover = append(lost, more...), cover[:0]
	}
	// Growing batches end early under a deep pile, and stay few for a polygon with many neighbours.
	batch := 16
	for patch := range a.Within(polygon.Bounds(), limit) {
		if cover = append(cover, patch.Rings...); len(cover) >= batch {
			batch *= 4
			if cut(); err != nil || len(kept) == 0 {
				return nil, lost, err
			}
		}
	}
	if len(cover) > 0 {
		cut()
	}
	return kept, lost, err
}

func subtract(ctx context.Context, polygons []plane.Polygon, cover []plane.Line) (kept, lost []plane.Polygon, err error) {
	a, err := Arrange(ctx, slices.Concat(polygons...), cover)
	if err != nil {
		return nil, nil, err
	}
	lost = a.Polygons(func(windings []Winding) bool { return len(windings) == 2 })
	if !slices.ContainsFunc(lost, func(p plane.Polygon) bool { return Width(p) > SafeGapM }) {
		return polygons, nil, nil
	}
	kept, err = sturdy(ctx, a.Polygons(func(windings []Winding) bool { return windings[len(windings)-1].Shape == 0 }))
	return kept, lost, err
}
