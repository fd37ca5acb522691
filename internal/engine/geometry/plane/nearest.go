package plane

import "math"

// Toward returns the point a fraction of the way from p to q.
func (p Point) Toward(q Point, fraction float64) Point {
	return Point{X: p.X + (q.X-p.X)*fraction, Y: p.Y + (q.Y-p.Y)*fraction}
}

// NearestOnEdge returns the point of the straight edge from a to b that is nearest p, and how far
// along it lies, from 0 to 1. Past an end it returns that end exactly.
func (p Point) NearestOnEdge(a, b Point) (Point, float64) {
	dx, dy := b.X-a.X, b.Y-a.Y
	along, squared := (p.X-a.X)*dx+(p.Y-a.Y)*dy, dx*dx+dy*dy
	switch {
	case along <= 0:
		return a, 0
	case along >= squared:
		return b, 1
	}
	return a.Toward(b, along/squared), along / squared
}

// DistanceToEdge returns the distance from p to the straight edge from a to b.
func (p Point) DistanceToEdge(a, b Point) float64 {
	nearest, _ := p.NearestOnEdge(a, b)
	return p.Distance(nearest)
}

// Distance returns the distance from p to the nearest point of the line; +Inf if it has no points.
func (l Line) Distance(p Point) float64 {
	distance := math.Inf(1)
	for i := range l {
		distance = min(distance, p.DistanceToEdge(l[max(i-1, 0)], l[i]))
	}
	return distance
}

// PointAt returns the point at a distance along a line that is not empty, stopping at its ends.
func (l Line) PointAt(distance float64) Point {
	if distance <= 0 {
		return l[0]
	}
	for i := 1; i < len(l); i++ {
		step := l[i-1].Distance(l[i])
		if distance < step {
			return l[i-1].Toward(l[i], distance/step)
		}
		distance -= step
	}
	return l[len(l)-1]
}

// EdgeBox returns the box around the straight edge from a to b.
func EdgeBox(a, b Point) Box {
	return Box{Min: Point{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, Max: Point{X: max(a.X, b.X), Y: max(a.Y, b.Y)}}
}

// Distance returns the distance from p to the box: 0 inside it.
func (b Box) Distance(p Point) float64 {
	dx, dy := max(b.Min.X-p.X, p.X-b.Max.X, 0), max(b.Min.Y-p.Y, p.Y-b.Max.Y, 0)
	return math.Sqrt(dx*dx + dy*dy)
}

// Clip returns the part of the straight edge from one point to another that lies in the box, if any
// (Liang and Barsky). An end that is inside is returned exactly.
func (b Box) Clip(from, to Point) (start, end Point, meets bool) {
	enter, leave := 0.0, 1.0
	for _, side := range [...]struct{ step, room float64 }{
		{from.X - to.X, from.X - b.Min.X}, {to.X - from.X, b.Max.X - from.X},
		{from.Y - to.Y, from.Y - b.Min.Y}, {to.Y - from.Y, b.Max.Y - from.Y},
	} {
		switch {
		case side.step < 0:
			enter = max(enter, side.room/side.step)
		case side.step > 0:
			leave = min(leave, side.room/side.step)
		case side.room < 0:
			return from, to, false
		}
	}
	start = from.Toward(to, enter)
	end = to
	if leave < 1 {
		end = from.Toward(to, leave)
	}
	return start, end, enter <= leave
}

// Nearest returns the line's nearest point to p, and how far along the line that lies.
func (l Line) Nearest(p Point) (nearest Point, alongM float64) {
	nearestM, walkedM := math.Inf(1), 0.0
	for i := 1; i < len(l); i++ {
		q, fraction := p.NearestOnEdge(l[i-1], l[i])
		edgeM := l[i-1].Distance(l[i])
		if distanceM := p.Distance(q); distanceM < nearestM {
			nearest, alongM, nearestM = q, walkedM+fraction*edgeM, distanceM
		}
		walkedM += edgeM
	}
	return nearest, alongM
}
