package tile

import (
	"encoding/binary"
	"math"

	"google.golang.org/protobuf/encoding/protowire"

	"frontage/internal/layer"
)

// The numbers of the format's protocol buffer fields.
const (
	tileLayer = 3

	layerName    = 1
	layerFeature = 2
	layerKey     = 3
	layerValue   = 4
	layerExtent  = 5
	layerVersion = 15

	featureID       = 1
	featureTags     = 2
	featureType     = 3
	featureGeometry = 4

	valueString = 1
	valueDouble = 3
	valueSigned = 6
	valueBool   = 7
)

var geometryTypes = map[layer.Geometry]uint64{layer.Point: 1, layer.LineString: 2, layer.Polygon: 3, layer.MultiPolygon: 3}

// encoder writes the bytes itself: a library's tree of maps and messages takes several times as long.
type encoder struct {
	source Source
	tags   runs // for each feature
	values []byte

	// A value is written once, and then referred to by its position.
	count uint64
	texts map[string]uint64
	// Most numbers occur once, so only the recent ones are remembered. The rest may be written twice.
	numbers [1 << numberBits]seenNumber

	row     []any
	message []byte
}

const numberBits = 12

type seenNumber struct {
	bits     uint64
	position uint32
	key      protowire.Number
}

func newEncoder(s Source, features int) *encoder {
	const bytesPerTag, bytesPerValue = 4, 6
	cells := min(features*len(s.Fields), 1<<20)
	return &encoder{
		source: s, row: make([]any, len(s.Layer.Fields)), texts: make(map[string]uint64),
		tags: newRuns(features, cells*bytesPerTag), values: make([]byte, 0, cells*bytesPerValue),
	}
}

// describe adds the properties of the next feature.
func (e *encoder) describe(row int) {
	e.source.Layer.Values(row, e.row)
	tags := e.tags.data
	for key, field := range e.source.Fields {
		if value := e.row[field]; value != nil { // the format has no null
			tags = protowire.AppendVarint(protowire.AppendVarint(tags, uint64(key)), e.position(value))
		}
	}
	e.tags.end(tags)
}

// position returns where a value is in the tile's list. A list, which the format lacks, is JSON text.
func (e *encoder) position(value any) uint64 {
	switch v := value.(type) {
	case string:
		return e.text(v)
	case int64:
		return e.number(valueSigned, protowire.EncodeZigZag(v))
	case float64:
		return e.number(valueDouble, math.Float64bits(v))
	case bool:
		if v {
			return e.number(valueBool, 1)
		}
		return e.number(valueBool, 0)
	default:
		return e.text(string(layer.AppendJSON(nil, v)))
	}
}

func (e *encoder) text(text string) uint64 {
	position, known := e.texts[text]
	if !known {
		position = e.add(appendBytes(e.message[:0], valueString, text))
		e.texts[text] = position
	}
	return position
}

func (e *encoder) number(key protowire.Number, bits uint64) uint64 {
	const goldenRatio = 0x9E3779B97F4A7C15 // spreads the bits
	seen := &e.numbers[(bits+uint64(key))*goldenRatio>>(64-numberBits)]
	if seen.bits != bits || seen.key != key {
		if key == valueDouble {
			e.message = protowire.AppendFixed64(protowire.AppendTag(e.message[:0], key, protowire.Fixed64Type), bits)
		} else {
			e.message = appendNumber(e.message[:0], key, bits)
		}
		*seen = seenNumber{bits, uint32(e.add(e.message)), key}
	}
	return uint64(seen.position)
}

func (e *encoder) add(value []byte) (position uint64) {
	e.values = appendBytes(e.values, layerValue, value)
	e.count++
	return e.count - 1
}

// finish returns the tile of the described features that have shapes, or nil if none has.
func (e *encoder) finish(marks []mark, shapes runs) []byte {
	if len(shapes.data) == 0 {
		return nil
	}
	// The layer's length comes before it, and is filled in last.
	const headerBytes, bytesPerFeature = 1 + binary.MaxVarintLen64, 16
	data := make([]byte, headerBytes, 1024+len(marks)*bytesPerFeature+len(shapes.data)+len(e.tags.data)+len(e.values))
	data = appendBytes(appendNumber(data, layerVersion, 2), layerName, e.source.Name)
	data = appendNumber(data, layerExtent, extent)
	for _, field := range e.source.Fields {
		data = appendBytes(data, layerKey, e.source.Layer.Fields[field].Name)
	}
	var feature []byte
	for i, m := range marks {
		if commands := shapes.at(i); len(commands) > 0 {
			feature = appendNumber(feature[:0], featureID, uint64(e.source.Layer.ID(m.row)))
			feature = appendBytes(feature, featureTags, e.tags.at(i))
			feature = appendNumber(feature, featureType, geometryTypes[e.source.Layer.GeometryOf(m.row)])
			feature = appendBytes(feature, featureGeometry, commands)
			data = appendBytes(data, layerFeature, feature)
		}
	}
	data = append(data, e.values...)
	head := appendLength(nil, tileLayer, len(data)-headerBytes)
	data = data[headerBytes-len(head):]
	copy(data, head)
	return data
}

// runs are byte strings laid end to end.
type runs struct {
	data []byte
	ends []int
}

func newRuns(count, bytes int) runs { return runs{make([]byte, 0, bytes), make([]int, 1, count+1)} }

// end takes the data with one more run appended.
func (r *runs) end(data []byte) {
	r.data = data
	r.ends = append(r.ends, len(data))
}

func (r *runs) at(i int) []byte { return r.data[r.ends[i]:r.ends[i+1]] }

func appendNumber(data []byte, field protowire.Number, n uint64) []byte {
	return protowire.AppendVarint(protowire.AppendTag(data, field, protowire.VarintType), n)
}

func appendBytes[T string | []byte](data []byte, field protowire.Number, content T) []byte {
	return append(appendLength(data, field, len(content)), content...)
}

func appendLength(data []byte, field protowire.Number, length int) []byte {
	return protowire.AppendVarint(protowire.AppendTag(data, field, protowire.BytesType), uint64(length))
}
