package site

import (
	"slices"
	"strings"

	"frontage/internal/support/table"
)

// StreetName returns a segment's name, or "" if its layer gives none.
func (s *Site) StreetName(segment int32) string {
	row := int(s.Network.Segments[segment].Source)
	for _, wanted := range [...]string{"name", "street", "street_name", "fullname", "name1"} {
		field := slices.IndexFunc(s.SegmentAttributes.Fields, func(f table.Field) bool { return strings.EqualFold(f.Name, wanted) })
		if name := strings.TrimSpace(table.AsText(s.SegmentAttributes.Value(row, field))); name != "" {
			return name
		}
	}
	return ""
}
