package table

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"frontage/internal/fault"
)

// Limits on one table.
const (
	MaxFields    = 2_000
	MaxValues    = 20_000_000
	MaxTextBytes = 256 << 20
	MaxNameBytes = 255 // a longer name is cut
)

const (

	// Repeated text is nearly always short, and repeats soon: a small, forgetful cache finds it.
	maxInternedBytes = 256
	maxInterned      = 1 << 16
	// maxExact is the largest integer up to which a float64 holds them all.
	maxExact = 1 << 53
)

type column struct {
	name    string
	lastRow int // one more than the last row that named it
	twin    int // the column that takes a second value of this name in one row, or 0
	dropped bool
	parse   func(text string) (any, bool)
}

// Builder gathers values of any type, row by row, and settles each field's type at the end.
// Past a limit it keeps nothing more, and EndRow says so. The zero value is ready to use.
type Builder struct {
	columns   []column
	byName    map[string]int
	interned  map[string]any
	row       []Cell
	rows      [][]Cell
	values    int
	textBytes int
	err       error
}

// NewField adds a field, even if its name is taken, and returns its position.
func (b *Builder) NewField(name string) int {
	if len(b.columns) == MaxFields {
		b.err = fault.New(fault.TooLarge, "the layer has more than the limit of 2,000 attribute fields: keep only those that you need")
		return 0
	}
	b.columns = append(b.columns, column{name: strings.Clone(name[:min(len(name), MaxNameBytes)])})
	return len(b.columns) - 1
}

// Field returns the field of this name, adding it if it is new.
// Asked twice in one row, it gives a second field, so that neither value is lost.
func (b *Builder) Field(name string) int {
	name = name[:min(len(name), MaxNameBytes)]
	field, ok := b.byName[name]
	if !ok {
		if field = b.NewField(name); b.err != nil {
			return 0
		}
		if b.byName == nil {
			b.byName = map[string]int{}
		}
		b.byName[b.columns[field].name] = field
	}
	for b.err == nil && b.columns[field].lastRow > len(b.rows) {
		if b.columns[field].twin == 0 {
			twin := b.NewField(name)
			b.columns[field].twin = twin
		}
		field = b.columns[field].twin
	}
	b.columns[field].lastRow = len(b.rows) + 1
	return field
}

// Has reports whether Field has been asked for this name.
func (b *Builder) Has(name string) bool {
	_, ok := b.byName[name]
	return ok
}

// Drop leaves a field out of the table.
func (b *Builder) Drop(field int) { b.columns[field].dropped = true }

// Parse asks that a field's text be replaced by what parse makes of it (nil for null), provided that parse
// accepts all of it. Otherwise the field keeps its text as written.
func (b *Builder) Parse(field int, parse func(text string) (value any, ok bool)) {
	b.columns[field].parse = parse
}

// Text returns a copy of text as a value: valid UTF-8 without NUL, and shared with recent equal values.
func (b *Builder) Text(text []byte) any {
	if value, ok := b.interned[string(text)]; ok {
		return value
	}
	if b.textBytes += len(text); b.textBytes > MaxTextBytes {
		b.err = fault.New(fault.TooLarge, "the layer's attributes hold more than the limit of 256 MB of text: keep only the fields that you need")
		return nil
	}
	key := string(text)
	var value any = clean(key)
	if len(key) <= maxInternedBytes {
		if b.interned == nil || len(b.interned) == maxInterned {
			b.interned = map[string]any{}
		}
		b.interned[key] = value
	}
	return value
}

// Set gives the current row a value: an int64, a float64, a bool, or what Text returned.
// Nil, NaN and the infinities are null.
func (b *Builder) Set(field int, value any) {
	if number, ok := value.(float64); value == nil || b.err != nil || ok && (math.IsNaN(number) || math.IsInf(number, 0)) {
		return
	}
	if b.values++; b.values > MaxValues {
		b.err = fault.New(fault.TooLarge, "the layer has more than the limit of 20,000,000 attribute values: keep only the fields that you need")
		return
	}
	b.row = append(b.row, Cell{Field: int32(field), Value: value})
}

// Err returns the limit that has been passed, if any.
func (b *Builder) Err() error { return b.err }

