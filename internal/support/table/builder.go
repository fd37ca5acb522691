package table

import (
	"math"
	"slices"
	"strings"

	"frontage/internal/support/fault"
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
	name     string
	lastRow  int // one more than the last row that named it
	overflow int // the column that takes a second value of this name in one row, or 0
	dropped  bool
	parse    func(text string) (any, bool)
}

// Builder gathers values of any type, row by row, and settles each field's type at the end.
// Past a limit it keeps nothing more, and EndRow says so. The zero value is ready to use.
type Builder struct {
	columns   []column
	byName    map[string]int
	interned  map[string]any
	row       []Cell
	rows      [][]Cell
	rowCount  int
	counting  bool
	values    int
	texts     int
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

// Names returns the names of the fields so far.
func (b *Builder) Names() (names []string) {
	for i := range b.columns {
		names = append(names, b.columns[i].name)
	}
	return names
}

// Field returns the field of this name, adding it if it is new.
// Asked twice in one row, it gives a second field, so that neither value is lost.
func (b *Builder) Field(name string) int {
	name = name[:min(len(name), MaxNameBytes)]
	field, ok := b.byName[name]
	if !ok {
		field = b.NewField(name)
		if b.err != nil {
			return 0
		}
		if b.byName == nil {
			b.byName = map[string]int{}
		}
		b.byName[b.columns[field].name] = field
	}
	for b.err == nil && b.columns[field].lastRow > b.rowCount {
		if b.columns[field].overflow == 0 {
			overflow := b.NewField(name)
			b.columns[field].overflow = overflow
		}
		field = b.columns[field].overflow
	}
	b.columns[field].lastRow = b.rowCount + 1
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
	b.textBytes += len(text)
	if b.textBytes > MaxTextBytes {
		b.err = fault.New(fault.TooLarge, "the layer's attributes hold more than the limit of 256 MB of text: keep only the fields that you need")
		return nil
	}
	b.texts++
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
	b.values++
	if b.values > MaxValues {
		b.err = fault.New(fault.TooLarge, "the layer has more than the limit of 20,000,000 attribute values: keep only the fields that you need")
		return
	}
	b.row = append(b.row, Cell{Field: int32(field), Value: value})
}

// Err returns the limit that has been passed, if any.
func (b *Builder) Err() error { return b.err }

// Bytes estimates the memory that the rows take.
func (b *Builder) Bytes() int {
	const rowBytes, valueBytes, textHeaderBytes = 24, 32, 24
	return rowBytes*b.rowCount + valueBytes*b.values + textHeaderBytes*b.texts + b.textBytes
}

// Reserve makes room for so many more rows.
func (b *Builder) Reserve(rows int) { b.rows = slices.Grow(b.rows, rows) }

// OnlyCount lets go of the rows, and keeps no more. The limits are still checked, but there will be no Table.
func (b *Builder) OnlyCount() { b.rows, b.counting = nil, true }

// EndRow closes the current row.
func (b *Builder) EndRow() error {
	switch {
	case b.counting:
	case len(b.row) == 0:
		b.rows = append(b.rows, nil)
	default:
		b.rows = append(b.rows, slices.Clone(b.row))
	}
	b.row = b.row[:0]
	b.rowCount++
	return b.err
}
