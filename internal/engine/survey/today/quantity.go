package today

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// quantity is a number that a building may state.
type quantity struct {
	what        string
	names       []string // without a unit. Those of ten letters may be a Shapefile's cut ones.
	least, most float64
	power       int  // of the metre
	isCount     bool // it may have grouped digits, where a length may have a decimal comma
	// blanks are what people write for a value that they do not have.
	blanks []float64
}

// A value past these is a slip, as the largest buildings in the world keep within them.
const (
	leastStoreys, mostStoreys = 0.5, 200
	mostHeightM               = 900
	mostFloorAreaM2           = 5e6
	mostDwellings             = 20_000
	mostRoofStoreys           = 10
)

// leastHeightM is the height under which nobody can stand.
const leastHeightM = 1.5

var (
	storeys = quantity{what: "number of storeys", least: leastStoreys, most: mostStoreys, blanks: []float64{99}, names: []string{
		"building_levels", "storeys", "stories", "levels", "floors", "num_floors", "num_storeys", "num_stories", "floor_count",
		"number_of_floors", "number_of_storeys", "number_of_stories", "building_l",
	}}
	height = quantity{what: "height", least: leastHeightM, most: mostHeightM, power: 1, blanks: []float64{999, 999.9, 9999}, names: []string{
		"height", "building_height", "bldg_height", "measured_height", "height_roof", "building_h",
	}}
	floorArea = quantity{what: "floor area", least: 1, most: mostFloorAreaM2, power: 2, names: []string{
		"floor_area", "gross_floor_area", "total_floor_area", "gfa", "gross_sqft", "bldgarea",
	}}
	dwellings = quantity{what: "number of dwellings", most: mostDwellings, isCount: true, blanks: []float64{999, 9999}, names: []string{
		"dwellings", "building_flats", "flats", "dwelling_units", "residential_units", "housing_units", "units_res", "res_units", "homes",
		"apartments", "num_dwellings", "number_of_dwellings", "dwelling_count", "building_f", "dwelling_u",
	}}
	// units may be shops or offices, so they are homes only where no other use is stated.
	units = quantity{what: "number of units", most: mostDwellings, isCount: true, blanks: dwellings.blanks, names: []string{
		"units", "building_units", "num_units", "number_of_units", "unit_count",
	}}
	baseStoreys = quantity{what: "lowest level", most: mostStoreys, names: []string{"building_min_level", "min_level", "min_floor"}}
	baseHeight  = quantity{what: "lowest height", most: mostHeightM, power: 1, names: []string{"min_height", "building_min_height"}}
	roofStoreys = quantity{what: "number of roof storeys", most: mostRoofStoreys, names: []string{"roof_levels", "roof_level"}}
	roofHeight  = quantity{what: "roof height", most: mostHeightM, power: 1, names: []string{"roof_height", "roof_heigh"}}
)

// column is a field that holds a quantity.
type column struct {
	name  string
	scale float64 // from its bare numbers to metres or square metres
}

// gauge reads a quantity from one layer.
type gauge struct {
	quantity
	columns []column
}

var (
	// unitInName matches the end of a folded name, as in height_ft, Height (m) and FloorAreaSqFt.
	unitInName = regexp.MustCompile(`_?(?:in_)?(?:sq(?:uare)?_?)?(ft|feet|foot|sf|cm|mm|m|met(?:er|re)s?)_?2?$`)
	// inFeet matches the names of any field in feet. The last are New York's.
	inFeet = regexp.MustCompile(`(^|_|sq|ht|hgt|area)(ft|feet|foot|sf)2?(_|$)|feet$|^(height_?roof|bldgarea)$`)
)

