// Package plane is flat geometry. In the engine its unit is the metre, on a plane local to the site.
package plane

import "math"

// Point is a position: east, then north.
type Point struct{ X, Y float64 }

// Distance returns the straight-line distance to q.
func (p Point) Distance(q Point) float64 {
	dx, dy := q.X-p.X, q.Y-p.Y
	return math.Sqrt(dx*dx + dy*dy)
}

// Line is a polyline. As a ring of a Polygon, its last point repeats its first.
type Line []Point

// Length returns the length along the line.
func (l Line) Length() float64 {
	length := 0.0
	for i := 1; i < len(l); i++ {
		length += l[i-1].Distance(l[i])
	}
	return length
}

// SignedArea returns the area inside a ring: positive if it runs counter-clockwise.
func (l Line) SignedArea() float64 {
	twice := 0.0
	// Measuring from the first point keeps precision far from the origin.
	for i := 2; i < len(l); i++ {
		twice += (l[i-1].X-l[0].X)*(l[i].Y-l[0].Y) - (l[i].X-l[0].X)*(l[i-1].Y-l[0].Y)
	}
	return twice / 2
}

// Bounds returns the box around the line.
func (l Line) Bounds() Box {
	box := EmptyBox()
	for _, p := range l {
		box = box.Union(Box{Min: p, Max: p})
	}
	return box
}

// Polygon is an outer ring followed by its holes.
type Polygon []Line

// Area returns the area inside the outer ring and outside the holes, however the rings wind.
func (p Polygon) Area() float64 {
	area := 0.0
	for i, ring := range p {
		if i == 0 {
			area += math.Abs(ring.SignedArea())
		} else {
			area -= math.Abs(ring.SignedArea())
		}
	}
	return area
}

// Bounds returns the box around the outer ring.
func (p Polygon) Bounds() Box {
	if len(p) == 0 {
		return EmptyBox()
	}
	return p[0].Bounds()
}

// Box is an upright rectangle, edges included.
type Box struct{ Min, Max Point }

// EmptyBox returns the box that holds nothing, and that a Union ignores.
func EmptyBox() Box {
	return Box{Min: Point{X: math.Inf(1), Y: math.Inf(1)}, Max: Point{X: math.Inf(-1), Y: math.Inf(-1)}}
}

// IsEmpty reports whether the box holds no point.
func (b Box) IsEmpty() bool { return b.Min.X > b.Max.X || b.Min.Y > b.Max.Y }

// Union returns the box around both.
func (b Box) Union(c Box) Box {
	return Box{
		Min: Point{X: min(b.Min.X, c.Min.X), Y: min(b.Min.Y, c.Min.Y)},
		Max: Point{X: max(b.Max.X, c.Max.X), Y: max(b.Max.Y, c.Max.Y)},
	}
}

// Grow returns the box with a margin on every side.
func (b Box) Grow(margin float64) Box {
	return Box{Min: Point{X: b.Min.X - margin, Y: b.Min.Y - margin}, Max: Point{X: b.Max.X + margin, Y: b.Max.Y + margin}}
}

// Intersects reports whether the boxes share a point.
func (b Box) Intersects(c Box) bool {
	return b.Min.X <= c.Max.X && c.Min.X <= b.Max.X && b.Min.Y <= c.Max.Y && c.Min.Y <= b.Max.Y
}

// Centre returns the middle of the box.
func (b Box) Centre() Point { return Point{X: (b.Min.X + b.Max.X) / 2, Y: (b.Min.Y + b.Max.Y) / 2} }

// Ring returns the box's outline, counter-clockwise.
func (b Box) Ring() Line {
	return Line{b.Min, {X: b.Max.X, Y: b.Min.Y}, b.Max, {X: b.Min.X, Y: b.Max.Y}, b.Min}
}
