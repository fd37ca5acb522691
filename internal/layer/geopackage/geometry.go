package geopackage

import (
	"bytes"
	"encoding/binary"
	"math"

	"github.com/twpayne/go-geom/encoding/wkb"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/layer"
)

// header is the magic, the version, and the flags for little-endian with a flat box.
const header = "GP\x00\x03"

// emptyHeader has the flags for little-endian and empty, with no box.
const emptyHeader = "GP\x00\x11"

// encode returns a feature's geometry as a GeoPackage holds it, and the box around it.
func (s System) encode(features *layer.Layer, row int) ([]byte, plane.Box, error) {
	box := plane.EmptyBox()
	geometry := features.Geom(row, func(p plane.Point) plane.Point {
		p = s.project(p)
		box = box.Union(plane.Box{Min: p, Max: p})
		return p
	})
	data := binary.LittleEndian.AppendUint32([]byte(header), uint32(s.id))
	for _, edge := range [...]float64{box.Min.X, box.Max.X, box.Min.Y, box.Max.Y} {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(edge))
	}
	if box.IsEmpty() {
		data = binary.LittleEndian.AppendUint32([]byte(emptyHeader), uint32(s.id))
	}
	blob := bytes.NewBuffer(data)
	err := wkb.Write(blob, binary.LittleEndian, geometry)
	return blob.Bytes(), box, err
}
