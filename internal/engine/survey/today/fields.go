package today

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/engine/use"
	"frontage/internal/support/table"
)

// Fields names the attributes of layers that were sent. A blank one is found by its usual names.
type Fields struct {
	Storeys, Height, FloorArea, Use string // of buildings
	Kind                            string // of places
	// A layer that is a whole map has much in it that is not meant.
	AreBuildingsMapped, ArePlacesMapped, IsProtectedMapped bool
}

// quantity is a number that a building may state.
type quantity struct {
	what        string
	names       []string
	least, most float64
	power       int // of the metre
}

// A value past these is a slip, as the largest buildings in the world keep within them.
const (
	leastStoreys, mostStoreys = 0.5, 200
	mostHeightM               = 1000
	mostFloorAreaM2           = 5e6
)

var (
	storeys = quantity{what: "number of storeys", least: leastStoreys, most: mostStoreys, names: []string{
		"building_levels", "storeys", "stories", "levels", "floors", "num_floors", "numfloors",
		"num_storeys", "num_stories", "floor_count", "building_l",
	}}
	height = quantity{what: "height", least: 1, most: mostHeightM, power: 1, names: []string{
		"height", "height_m", "building_height", "bldg_height", "measured_height", "measuredheight",
		"height_ft", "height_feet", "heightroof", "height_roof",
	}}
	floorArea = quantity{what: "floor area", least: 1, most: mostFloorAreaM2, power: 2, names: []string{
		"floor_area_m2", "floor_area", "floorarea", "gross_floor_area", "gfa", "gfa_m2", "floor_area_sqft", "gross_sqft", "bldgarea",
	}}

	useNames = []string{"use", "building_use", "building", "class", "subtype", "type", "function", "land_use", "landuse"}
)

// inFeet matches the fields whose bare numbers are feet. The last are New York's.
var inFeet = regexp.MustCompile(`(_ft|feet|sqft|_ft2|_sf)$|^(height_?roof|bldgarea)$`)

// named returns the quantity as found in one field only, unless that is blank.
func (q quantity) named(field string) quantity {
	if field != "" {
		q.names = []string{foldName(field)}
	}
	return q
}

// of returns the quantity in metres, or 0 with any text that could not be read. Zero and less stand for unknown.
func (q quantity) of(tags Tags) (value float64, unread string) {
	for _, name := range q.names {
		text := tags.text(name)
		if text == "" {
			continue
		}
		value, bare := q.parse(text)
		if bare && inFeet.MatchString(name) {
			for range q.power {
				value *= table.FootM
			}
		}
		if value >= q.least && value <= q.most && (bare || q.power > 0) {
			return value, ""
		}
		if !(bare && value <= 0) {
			unread = text
		}
	}
	return 0, unread
}

var areaPattern = regexp.MustCompile(`^(\d{1,3}(?:[, ]\d{3})+|\d+)(?:[.,](\d+))?\s*(m2|m²|sqm|sq\.? ?m|ft2|ft²|sq\.? ?ft|sf)?$`)

func (q quantity) parse(text string) (value float64, bare bool) {
	if q.power != 2 {
		return table.ParseLength(text)
	}
	match := areaPattern.FindStringSubmatch(strings.ToLower(text))
	if match == nil {
		value, err := strconv.ParseFloat(text, 64)
		return value, err == nil
	}
	value, _ = strconv.ParseFloat(strings.NewReplacer(",", "", " ", "").Replace(match[1])+"."+match[2], 64)
	if strings.Contains(match[3], "f") {
		value *= table.FootM * table.FootM
	}
	return value, match[3] == ""
}

// statedUse reads a building's own word for its use and form. unread is a value that means nothing here.
func (s *surveyor) statedUse(tags Tags, field string) (u use.Use, known bool, f form, unread string) {
	names := useNames
	if field != "" {
		names = []string{foldName(field)}
	}
	f, hasForm := forms.of(tags)
	for _, name := range names {
		value := tags.get(name)
		if value == "" || slices.Contains([]string{"yes", "true", "multipolygon"}, value) {
			continue
		}
		if !hasForm {
			f, hasForm = forms.ofValue(value)
		}
		u, known = s.codes.UseOf(value)
		if !known {
			u, known = s.ofValue(value)
		}
		if known {
			return u, true, f, ""
		}
		if unread == "" && !hasForm {
			unread = value
		}
	}
	u, known = s.buildings.of(tags) // a use may claim building=*
	if known {
		unread = ""
	}
	return u, known, f, unread
}
