package network

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/table"
)

// tag is an OpenStreetMap key that cleaning reads.
type tag int8

const (
	tagHighway tag = iota
	tagFootway
	tagService
	tagArea
	tagBridge
	tagTunnel
	tagLayer
	tagOtherThing // any key that makes a way something else, such as a stream
	tagCount

	tagHstore  = tagCount // GDAL's field for the tags that have no field of their own
	tagIgnored = tagCount + 1
)

func tagNamed(name string) tag {
	switch strings.ToLower(strings.TrimSpace(name)) {
	case "highway":
		return tagHighway
	case "footway", "cycleway", "path":
		return tagFootway
	case "service":
		return tagService
	case "area":
		return tagArea
	case "bridge":
		return tagBridge
	case "tunnel":
		return tagTunnel
	case "layer":
		return tagLayer
	case "waterway", "railway", "aerialway", "aeroway", "barrier", "man_made", "power", "natural",
		"building", "boundary", "landuse", "leisure", "route":
		return tagOtherThing
	case "other_tags", "all_tags":
		return tagHstore
	}
	return tagIgnored
}

// way holds one feature's tags in lower case. A tag has several values where ways were merged.
type way [tagCount][]string

// tagReader reads features' tags, however a file happens to spell them.
type tagReader struct {
	attributes *table.Table
	tags       []tag // by field
	isOSM      bool
	way        way
}

func newTagReader(attributes *table.Table) *tagReader {
	if attributes == nil {
		attributes = &table.Table{}
	}
	r := &tagReader{attributes: attributes}
	for _, field := range attributes.Fields {
		r.tags = append(r.tags, tagNamed(field.Name))
	}
	for row := 0; row < len(attributes.Rows) && !r.isOSM; row++ {
		r.isOSM = slices.ContainsFunc(r.read(row)[tagHighway], isOSMHighway)
	}
	return r
}

// read returns a row's tags, which hold until the next call.
func (r *tagReader) read(row int) way {
	for t := range r.way {
		r.way[t] = r.way[t][:0]
	}
	for _, cell := range r.attributes.Row(row) {
		switch t := r.tags[cell.Field]; t {
		case tagIgnored:
		case tagHstore:
			r.addHstore(table.AsText(cell.Value))
		default:
			r.add(t, table.AsText(cell.Value))
		}
	}
	return r.way
}

// add takes a value, or a list of them written as a;b, ['a', 'b'], {a,b} or (2:a,b).
func (r *tagReader) add(t tag, text string) {
	if t >= tagCount || t == tagOtherThing && !r.isOSM {
		return
	}
	for value := range strings.FieldsFuncSeq(text, isListPunctuation) {
		if _, item, found := strings.Cut(value, ":"); found && strings.HasPrefix(text, "(") {
			value = item
		}
		if value = strings.ToLower(strings.TrimSpace(value)); !meansNo(value) {
			r.way[t] = append(r.way[t], value)
		}
	}
}

func isListPunctuation(c rune) bool {
	switch c {
	case ';', ',', '|', '[', ']', '(', ')', '{', '}', '\'', '"':
		return true
	}
	return false
}

// meansNo knows the ways in which files write false, and the lack of a value.
func meansNo(value string) bool {
	switch value {
	case "", "no", "n", "false", "f", "0", "0.0", "-", "none", "null", "<null>", "nan", "na", "n/a", "<na>", "unknown",
		"nee", "nein", "nej", "non":
		return true
	}
	return false
}

// addHstore takes the tags in "key"=>"value","key"=>"value".
func (r *tagReader) addHstore(text string) {
	for text != "" {
		var key, value string
		key, text = nextQuoted(text)
		if rest, found := strings.CutPrefix(strings.TrimSpace(text), "=>"); found && strings.HasPrefix(strings.TrimSpace(rest), `"`) {
			value, text = nextQuoted(rest)
			r.add(tagNamed(key), value)
			// GDAL puts every way in one layer, roof ridges and all: only a highway tag makes a street.
			r.add(tagOtherThing, "yes")
		}
	}
}

func nextQuoted(text string) (quoted, rest string) {
	_, text, _ = strings.Cut(text, `"`)
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return text[:i], text[i+1:]
		}
	}
	return text, ""
}

// maxLayer is past any real stack of roads: a higher number is a drawing's layer, not a height.
const maxLayer = 9

// level is 0 on the ground, higher on a bridge and lower in a tunnel.
func (w *way) level() int8 {
	for _, value := range w[tagLayer] {
		if layer, err := strconv.ParseFloat(value, 64); err == nil && math.Abs(layer) >= 1 && math.Abs(layer) <= maxLayer {
			return int8(layer)
		}
	}
	if len(w[tagBridge]) > 0 {
		return 1
	}
	for _, value := range w[tagTunnel] {
		// These run through a building or over a pipe, on the ground.
		if value != "building_passage" && value != "covered" && value != "culvert" {
			return -1
		}
	}
	return 0
}
