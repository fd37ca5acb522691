// Package wellknown reads geometry written as WKT or WKB, in the OGC's forms or PostGIS's extended ones.
package wellknown

import (
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
)

// SyntaxError says what is wrong with a geometry. The caller knows where it lies, and makes the fault.
type SyntaxError string

func (e SyntaxError) Error() string { return string(e) }

// shapeType is a geometry's type, by its number in WKB.
type shapeType uint32

const (
	point shapeType = iota + 1
	lineString
	polygon
	multiPoint
	multiLineString
	multiPolygon
	geometryCollection
	circularString
	compoundCurve
	curvePolygon
	multiCurve
	multiSurface
)

var typeNames = map[string]shapeType{
	"POINT": point, "LINESTRING": lineString, "LINEARRING": lineString, "POLYGON": polygon, "MULTIPOINT": multiPoint,
	"MULTILINESTRING": multiLineString, "MULTIPOLYGON": multiPolygon, "GEOMETRYCOLLECTION": geometryCollection,
	"CIRCULARSTRING": circularString, "COMPOUNDCURVE": compoundCurve, "CURVEPOLYGON": curvePolygon,
	"MULTICURVE": multiCurve, "MULTISURFACE": multiSurface,
}

// KindOf returns the kind of geometry that a type holds, by its name in capitals. A collection has none.
func KindOf(name string) (geo.Kind, bool) {
	switch typeNames[name] {
	case point, multiPoint:
		return geo.Points, true
	case lineString, multiLineString, circularString, compoundCurve, multiCurve:
		return geo.Lines, true
	case polygon, multiPolygon, curvePolygon, multiSurface:
		return geo.Polygons, true
	default:
		return 0, false
	}
}

// shape is a geometry as parsed: its points, or else its members.
type shape struct {
	kind    shapeType
	points  []plane.Point
	members []shape
}

// allowance counts the size of one geometry, in vertices.
type allowance int

// shapeCost is how many vertices take the memory of one shape.
const shapeCost = 4

func (a *allowance) spend(vertices int) error {
	*a += allowance(vertices)
	if *a > collect.MaxFeatureVertices {
		return collect.ErrFeatureVertices
	}
	return nil
}

// flattener turns one shape into a feature.
type flattener struct {
	out     *collect.Collector
	feature geo.Feature
	used    allowance
}

func flatten(out *collect.Collector, s shape) (geo.Feature, error) {
	f := flattener{out: out}
	err := f.add(s)
	return f.feature, err
}

func (f *flattener) add(s shape) error {
	switch s.kind {
	case point:
		points, err := f.out.Keep(s.points)
		f.feature.Points = append(f.feature.Points, points...)
		return err
	case lineString, circularString, compoundCurve:
		line, err := f.line(s)
		if len(line) > 0 {
			f.feature.Lines = append(f.feature.Lines, line)
		}
		return err
	case polygon, curvePolygon:
		return f.addPolygon(s)
	default:
		for _, member := range s.members {
			if err := f.add(member); err != nil {
				return err
			}
		}
		return nil
	}
}

func (f *flattener) addPolygon(s shape) error {
	var rings plane.Polygon
	for _, member := range s.members {
		ring, err := f.line(member)
		if err != nil {
			return err
		}
		if len(ring) > 0 {
			rings = append(rings, ring)
		}
	}
	if rings != nil {
		f.feature.Polygons = append(f.feature.Polygons, rings)
	}
	return nil
}

func (f *flattener) line(s shape) (plane.Line, error) {
	if s.kind == lineString {
		return f.out.Keep(s.points)
	}
	line, err := f.trace(nil, s)
	if err != nil {
		return nil, err
	}
	return f.out.Part(line)
}

// trace continues a line along a curve.
func (f *flattener) trace(line plane.Line, s shape) (_ plane.Line, err error) {
	if s.kind == compoundCurve {
		for i := 0; i < len(s.members) && err == nil; i++ {
			line, err = f.trace(line, s.members[i])
		}
		return line, err
	}
	switch {
	case s.kind != lineString && s.kind != circularString:
		return nil, SyntaxError("a ring or curve holds something other than a line")
	case len(s.points) == 0:
		return line, nil
	case len(line) == 0 || line[len(line)-1] != s.points[0]:
		line = append(line, s.points[0])
	}
	if s.kind == lineString {
		return append(line, s.points[1:]...), nil
	}
	if len(s.points)%2 == 0 {
		return nil, SyntaxError("a circular string needs an odd number of points")
	}
	for i := 2; i < len(s.points) && err == nil; i += 2 {
		before := len(line)
		line = AppendArc(line, s.points[i-2], s.points[i-1], s.points[i])
		err = f.used.spend(len(line) - before)
	}
	return line, err
}

// arcStep keeps an arc's length within 0.03%, and a circle's area within 0.1%.
const arcStep = 4 * math.Pi / 180

// AppendArc continues a line, which ends at a, along the circle through b as far as c.
func AppendArc(line plane.Line, a, b, c plane.Point) plane.Line {
	bx, by, cx, cy := b.X-a.X, b.Y-a.Y, c.X-a.X, c.Y-a.Y
	toB, toC, turn := bx*bx+by*by, cx*cx+cy*cy, bx*cy-by*cx
	x, y, sweep := bx/2, by/2, 2*math.Pi // the centre from a: so far, that of a whole circle
	if a != c {
		x, y = (cy*toB-by*toC)/(2*turn), (bx*toC-cx*toB)/(2*turn)
		sweep = math.Remainder(math.Atan2(cy-y, cx-x)-math.Atan2(-y, -x), 2*math.Pi)
		if sweep*turn < 0 {
			sweep += math.Copysign(2*math.Pi, turn)
		}
		if isStraight := !(math.Abs(turn) > 1e-9*(toB+toC)); isStraight || math.IsNaN(sweep) {
			return append(line, b, c)
		}
	}
	radius, start := math.Hypot(x, y), math.Atan2(-y, -x)
	steps := max(2, int(math.Ceil(math.Abs(sweep)/arcStep)))
	for i := 1; i < steps; i++ {
		sin, cos := math.Sincos(start + sweep*float64(i)/float64(steps))
		line = append(line, plane.Point{X: a.X + x + radius*cos, Y: a.Y + y + radius*sin})
	}
	return append(line, c)
}
