// Package csv reads a table whose rows have WKT, hexadecimal WKB, or the two ends of a straight line.
package csv

import (
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/source"
	"frontage/internal/geo/read/wellknown"
	"frontage/internal/support/fault"
)

// Read reads every row. The kind wanted only chooses among the columns that could be geometry.
func Read(ctx context.Context, file source.File, want geo.Kind) (*geo.Dataset, error) {
	d, err := detect(ctx, file, want)
	if err != nil {
		return nil, err
	}
	text := file.Text(ctx, nil)
	separators(text)
	r := &reader{dialect: d, in: newScanner(text, d.separator), out: collect.New(ctx)}
	r.describe()
	for row := 0; ; row++ {
		cells, err := r.in.next()
		if errors.Is(err, io.EOF) {
			break
		}
		if row < d.skip {
			r.headerWidth = len(r.in.ends)
		} else if err == nil {
			err = r.row(cells)
			if r.out.Forgives(err) {
				err = r.out.Add(geo.Feature{})
			}
		}
		if err != nil && d.separator == '|' && text.SplitCharacter() && !fault.Is(err, fault.TooLarge) && ctx.Err() == nil {
			return nil, fault.New(fault.Unreadable, "line %d of the CSV cannot be read: %s", r.in.line, source.LegacyAdvice)
		}
		if err != nil {
			return nil, err
		}
	}
	if r.shown == comma || r.commaAssumed {
		r.out.Note("Numbers in the CSV were read with a decimal comma.")
	}
	if r.asides > 0 {
		r.out.Note("Rows of the CSV that hold remarks, units, totals or the header again were left out: %d, the first on line %d.",
			r.asides, r.firstAside)
	}
	if text.Guessed() {
		r.out.Note(source.GuessedNote)
	}
	return r.out.Dataset()
}

type reader struct {
	*dialect
	in           *scanner
	out          *collect.Collector
	fields       []int // by column, from 1; 0 until it has one
	headerWidth  int   // with any unnamed columns at its end
	sumX1        float64
	commaAssumed bool // for a coordinate, in a file that shows no decimal mark

	asides, firstAside int // how many rows are not data, and the line of the first
}

// describe adds the header's fields, and notes what the dialect assumes.
func (r *reader) describe() {
	r.fields = make([]int, maxRowCells+1)
	for column, name := range r.header {
		if name != "" && !slices.Contains(r.geometry, column) {
			r.field(column)
		}
	}
	if r.skip > 1 {
		r.out.Note("Rows above the CSV's header were left out: %d.", r.skip-1)
	}
}

// field returns a column's field. A column without a name gets one only if it has a value.
func (r *reader) field(column int) int {
	if r.fields[column] == 0 {
		name := fmt.Sprintf("field_%d", column+1)
		if column < len(r.header) && r.header[column] != "" {
			name = r.header[column]
		}
		field := r.out.Attributes.NewField(name)
		r.out.Attributes.Parse(field, func(text string) (any, bool) { return parseAttribute(text, r.shown) })
		r.fields[column] = field + 1
	}
	return r.fields[column] - 1
}

func (r *reader) row(cells [][]byte) error {
	if r.isAside(cells) {
		r.asides++
		if r.asides == 1 {
			r.firstAside = r.in.line
		}
		return nil
	}
	if len(r.header) > 0 && len(cells) > len(r.header) && len(r.in.ends) > r.headerWidth {
		return fault.New(fault.Unreadable,
			"line %d of the CSV has %d cells, but the header names %d: name every column, and put quotes around any value that holds a %q",
			r.in.line, len(cells), len(r.header), r.separator)
	}
	read := r.wellKnown
	if len(r.geometry) > 1 {
		read = r.coordinates
	}
	feature, err := read(cells)
	if err != nil {
		return err
	}
	for column, cell := range cells {
		if len(cell) > 0 && !slices.Contains(r.geometry, column) {
			r.out.Attributes.Set(r.field(column), r.out.Attributes.Text(cell))
		}
	}
	return r.out.Add(feature)
}

func at(cells [][]byte, column int) string {
	if column >= len(cells) {
		return ""
	}
	return string(cells[column])
}

func (r *reader) wellKnown(cells [][]byte) (geo.Feature, error) {
	text := at(cells, r.geometry[0])
	if isNull(text) {
		return geo.Feature{}, nil
	}
	feature, srid, err := parseGeometry(r.out, text)
	if syntax, ok := errors.AsType[wellknown.SyntaxError](err); ok {
		return feature, fault.New(fault.Unreadable, "line %d, column %d of the CSV: %s", r.in.line, r.geometry[0]+1, syntax)
	}
	if err == nil && srid > 0 {
		err = r.out.StateCRS(fmt.Sprintf("EPSG:%d", srid))
	}
	return feature, err
}

// coordinates reads a straight line or a point.
func (r *reader) coordinates(cells [][]byte) (geo.Feature, error) {
	if !slices.ContainsFunc(r.geometry, func(column int) bool { return !isNull(at(cells, column)) }) {
		return geo.Feature{}, nil
	}
	var v [4]float64
	for i, column := range r.geometry {
		text := at(cells, column)
		number, ok, doubtful := parseCoordinate(text, r.shown)
		if doubtful && r.shown == 0 && r.separator == ';' { // the separator of spreadsheets that write decimal commas
			number, ok = parseWith(text, comma)
			r.commaAssumed = true
		}
		v[i] = number
		if ok {
			continue
		}
		problem := "which is not a number"
		if doubtful {
			problem = "whose mark could set apart decimals or thousands: write numbers with a decimal point and nothing between the thousands"
		}
		return geo.Feature{}, fault.New(fault.Unusable, "line %d of the CSV has %s under %s, %s",
			r.in.line, fault.Quote(text), fault.Quote(r.header[column]), problem)
	}
	r.sumX1 += v[0]
	line, err := r.out.Part([]plane.Point{{X: v[0], Y: v[1]}, {X: v[2], Y: v[3]}}[:len(r.geometry)/2])
	if len(line) == 1 {
		return geo.Feature{Points: line}, err
	}
	return geo.Feature{Lines: []plane.Line{line}}, err
}

func startsGeometry(text string) bool { return wellknown.StartsText(text) || hexDigits(text) != "" }

// hexDigits returns the digits of a cell that starts as WKB in hexadecimal does, or nothing.
func hexDigits(text string) string {
	const shortest = 18
	digits := strings.TrimPrefix(strings.TrimPrefix(text, `\x`), "0x")
	if len(digits) < shortest || digits[:2] != "00" && digits[:2] != "01" || strings.Trim(digits[:shortest], "0123456789abcdefABCDEF") != "" {
		return ""
	}
	return digits
}

func parseGeometry(out *collect.Collector, text string) (feature geo.Feature, srid int, err error) {
	digits := hexDigits(text)
	if digits == "" {
		return wellknown.Text(out, text)
	}
	data, err := hex.DecodeString(digits)
	if err != nil {
		return feature, 0, wellknown.SyntaxError("the WKB is cut short, or is not all hexadecimal digits")
	}
	return wellknown.Binary(out, data)
}
