package plane

import (
	"cmp"
	"math"
	"slices"
)

// Compare orders points west to east, then south to north.
func (p Point) Compare(q Point) int {
	if p.X != q.X {
		return cmp.Compare(p.X, q.X)
	}
	return cmp.Compare(p.Y, q.Y)
}

// Side is positive if p lies left of the way from a to b, negative if right, and 0 if in line.
func (p Point) Side(a, b Point) float64 {
	return float64((b.X-a.X)*(p.Y-a.Y)) - float64((b.Y-a.Y)*(p.X-a.X))
}

// Winding returns how many times a ring, closed or not, runs counter-clockwise around p. A point
// on an edge counts as lying just east of it, or just north, so rings that tile never share one.
func (l Line) Winding(p Point) int {
	if len(l) == 0 {
		return 0
	}
	winding, a := 0, l[len(l)-1]
	for _, b := range l {
		switch {
		case a.Y <= p.Y && p.Y < b.Y && p.Side(a, b) > 0:
			winding++
		case b.Y <= p.Y && p.Y < a.Y && p.Side(b, a) > 0:
			winding--
		}
		a = b
	}
	return winding
}

// Contains reports whether q is inside the outer ring and outside the holes, however they wind.
func (p Polygon) Contains(q Point) bool {
	if len(p) == 0 || p[0].Winding(q) == 0 {
		return false
	}
	return !slices.ContainsFunc(p[1:], func(hole Line) bool { return hole.Winding(q) != 0 })
}

// Perimeter returns the length of all the rings.
func (p Polygon) Perimeter() float64 {
	length := 0.0
	for _, ring := range p {
		length += ring.Length()
	}
	return length
}

// Centroid returns the centre of the polygon's area, or of its box if it has no area.
func (p Polygon) Centroid() Point {
	centre := p.Bounds().Centre()
	var x, y, area float64
	for r, ring := range p {
		sign := math.Copysign(1, ring.SignedArea())
		if r > 0 {
			sign = -sign
		}
		for i := 1; i < len(ring); i++ {
			twice := sign * centre.Side(ring[i-1], ring[i])
			x += twice * (ring[i-1].X + ring[i].X - 2*centre.X)
			y += twice * (ring[i-1].Y + ring[i].Y - 2*centre.Y)
			area += twice
		}
	}
	if area <= 0 {
		return centre
	}
	return Point{X: centre.X + x/(3*area), Y: centre.Y + y/(3*area)}
}

// Simplified returns the line without the vertices that it can lose by moving at most tolerance
// (Douglas and Peucker). Its ends stay.
func (l Line) Simplified(tolerance float64) Line {
	if len(l) < 3 {
		return l
	}
	kept := append(make(Line, 0, len(l)), l[0])
	// Short runs bound the method's quadratic worst case.
	const run = 256
	for from := 0; from < len(l)-1; from += run {
		kept = l[from:min(from+run+1, len(l))].appendSimplified(kept, tolerance)
	}
	return kept
}

func (l Line) appendSimplified(kept Line, tolerance float64) Line {
	last := l[len(l)-1]
	farthest, distance := 0, tolerance
	for i := 1; i < len(l)-1; i++ {
		if d := l[i].DistanceToEdge(l[0], last); d > distance {
			farthest, distance = i, d
		}
	}
	if farthest == 0 {
		return append(kept, last)
	}
	return l[farthest:].appendSimplified(l[:farthest+1].appendSimplified(kept, tolerance), tolerance)
}

// BoundsOf returns the box around all the polygons.
func BoundsOf(polygons []Polygon) Box {
	box := EmptyBox()
	for _, polygon := range polygons {
		box = box.Union(polygon.Bounds())
	}
	return box
}

// Holds reports whether any of some polygons contains a point.
func Holds(land []Polygon, at Point) bool {
	return slices.ContainsFunc(land, func(p Polygon) bool { return p.Contains(at) })
}
