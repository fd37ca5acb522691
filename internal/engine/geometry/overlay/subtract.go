package overlay

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// Area returns the polygons' total area.
func Area(polygons []plane.Polygon) float64 {
	area := 0.0
	for _, polygon := range polygons {
		area += polygon.Area()
	}
	return area
}

// SliverM is a width that rounding explains: the sixth decimal of a degree is 11 cm.
const SliverM = 0.1

// Width returns a polygon's mean width, if it is long and thin, and about half of it otherwise.
func Width(polygon plane.Polygon) float64 { return 2 * polygon.Area() / polygon.Perimeter() }

// Widest returns the polygon of greatest Width, or nil if there is none.
func Widest(polygons []plane.Polygon) plane.Polygon {
	var widest plane.Polygon
	most := math.Inf(-1)
	for _, polygon := range polygons {
		if width := Width(polygon); width > most {
			widest, most = polygon, width
		}
	}
	return widest
}

// Subtract divides a normal polygon into what lies outside the atlas's polygons below limit, and
// what it loses: the land inside them, and any sliver left over beside that. If it overlaps them by
// no more than a hair, it is kept as it is.
func (a *Atlas) Subtract(ctx context.Context, polygon plane.Polygon, limit int) (kept, lost []plane.Polygon, err error) {
	s := subtraction{kept: []plane.Polygon{polygon}, sliverM: min(SliverM, Width(polygon)/2)}
	// Batches end the work early under a deep pile. They grow with what is kept, so that a polygon
	// with thousands of neighbours needs few.
	const leastBatch = 256
	var cover []plane.Line
	verticesLeft := leastBatch + VertexCount(polygon)
	for patch := range a.Within(polygon.Bounds(), limit) {
		cover = append(cover, patch.Rings...)
		verticesLeft -= VertexCount(patch.Rings)
		if verticesLeft > 0 {
			continue
		}
		if err := s.take(ctx, cover); err != nil || len(s.kept) == 0 {
			return nil, s.lost, err
		}
		cover, verticesLeft = cover[:0], leastBatch+2*VertexCount(slices.Concat(s.kept...))
	}
	if err := s.take(ctx, cover); err != nil {
		return nil, nil, err
	}
	return s.kept, s.lost, nil
}

// SubtractAll returns what lies outside all of the atlas's polygons, of some normal ones.
func (a *Atlas) SubtractAll(ctx context.Context, polygons []plane.Polygon) (left []plane.Polygon, err error) {
	for _, polygon := range polygons {
		kept, _, err := a.Subtract(ctx, polygon, math.MaxInt)
		if err != nil {
			return nil, err
		}
		left = append(left, kept...)
	}
	return left, nil
}

type subtraction struct {
	kept, lost []plane.Polygon
	sliverM    float64
}

func (s *subtraction) take(ctx context.Context, cover []plane.Line) error {
	if len(cover) == 0 {
		return nil
	}
	a, err := Arrange(ctx, slices.Concat(s.kept...), cover)
	if err != nil {
		return err
	}
	shared := a.Polygons(func(windings []Winding) bool { return len(windings) == 2 })
	if len(shared) == 0 || Width(Widest(shared)) <= SafeGapM {
		return nil
	}
	s.kept = nil
	s.lost = append(s.lost, shared...)
	for _, part := range a.Polygons(func(windings []Winding) bool { return windings[len(windings)-1].Shape == 0 }) {
		if Width(part) < s.sliverM {
			s.lost = append(s.lost, part)
		} else {
			s.kept = append(s.kept, part)
		}
	}
	s.kept, err = withoutSlivers(ctx, s.kept)
	return err
}
