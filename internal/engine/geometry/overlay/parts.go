package overlay

import (
	"context"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// Parts is Polygons for results that are kept: they stay valid when their coordinates are rounded.
func (a *Arrangement) Parts(ctx context.Context, keep func(windings []Winding) bool) ([]plane.Polygon, error) {
	return withoutSlivers(ctx, a.Polygons(keep))
}

// withoutSlivers returns normal polygons without what is narrower than SafeGapM.
func withoutSlivers(ctx context.Context, polygons []plane.Polygon) ([]plane.Polygon, error) {
	var result []plane.Polygon
	for _, polygon := range polygons {
		if ClearanceOf(polygon).GapM >= SafeGapM {
			result = append(result, polygon)
			continue
		}
		// Dropping a vertex is the gentler cure, as it leaves the others in place.
		if len(polygon) == 1 {
			if simpler, ok := asSimple(polygon[0].Simplified(SafeGapM)); ok {
				result = append(result, simpler)
				continue
			}
		}
		coarse, err := arrange(ctx, [][]plane.Line{polygon}, centimetres, true)
		if err != nil {
			return nil, err
		}
		result = append(result, coarse.Polygons(isPositive)...)
	}
	return result, nil
}

// asSimple returns the normal polygon inside a ring, if it runs counter-clockwise, clear of itself.
func asSimple(ring plane.Line) (plane.Polygon, bool) {
	if ring.SignedArea() <= 0 {
		return nil, false
	}
	polygon := plane.Polygon{normalRing(ring)}
	if len(polygon[0]) < 4 {
		return nil, false
	}
	clearance := ClearanceOf(polygon)
	return polygon, clearance.isClear()
}

func isPositive(windings []Winding) bool { return windings[0].Count > 0 }

// Groups is Parts for many sets of faces at once. groups gives each face's set, from 0 up to count, or -1.
func (a *Arrangement) Groups(ctx context.Context, groups []int, count int) (lands [][]plane.Polygon, err error) {
	edges := make([][]Edge, count)
	for h, face := range a.left {
		if group := groups[face]; group >= 0 && group != groups[a.left[h^1]] {
			edges[group] = append(edges[group], a.edge(int32(h)))
		}
	}
	lands = make([][]plane.Polygon, count)
	for i := 0; i < count && err == nil; i++ {
		lands[i], err = withoutSlivers(ctx, Assemble(edges[i]))
	}
	return lands, err
}

// Union returns the land that any of some normal polygons covers.
func Union(ctx context.Context, polygons []plane.Polygon) ([]plane.Polygon, error) {
	if len(polygons) <= 1 {
		return polygons, nil
	}
	a, err := Arrange(ctx, slices.Concat(polygons...))
	if err != nil {
		return nil, err
	}
	return a.Parts(ctx, isPositive)
}
