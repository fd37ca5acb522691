package today

import (
	"context"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// An extract holds the whole of each area that reaches into it, far past its own streets and buildings.

// trimToExtent cuts wide zones and water back to where the map has detail.
func (s *surveyor) trimToExtent(ctx context.Context, ways []site.Way) error {
	const (
		seaM = 500 // of water past the streets, to fill a map's margin
		// With more ways than this to each building, buildings are hardly mapped.
		mostWaysPerBuilding = 4
	)
	if len(s.wide)+len(s.Context) == 0 {
		return nil
	}
	var points []plane.Point
	for i := range s.Buildings {
		points = append(points, s.Buildings[i].Polygons[0].Bounds().Centre())
	}
	box := plane.Line(points).Bounds()
	for _, way := range ways {
		if way.Kind != site.Street {
			continue
		}
		box = box.Union(way.Line.Bounds())
		// Streets run on past the edge too, so they say where it is only if buildings are hardly mapped.
		if len(s.Buildings) < len(ways)/mostWaysPerBuilding {
			points = append(points, way.Line...)
		}
	}
	hull := plane.ConvexHull(points)
	for _, polygon := range s.wide {
		parts, err := clip(ctx, polygon, hull)
		if err != nil {
			return err
		}
		s.Developed = append(s.Developed, parts...)
	}
	var trimmed []site.Scenery
	for _, scenery := range s.Context {
		if scenery.Kind != water || box.IsEmpty() {
			trimmed = append(trimmed, scenery)
			continue
		}
		parts, err := clip(ctx, scenery.Polygon, box.Grow(seaM).Ring())
		if err != nil {
			return err
		}
		for _, part := range parts {
			trimmed = append(trimmed, site.Scenery{Kind: water, Name: scenery.Name, Polygon: part})
		}
	}
	s.Context = trimmed
	return nil
}

// clip returns the parts of a polygon inside a convex ring.
func clip(ctx context.Context, polygon plane.Polygon, convex plane.Line) ([]plane.Polygon, error) {
	const leastPoints = 4 // a triangle, closed
	if len(convex) < leastPoints {
		return nil, nil
	}
	if !slices.ContainsFunc(polygon.Bounds().Ring(), func(p plane.Point) bool { return convex.Winding(p) == 0 }) {
		return []plane.Polygon{polygon}, nil
	}
	a, err := overlay.Arrange(ctx, polygon, []plane.Line{convex})
	if err != nil {
		return nil, err
	}
	return a.Parts(ctx, func(windings []overlay.Winding) bool { return len(windings) == 2 })
}
