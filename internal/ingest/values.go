package ingest

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/document"
	"frontage/internal/support/fault"
)

// values reads options as people type them, gathering every fault. Each method leaves its target
// alone when the option is blank.
type values struct {
	options map[string]string
	faults  fault.List
}

func (v *values) text(name string) string { return strings.TrimSpace(v.options[name]) }

func (v *values) name() string {
	name := v.text("name")
	document.CheckName(name, &v.faults)
	return name
}

func (v *values) boolean(name string, target *bool) {
	switch text := v.text(name); strings.ToLower(text) {
	case "":
	case "true", "t", "yes", "y", "on", "1":
		*target = true
	case "false", "f", "no", "n", "off", "0":
		*target = false
	default:
		v.faults.Add(pointer(name), "must be true or false, not %s", fault.Quote(text))
	}
}

func (v *values) choice(name string, target *string, choices ...string) {
	switch text := v.text(name); {
	case text == "":
	case slices.Contains(choices, strings.ToLower(text)):
		*target = strings.ToLower(text)
	default:
		v.faults.Add(pointer(name), "%s", fault.Unknown("value", text, choices))
	}
}

var (
	groupedDigits = regexp.MustCompile(`^[1-9]\d{0,2}([, _'\x{a0}\x{202f}]\d{3})+(\.\d*)?$`)
	groupMarks    = regexp.MustCompile(`[^\d.]`)
)

// number reads "1.5", "1,5", "250,000", "250 000" or "2.5e5", with or without the unit that ends the option's name.
func (v *values) number(name string, target *float64, least, most float64) {
	text := v.text(name)
	if text == "" {
		return
	}
	unit := name[strings.LastIndex(name, "_")+1:]
	digits := strings.TrimSpace(strings.TrimSuffix(strings.Replace(text, "²", "2", 1), unit))
	if groupedDigits.MatchString(digits) {
		digits = groupMarks.ReplaceAllString(digits, "")
	}
	value, err := strconv.ParseFloat(strings.Replace(digits, ",", ".", 1), 64)
	if err != nil || !within(value, least, most) {
		v.faults.Add(pointer(name), "must be a number from %.0f to %.0f, not %s", least, most, fault.Quote(text))
		return
	}
	*target = value
}

// within is false for NaN.
func within(value, least, most float64) bool { return value >= least && value <= most }

// list splits a JSON array of numbers, or the same without its brackets.
func (v *values) list(name string) []string {
	text := v.text(name)
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	var items []string
	for item := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' || unicode.IsSpace(r) }) {
		if len(items) == maxListItems {
			v.faults.Add(pointer(name), "has more than %d items", maxListItems)
			return nil
		}
		items = append(items, strings.Trim(item, `"`))
	}
	return items
}

const maxListItems = 1_000_000

func (v *values) lonLat(name string, target *plane.Point) {
	if v.text(name) == "" {
		return
	}
	if items := v.list(name); len(items) == 2 {
		lon, lonErr := strconv.ParseFloat(items[0], 64)
		lat, latErr := strconv.ParseFloat(items[1], 64)
		if lonErr == nil && latErr == nil && within(lon, -180, 180) && within(lat, -90, 90) {
			*target = plane.Point{X: lon, Y: lat}
			return
		}
	}
	v.faults.Add(pointer(name), "must be a longitude (-180 to 180) and then a latitude (-90 to 90), as in -122.29,37.81, not %s",
		fault.Quote(v.text(name)))
}

// segments reads public segment ids, and returns their indexes in order, each once.
func (v *values) segments(name string, count int) []int32 {
	var indexes []int32
	for i, item := range v.list(name) {
		id, err := strconv.ParseFloat(item, 64)
		if err != nil || !within(id, 1, float64(count)) || id != float64(int32(id)) {
			v.faults.Add(pointer(name)+"/"+strconv.Itoa(i), "there is no segment %s: this site's ids run from 1 to %d", fault.Quote(item), count)
			break
		}
		indexes = append(indexes, int32(id)-1)
	}
	slices.Sort(indexes)
	return slices.Compact(indexes)
}
