package layer

import (
	"github.com/twpayne/go-geom"

	"frontage/internal/engine/geometry/plane"
)

// Geom returns a feature's geometry for the binary and text encoders, with each point of the
// site's plane taken through project.
func (l *Layer) Geom(row int, project func(plane.Point) plane.Point) geom.T {
	var flat []float64
	var parts [][]int
	for _, part := range l.Shape(row) {
		ends := make([]int, len(part))
		for i, line := range part {
			for _, p := range line {
				p = project(p)
				flat = append(flat, p.X, p.Y)
			}
			ends[i] = len(flat)
		}
		parts = append(parts, ends)
	}
	switch l.GeometryOf(row) {
	case Point:
		return geom.NewPointFlat(geom.XY, flat)
	case LineString:
		return geom.NewLineStringFlat(geom.XY, flat)
	case Polygon:
		return geom.NewPolygonFlat(geom.XY, flat, parts[0])
	default:
		return geom.NewMultiPolygonFlat(geom.XY, flat, parts)
	}
}
