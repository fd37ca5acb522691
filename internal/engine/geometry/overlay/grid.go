// Package overlay repairs, subtracts and shrinks polygons, and finds the faces between lines.
//
// All of it rests on one structure, the Arrangement: edges are rounded to a millimetre grid and cut
// where they meet, in exact integer arithmetic, so that no input can make it inconsistent.
//
// A polygon is "normal" here if it is valid, its outer ring runs counter-clockwise and its holes
// clockwise, and each ring starts at its lowest (x, y) vertex. Every result is normal.
package overlay

import (
	"cmp"
	"math"
	"math/bits"

	"frontage/internal/engine/geometry/plane"
)

// grid is a number of cells per metre.
type grid float64

const (
	millimetres grid = 1000
	centimetres grid = 100

	// maxSpan, in cells, keeps twice the cross product of two edges within an int64.
	maxSpan = 1 << 29
)

// fit coarsens the grid for what is too wide for it: over 500 km, for millimetres.
func (g grid) fit(box plane.Box) grid {
	span := max(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y)
	for span*float64(g) > maxSpan {
		g /= 10
	}
	return g
}

func (g grid) cell(p plane.Point) cell {
	return cell{int64(math.Floor(p.X*float64(g) + 0.5)), int64(math.Floor(p.Y*float64(g) + 0.5))}
}

func (g grid) point(c cell) plane.Point {
	return plane.Point{X: float64(c.x) / float64(g), Y: float64(c.y) / float64(g)}
}

// cell is the square within half a step of (x, y), with its west and south sides but not the others.
type cell struct{ x, y int64 }

func (c cell) compare(d cell) int {
	if c.x != d.x {
		return cmp.Compare(c.x, d.x)
	}
	return cmp.Compare(c.y, d.y)
}

// side is positive if c lies left of the way from a to b.
func (c cell) side(a, b cell) int64 { return (b.x-a.x)*(c.y-a.y) - (b.y-a.y)*(c.x-a.x) }

func cellBox(a, b cell) plane.Box {
	return plane.Box{
		Min: plane.Point{X: float64(min(a.x, b.x)), Y: float64(min(a.y, b.y))},
		Max: plane.Point{X: float64(max(a.x, b.x)), Y: float64(max(a.y, b.y))},
	}
}

// isPassed reports whether the edge from a to b, whose box holds the cell, passes through it.
func (c cell) isPassed(a, b cell) bool {
	twice, dx, dy := 2*c.side(a, b), b.x-a.x, b.y-a.y
	throughSouthWestCorner := twice == dx-dy
	return abs(twice) < abs(dx)+abs(dy) || throughSouthWestCorner
}

// crossing returns the cell where two edges cross, if each has an end on either side of the other.
func crossing(a, b, c, d cell) (cell, bool) {
	fromA, fromB := a.side(c, d), b.side(c, d)
	if !opposite(fromA, fromB) || !opposite(c.side(a, b), d.side(a, b)) {
		return cell{}, false
	}
	fromA, fromB = abs(fromA), abs(fromB)
	return cell{divide(a.x, b.x, fromA, fromB), divide(a.y, b.y, fromA, fromB)}, true
}

// divide returns the number that divides a to b in the given ratio, exactly, a half rounded up.
func divide(a, b, fromA, fromB int64) int64 {
	if a > b {
		a, b, fromA, fromB = b, a, fromB, fromA
	}
	whole := uint64(fromA + fromB)
	high, low := bits.Mul64(uint64(b-a), uint64(fromA))
	quotient, remainder := bits.Div64(high, low, whole)
	if 2*remainder >= whole {
		quotient++
	}
	return a + int64(quotient)
}

func opposite[T int64 | float64](a, b T) bool { return a < 0 && b > 0 || a > 0 && b < 0 }

func abs(n int64) int64 { return max(n, -n) }

// eachPair calls visit for each two boxes that intersect, the lower first, until it returns false.
func eachPair(boxes []plane.Box, visit func(a, b int32) bool) {
	const worthIndexing = 64
	if len(boxes) > worthIndexing {
		plane.NewIndex(boxes).Pairs(visit)
		return
	}
	for a := range boxes {
		for b := a + 1; b < len(boxes); b++ {
			if boxes[a].Intersects(boxes[b]) && !visit(int32(a), int32(b)) {
				return
			}
		}
	}
}
