package sample

import (
	"math"
	"math/rand/v2"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// plot is the size of something that faces a street, in metres.
type plot struct{ width, depth, setback, gap float64 }

// frontage hands out the land along one block's streets.
type frontage struct {
	block  plane.Polygon
	random *rand.Rand
	taken  []plane.Line
}

// take returns up to count rectangles that fit beside those taken before, from the longest side on.
func (f *frontage) take(p plot, count int) []plane.Line {
	ring := f.block[0].Simplified(1.5)
	var sides []plane.Line
	for i := 1; i < len(ring); i++ {
		sides = append(sides, ring[i-1:i+1])
	}
	slices.SortStableFunc(sides, func(a, b plane.Line) int { return int(b.Length()) - int(a.Length()) })
	first, inward := len(f.taken), math.Copysign(1, ring.SignedArea())
	for _, side := range sides {
		length := side.Length()
		east, north := (side[1].X-side[0].X)/length, (side[1].Y-side[0].Y)/length
		at := func(along, in float64) plane.Point {
			return plane.Point{X: side[0].X + along*east - inward*in*north, Y: side[0].Y + along*north + inward*in*east}
		}
		for from := p.setback; from < length && len(f.taken)-first < count; from++ {
			to, back := from+p.width*(0.8+0.4*f.random.Float64()), p.setback+p.depth*(0.85+0.3*f.random.Float64())
			// The last of a row is narrowed to close it.
			for ; to-from >= 0.6*p.width; to -= 2 {
				if shape := (plane.Line{at(from, p.setback), at(to, p.setback), at(to, back), at(from, back), at(from, p.setback)}); f.fits(shape) {
					f.taken = append(f.taken, shape)
					from = to + p.gap - 1
					break
				}
			}
		}
	}
	return f.taken[first:]
}

func (f *frontage) fits(shape plane.Line) bool {
	const roundingM = 0.02
	box := shape.Bounds()
	return !slices.ContainsFunc(f.taken, func(other plane.Line) bool {
		return box.Intersects(other.Bounds()) && !isClearOf(shape, other) && !isClearOf(other, shape)
	}) &&
		!slices.ContainsFunc(shape, func(p plane.Point) bool { return !f.block.Contains(p) || f.block[0].Distance(p) < roundingM }) &&
		!slices.ContainsFunc(f.block[0], func(p plane.Point) bool { return shape.Winding(p) != 0 })
}

// isClearOf reports whether a side of a convex ring has all of another shape outside it.
func isClearOf(ring, other plane.Line) bool {
	centre := ring.Bounds().Centre()
	for i := 1; i < len(ring); i++ {
		inside := centre.Side(ring[i-1], ring[i])
		if !slices.ContainsFunc(other, func(p plane.Point) bool { return p.Side(ring[i-1], ring[i])*inside > 0 }) {
			return true
		}
	}
	return false
}