// in finds the quantity among a layer's fields: in the one that is named, or else by its usual names.
func (q quantity) in(fields []string, named string) gauge {
	g := gauge{quantity: q}
	add := func(name string) { g.columns = append(g.columns, column{name, q.scaleOf(name)}) }
	if named != "" {
		add(foldName(named))
		return g
	}
	for _, usual := range q.names {
		for _, field := range fields {
			if isSpelt(field, usual) || q.power > 0 && isSpelt(unitInName.ReplaceAllString(field, ""), usual) {
				add(field)
			}
		}
		if slices.Contains(fields, otherTags) {
			add(usual)
		}
	}
	return g
}

func isSpelt(field, name string) bool {
	return strings.ReplaceAll(field, "_", "") == strings.ReplaceAll(name, "_", "")
}

func (q quantity) scaleOf(field string) float64 {
	const centimetre, millimetre = 0.01, 0.001
	unitM := 1.0
	switch {
	case inFeet.MatchString(field):
		unitM = table.FootM
	case strings.HasSuffix(field, "_cm"):
		unitM = centimetre
	case strings.HasSuffix(field, "_mm"):
		unitM = millimetre
	}
	scale := 1.0
	for range q.power {
		scale *= unitM
	}
	return scale
}

// of returns the quantity in metres, or else any text that could not be read.
// A number under zero stands for unknown, and so does zero where the quantity cannot be that.
func (g gauge) of(tags Tags) (value float64, isStated bool, unread string) {
	for _, c := range g.columns {
		text := tags.text(c.name)
		if text == "" {
			continue
		}
		value, isBare, isNumber := g.parse(norm.NFKC.String(text))
		isBlank := slices.Contains(g.blanks, value)
		if isBare {
			value *= c.scale
		}
		if isNumber && !isBlank && value >= g.least && value <= g.most {
			return value, true, ""
		}
		if !isNumber || value > 0 {
			unread = text
		}
	}
	return 0, false, unread
}

var areaUnit = regexp.MustCompile(`\s*(m2|sq\.? ?m|ft2|sq\.? ?ft\.?|sf)$`)

func (q quantity) parse(text string) (value float64, isBare, isNumber bool) {
	if q.power == 2 {
		text = strings.ToLower(text)
		unit := areaUnit.FindString(text)
		value, isNumber = table.ParseNumber(strings.TrimSuffix(text, unit))
		if strings.Contains(unit, "f") {
			value *= table.FootM * table.FootM
		}
		return value, unit == "", isNumber
	}
	if q.isCount {
		value, isNumber = table.ParseNumber(text)
		return value, true, isNumber
	}
	value, isBare = table.ParseLength(text)
	return value, isBare, isBare || q.power == 1 && value > 0
}

// gauges reads all the quantities of one layer's buildings.
type gauges struct {
	storeys, height, floorArea, dwellings, units     gauge
	baseStoreys, baseHeight, roofStoreys, roofHeight gauge
}

func newGauges(layer Tags, named Fields) *gauges {
	fields := layer.names
	g := &gauges{
		storeys: storeys.in(fields, named.Storeys), height: height.in(fields, named.Height),
		floorArea: floorArea.in(fields, named.FloorArea), dwellings: dwellings.in(fields, named.Dwellings),
		baseStoreys: baseStoreys.in(fields, ""), baseHeight: baseHeight.in(fields, ""),
		roofStoreys: roofStoreys.in(fields, ""), roofHeight: roofHeight.in(fields, ""),
	}
	if named.Dwellings == "" {
		g.units = units.in(fields, "")
	}
	return g
}

// measure returns a quantity that a building states, or 0.
func (s *surveyor) measure(f *Feature, g gauge) float64 {
	value, _ := s.stated(f, g)
	return value
}

func (s *surveyor) stated(f *Feature, g gauge) (float64, bool) {
	value, isStated, unread := g.of(f.Tags)
	if unread != "" {
		s.report(kindUnreadValue, buildingsLayer, f, "Ignored a %s of %s, which is a placeholder, or no number from %g to %.0f.",
			g.what, fault.Quote(unread), g.least, g.most)
	}
	return value, isStated
}
