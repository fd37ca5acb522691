// Package shapetest draws polygons for tests, and checks them with an independent library.
package shapetest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/peterstace/simplefeatures/geom"

	"frontage/internal/engine/geometry/plane"
)

// Line returns the line through x, y, x, y, ….
func Line(xy ...float64) plane.Line {
	var line plane.Line
	for pair := range slices.Chunk(xy, 2) {
		line = append(line, plane.Point{X: pair[0], Y: pair[1]})
	}
	return line
}

// Ring returns the closed line through x, y, x, y, ….
func Ring(xy ...float64) plane.Line { return Line(append(slices.Clip(xy), xy[0], xy[1])...) }

// Rect returns a counter-clockwise ring.
func Rect(west, south, east, north float64) plane.Line {
	return Ring(west, south, east, south, east, north, west, north)
}

// Reversed returns a line or a ring that runs the other way.
func Reversed(ring plane.Line) plane.Line {
	ring = slices.Clone(ring)
	slices.Reverse(ring)
	return ring
}

// Star returns a simple counter-clockwise ring of at least five vertices, each between two
// distances from a centre.
func Star(random *rand.Rand, centre plane.Point, vertices int, near, far float64) plane.Line {
	ring := make(plane.Line, vertices)
	for i := range ring {
		sin, cos := math.Sincos((float64(i) + 0.8*random.Float64()) / float64(vertices) * 2 * math.Pi)
		radius := near + (far-near)*random.Float64()
		ring[i] = plane.Point{X: centre.X + radius*cos, Y: centre.Y + radius*sin}
	}
	return append(ring, ring[0])
}

// Scribble returns a ring through random points of a small lattice, so that it crosses, touches and
// runs along itself.
func Scribble(random *rand.Rand, vertices, lattice int, step float64) plane.Line {
	ring := make(plane.Line, vertices)
	for i := range ring {
		ring[i] = plane.Point{X: float64(random.IntN(lattice)) * step, Y: float64(random.IntN(lattice)) * step}
	}
	return append(ring, ring[0])
}

// Redrawn returns the polygon with each closed ring starting anywhere, and running either way.
func Redrawn(random *rand.Rand, polygon plane.Polygon) plane.Polygon {
	var redrawn plane.Polygon
	for _, ring := range polygon {
		start := random.IntN(len(ring) - 1)
		ring = slices.Concat(ring[start:len(ring)-1], ring[:start+1])
		if random.IntN(2) == 0 {
			slices.Reverse(ring)
		}
		redrawn = append(redrawn, ring)
	}
	return redrawn
}

// Moved returns the polygon with each vertex moved.
func Moved(polygon plane.Polygon, move func(plane.Point) plane.Point) plane.Polygon {
	moved := make(plane.Polygon, len(polygon))
	for r, ring := range polygon {
		for _, p := range ring {
			moved[r] = append(moved[r], move(p))
		}
	}
	return moved
}

// Turned returns the point turned counter-clockwise about the origin.
func Turned(p plane.Point, radians float64) plane.Point {
	sin, cos := math.Sincos(radians)
	return plane.Point{X: p.X*cos - p.Y*sin, Y: p.X*sin + p.Y*cos}
}

// Geometry returns the polygons as one multi-polygon of the independent library.
func Geometry(polygons ...plane.Polygon) geom.Geometry {
	var parts []geom.Polygon
	for _, polygon := range polygons {
		var rings []geom.LineString
		for _, ring := range polygon {
			var xy []float64
			for _, p := range ring {
				xy = append(xy, p.X, p.Y)
			}
			rings = append(rings, geom.NewLineStringXY(xy...))
		}
		parts = append(parts, geom.NewPolygon(rings))
	}
	return geom.NewMultiPolygon(parts).AsGeometry()
}

// RequireNormal ends the test unless the polygons make a valid multi-polygon, with outer rings
// counter-clockwise, holes clockwise, and each ring starting at its lowest vertex.
func RequireNormal(tb testing.TB, polygons ...plane.Polygon) {
	tb.Helper()
	if err := Geometry(polygons...).Validate(); err != nil {
		tb.Fatalf("%v: %v", err, polygons)
	}
	for _, polygon := range polygons {
		for r, ring := range polygon {
			if (ring.SignedArea() > 0) != (r == 0) || ring[0] != slices.MinFunc(ring, plane.Point.Compare) {
				tb.Fatalf("ring %d winds or starts wrongly: %v", r, polygon)
			}
		}
	}
}

// RequireValidWhenRounded ends the test unless each polygon stays valid when it is rounded as 8 decimals of
// a degree would round it.
func RequireValidWhenRounded(tb testing.TB, polygons ...plane.Polygon) {
	tb.Helper()
	const step = 0.00111
	for _, polygon := range polygons {
		rounded := Moved(polygon, func(p plane.Point) plane.Point {
			return plane.Point{X: math.Round(p.X / step), Y: math.Round(p.Y / step)}
		})
		if err := Geometry(rounded).Validate(); err != nil {
			tb.Fatalf("once rounded, %v: %v", err, polygon)
		}
	}
}
