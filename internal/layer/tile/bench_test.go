package tile

import (
	"fmt"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/crs"
	"frontage/internal/geo/read"
	"frontage/internal/layer"
	"frontage/internal/testkit/testenv"
)

// BenchmarkCambridge draws the city's parcels with ten properties, six of them different on each.
func BenchmarkCambridge(b *testing.B) {
	dataset, err := read.Dataset(b.Context(), testenv.Data(b, "cambridge/parcels.geojson"), read.Options{Want: geo.Polygons})
	if err != nil {
		b.Fatal(err)
	}
	frame := crs.Frame{AnchorLonLat: plane.Point{X: -71.11, Y: 42.375}}
	var shapes []layer.Shape
	for _, feature := range dataset.Features {
		for _, polygon := range feature.Polygons {
			for _, ring := range polygon {
				for i := range ring {
					ring[i] = frame.ToPlane(ring[i])
				}
			}
		}
		shapes = append(shapes, feature.Polygons)
	}
	source := sourceOf(layer.MultiPolygon, frame, shapes...)
	source.Layer.Fields, source.Fields = make([]layer.Field, 10), []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9}
	source.Layer.Values = func(row int, values []any) {
		values[0], values[1], values[2], values[3] = int64(row+1), int64(row), "green", int64(row%9)
		for i := 4; i < len(values); i++ {
			values[i] = float64(row) + 1/float64(i)
		}
	}
	for _, z := range []int{8, 11, 13, 16} {
		b.Run(fmt.Sprint("zoom ", z), func(b *testing.B) {
			for b.Loop() {
				if _, err := source.Draw(b.Context(), addressOf(frame.AnchorLonLat, z)); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
