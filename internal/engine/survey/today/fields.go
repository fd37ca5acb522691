package today

import (
	"slices"

	"frontage/internal/engine/use"
)

// Fields names the attributes of layers that were sent. A blank one is found by its usual names.
type Fields struct {
	Storeys, Height, FloorArea, Dwellings, Use string // of buildings
	Kind                                       string // of places
	LandClass                                  string // of land use
	// A layer that is a whole map has much in it that is not meant.
	AreBuildingsMapped, ArePlacesMapped, IsProtectedMapped bool
}

var useNames = []string{"use", "building_use", "building", "class", "subtype", "type", "function", "land_use", "landuse"}

// tagCopies are the fields that hold OpenStreetMap's building tag: its own, Overture's and Geofabrik's.
var tagCopies = []string{"building", "building_use", "class", "type"}

// statedUse reads a building's own word for its use and form. unread is a value that means nothing here.
func (s *surveyor) statedUse(b *building, field string) (unread string) {
	tags := b.feature.Tags
	names := useNames
	if field != "" {
		names = []string{foldName(field)}
	}
	var hasForm bool
	b.form, hasForm = forms.of(tags)
	for _, name := range names {
		value := tags.get(name)
		if value == "" || slices.Contains([]string{"yes", "true", "multipolygon", "building"}, value) {
			continue
		}
		if !hasForm {
			b.form, hasForm = forms.ofValue(value)
		}
		if !b.hasUse {
			b.Use, b.hasUse = s.useOf(name, value)
		}
		if word := foldName(value); b.word == "" && (slices.Contains(flatWords, word) || slices.Contains(rowWords, word)) {
			b.word = word
		}
		if b.hasUse && !s.isHousing(b.Use) { // of housing, a later field may tell the kind
			break
		}
		if unread == "" && !hasForm {
			unread = value
		}
	}
	if !b.hasUse {
		b.Use, b.hasUse = s.buildings.of(tags) // a use may claim building=*
	}
	if b.hasUse {
		return ""
	}
	return unread
}

func (s *surveyor) useOf(field, value string) (use.Use, bool) {
	if u, ok := s.codes.UseOf(value); ok {
		return u, true
	}
	// In a zoning code commercial means shops, for which OpenStreetMap's word is retail.
	if _, isOwn := s.ofOwnValue(value); !isOwn && value == "commercial" && slices.Contains(tagCopies, field) {
		value = "office"
	}
	return s.ofValue(value)
}
