package network

import (
	"cmp"
	"slices"

	"frontage/internal/support/table"
)

// appendRows returns base with the rows of added from firstRow on, changing neither. A field that
// has a different type in each becomes real if both are numbers, or else text.
func appendRows(base *table.Table, firstRow int, added *table.Table) table.Table {
	if added == nil {
		return *base
	}
	joined := table.Table{Fields: slices.Clone(base.Fields), Rows: make([][]table.Cell, firstRow, firstRow+len(added.Rows))}
	copy(joined.Rows, base.Rows)
	positions := make(map[string]int32, len(base.Fields))
	for i, field := range base.Fields {
		positions[field.Name] = int32(i)
	}
	for _, field := range added.Fields {
		if _, known := positions[field.Name]; !known {
			positions[field.Name] = int32(len(joined.Fields))
			joined.Fields = append(joined.Fields, field)
		}
	}
	for _, row := range added.Rows {
		row = slices.Clone(row)
		for i, cell := range row {
			field := added.Fields[cell.Field]
			row[i].Field = positions[field.Name]
			target := &joined.Fields[row[i].Field]
			target.Type = commonType(target.Type, field.Type)
		}
		slices.SortFunc(row, func(a, b table.Cell) int { return cmp.Compare(a.Field, b.Field) })
		joined.Rows = append(joined.Rows, row)
	}
	for i, row := range joined.Rows {
		joined.Rows[i] = converted(row, joined.Fields)
	}
	return joined
}

func commonType(a, b table.Type) table.Type {
	isNumber := func(t table.Type) bool { return t == table.Integer || t == table.Real }
	switch {
	case a == b:
		return a
	case isNumber(a) && isNumber(b):
		return table.Real
	}
	return table.Text
}

// converted returns the row itself if its values have their fields' types, or else a copy in which they do.
func converted(row []table.Cell, fields []table.Field) []table.Cell {
	result := row
	for i, cell := range row {
		value := table.Convert(cell.Value, fields[cell.Field].Type)
		if value == cell.Value {
			continue
		}
		if &result[0] == &row[0] {
			result = slices.Clone(row)
		}
		result[i].Value = value
	}
	return result
}
