package glb

import (
	"context"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// mesh is closed solids. It has no normals, so viewers shade it flat.
type mesh struct {
	vertices  [][3]float32 // east, up and south, as glTF has them
	triangles [][3]uint32
}

// extrude adds a polygon that is raised from one height to another.
func (m *mesh) extrude(ctx context.Context, polygon plane.Polygon, origin plane.Point, fromM, toM float64) {
	if toM <= fromM {
		return
	}
	var points []plane.Point
	rings := make([][]uint32, len(polygon))
	for i, line := range polygon {
		for _, p := range line[:len(line)-1] {
			rings[i] = append(rings[i], uint32(len(points)))
			points = append(points, plane.Point{X: p.X - origin.X, Y: p.Y - origin.Y})
		}
		if isOuter := i == 0; isOuter != (line.SignedArea() > 0) {
			slices.Reverse(rings[i])
		}
	}
	floor, roof := uint32(len(m.vertices)), uint32(len(m.vertices)+len(points))
	for _, heightM := range []float64{fromM, toM} {
		for _, p := range points {
			m.vertices = append(m.vertices, [3]float32{float32(p.X), float32(heightM), float32(-p.Y)})
		}
	}
	for _, t := range triangulate(ctx, points, rings) {
		m.triangles = append(m.triangles, [3]uint32{roof + t[0], roof + t[1], roof + t[2]},
			[3]uint32{floor + t[2], floor + t[1], floor + t[0]})
	}
	for _, ring := range rings {
		for at, a := range ring {
			b := ring[(at+1)%len(ring)]
			m.triangles = append(m.triangles, [3]uint32{floor + a, floor + b, roof + b}, [3]uint32{floor + a, roof + b, roof + a})
		}
	}
}

func (m *mesh) bounds() (low, high [3]float32) {
	low, high = m.vertices[0], m.vertices[0]
	for _, vertex := range m.vertices {
		for axis, value := range vertex {
			low[axis], high[axis] = min(low[axis], value), max(high[axis], value)
		}
	}
	return low, high
}
