package dxf

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
)

const maxGroups = 2_000_000 // in one entity

var (
	errCutShort = fault.New(fault.Unreadable, "the DXF is cut short: save or send it again")
	errGroups   = fault.New(fault.TooLarge, "one entity of the DXF has more than the limit of 2,000,000 values: split or simplify it")
)

// group is a value, and the code that says what it means.
type group struct {
	code   int
	number float64
	text   string
}

// entity is the groups from one of code 0 to the next. Its kind is empty at the end of the file.
type entity struct {
	kind   string
	groups []group
}

func (e entity) find(code int) group {
	for _, g := range e.groups {
		if g.code == code {
			return g
		}
	}
	return group{}
}

func (e entity) text(code int) string     { return e.find(code).text }
func (e entity) number(code int) float64  { return e.find(code).number }
func (e entity) has(code, flags int) bool { return int(e.number(code))&flags != 0 }
func (e entity) point(code int) plane.Point {
	return plane.Point{X: e.number(code), Y: e.number(code + 10)}
}

// split returns the runs of groups that each start with a code.
func (e entity) split(code int) (runs []entity) {
	end := len(e.groups)
	for i := end - 1; i >= 0; i-- {
		if e.groups[i].code == code {
			runs = append(runs, entity{groups: e.groups[i:end]})
			end = i
		}
	}
	slices.Reverse(runs)
	return runs
}

type scanner struct {
	lines *bufio.Scanner
	line  int
	next  string // the kind of the entity that has begun
	// inEntities is set where numbers matter. Elsewhere CAD programs leave such things as 1.#INF.
	inEntities bool
}

func newScanner(text io.Reader) *scanner {
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, 1<<20)
	return &scanner{lines: lines, next: "start"}
}

// scan returns the next line, trimmed.
func (s *scanner) scan() ([]byte, bool) {
	s.line++
	ok := s.lines.Scan()
	return bytes.TrimSpace(s.lines.Bytes()), ok
}

func (s *scanner) entity() (entity, error) {
	e := entity{kind: s.next}
	for s.next = ""; e.kind != "EOF"; {
		line, ok := s.scan()
		if !ok {
			break
		} else if len(line) == 0 {
			continue
		}
		code, err := strconv.Atoi(string(line))
		if err != nil {
			return e, s.broken("a group code", line)
		}
		if line, ok = s.scan(); !ok {
			break
		}
		g := group{code: code}
		switch {
		case code == 0:
			s.next = strings.ToUpper(string(line))
			return e, nil
		case len(e.groups) == maxGroups:
			return e, errGroups
		case code == 2, code == 8, code == 9:
			g.text = string(line[:min(len(line), 255)])
		case 10 <= code && code < 100, code == 230:
			// Some exporters follow the computer's decimal mark.
			if g.number, err = strconv.ParseFloat(strings.Replace(string(line), ",", ".", 1), 64); s.inEntities &&
				(err != nil || !isFinite(g.number)) {
				return e, s.broken("a number", line)
			}
		default:
			continue
		}
		e.groups = append(e.groups, g)
	}
	if errors.Is(s.lines.Err(), bufio.ErrTooLong) {
		return e, fault.New(fault.TooLarge, "line %d of the DXF is longer than the limit of 1 MB", s.line)
	} else if s.lines.Err() == nil && !slices.Contains([]string{"", "EOF", "ENDSEC"}, e.kind) {
		return e, errCutShort
	}
	return e, s.lines.Err()
}

func (s *scanner) broken(want string, line []byte) error {
	return fault.New(fault.Unreadable, "the DXF is broken at line %d: %s is not %s", s.line, fault.Quote(string(line)), want)
}

// takeVertices moves the entities that follow an old POLYLINE into it, as an LWPOLYLINE has them.
func (s *scanner) takeVertices(e *entity) error {
	const splineFrame = 16
	e.groups = slices.DeleteFunc(e.groups, func(g group) bool { return g.code == 10 || g.code == 20 })
	for s.next == "VERTEX" {
		v, err := s.entity()
		if err != nil {
			return err
		} else if len(e.groups) > maxGroups {
			return errGroups
		}
		if !v.has(70, splineFrame) {
			e.groups = append(e.groups, group{code: 10, number: v.number(10)},
				group{code: 20, number: v.number(20)}, group{code: 42, number: v.number(42)})
		}
	}
	return nil
}

// isFinite leaves room to convert the unit.
func isFinite(number float64) bool { return math.Abs(number) <= 1e100 }
