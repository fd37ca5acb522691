package network

import (
	"slices"
	"strings"

	"frontage/internal/support/table"
)

// tag is an OpenStreetMap key that cleaning reads, or a field that stands for some.
type tag int8

const (
	tagHighway tag = iota
	tagFootway
	tagService
	tagArea
	tagBridge
	tagTunnel
	tagLayer
	tagFloor
	tagIndoor
	tagRailway
	tagRoute
	tagTransport
	tagMotorroad
	tagSidewalk
	tagJunction
	tagLanes
	tagLink
	tagOtherThing // any key that makes a way something else, such as a stream

	// In these, "no" is a value.
	tagAccess
	tagFoot
	tagOneway

	// These are kept as they are written.
	tagName
	tagWidth
	tagWidthM
	tagWidthFt
	tagFromLevel
	tagToLevel
	tagFclass
	tagSubtype
	tagClass
	tagSubclass
	tagNames
	tagRules
	tagCount

	tagHstore  = tagCount // GDAL's field for the tags that have no field of their own
	tagIgnored = tagCount + 1
)

var tagsByName = map[string]tag{
	"highway": tagHighway, "footway": tagFootway, "cycleway": tagFootway, "path": tagFootway, "service": tagService,
	"area": tagArea, "bridge": tagBridge, "tunnel": tagTunnel, "layer": tagLayer, "level": tagFloor, "indoor": tagIndoor,
	"railway": tagRailway, "route": tagRoute, "public_transport": tagTransport, "motorroad": tagMotorroad,
	"sidewalk": tagSidewalk, "sidewalk:both": tagSidewalk, "sidewalk:left": tagSidewalk, "sidewalk:right": tagSidewalk,
	"junction": tagJunction, "lanes": tagLanes, "access": tagAccess, "foot": tagFoot, "oneway": tagOneway,
	"name": tagName, "width": tagWidth, "width_m": tagWidthM, "width_ft": tagWidthFt,

	"waterway": tagOtherThing, "aerialway": tagOtherThing, "aeroway": tagOtherThing, "barrier": tagOtherThing,
	"man_made": tagOtherThing, "power": tagOtherThing, "natural": tagOtherThing, "building": tagOtherThing,
	"boundary": tagOtherThing, "landuse": tagOtherThing, "leisure": tagOtherThing,

	"other_tags": tagHstore, "all_tags": tagHstore,

	"fclass": tagFclass, "subtype": tagSubtype, "class": tagClass, "subclass": tagSubclass, "names": tagNames,
	"level_rules": tagRules, "road_flags": tagRules, "rail_flags": tagRules, "access_restrictions": tagRules,
	"width_rules": tagRules, "subclass_rules": tagRules,
}

func tagNamed(name string) tag {
	if t, known := tagsByName[strings.ToLower(strings.TrimSpace(name))]; known {
		return t
	}
	return tagIgnored
}

// way holds one feature's tags. A tag has several values where ways were merged.
type way [tagCount][]string

func (w *way) has(t tag, values ...string) bool {
	return slices.ContainsFunc(w[t], func(value string) bool { return slices.Contains(values, value) })
}

func (w *way) hasOnly(t tag, values ...string) bool {
	return len(w[t]) > 0 && !slices.ContainsFunc(w[t], func(value string) bool { return !slices.Contains(values, value) })
}

func (w *way) first(t tag) string {
	if len(w[t]) == 0 {
		return ""
	}
	return w[t][0]
}

func (w *way) set(t tag, value string) { w[t] = append(w[t][:0], value) }

// tagReader reads features' tags, however a file happens to spell them.
type tagReader struct {
	attributes *table.Table
	tags       []tag // by field
	isOSM      bool  // its classes are OpenStreetMap's, under whatever name
	isOverture bool
	hasEnds    bool    // it gives levels at line ends
	groundZ    float64 // the level at line ends that is the ground
	doubtWidth bool    // bare numbers in its width field are too large to be metres
	way        way
	rules      []rule // of the row last read
}

func newTagReader(attributes *table.Table) *tagReader {
	if attributes == nil {
		attributes = &table.Table{}
	}
	r := &tagReader{attributes: attributes}
	for _, field := range attributes.Fields {
		r.tags = append(r.tags, tagNamed(field.Name))
	}
	r.findEndLevels()
	r.isOverture = r.anyRow(tagClass, (*way).looksLikeOverture) || r.anyRow(tagSubtype, (*way).looksLikeOverture)
	for row := 0; row < len(attributes.Rows) && !r.isOSM; row++ {
		r.isOSM = r.read(row).isOSM()
	}
	r.doubtWidth = r.widthsAreImplausible()
	return r
}

func (r *tagReader) anyRow(with tag, is func(*way) bool) bool {
	if !slices.Contains(r.tags, with) {
		return false
	}
	for row := range r.attributes.Rows {
		if is(r.read(row)) {
			return true
		}
	}
	return false
}

// read returns the tags at the middle of a row's line, which hold until the next call.
func (r *tagReader) read(row int) *way {
	r.rules = r.rules[:0]
	for _, cell := range r.attributes.Row(row) {
		if r.tags[cell.Field] == tagRules {
			r.rules = appendRules(r.rules, r.attributes.Fields[cell.Field].Name, table.AsText(cell.Value))
		}
	}
	return r.readAt(row, 0.5)
}

// readAt returns the tags at a fraction of the way along the row last read.
func (r *tagReader) readAt(row int, along float64) *way {
	w := &r.way
	for t := range w {
		w[t] = w[t][:0]
	}
	for _, cell := range r.attributes.Row(row) {
		switch t := r.tags[cell.Field]; t {
		case tagIgnored, tagRules:
		case tagHstore:
			r.addHstore(table.AsText(cell.Value))
		default:
			r.add(t, table.AsText(cell.Value))
		}
	}
	if len(w[tagHighway]) == 0 {
		w.takeGeofabrikClass()
		if r.isOverture {
			w.takeOvertureClass()
		}
	}
	for i := range r.rules {
		r.rules[i].apply(w, along)
	}
	return w
}

// add takes a value, or a list of them written as a;b, ['a', 'b'], {a,b} or (2:a,b), in lower case.
func (r *tagReader) add(t tag, text string) {
	if t >= tagCount || t == tagOtherThing && !r.isOSM {
		return
	}
	if t >= tagName {
		if text = strings.TrimSpace(text); text != "" {
			r.way[t] = append(r.way[t], text)
		}
		return
	}
	for value := range strings.FieldsFuncSeq(text, isListPunctuation) {
		if _, item, found := strings.Cut(value, ":"); found && strings.HasPrefix(text, "(") {
			value = item
		}
		if value = strings.ToLower(strings.TrimSpace(value)); t >= tagAccess && (value == "no" || value == "f") || !meansNo(value) {
			r.way[t] = append(r.way[t], value)
			if t == tagRailway || t == tagRoute {
				r.add(tagOtherThing, "yes")
			}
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
