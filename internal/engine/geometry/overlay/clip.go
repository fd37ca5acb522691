package overlay

import "frontage/internal/engine/geometry/plane"

// halfPlane is all that lies below, or else above, some X or Y.
type halfPlane struct {
	alongX bool
	at     float64
	below  bool
}

func coordinate(p plane.Point, alongX bool) float64 {
	if alongX {
		return p.X
	}
	return p.Y
}

func (h halfPlane) holds(p plane.Point) bool { return (coordinate(p, h.alongX) < h.at) == h.below }

func (h halfPlane) crossing(a, b plane.Point) plane.Point {
	from, to := coordinate(a, h.alongX), coordinate(b, h.alongX)
	p := a.Toward(b, (h.at-from)/(to-from))
	if h.alongX {
		return plane.Point{X: h.at, Y: p.Y}
	}
	return plane.Point{X: p.X, Y: h.at}
}

// clipRings returns rings that wind as these do inside the half-plane, and not at all outside it
// (Sutherland and Hodgman).
func clipRings(rings []plane.Line, h halfPlane) []plane.Line {
	var clipped []plane.Line
	for _, ring := range rings {
		var kept plane.Line
		for i := 1; i < len(ring); i++ {
			if h.holds(ring[i-1]) != h.holds(ring[i]) {
				kept = append(kept, h.crossing(ring[i-1], ring[i]))
			}
			if h.holds(ring[i]) {
				kept = append(kept, ring[i])
			}
		}
		if len(kept) >= 3 {
			clipped = append(clipped, append(kept, kept[0]))
		}
	}
	return clipped
}

// appendNear appends rings that wind as these do inside the box, with fewer vertices outside it.
// The edges that reach the box are not changed, unless they are so long as to coarsen the grid.
func appendNear(near, rings []plane.Line, box plane.Box) []plane.Line {
	const marginM, farM = 0.05, 100_000
	box, far := box.Grow(marginM), box.Grow(farM)
	for _, ring := range rings {
		short := shortcut(ring, box)
		if short == nil {
			continue
		}
		kept := []plane.Line{short}
		if short.Bounds().Union(far) != far {
			kept = clipToBox(kept, far)
		}
		near = append(near, kept...)
	}
	return near
}

// shortcut drops each vertex that lies, with both its neighbours, beyond one side of the box.
func shortcut(ring plane.Line, box plane.Box) plane.Line {
	kept := append(make(plane.Line, 0, min(len(ring), 16)), ring[0])
	before, here := beyond(ring[0], box), beyond(ring[1], box)
	for i := 1; i < len(ring)-1; i++ {
		after := beyond(ring[i+1], box)
		if before&here&after == 0 {
			kept = append(kept, ring[i])
			before = here
		}
		here = after
	}
	if len(kept) < 3 {
		return nil
	}
	return append(kept, ring[0])
}

// beyond has a bit for each side of the box that p lies outside.
func beyond(p plane.Point, box plane.Box) (sides uint8) {
	if p.X < box.Min.X {
		sides = 1
	} else if p.X > box.Max.X {
		sides = 2
	}
	if p.Y < box.Min.Y {
		sides |= 4
	} else if p.Y > box.Max.Y {
		sides |= 8
	}
	return sides
}

// AreaWithin returns the area of the part of a polygon that lies in a box.
func AreaWithin(rings []plane.Line, box plane.Box) (areaM2 float64) {
	for _, ring := range clipToBox(rings, box) {
		areaM2 += ring.SignedArea()
	}
	return areaM2
}

func clipToBox(rings []plane.Line, box plane.Box) []plane.Line {
	for _, h := range [...]halfPlane{{true, box.Min.X, false}, {true, box.Max.X, true}, {false, box.Min.Y, false}, {false, box.Max.Y, true}} {
		rings = clipRings(rings, h)
	}
	return rings
}
