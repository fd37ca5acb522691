package ogc

import (
	"context"
	"crypto/sha256"
	"fmt"
	"net/url"
	"slices"
	"strconv"

	"frontage/internal/api/reply"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/layer"
	"frontage/internal/support/cache"
	"frontage/internal/support/fault"
)

// itemParameters keep their meaning on a layer that has a property of the same name.
var itemParameters = []string{"limit", "offset", "bbox", "datetime"}

// isQueryable reports whether a field is also a parameter.
func isQueryable(field layer.Field) bool {
	return field.Name != "f" && !slices.Contains(itemParameters, field.Name)
}

// filter picks the features that meet all of its parts.
type filter struct {
	boxed      bool
	box        plane.Box
	conditions []condition
}

// condition holds if a field equals a value, or, being a list, contains it.
type condition struct {
	field int
	value any
}

func parseFilter(query url.Values, fields []layer.Field) (f filter, err error) {
	if query.Has("datetime") {
		if err := checkDatetime(query.Get("datetime")); err != nil {
			return f, err
		}
	}
	if f.boxed = query.Has("bbox"); f.boxed {
		if f.box, err = parseBBox(query.Get("bbox")); err != nil {
			return f, err
		}
	}
	for i, field := range fields {
		if isQueryable(field) && query.Has(field.Name) {
			value, err := parseValue(field, query.Get(field.Name))
			if err != nil {
				return f, err
			}
			f.conditions = append(f.conditions, condition{i, value})
		}
	}
	return f, nil
}

func parseValue(field layer.Field, text string) (any, error) {
	var want string
	switch field.Type {
	case layer.Text:
		return text, nil
	case layer.Real:
		if value, ok := finite(text); ok {
			return value, nil
		}
		want = "a number"
	case layer.Boolean:
		if value, err := strconv.ParseBool(text); err == nil {
			return value, nil
		}
		want = "true or false"
	default:
		if value, err := strconv.ParseInt(text, 10, 64); err == nil {
			return value, nil
		}
		want = "a whole number"
	}
	return nil, reply.BadParameter(field.Name, "must be %s, not %s", want, fault.Quote(text))
}

func (f filter) accepts(values []any) bool {
	for _, c := range f.conditions {
		if list, isList := values[c.field].([]int64); isList {
			if !slices.Contains(list, c.value.(int64)) {
				return false
			}
		} else if values[c.field] != c.value {
			return false
		}
	}
	return true
}

// selection is the rows that a filter picked, in rising order.
type selection struct {
	count int
	rows  []int32 // nil if they are all of the layer's
}

func (s selection) row(i int) int {
	if s.rows == nil {
		return i
	}
	return int(s.rows[i])
}

// selection keeps what it finds, so that later pages do not search again.
func (s service) selection(ctx context.Context, c collection, features *layer.Layer, f filter) (selection, error) {
	if !f.boxed && len(f.conditions) == 0 {
		return selection{count: features.Len}, nil
	}
	key := fmt.Sprintf("rows/%s/%x", c.Version, sha256.Sum256(fmt.Appendf(nil, "%#v", f)))
	return cache.Get(ctx, s.Cache, key, func(ctx context.Context) (selection, int64, error) {
		found := selection{count: features.Len}
		if f.boxed {
			index, err := s.index(ctx, c, features)
			if err != nil {
				return found, 0, err
			}
			found.rows = index.Intersecting(features, f.box)
			found.count = len(found.rows)
		}
		if len(f.conditions) > 0 {
			found = f.narrow(features, found)
		}
		return found, 4 * int64(cap(found.rows)), nil
	})
}

func (f filter) narrow(features *layer.Layer, from selection) selection {
	var rows []int32
	values := make([]any, len(features.Fields))
	for i := range from.count {
		features.Values(from.row(i), values)
		if f.accepts(values) {
			rows = append(rows, int32(from.row(i)))
		}
	}
	return selection{len(rows), rows}
}
