package geopackage

import (
	"slices"

	"frontage/internal/layer"
)

// maxFields is what SQLite's 2,000 columns leave beside fid and geom.
const maxFields = 1998

// withinColumnLimit returns a layer whose last field holds, as a JSON object, those that do not fit.
func withinColumnLimit(wide *layer.Layer) *layer.Layer {
	if len(wide.Fields) <= maxFields {
		return wide
	}
	const kept = maxFields - 1
	narrow := *wide
	narrow.Fields = append(slices.Clone(wide.Fields[:kept]), layer.Field{Name: "more_attributes", Type: layer.Text})
	narrow.Values = func(row int, values []any) {
		all := make([]any, len(wide.Fields))
		wide.Values(row, all)
		copy(values, all[:kept])
		object := []byte{'{'}
		for i := kept; i < len(all); i++ {
			object = append(layer.AppendJSON(object, wide.Fields[i].Name), ':')
			object = append(layer.AppendJSON(object, all[i]), ',')
		}
		values[kept] = string(object[:len(object)-1]) + "}"
	}
	return &narrow
}
