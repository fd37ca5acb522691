package rulesheet

import (
	"regexp"
	"slices"
	"strings"

	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// attribute is one of an overlay's.
type attribute struct {
	overlay *site.Overlay
	field   int

	values map[string]bool     // nil until it is needed
	alike  map[string][]string // the values, by their loose form
}

func (a *attribute) name() string { return a.overlay.Attributes.Fields[a.field].Name }

func (a *attribute) index() {
	if a.values != nil {
		return
	}
	a.values = map[string]bool{}
	a.alike = map[string][]string{}
	for _, f := range a.overlay.Features {
		if value := table.AsText(a.overlay.Attributes.Value(int(f.Source), a.field)); value != "" && !a.values[value] {
			a.values[value] = true
			a.alike[loose(value)] = append(a.alike[loose(value)], value)
		}
	}
}

var zeroDecimals = regexp.MustCompile(`^(\d+)[.,]0+$`)

// loose drops what spreadsheets change in a code: its case, its padding, its leading zeros, and zeros for decimals.
func loose(value string) string {
	value = zeroDecimals.ReplaceAllString(strings.TrimSpace(value), "$1")
	return strings.TrimLeft(strings.ToLower(value), "0")
}

// find returns the value that some text means: itself, or the only one that is like it.
func (a *attribute) find(text string) (value string, ok bool) {
	a.index()
	if alike := a.alike[loose(text)]; !a.values[text] && len(alike) == 1 && text != "" {
		return alike[0], true
	}
	return text, a.values[text]
}

func (a *attribute) has(text string) bool {
	_, ok := a.find(text)
	return ok
}

// split parts a cell into values. What is a value as it stands is never parted, and a comma parts only known values.
func (a *attribute) split(cell string) (texts []string) {
	if a.has(cell) {
		return []string{cell}
	}
	for _, piece := range listed(cell, ";|\n") {
		parts := listed(piece, ",")
		if a.has(piece) || len(parts) == 0 || slices.ContainsFunc(parts, func(part string) bool { return !a.has(part) }) {
			parts = []string{piece}
		}
		texts = append(texts, parts...)
	}
	return texts
}

func listed(cell, separators string) (items []string) {
	for _, item := range strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

// attributesNamed returns each overlay's attribute of a name. One that is spelt exactly so outranks one that folds to the same.
func (r *reader) attributesNamed(name string) (found []*attribute) {
	for _, a := range r.byFoldedName[fold(name)] {
		last := len(found) - 1
		switch {
		case last < 0 || found[last].overlay != a.overlay:
			found = append(found, a)
		case a.name() == name:
			found[last] = a
		}
	}
	return found
}

// where returns the values that a cell picks, and tells of any that it mended or that no feature has.
func (r *reader) where(at place, a *attribute, cell string) (values []string) {
	for _, text := range a.split(cell) {
		value, ok := a.find(text)
		switch {
		case !ok:
			r.warn("In %s, no feature of %s has the value %s.", at, a.overlay.Name, fault.Quote(text))
		case value != text:
			r.warn("In %s, %s was taken for the value %s.", at, fault.Quote(text), fault.Quote(value))
		}
		values = append(values, value)
	}
	return values
}