// EndRow closes the current row.
func (b *Builder) EndRow() error {
	var row []Cell
	if len(b.row) > 0 {
		row = slices.Clone(b.row)
	}
	b.rows, b.row = append(b.rows, row), b.row[:0]
	return b.err
}

// Table finishes the table. Fields keep the order in which they were added, and get unique names.
// Integers mixed with reals become Real; any other mixture becomes Text.
func (b *Builder) Table() Table {
	b.applyParsers()
	types := b.types()
	var fields []Field
	position := make([]int32, len(b.columns))
	for i, c := range b.columns {
		if position[i] = int32(len(fields)); !c.dropped {
			fields = append(fields, Field{Name: c.name, Type: types[i]})
		}
	}
	nameUniquely(fields)
	for i, row := range b.rows {
		kept := row[:0]
		for _, cell := range row {
			if cell.Value != nil && !b.columns[cell.Field].dropped {
				kept = append(kept, Cell{Field: position[cell.Field], Value: convert(cell.Value, types[cell.Field])})
			}
		}
		if b.rows[i] = slices.Clip(kept); len(kept) == 0 {
			b.rows[i] = nil
		}
	}
	return Table{Fields: fields, Rows: b.rows}
}

func (b *Builder) applyParsers() {
	if !slices.ContainsFunc(b.columns, func(c column) bool { return c.parse != nil }) {
		return
	}
	for _, replace := range []bool{false, true} {
		for _, row := range b.rows {
			for i, cell := range row {
				c := &b.columns[cell.Field]
				text, isText := cell.Value.(string)
				if c.parse == nil || !isText {
					continue
				}
				if value, ok := c.parse(text); !ok {
					c.parse = nil
				} else if replace {
					row[i].Value = value
				}
			}
		}
	}
}

func (b *Builder) types() []Type {
	type seen struct{ text, integer, inexact, real, boolean bool }
	all := make([]seen, len(b.columns))
	for _, row := range b.rows {
		for _, cell := range row {
			switch s := &all[cell.Field]; value := cell.Value.(type) {
			case string:
				s.text = true
			case int64:
				s.integer, s.inexact = true, s.inexact || value > maxExact || value < -maxExact
			case float64:
				s.real = true
			case bool:
				s.boolean = true
			}
		}
	}
	types := make([]Type, len(all))
	for i, s := range all {
		switch {
		case s.text, s.boolean && (s.integer || s.real), s.real && s.inexact:
			types[i] = Text
		case s.real:
			types[i] = Real
		case s.integer:
			types[i] = Integer
		case s.boolean:
			types[i] = Boolean
		}
	}
	return types
}

func convert(value any, to Type) any {
	switch v := value.(type) {
	case int64:
		if to == Real {
			return float64(v)
		} else if to == Text {
			return strconv.FormatInt(v, 10)
		}
	case float64:
		if to == Text && (v == 0 || 1e-6 <= math.Abs(v) && math.Abs(v) < 1e21) {
			return strconv.FormatFloat(v, 'f', -1, 64)
		} else if to == Text {
			return strconv.FormatFloat(v, 'g', -1, 64)
		}
	case bool:
		if to == Text {
			return strconv.FormatBool(v)
		}
	}
	return value
}

// nameUniquely renames the empty and the repeated names, never taking a name that the file itself uses.
func nameUniquely(fields []Field) {
	owner := make(map[string]int, len(fields))
	for i := range slices.Backward(fields) {
		fields[i].Name = clean(fields[i].Name)
		owner[fields[i].Name] = i
	}
	for i, field := range fields {
		stem, number := field.Name, 2
		if strings.TrimSpace(stem) == "" {
			stem, number = "field", i+1
		} else if owner[stem] == i {
			continue
		}
		for taken := true; taken; number++ {
			fields[i].Name = stem + "_" + strconv.Itoa(number)
			_, taken = owner[fields[i].Name]
		}
		owner[fields[i].Name] = i
	}
}

// clean makes text fit for any store: PostgreSQL takes neither NUL nor broken UTF-8.
func clean(text string) string {
	if !utf8.ValidString(text) {
		text = strings.ToValidUTF8(text, "\uFFFD")
	}
	return strings.ReplaceAll(text, "\x00", "")
}
