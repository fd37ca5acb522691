package census

import (
	"regexp"
	"slices"
	"strings"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// Columns are the figures that a census may give.
func Columns() []string { return []string{"dwellings", "households", "residents", "jobs"} }

// FieldOption returns the option that names a column's field.
func FieldOption(column string) string { return Layer + "_" + column + "_field" }

// usualNames are folded, and in order of preference.
var usualNames = map[string][]string{
	"dwellings": strings.Fields("dwellings dwelling homes housingunits dwellingunits housing hu units " +
		"wohnungen logements viviendas alojamentos abitazioni woningen"),
	"households": strings.Fields("households household hh hhs hhlds hholds haushalte menages ménages hogares famiglie huishoudens"),
	"residents": strings.Fields("residents usualresidents population pop persons people inhabitants " +
		"einwohner habitants poblacion población habitantes individuos residentes popolazione inwoners"),
	"jobs": strings.Fields("jobs employment employees emp workplacepopulation c000 arbeitsplätze beschäftigte emplois empleos banen"),
}

var (
	notLetters = regexp.MustCompile(`[^\pL\d]+`)
	// decorations are what files put around a name: "total", "number of" or a year.
	decorations = regexp.MustCompile(`^(?:total|tot|all|numberof|number|num|nb|n|aantal|anzahl)?(.+?)(?:total|tot|count)?(?:\d\d|\d{4})?$`)
)

// matches reports whether a field's name is a usual one, however it is decorated.
func matches(field, usual string) bool {
	folded := notLetters.ReplaceAllString(strings.ToLower(field), "")
	parts := decorations.FindStringSubmatch(folded)
	return folded == usual || parts != nil && parts[1] == usual
}

// columns is the field of each of Columns that the census has.
type columns map[string]int

func findColumns(in Input, notes *Notes) (columns, error) {
	names := in.Attributes.Names()
	found := columns{}
	for _, column := range Columns() {
		if named := in.Fields[column]; named != "" {
			field := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, named) })
			if field < 0 {
				return nil, fault.At("/"+FieldOption(column), "%s", fault.Unknown("field", named, names))
			}
			found[column] = field
			continue
		}
		fields := fieldsLike(names, column, in.Fields)
		if len(fields) > 0 {
			found[column] = fields[0]
		}
		if len(fields) > 1 || len(fields) == 1 && !matches(names[fields[0]], column) {
			notes.add("The %s were taken from the field %s. %s names another.", column, fault.Quote(names[fields[0]]), FieldOption(column))
		}
	}
	if len(found) == 0 {
		return nil, fault.At("/census", "has no field of dwellings, households, residents or jobs. Name one with %s or the like. It has %s",
			FieldOption("dwellings"), someOf(names))
	}
	return found, nil
}

// fieldsLike returns the fields that could be a column, the likeliest first: of two years, the later.
// It passes over those that the user named for other columns.
func fieldsLike(names []string, column string, named map[string]string) (fields []int) {
	isTaken := func(name string) bool {
		return slices.ContainsFunc(Columns(), func(other string) bool { return strings.EqualFold(named[other], name) })
	}
	for _, usual := range usualNames[column] {
		var alike []int
		for field, name := range names {
			if matches(name, usual) && !isTaken(name) {
				alike = append(alike, field)
			}
		}
		slices.SortStableFunc(alike, func(a, b int) int { return strings.Compare(names[b], names[a]) })
		fields = append(fields, alike...)
	}
	return fields
}

func someOf(names []string) string {
	const most = 30
	if len(names) == 0 {
		return "no attributes at all"
	}
	var quoted []string
	for _, name := range names[:min(len(names), most)] {
		quoted = append(quoted, fault.Quote(name))
	}
	if len(names) > most {
		quoted = append(quoted, "and more")
	}
	return strings.Join(quoted, ", ")
}

// read gives each area its figures. Households serve where an area has no dwellings.
func (c columns) read(attributes *table.Table, areas []site.CensusArea, notes *Notes) error {
	areasM2 := make([]float64, len(areas))
	for i := range areas {
		areasM2[i] = overlay.Area(areas[i].Polygons)
	}
	counts := map[string][]*float64{}
	var empty []string
	for _, column := range Columns() {
		counts[column] = make([]*float64, len(areas))
		field, ok := c[column]
		if !ok {
			continue
		}
		name := fault.Quote(attributes.Fields[field].Name)
		for i := range areas {
			counts[column][i] = countIn(attributes.Value(int(areas[i].Source), field))
		}
		if !slices.ContainsFunc(counts[column], func(count *float64) bool { return count != nil }) {
			empty = append(empty, name)
		} else if regroup(counts[column], areasM2) {
			notes.add("In the field %s, a mark before three digits was taken to group thousands, so that 1.234 is 1234.", name)
		}
	}
	if len(empty) == len(c) {
		return fault.At("/census", "has no count for any area on the site: every value of %s is empty, negative or not a number",
			strings.Join(empty, " and "))
	}
	for _, name := range empty {
		notes.add("The field %s has no count for any area on the site, and was not used.", name)
	}
	for i := range areas {
		areas[i].Figures = site.Figures{Dwellings: counts["dwellings"][i], Residents: counts["residents"][i], Jobs: counts["jobs"][i]}
		if areas[i].Figures.Dwellings == nil {
			areas[i].Figures.Dwellings = counts["households"][i]
		}
	}
	return nil
}
