package network

import (
	"cmp"
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// outline is one ring of a square.
type outline struct {
	ring   plane.Line
	source int32
}

// square is an area that people walk across.
type square struct {
	polygon plane.Polygon // the outer ring counter-clockwise, and holes clockwise
	source  int32
}

func isRing(points plane.Line) bool {
	return len(points) >= 4 && points[0] == points[len(points)-1] && points.SignedArea() != 0
}

// squares nests the outlines of each feature: a ring in another is a hole, and a ring in a hole is a square again.
func (g *graph) squares(ctx context.Context) ([]square, error) {
	outlines := slices.Clone(g.outlines)
	slices.SortStableFunc(outlines, func(a, b outline) int {
		if a.source != b.source {
			return cmp.Compare(a.source, b.source)
		}
		return cmp.Compare(math.Abs(b.ring.SignedArea()), math.Abs(a.ring.SignedArea()))
	})
	var squares []square
	for _, o := range outlines {
		around := -1
		for i := len(squares) - 1; i >= 0 && squares[i].source == o.source && around < 0; i-- {
			if err := g.spend(ctx, squares[i].cost()); err != nil {
				return nil, err
			}
			if squares[i].holds(o.ring) {
				around = i
			}
		}
		ring := slices.Compact(slices.Clone(o.ring))
		if isHole := around >= 0; isHole == (ring.SignedArea() > 0) {
			slices.Reverse(ring)
		}
		if around >= 0 {
			squares[around].polygon = append(squares[around].polygon, ring)
		} else {
			squares = append(squares, square{plane.Polygon{ring}, o.source})
		}
	}
	return squares, nil
}

// holds asks of the first point of the ring that is clear of the square's outline, since rings may touch.
func (s *square) holds(ring plane.Line) bool {
	const tries = 16
	for i := 1; i < min(len(ring), tries); i++ {
		if p := ring[i-1].Toward(ring[i], 0.5); s.gap(p) > roundingM {
			return s.polygon.Contains(p)
		}
	}
	return false
}

// isStrip is true of a sidewalk or an alley that was drawn as an area. It links only dead ends, so as not to double its street.
func (s *square) isStrip() bool {
	const meanWidthM = 6
	return 2*s.polygon.Area() < meanWidthM*s.polygon.Perimeter()
}

// gap is the distance to the nearest ring.
func (s *square) gap(p plane.Point) float64 {
	gap := math.Inf(1)
	for _, ring := range s.polygon {
		gap = min(gap, ring.Distance(p))
	}
	return gap
}

// cost is the effort of one look at every edge of the square.
func (s *square) cost() int {
	points := 0
	for _, ring := range s.polygon {
		points += len(ring)
	}
	return 1 + points/4
}

// covers reports whether the straight line from a to b stays on the square.
func (s *square) covers(a, b plane.Point) bool {
	cuts := []float64{0, 1}
	for _, ring := range s.polygon {
		for i := 1; i < len(ring); i++ {
			p, q := ring[i-1], ring[i]
			if turn := cross(a, b, p, q); turn != 0 && p.Side(a, b)*q.Side(a, b) <= 0 {
				cuts = append(cuts, min(max(cross(a, p, p, q)/turn, 0), 1))
			}
		}
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for i := 1; i < len(cuts); i++ {
		if p := a.Toward(b, (cuts[i-1]+cuts[i])/2); !s.polygon.Contains(p) && s.gap(p) > outlineSlackM {
			return false
		}
	}
	return true
}
