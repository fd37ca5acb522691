package shapefile

import (
	"encoding/binary"
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/support/fault"
)

// content is bytes, within the current record.
func (r *reader) content(offset, count int64) ([]byte, error) {
	if offset+count > r.next {
		return nil, r.damaged()
	}
	return r.bytes(offset, count)
}

// shape reads a record's geometry. Z and M values come after the points, and are never reached.
func (r *reader) shape(shapeType uint32, offset int64) (feature geo.Feature, err error) {
	const null, multiPatch, boxBytes = 0, 31, 32
	kind, ok := kindOf(shapeType)
	switch {
	case shapeType == null:
		return feature, nil
	case shapeType == multiPatch:
		return feature, fault.New(fault.Unusable,
			"the Shapefile holds 3D multipatches: convert them with `ogr2ogr -f GPKG -nlt MULTIPOLYGON -dim XY out.gpkg in.shp`")
	case !ok:
		return feature, r.damaged()
	case shapeType%10 == 1:
		feature.Points, err = r.part(offset, 1)
		return feature, err
	case kind == geo.Points:
		count, err := r.content(offset+boxBytes, 4)
		if err == nil {
			feature.Points, err = r.part(offset+boxBytes+4, int64(binary.LittleEndian.Uint32(count)))
		}
		return feature, err
	}
	parts, err := r.parts(offset + boxBytes)
	if err != nil || kind == geo.Lines {
		return geo.Feature{Lines: parts}, err
	}
	feature.Polygons, err = r.polygons(parts)
	return feature, err
}

// polygons follows the format, whose outlines run clockwise, where one such ring lies in another.
// Any other ring is judged by where it lies, as many writers wind them as they please.
func (r *reader) polygons(rings []plane.Line) ([]plane.Polygon, error) {
	clockwise := make([]bool, len(rings))
	for i, ring := range rings {
		clockwise[i] = ring.SignedArea() < 0
	}
	return r.work.NestUnless(rings, func(ring, around int) bool {
		both := clockwise[ring] && clockwise[around]
		if both {
			r.innerOutlines++
		}
		return both
	})
}

func (r *reader) parts(offset int64) (parts []plane.Line, err error) {
	counts, err := r.content(offset, 8)
	if err != nil {
		return nil, err
	}
	partCount, pointCount := int64(binary.LittleEndian.Uint32(counts)), int64(binary.LittleEndian.Uint32(counts[4:]))
	first := offset + 8 + 4*partCount
	switch {
	case first+16*pointCount > r.next, partCount == 0 && pointCount > 0:
		return nil, r.damaged()
	case pointCount+4*partCount > collect.MaxFeatureVertices: // a part takes the memory of a few vertices
		return nil, collect.ErrFeatureVertices
	}
	index, err := r.content(offset+8, 4*partCount)
	if err != nil {
		return nil, err
	}
	starts := make([]int64, partCount+1)
	for i := range partCount {
		starts[i] = int64(binary.LittleEndian.Uint32(index[4*i:]))
	}
	starts[partCount] = pointCount
	for i := range partCount {
		if starts[i] > starts[i+1] || starts[0] != 0 {
			return nil, r.damaged()
		}
		part, err := r.part(first+16*starts[i], starts[i+1]-starts[i])
		if err != nil {
			return nil, err
		}
		if len(part) > 0 {
			parts = append(parts, part)
		}
	}
	return parts, nil
}

func (r *reader) part(offset, count int64) (plane.Line, error) {
	if count > collect.MaxFeatureVertices && offset+16*count <= r.next {
		return nil, collect.ErrFeatureVertices
	}
	data, err := r.content(offset, 16*count)
	if err != nil {
		return nil, err
	}
	for r.points = r.points[:0]; len(data) > 0; data = data[16:] {
		r.points = append(r.points, plane.Point{X: float(data), Y: float(data[8:])})
	}
	return r.out.Part(r.points)
}

func float(data []byte) float64 { return math.Float64frombits(binary.LittleEndian.Uint64(data)) }
