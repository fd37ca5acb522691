package lots

import (
	"math"

	"frontage/internal/engine/geometry/plane"
)

// tie is the relative difference between sizes or distances that is only float noise.
const tie = 1e-7

// axis is the way that lots follow each other through a block.
type axis struct {
	direction plane.Point // of length 1
	widthM    float64     // of the block, across it
}

func (a axis) turned(angle float64) axis {
	sin, cos := math.Sincos(angle)
	if angle == math.Pi {
		sin = 0
	}
	a.direction = plane.Point{X: a.direction.X*cos - a.direction.Y*sin, Y: a.direction.X*sin + a.direction.Y*cos}
	return a
}

// longAxis runs the length of the smallest rectangle around a ring, from the end nearest toward.
// Any side of a square may be that end.
func longAxis(ring, toward plane.Line) axis {
	corners := smallestRectangle(plane.ConvexHull(ring))
	var best axis
	nearest := math.Inf(1)
	for i, a := range corners {
		b, c := corners[(i+1)%4], corners[(i+2)%4]
		width, length := a.Distance(b), b.Distance(c)
		if width > length*(1+tie) {
			continue
		}
		if distance := toward.Distance(a.Toward(b, 0.5)); best == (axis{}) || distance < nearest-tie*length {
			best, nearest = axis{plane.Point{X: (c.X - b.X) / length, Y: (c.Y - b.Y) / length}, width}, distance
		}
	}
	return best
}

// smallestRectangle returns the corners, counter-clockwise, of the rectangle of least area around a
// convex ring. One of its sides lies along an edge, and rotating calipers try each in linear time.
func smallestRectangle(hull plane.Line) (corners [4]plane.Point) {
	n, least := len(hull)-1, math.Inf(1)
	ahead, top, behind := 0, 0, 0
	for i := range n {
		origin, length := hull[i], hull[i].Distance(hull[i+1])
		x, y := (hull[i+1].X-origin.X)/length, (hull[i+1].Y-origin.Y)/length
		// farthest moves a caliper on to the vertex farthest in a direction.
		farthest := func(from int, x, y float64) (int, float64) {
			reach := func(v int) float64 { return (hull[v%n].X-origin.X)*x + (hull[v%n].Y-origin.Y)*y }
			for from < i+n && reach(from+1) >= reach(from)-1e-9 {
				from++
			}
			return from, reach(from)
		}
		var front, height, back float64
		ahead, front = farthest(max(ahead, i), x, y)
		top, height = farthest(max(top, ahead), -y, x)
		behind, back = farthest(max(behind, top), -x, -y)
		if area := (front + back) * height; area < least*(1-tie) {
			least = area
			for c, at := range [4][2]float64{{-back, 0}, {front, 0}, {front, height}, {-back, height}} {
				corners[c] = plane.Point{X: origin.X + at[0]*x - at[1]*y, Y: origin.Y + at[0]*y + at[1]*x}
			}
		}
	}
	return corners
}
