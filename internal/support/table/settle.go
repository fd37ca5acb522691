package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Table finishes the table. Fields keep the order in which they were added, and get unique names.
// Integers mixed with reals become Real; any other mixture becomes Text.
func (b *Builder) Table() Table {
	b.applyParsers()
	types := b.types()
	var fields []Field
	position := make([]int32, len(b.columns))
	for i, c := range b.columns {
		position[i] = int32(len(fields))
		if !c.dropped {
			fields = append(fields, Field{Name: c.name, Type: types[i]})
		}
	}
	nameUniquely(fields)
	for i, row := range b.rows {
		kept := row[:0]
		for _, cell := range row {
			if cell.Value != nil && !b.columns[cell.Field].dropped {
				kept = append(kept, Cell{Field: position[cell.Field], Value: Convert(cell.Value, types[cell.Field])})
			}
		}
		b.rows[i] = slices.Clip(kept)
		if len(kept) == 0 {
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

// Convert returns a value as a field of a wider type holds it: an integer as a real, or anything as text.
func Convert(value any, to Type) any {
	if integer, ok := value.(int64); ok && to == Real {
		return float64(integer)
	}
	if _, isText := value.(string); !isText && to == Text {
		return AsText(value)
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
