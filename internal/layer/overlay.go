package layer

import (
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/geo"
)

// Overlay returns one of a site's overlays. A feature's polygons share a row, and each of its lines and points has its own.
func Overlay(place *geo.Place, overlay *site.Overlay) *Layer {
	type row struct {
		geometry Geometry
		shape    Shape
		source   int32
	}
	rows := make([]row, 0, len(overlay.Features))
	for _, f := range overlay.Features {
		if len(f.Polygons) > 0 {
			rows = append(rows, row{MultiPolygon, f.Polygons, f.Source})
		}
		for _, line := range f.Lines {
			rows = append(rows, row{LineString, Shape{{line}}, f.Source})
		}
		for _, point := range f.Points {
			rows = append(rows, row{Point, pointShape(point), f.Source})
		}
	}
	geometry := Mixed
	if len(rows) > 0 && !slices.ContainsFunc(rows, func(r row) bool { return r.geometry != rows[0].geometry }) {
		geometry = rows[0].geometry
	}
	features := source{
		geometry: geometry, place: place, count: len(rows),
		shape:        func(i int) Shape { return rows[i].shape },
		attributes:   &overlay.Attributes,
		attributeRow: func(i int) int { return int(rows[i].source) },
	}.toLayer(
		text("overlay_name", func(int) string { return overlay.Name }),
		sourceIndex(func(i int) int32 { return rows[i].source }),
	)
	features.geometryOf = func(i int) Geometry { return rows[i].geometry }
	return features
}
