package rules

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// absent stands for null among an attribute's values as text. Being invalid UTF-8, it is no real one.
const absent = "\xff"

// valueIndex lists the features that have each value of an attribute. Values are compared as text,
// so that 12 finds "12", as files differ in how they type their codes.
type valueIndex struct {
	features map[string][]int32
	kind     table.Type
}

type attribute struct {
	of    *table.Table
	field int
}

// fieldOf returns an attribute's position, or -1.
func fieldOf(attributes *table.Table, name string) int {
	if field := attributes.Index(name); field >= 0 {
		return field
	}
	// Layers show an attribute that clashes with one of ours under this prefix.
	if field := attributes.Index(strings.TrimPrefix(name, "src_")); field >= 0 {
		return field
	}
	// Formats differ in the case of field names.
	return slices.IndexFunc(attributes.Fields, func(f table.Field) bool { return strings.EqualFold(f.Name, name) })
}

// byAttribute returns the blocks that have any of the values, or nil.
func (p *picker) byAttribute(at, name string, values []jsontext.Value) marks {
	s := p.town.Site
	field := fieldOf(&s.BlockAttributes, name)
	if field < 0 {
		p.faults.Add(at, "%s%s", fault.Unknown("block attribute", name, s.BlockAttributes.Names()), p.overlayHint(name))
		return nil
	}
	index := p.index(&s.BlockAttributes, field, len(s.Blocks), func(block int) int32 { return s.Blocks[block].Source })
	blocks, unknown := index.having(values, len(s.Blocks))
	if len(unknown) > 0 {
		p.faults.Add(at, "picks no block: %s", unknown[0])
		return nil
	}
	return blocks
}

// overlayHint points to an overlay that has an attribute which the blocks lack.
func (p *picker) overlayHint(name string) string {
	layers := p.town.Overlays()
	i := slices.IndexFunc(layers, func(layer *site.Overlay) bool { return fieldOf(&layer.Attributes, name) >= 0 })
	if i < 0 {
		return ""
	}
	return ". To pick land by that attribute of the layer " + fault.Quote(layers[i].Name) + ", use a rule in areas with that overlay"
}

// index takes the count of features, and the row of each.
func (p *picker) index(attributes *table.Table, field, count int, row func(feature int) int32) *valueIndex {
	key := attribute{attributes, field}
	if p.indexes == nil {
		p.indexes = map[attribute]*valueIndex{}
	}
	if p.indexes[key] == nil {
		index := &valueIndex{features: map[string][]int32{}, kind: attributes.Fields[field].Type}
		for feature := range count {
			text := valueText(attributes.Value(int(row(feature)), field))
			index.features[text] = append(index.features[text], int32(feature))
		}
		p.indexes[key] = index
	}
	return p.indexes[key]
}

// having returns which of so many features have any of the values, and words the first few values that none has.
func (x *valueIndex) having(values []jsontext.Value, count int) (features marks, unknown []string) {
	const mostWorded = 3 // each lists what the layer holds
	features = newMarks(count)
	seen := map[string]bool{}
	for _, value := range values {
		text := writtenText(value, x.kind)
		if seen[text] {
			continue
		}
		seen[text] = true
		features.set(x.features[text])
		if x.features[text] == nil && len(unknown) < mostWorded {
			unknown = append(unknown, x.unknownValue(text))
		}
	}
	return features, unknown
}

func (x *valueIndex) unknownValue(text string) string {
	if text == absent {
		return "every feature has a value for this attribute"
	}
	known := slices.DeleteFunc(slices.Sorted(maps.Keys(x.features)), func(value string) bool { return value == absent })
	return fault.Unknown("value", text, known)
}

func valueText(value any) string {
	if value == nil {
		return absent
	}
	return table.AsText(value)
}

func writtenText(value jsontext.Value, of table.Type) string {
	text := string(value)
	switch value.Kind() {
	case 'n':
		return absent
	case '"':
		unquoted, _ := jsontext.AppendUnquote(nil, value) // the policy is well-formed
		text = string(unquoted)
		if of == table.Text {
			return text
		}
	}
	// 12.0 is 12, but a long integer must not pass through a float.
	if number, err := strconv.ParseFloat(text, 64); err == nil && (of == table.Real || math.Abs(number) < 1<<53) {
		return valueText(number)
	}
	return text
}
