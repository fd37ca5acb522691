// Package table holds the attributes that came with a file's features.
package table

import (
	"math"
	"slices"
	"strconv"
)

// Type is the type of every value in a field.
type Type uint8

// The types of field. The numbers are stored.
const (
	Text    Type = 0 // string, valid UTF-8
	Integer Type = 1 // int64
	Real    Type = 2 // float64, finite
	Boolean Type = 3 // bool
)

// Field is a named, typed column.
type Field struct {
	Name string `cbor:"1,keyasint"`
	Type Type   `cbor:"2,keyasint"`
}

// Cell is a value that is not null. Its Go type is the one that its field's Type names.
type Cell struct {
	_     struct{} `cbor:",toarray"`
	Field int32
	Value any
}

// Table has a row for each input feature, in input order. Rows are sparse, because tagged data
// such as OpenStreetMap's has many fields and few of them on any one feature.
type Table struct {
	Fields []Field  `cbor:"1,keyasint"`
	Rows   [][]Cell `cbor:"2,keyasint"`
}

// Index returns the position of the named field, or -1.
func (t *Table) Index(name string) int {
	return slices.IndexFunc(t.Fields, func(f Field) bool { return f.Name == name })
}

// Names returns the fields' names in order.
func (t *Table) Names() []string {
	names := make([]string, len(t.Fields))
	for i, field := range t.Fields {
		names[i] = field.Name
	}
	return names
}

// Row returns a feature's cells; none if there is no such row.
func (t *Table) Row(row int) []Cell {
	if row < 0 || row >= len(t.Rows) {
		return nil
	}
	return t.Rows[row]
}

// Value returns one value; nil if it is null, or if there is no such row or field.
func (t *Table) Value(row, field int) any {
	for _, cell := range t.Row(row) {
		if int(cell.Field) == field {
			return cell.Value
		}
	}
	return nil
}

// AsText writes a cell's value as a file would: 12 and 12.0 are both "12". Null is empty.
func AsText(value any) string {
	switch v := value.(type) {
	case string:
		return v
	case int64:
		return strconv.FormatInt(v, 10)
	case float64:
		if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e21) {
			return strconv.FormatFloat(v, 'g', -1, 64)
		}
		return strconv.FormatFloat(v, 'f', -1, 64)
	case bool:
		return strconv.FormatBool(v)
	}
	return ""
}
