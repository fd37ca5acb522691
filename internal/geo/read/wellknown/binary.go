package wellknown

import (
	"encoding/binary"
	"fmt"
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
)

const errShort = SyntaxError("the WKB is cut short")

// Binary reads WKB. srid is 0 unless the geometry states one.
func Binary(out *collect.Collector, data []byte) (feature geo.Feature, srid int, err error) {
	p := binaryParser{rest: data}
	s, err := p.shape(1)
	if err != nil {
		return feature, 0, err
	}
	if len(p.rest) > 0 {
		return feature, 0, SyntaxError("more follows the end of the WKB")
	}
	feature, err = flatten(out, s)
	return feature, p.srid, err
}

type binaryParser struct {
	rest       []byte
	order      binary.ByteOrder
	pointBytes int
	srid       int
	used       allowance
}

func (p *binaryParser) word() (uint32, error) {
	if len(p.rest) < 4 {
		return 0, errShort
	}
	word := p.order.Uint32(p.rest)
	p.rest = p.rest[4:]
	return word, nil
}

func (p *binaryParser) header() (shapeType, error) {
	const hasZ, hasM, hasSRID = 1 << 31, 1 << 30, 1 << 29
	switch {
	case len(p.rest) == 0:
		return 0, errShort
	case p.rest[0] == 0:
		p.order = binary.BigEndian
	case p.rest[0] == 1:
		p.order = binary.LittleEndian
	default:
		return 0, SyntaxError("the WKB has no byte order")
	}
	p.rest = p.rest[1:]
	code, err := p.word()
	if err != nil {
		return 0, err
	}
	plain := code &^ (hasZ | hasM | hasSRID)
	kind, thousands := shapeType(plain%1000), plain/1000 // ISO adds 1000 for Z, 2000 for M and 3000 for both
	if kind < point || kind > multiSurface || thousands > 3 {
		return 0, SyntaxError(fmt.Sprintf("WKB type %d is not a point, line or polygon", plain))
	}
	p.pointBytes = 16
	if code&hasZ != 0 || thousands&1 != 0 {
		p.pointBytes += 8
	}
	if code&hasM != 0 || thousands&2 != 0 {
		p.pointBytes += 8
	}
	if code&hasSRID != 0 {
		code, err = p.word()
		p.srid = int(int32(code))
	}
	return kind, err
}

func (p *binaryParser) shape(depth int) (s shape, err error) {
	if depth > collect.MaxDepth {
		return s, collect.ErrDepth
	}
	if s.kind, err = p.header(); err != nil {
		return s, err
	}
	switch s.kind {
	case point:
		if s.points, err = p.points(1); err == nil && math.IsNaN(s.points[0].X) && math.IsNaN(s.points[0].Y) {
			s.points = nil // the way to write an empty point
		}
	case lineString, circularString:
		return p.line(s.kind)
	case polygon:
		s.members, err = p.members(func() (shape, error) { return p.line(lineString) })
	default:
		s.members, err = p.members(func() (shape, error) { return p.shape(depth + 1) })
	}
	return s, err
}

func (p *binaryParser) members(next func() (shape, error)) (members []shape, err error) {
	count, err := p.word()
	for ; count > 0 && err == nil; count-- {
		var member shape
		if member, err = next(); err == nil {
			members = append(members, member)
			err = p.used.spend(shapeCost)
		}
	}
	return members, err
}

func (p *binaryParser) line(kind shapeType) (shape, error) {
	count, err := p.word()
	if err != nil {
		return shape{}, err
	}
	points, err := p.points(count)
	return shape{kind: kind, points: points}, err
}

func (p *binaryParser) points(count uint32) ([]plane.Point, error) {
	if int64(count) > int64(len(p.rest)/p.pointBytes) {
		return nil, errShort
	}
	if err := p.used.spend(int(count)); err != nil {
		return nil, err
	}
	points := make([]plane.Point, count)
	for i := range points {
		points[i] = plane.Point{X: math.Float64frombits(p.order.Uint64(p.rest)), Y: math.Float64frombits(p.order.Uint64(p.rest[8:]))}
		p.rest = p.rest[p.pointBytes:]
	}
	return points, nil
}
