package layer

import (
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/support/table"
)

// column is a field with the way to its value. Its argument indexes the source, such as the site's
// blocks, which is not the row in a layer that shows only some of them.
type column struct {
	name  string
	kind  Type
	value func(i int) any
}

func text(name string, value func(i int) string) column {
	return column{name, Text, func(i int) any { return value(i) }}
}

// optionalText is null where it is empty.
func optionalText(name string, value func(i int) string) column {
	return column{name, Text, func(i int) any {
		if text := value(i); text != "" {
			return text
		}
		return nil
	}}
}

func number(name string, value func(i int) float64) column {
	return column{name, Real, func(i int) any { return value(i) }}
}

func integer(name string, value func(i int) int) column {
	return column{name, Integer, func(i int) any { return int64(value(i)) }}
}

func boolean(name string, value func(i int) bool) column {
	return column{name, Boolean, func(i int) any { return value(i) }}
}

// position is an index that is null where negative, counted from first.
func position(name string, first int, index func(i int) int) column {
	return column{name, Integer, func(i int) any {
		if at := index(i); at >= 0 {
			return int64(at + first)
		}
		return nil
	}}
}

// reference is the id of another feature, given its index; null where that is negative.
func reference(name string, index func(i int) int) column { return position(name, 1, index) }

// source is the things that a layer shows.
type source struct {
	geometry Geometry
	place    *geo.Place
	count    int
	shape    func(i int) Shape

	attributes   *table.Table // nil if there are none
	attributeRow func(i int) int

	some []int32 // if not nil, the only ones shown, in rising order
}

// only narrows the source to the given indexes.
func (s source) only(indexes []int32) source {
	s.some, s.count = indexes, len(indexes)
	return s
}

// toLayer returns the layer of the id, the given columns, and the source's input attributes.
func (s source) toLayer(columns ...column) *Layer {
	index := func(row int) int {
		if s.some != nil {
			return int(s.some[row])
		}
		return row
	}
	fields := []Field{{Name: "id", Type: Integer}}
	for _, c := range columns {
		fields = append(fields, Field{Name: c.name, Type: c.kind})
	}
	own := len(fields)
	if s.attributes != nil {
		fields = appendInputFields(fields, s.attributes.Fields)
	}
	return &Layer{
		Geometry: s.geometry, Frame: s.place.Frame, Attribution: s.place.Site.Attribution,
		Uses: s.place.Site.Uses(), Fields: fields, Len: s.count,
		ID:    func(row int) int64 { return int64(index(row)) + 1 },
		Shape: func(row int) Shape { return s.shape(index(row)) },
		Values: func(row int, values []any) {
			i := index(row)
			values[0] = int64(i) + 1
			for k, c := range columns {
				values[k+1] = c.value(i)
			}
			if s.attributes != nil {
				clear(values[own:])
				for _, cell := range s.attributes.Row(s.attributeRow(i)) {
					values[own+int(cell.Field)] = cell.Value
				}
			}
		},
	}
}

var inputTypes = map[table.Type]Type{table.Text: Text, table.Integer: Integer, table.Real: Real, table.Boolean: Boolean}

// appendInputFields adds the input's attributes, prefixing those whose names are taken. Case is
// ignored, as GeoPackage, PostGIS and GDAL ignore it.
func appendInputFields(fields []Field, input []table.Field) []Field {
	taken := make(map[string]bool)
	for _, field := range fields {
		taken[strings.ToLower(field.Name)] = true
	}
	given := make(map[string]bool)
	for _, field := range input {
		given[strings.ToLower(field.Name)] = true
	}
	for _, field := range input {
		name := field.Name
		// A prefixed name must not take that of another attribute either.
		for taken[strings.ToLower(name)] || name != field.Name && given[strings.ToLower(name)] {
			name = "src_" + name
		}
		taken[strings.ToLower(name)] = true
		fields = append(fields, Field{Name: name, Type: inputTypes[field.Type], Input: true})
	}
	return fields
}

func pointShape(p plane.Point) Shape { return Shape{{{p}}} }
