package growth

import (
	"context"
	"math"

	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
)

// findBarred gathers the land on which nothing is suggested, and the buildings that stay with it.
func (s *surroundings) findBarred(ctx context.Context, keepsProtected bool) {
	const (
		markerM2 = 200 // land that is smaller marks a building, as a listed point does
		strayM   = 5   // by which such a point may miss it
	)
	s.barriers = plane.IndexOf(s.Site.Barriers, func(b *site.Barrier) plane.Box {
		return b.Line.Bounds().Grow(b.ClearM).Union(b.Polygon.Bounds())
	})
	var polygons []plane.Polygon
	for i := range s.Site.Barriers {
		if polygon := s.Site.Barriers[i].Polygon; polygon != nil {
			polygons = append(polygons, polygon)
		}
	}
	for i := range s.Site.Context {
		if scenery := &s.Site.Context[i]; scenery.IsSent && keepsProtected {
			polygons = append(polygons, scenery.Polygon)
		}
	}
	s.barred = overlay.NewAtlas(ctx, polygons)
	s.isMarked = map[int32]bool{}
	for _, polygon := range polygons {
		if polygon.Area() >= markerM2 {
			continue
		}
		at := blocks.InteriorPoint(polygon)
		nearest, distanceM := s.buildings.Nearest(at, strayM, func(i int32) float64 { return distanceToLand(s.Site.Buildings[i].Polygons, at) })
		if nearest >= 0 && distanceM <= strayM {
			s.isMarked[nearest] = true
		}
	}
}

func distanceToLand(land []plane.Polygon, at plane.Point) float64 {
	if plane.Holds(land, at) {
		return 0
	}
	leastM := math.Inf(1)
	for _, polygon := range land {
		leastM = min(leastM, polygon[0].Distance(at))
	}
	return leastM
}

// linesNear returns the watercourses, power lines and sidewalks that buildings on some land keep clear of.
func (s *surroundings) linesNear(land []plane.Polygon) (avoid []massing.Obstacle) {
	for _, i := range sorted(s.barriers, plane.BoundsOf(land)) {
		if b := &s.Site.Barriers[i]; b.Line != nil {
			avoid = append(avoid, massing.Obstacle{Line: b.Line, ClearM: b.ClearM})
		}
	}
	return avoid
}

// flagLines notes the watercourses and power lines that cross a candidate.
func (s *surroundings) flagLines(c *candidate) {
	const stepM = 5 // less than any candidate is wide
	box := plane.BoundsOf(c.land)
	for _, i := range sorted(s.barriers, box) {
		b := &s.Site.Barriers[i]
		isCrossing := false
		for k := 1; k < len(b.Line) && b.What != site.Sidewalk && !isCrossing; k++ {
			edge := b.Line[k-1 : k+1]
			for alongM := 0.0; alongM < edge.Length() && edge.Bounds().Intersects(box) && !isCrossing; alongM += stepM {
				isCrossing = plane.Holds(c.land, edge.PointAt(alongM))
			}
		}
		if isCrossing {
			c.addConstraint(plan.Constraint{Name: b.What})
		}
	}
}
