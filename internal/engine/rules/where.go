package rules

import (
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// absent stands for null among an attribute's values as text. Being invalid UTF-8, it is no real one.
const absent = "\xff"

// byAttribute returns the blocks that have any of the values, or nil. Values are compared as text,
// so that 12 finds "12", as files differ in how they type their codes.
func (p *picker) byAttribute(at, name string, values []jsontext.Value) marks {
	attributes := &p.town.Site.BlockAttributes
	field := attributes.Index(name)
	if field < 0 { // layers show an attribute that clashes with one of ours under this prefix
		field = attributes.Index(strings.TrimPrefix(name, "src_"))
	}
	if field < 0 {
		p.faults.Add(at, "%s", fault.Unknown("block attribute", name, attributes.Names()))
		return nil
	}

	index := p.index(field)
	blocks := newMarks(len(p.town.Site.Blocks))
	seen := map[string]bool{}
	for _, value := range values {
		text := writtenText(value, attributes.Fields[field].Type)
		if index[text] == nil {
			p.faults.Add(at, "picks no block: %s", unknownValue(text, index))
			return nil
		}
		if !seen[text] {
			seen[text] = true
			blocks.set(index[text])
		}
	}
	return blocks
}

func (p *picker) index(field int) map[string][]int32 {
	if p.byValue == nil {
		p.byValue = map[int]map[string][]int32{}
	}
	if p.byValue[field] == nil {
		s, index := p.town.Site, map[string][]int32{}
		for block := range s.Blocks {
			text := valueText(s.BlockAttributes.Value(int(s.Blocks[block].Source), field))
			index[text] = append(index[text], int32(block))
		}
		p.byValue[field] = index
	}
	return p.byValue[field]
}

func unknownValue(text string, index map[string][]int32) string {
	if text == absent {
		return "every block has a value for this attribute"
	}
	known := slices.DeleteFunc(slices.Sorted(maps.Keys(index)), func(value string) bool { return value == absent })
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
