package wellknown

import (
	"strconv"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/decimal"
	"frontage/internal/support/fault"
)

// Text reads WKT. srid is 0 unless the text starts with "SRID=n;".
func Text(out *collect.Collector, text string) (feature geo.Feature, srid int, err error) {
	p := textParser{rest: text}
	srid = p.srid()
	s, err := p.shape(0, 1)
	if err != nil {
		return feature, 0, err
	}
	p.skipSpace()
	if p.rest != "" {
		return feature, 0, p.expected("nothing more")
	}
	feature, err = flatten(out, s)
	return feature, srid, err
}

// StartsText reports whether text begins as WKT does: with a type, and then a bracket or EMPTY.
func StartsText(text string) bool {
	p := textParser{rest: text}
	p.srid()
	return p.typeName() != 0 && (p.accept("(") || p.accept("EMPTY"))
}

type textParser struct {
	rest string
	used allowance
}

func isSpace(b byte) bool { return b == ' ' || '\t' <= b && b <= '\r' }

func (p *textParser) skipSpace() {
	const noBreakSpace = "\u00A0"
	for p.rest != "" {
		switch {
		case isSpace(p.rest[0]):
			p.rest = p.rest[1:]
		case strings.HasPrefix(p.rest, noBreakSpace):
			p.rest = p.rest[len(noBreakSpace):]
		default:
			return
		}
	}
}

func (p *textParser) accept(word string) bool {
	p.skipSpace()
	const lowerCase = 0x20
	if len(p.rest) < len(word) || p.rest[0]|lowerCase != word[0]|lowerCase || !strings.EqualFold(p.rest[:len(word)], word) {
		return false
	}
	p.rest = p.rest[len(word):]
	return true
}

// span returns the next run of bytes for which in is true, without passing it.
func (p *textParser) span(in func(byte) bool) string {
	p.skipSpace()
	n := 0
	for n < len(p.rest) && in(p.rest[n]) {
		n++
	}
	return p.rest[:n]
}

func (p *textParser) expected(what string) error {
	if p.rest == "" {
		return SyntaxError("the WKT is cut short (a spreadsheet cuts a cell at 32,767 characters)")
	}
	return SyntaxError("the WKT should have " + what + " at " + fault.Quote(p.rest[:min(len(p.rest), 30)]))
}

func (p *textParser) srid() int {
	start := p.rest
	if p.accept("SRID=") {
		digits := p.span(func(b byte) bool { return '0' <= b && b <= '9' || b == '-' })
		if srid, err := strconv.Atoi(digits); err == nil && p.accept(digits) && p.accept(";") {
			return srid
		}
	}
	p.rest = start
	return 0
}

// typeName passes the name of a type and its Z or M, if one comes next.
func (p *textParser) typeName() shapeType {
	word := p.span(func(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' })
	kind := typeNames[strings.TrimRight(strings.ToUpper(word), "ZM")]
	if kind != 0 {
		p.rest = p.rest[len(word):]
		p.accept("Z")
		p.accept("M")
	}
	return kind
}

// implied gives the type of a member that does not name its own.
var implied = [...]shapeType{
	polygon: lineString, multiPoint: point, multiLineString: lineString, multiPolygon: polygon,
	compoundCurve: lineString, curvePolygon: lineString, multiCurve: lineString, multiSurface: polygon,
}

func (p *textParser) shape(kind shapeType, depth int) (s shape, err error) {
	if depth > collect.MaxDepth {
		return s, collect.ErrDepth
	}
	if s.kind = p.typeName(); s.kind == 0 {
		s.kind = kind
	}
	switch {
	case s.kind == 0:
		return s, p.expected("a type, such as LINESTRING,")
	case p.accept("EMPTY"):
		return s, nil
	case p.accept("("):
	case kind == point: // MULTIPOINT (1 2, 3 4)
		s.points, err = p.positions(false)
		return s, err
	default:
		return s, p.expected(`"("`)
	}
	if s.kind == point || s.kind == lineString || s.kind == circularString {
		s.points, err = p.positions(s.kind != point)
	} else {
		s.members, err = p.members(implied[s.kind], depth)
	}
	if err == nil && !p.accept(")") {
		err = p.expected(`"," or ")"`)
	}
	return s, err
}

func (p *textParser) members(kind shapeType, depth int) (members []shape, err error) {
	for more := true; more; more = p.accept(",") {
		member, err := p.shape(kind, depth+1)
		if err == nil {
			err = p.used.spend(shapeCost)
		}
		if err != nil {
			return nil, err
		}
		members = append(members, member)
	}
	return members, nil
}

func (p *textParser) positions(many bool) (points []plane.Point, err error) {
	if many {
		list, _, _ := strings.Cut(p.rest, ")")
		points = make([]plane.Point, 0, min(1+strings.Count(list, ","), collect.MaxFeatureVertices))
	}
	for dimensions, more := 0, true; more; more = many && p.accept(",") {
		var ordinates [4]float64
		count := 0
		for ; count < len(ordinates); count++ {
			var ok bool
			if ordinates[count], ok = p.number(); !ok {
				break
			}
		}
		// Uneven positions are what decimal commas, or a lost comma, would look like.
		if count < 2 || dimensions != 0 && count != dimensions {
			return nil, p.expected(`positions of equal length with decimal points, as in "1.5 2.5, 3.5 4.5",`)
		}
		if err := p.used.spend(1); err != nil {
			return nil, err
		}
		points = append(points, plane.Point{X: ordinates[0], Y: ordinates[1]})
		dimensions = count
	}
	return points, nil
}

func isInNumber(b byte) bool { return b > ' ' && b < 0x80 && b != ',' && b != ')' }

// number passes a number, if one comes next.
func (p *textParser) number() (float64, bool) {
	p.skipSpace()
	if p.rest == "" || !isInNumber(p.rest[0]) {
		return 0, false
	}
	number, length := decimal.Prefix(p.rest)
	if length < len(p.rest) && isInNumber(p.rest[length]) {
		word := p.span(isInNumber)
		var err error
		if number, err = strconv.ParseFloat(word, 64); err != nil {
			return 0, false
		}
		length = len(word)
	}
	p.rest = p.rest[length:]
	return number, true
}
