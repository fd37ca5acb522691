package geojson

import (
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/decimal"
	"frontage/internal/support/fault"
)

// depths gives how many arrays lie around a number, in each type of geometry.
var depths = map[string]int{typePoint: 1, typeMultiPoint: 2, typeLineString: 2, typeMultiLineString: 3, typePolygon: 3, typeMultiPolygon: 4}

var examples = [...]string{1: "[x, y]", 2: "[[x, y], …]", 3: "[[[x, y], …], …]", 4: "[[[[x, y], …], …], …]"}

// coordinates holds a "coordinates" member, flat, until its geometry's type is known.
type coordinates struct {
	points     []plane.Point
	ends       []end
	depth      int // of the positions; 0 if there are none
	emptyDepth int // of the deepest empty array
}

// end is where an array of positions, or of such arrays, closed.
type end struct{ depth, points int32 }

func (r *reader) readCoordinates() error {
	c := &r.coordinates
	*c = coordinates{points: c.points[:0], ends: c.ends[:0]}
	kind := r.in.PeekKind()
	if kind == 'n' {
		return r.skip()
	}
	return r.array(1, kind)
}

// array reads the value that comes next. Its kind is passed along, here and below, as peeking takes a third of the time.
func (r *reader) array(depth int, kind jsontext.Kind) error {
	c := &r.coordinates
	if kind != '[' {
		return r.unexpected("its coordinates must be arrays of numbers, all nested to the same depth")
	}
	if err := r.enter(); err != nil {
		return err
	}
	kind = r.in.PeekKind()
	switch kind {
	case ']':
		c.emptyDepth = max(c.emptyDepth, depth)
	case '[':
		before := len(c.points)
		for ; kind != ']'; kind = r.in.PeekKind() {
			if err := r.array(depth+1, kind); err != nil {
				return err
			}
		}
		if len(c.points) > before && depth < len(examples) {
			c.ends = append(c.ends, end{int32(depth), int32(len(c.points))})
		}
	default:
		if err := r.position(depth, kind); err != nil {
			return err
		}
	}
	_, err := r.in.ReadToken()
	return err
}

// position reads the inside of [x, y, ...].
func (r *reader) position(depth int, kind jsontext.Kind) (err error) {
	c := &r.coordinates
	var p plane.Point
	if p.X, err = r.ordinate(kind); err != nil {
		return err
	}
	if kind = r.in.PeekKind(); kind == ']' {
		return r.unusable("a position has one number, and needs two")
	}
	if p.Y, err = r.ordinate(kind); err != nil {
		return err
	}
	// A position has at most a height and a measure more; a longer one is a line that lost its inner brackets.
	for extra := 0; r.in.PeekKind() != ']'; extra++ {
		if kind := r.in.PeekKind(); extra == 2 || kind == '[' || kind == '{' {
			return r.unexpected("a position must be two to four numbers, such as [x, y]")
		}
		if _, err := r.in.ReadToken(); err != nil {
			return err
		}
	}
	switch {
	case c.depth != 0 && c.depth != depth:
		return r.unusable("its positions are not all nested to the same depth")
	case len(c.points) == collect.MaxFeatureVertices:
		return collect.ErrFeatureVertices
	}
	c.points = append(c.points, p)
	c.depth = depth
	return nil
}

func (r *reader) ordinate(kind jsontext.Kind) (float64, error) {
	if kind != '0' && kind != '"' {
		return 0, r.unexpected("a coordinate is not a number")
	}
	text, err := r.in.ReadValue()
	if err != nil {
		return 0, err
	}
	if kind == '"' {
		text, r.numbersQuoted = r.unquote(text), true
	}
	if number, length := decimal.Prefix([]byte(text)); length > 0 && length == len(text) {
		return number, nil
	}
	number, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		return 0, r.unusable("the coordinate %s is not a finite number", fault.Quote(string(text)))
	}
	return number, nil
}

// build adds to shape the geometry whose members have just been read.
func (r *reader) build(o *object, shape *geo.Feature) error {
	c := &r.coordinates
	depth, known := depths[o.kind]
	switch {
	case o.kind == typeGeometryCollection && o.hasGeometries:
		return nil
	case o.kind == typeGeometryCollection:
		return r.unusable(`the GeometryCollection has no "geometries" array`)
	case o.kind == "" && o.foreign != nil:
		return o.foreign
	case o.kind == "" && o.esri != "":
		return r.buildEsri(o, shape)
	case o.kind == "":
		return r.unusable(`it has no "type", such as Feature or LineString`)
	case o.kind == typeFeature || o.kind == typeFeatureCollection:
		return r.unusable("a %s stands where a geometry belongs", o.kind)
	case !known:
		return r.unusable("%s", fault.Unknown("type", o.kind, types))
	case !o.hasCoordinates:
		return r.unusable(`the %s has no "coordinates"`, o.kind)
	case c.depth == 0:
		return nil
	case c.depth != depth:
		return r.unusable("the coordinates of a %s must be nested as %s, but lie %d deep: correct the type or the brackets",
			o.kind, examples[depth], c.depth)
	case c.emptyDepth >= depth:
		return r.unusable("a position is empty, and needs two numbers")
	}
	return r.addParts(o.kind, shape)
}

func (r *reader) addParts(kind string, shape *geo.Feature) error {
	c := &r.coordinates
	if kind == typePoint || kind == typeMultiPoint {
		points, err := r.out.Part(c.points)
		shape.Points = append(shape.Points, points...)
		return err
	}
	var rings plane.Polygon
	var start int32
	for _, e := range c.ends {
		if int(e.depth) != c.depth-1 {
			if rings != nil {
				shape.Polygons = append(shape.Polygons, rings)
				rings = nil
			}
			continue
		}
		line, err := r.out.Part(c.points[start:e.points])
		if err != nil {
			return err
		}
		start = e.points
		if kind == typePolygon || kind == typeMultiPolygon {
			rings = append(rings, line)
		} else {
			shape.Lines = append(shape.Lines, line)
		}
	}
	return nil
}
