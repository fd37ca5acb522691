package tile

import (
	"encoding/binary"
	"math"

	"frontage/internal/layer"
)

// The keys of the format's protocol buffer fields: a number, then a wire type.
const (
	tileLayer = 3<<3 | 2

	layerName    = 1<<3 | 2
	layerFeature = 2<<3 | 2
	layerKey     = 3<<3 | 2
	layerValue   = 4<<3 | 2
	layerExtent  = 5 << 3
	layerVersion = 15 << 3

	featureID       = 1 << 3
	featureTags     = 2<<3 | 2
	featureType     = 3 << 3
	featureGeometry = 4<<3 | 2

	valueString = 1<<3 | 2
	valueDouble = 3<<3 | 1
	valueSigned = 6 << 3
	valueBool   = 7 << 3
)

var geometryTypes = map[layer.Geometry]uint64{layer.Point: 1, layer.LineString: 2, layer.Polygon: 3, layer.MultiPolygon: 3}

// encoder writes the bytes itself: a library's tree of maps and messages takes several times as long.
type encoder struct {
	source       Source
	geometryType uint64
	features     []byte
	values       []byte

	// Each distinct value is written once, and then referred to by its position.
	count    uint64
	texts    map[string]uint64
	integers map[int64]uint64
	reals    map[uint64]uint64
	booleans map[bool]uint64

	row                  []any
	tags, message, value []byte
}

func newEncoder(s Source) *encoder {
	return &encoder{
		source: s, geometryType: geometryTypes[s.Layer.Geometry], row: make([]any, len(s.Layer.Fields)),
		texts: map[string]uint64{}, integers: map[int64]uint64{}, reals: map[uint64]uint64{}, booleans: map[bool]uint64{},
	}
}

func (e *encoder) feature(row int, commands []byte) {
	e.source.Layer.Values(row, e.row)
	e.tags = e.tags[:0]
	for key, field := range e.source.Fields {
		if value := e.row[field]; value != nil { // the format has no null
			e.tags = binary.AppendUvarint(binary.AppendUvarint(e.tags, uint64(key)), e.position(value))
		}
	}
	e.message = appendNumber(e.message[:0], featureID, uint64(e.source.Layer.ID(row)))
	e.message = appendBytes(e.message, featureTags, e.tags)
	e.message = appendNumber(e.message, featureType, e.geometryType)
	e.message = appendBytes(e.message, featureGeometry, commands)
	e.features = appendBytes(e.features, layerFeature, e.message)
}

// position returns where a value is in the tile's list. A list, which the format lacks, is JSON text.
func (e *encoder) position(value any) uint64 {
	switch v := value.(type) {
	case string:
		return intern(e, e.texts, v, func(data []byte) []byte { return appendBytes(data, valueString, v) })
	case int64:
		return intern(e, e.integers, v, func(data []byte) []byte { return binary.AppendVarint(append(data, valueSigned), v) })
	case float64:
		bits := math.Float64bits(v)
		return intern(e, e.reals, bits, func(data []byte) []byte { return binary.LittleEndian.AppendUint64(append(data, valueDouble), bits) })
	case bool:
		return intern(e, e.booleans, v, func(data []byte) []byte {
			if v {
				return append(data, valueBool, 1)
			}
			return append(data, valueBool, 0)
		})
	default:
		return e.position(string(layer.AppendJSON(nil, v)))
	}
}

func intern[K comparable](e *encoder, seen map[K]uint64, key K, appendValue func([]byte) []byte) uint64 {
	position, known := seen[key]
	if !known {
		position, seen[key] = e.count, e.count
		e.count++
		e.value = appendValue(e.value[:0])
		e.values = appendBytes(e.values, layerValue, e.value)
	}
	return position
}

func (e *encoder) finish() []byte {
	if len(e.features) == 0 {
		return nil
	}
	head := appendBytes(appendNumber(nil, layerVersion, 2), layerName, e.source.Name)
	head = appendNumber(head, layerExtent, extent)
	for _, field := range e.source.Fields {
		head = appendBytes(head, layerKey, e.source.Layer.Fields[field].Name)
	}
	size := len(head) + len(e.features) + len(e.values)
	data := appendNumber(make([]byte, 0, 1+binary.MaxVarintLen64+size), tileLayer, uint64(size))
	return append(append(append(data, head...), e.features...), e.values...)
}

func appendNumber(data []byte, key byte, n uint64) []byte {
	return binary.AppendUvarint(append(data, key), n)
}

func appendBytes[T string | []byte](data []byte, key byte, content T) []byte {
	return append(appendNumber(data, key, uint64(len(content))), content...)
}
