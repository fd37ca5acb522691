// Package today reads the city that is there from tagged features: its buildings, places, land use
// and protected land. The tags are OpenStreetMap's, or a layer's own fields.
package today

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/support/table"
)

// Feature is one feature of a layer, on the site's plane. Its polygons are as they came.
type Feature struct {
	Points   []plane.Point
	Lines    []plane.Line
	Polygons []plane.Polygon
	Tags     Tags
	Source   int32
}

// anyPoint returns a point of the feature, for a repair to be shown at.
func (f *Feature) anyPoint() plane.Point {
	switch {
	case len(f.Points) > 0:
		return f.Points[0]
	case len(f.Lines) > 0:
		return f.Lines[0][0]
	}
	return blocks.InteriorPoint(f.Polygons[0])
}

// Tags is a feature's attributes, found by name in any letter case.
type Tags struct {
	names []string // by field, folded
	cells []table.Cell
}

// TagsOf returns the way to each row's tags.
func TagsOf(attributes *table.Table) func(row int) Tags {
	names := attributes.Names()
	for i := range names {
		names[i] = foldName(names[i])
	}
	return func(row int) Tags { return Tags{names, attributes.Row(row)} }
}

// Tagged returns the one tag.
func Tagged(key, value string) Tags { return Tags{[]string{key}, []table.Cell{{Value: value}}} }

// foldName spells building:levels, Building_Levels and "Building (levels)" alike.
func foldName(name string) string {
	isFolded := func(r rune) bool { return r >= 'a' && r <= 'z' || r == '_' }
	if strings.TrimFunc(name, isFolded) == "" && !strings.HasSuffix(name, "_") {
		return name
	}
	isSeparator := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune("_:-.,/()[]", r) }
	plain := norm.NFKC.String(name) // for m², and for full-width brackets
	return strings.Join(strings.FieldsFunc(strings.ToLower(plain), isSeparator), "_")
}

// otherTags is GDAL's field for the tags that have none of their own.
const otherTags = "other_tags"

func packedTags(cell table.Cell, yield func(name, value string) bool) bool {
	for pair := range strings.SplitSeq(table.AsText(cell.Value), `","`) {
		if name, value, _ := strings.Cut(strings.Trim(pair, `"`), `"=>"`); !yield(foldName(name), value) {
			return false
		}
	}
	return true
}

// all gives each folded key with its value.
func (t Tags) all(yield func(name, value string) bool) {
	for _, cell := range t.cells {
		name := t.names[cell.Field]
		if name == otherTags && !packedTags(cell, yield) || !yield(name, table.AsText(cell.Value)) {
			return
		}
	}
}

// text returns the value of a folded key, or "".
func (t Tags) text(key string) string {
	for _, cell := range t.cells {
		switch t.names[cell.Field] {
		case key:
			return strings.TrimSpace(table.AsText(cell.Value))
		case otherTags:
			found := ""
			packedTags(cell, func(name, value string) bool {
				if name == key {
					found = value
				}
				return found == ""
			})
			if found != "" {
				return found
			}
		}
	}
	return ""
}

// get returns a value in lower case: the first, if it is a list. "no" is "".
func (t Tags) get(key string) string {
	value, _, _ := strings.Cut(t.text(key), ";")
	value = strings.ToLower(value)
	if value == "no" {
		return ""
	}
	return value
}

func (t Tags) is(key string, values ...string) bool { return slices.Contains(values, t.get(key)) }

// isOffGround is true of what lies under or on top of something else.
func (t Tags) isOffGround() bool {
	return t.is("location", "underground", "roof", "rooftop", "indoor") || t.is("parking", "underground", "rooftop") || t.get("tunnel") != ""
}
