package plane

// Frame is a way of seeing the plane: X runs along a direction from an origin, and Y to its left.
type Frame struct{ Origin, Along Point }

// FrameOf returns the frame along the straight edge from a to b.
func FrameOf(a, b Point) Frame {
	length := a.Distance(b)
	return Frame{a, Point{X: (b.X - a.X) / length, Y: (b.Y - a.Y) / length}}
}

// Local returns where a point lies in the frame.
func (f Frame) Local(p Point) Point {
	x, y := p.X-f.Origin.X, p.Y-f.Origin.Y
	return Point{X: x*f.Along.X + y*f.Along.Y, Y: y*f.Along.X - x*f.Along.Y}
}

// World undoes Local.
func (f Frame) World(p Point) Point {
	return Point{X: f.Origin.X + p.X*f.Along.X - p.Y*f.Along.Y, Y: f.Origin.Y + p.X*f.Along.Y + p.Y*f.Along.X}
}

// Bounds returns the box around a line, upright in the frame.
func (f Frame) Bounds(line Line) Box {
	box := EmptyBox()
	for _, p := range line {
		at := f.Local(p)
		box = box.Union(Box{Min: at, Max: at})
	}
	return box
}

// Rectangle returns the outline of a box that is upright in the frame.
func (f Frame) Rectangle(box Box) Line {
	ring := box.Ring()
	for i, p := range ring {
		ring[i] = f.World(p)
	}
	return ring
}

// RectangleAround returns a rectangle that stands a margin clear of a ring, square to its longest edge.
func RectangleAround(ring Line, margin float64) Line {
	longest := 1
	for i := 2; i < len(ring); i++ {
		if ring[i-1].Distance(ring[i]) > ring[longest-1].Distance(ring[longest]) {
			longest = i
		}
	}
	frame := FrameOf(ring[longest-1], ring[longest])
	return frame.Rectangle(frame.Bounds(ring).Grow(margin))
}
