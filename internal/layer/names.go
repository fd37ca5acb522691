package layer

import "frontage/internal/support/table"

// NamesBeside returns the fields' names, for a format that has columns of its own. A field that is
// named like one of those is prefixed, as one that clashes with a layer's own is.
func (l *Layer) NamesBeside(reserved ...string) []string {
	own := make([]Field, len(reserved))
	for i, name := range reserved {
		own[i].Name = name
	}
	given := make([]table.Field, len(l.Fields))
	for i, field := range l.Fields {
		given[i].Name = field.Name
	}
	names := make([]string, len(l.Fields))
	for i, field := range appendInputFields(own, given)[len(reserved):] {
		names[i] = field.Name
	}
	return names
}
