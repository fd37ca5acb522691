package frontage

import (
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// outline is a network's convex hull, counter-clockwise.
type outline struct {
	ring    plane.Line
	lengths []float64 // of its edges
}

func newOutline(net *site.Network) outline {
	// Each batch is reduced to its hull, and what lies inside the hull so far is not even sorted.
	const batch = 1024
	var hull, points plane.Line
	for i := range net.Segments {
		for _, p := range net.Segments[i].Line {
			if len(hull) > batch/8 || hull.Winding(p) == 0 {
				points = append(points, p)
			}
		}
		if len(points) > batch+len(hull) || i == len(net.Segments)-1 {
			hull, points = plane.ConvexHull(slices.Concat(hull, points)), points[:0]
		}
	}
	// A network that was clipped to a circle has a hull of thousands of edges.
	const maxEdges = 128
	for tolerance := 0.25; len(hull) > maxEdges && tolerance < 100; tolerance *= 2 {
		hull = hull.Simplified(tolerance)
	}
	o := outline{ring: hull}
	for i := 1; i < len(hull); i++ {
		o.lengths = append(o.lengths, hull[i-1].Distance(hull[i]))
	}
	return o
}

// depth returns how far a ring lies inside the outline: 0 if any of it is on or outside.
func (o *outline) depth(ring plane.Line) float64 {
	const closedTriangle = 4 // points; a hull with fewer has no inside
	if len(o.ring) < closedTriangle {
		return 0
	}
	box := ring.Bounds()
	centre, radius := box.Centre(), box.Min.Distance(box.Max)/2
	depth := math.Inf(1)
	for i, length := range o.lengths {
		a, b := o.ring[i], o.ring[i+1]
		if centre.Side(a, b)/length-radius > depth {
			continue
		}
		for _, p := range ring {
			depth = min(depth, p.Side(a, b)/length)
		}
	}
	return max(depth, 0)
}
