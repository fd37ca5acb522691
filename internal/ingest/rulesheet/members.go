package rulesheet

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// unit is one in which a member's numbers may be written.
type unit struct {
	name      string
	scale     float64  // to the member's own
	spellings []string // folded
}

const (
	hectareM2 = 10_000
	footM2    = table.FootM * table.FootM
	acreM2    = 43_560 * footM2
)

// The first of each list is the member's own unit.
var (
	lengths = []unit{
		{"metres", 1, strings.Fields("m metre metres meter meters")}, {"feet", table.FootM, strings.Fields("ft feet foot")},
		{"kilometres", 1000, []string{"km"}}, {"miles", 5280 * table.FootM, strings.Fields("mi mile miles")},
	}
	areas = []unit{
		{"square metres", 1, strings.Fields("m2 sqm squaremetres squaremeters")},
		{"square feet", footM2, strings.Fields("ft2 sqft sf sqfeet squarefeet")},
		{"acres", acreM2, strings.Fields("ac acre acres")}, {"hectares", hectareM2, strings.Fields("ha hectare hectares")},
	}
	densities = []unit{
		{"dwellings a hectare", 1, append(per("ha", "hectare"), "dph")},
		{"dwellings an acre", hectareM2 / acreM2, append(per("ac", "acre"), "dua", "dpa", "upa")},
	}
	percent = unit{"percentages", 0.01, strings.Fields("pct percent percentage")}
	shares  = []unit{{"shares of 1", 1, strings.Fields("share ratio fraction")}, percent}
	storeys = []unit{{"storeys", 1, strings.Fields("storeys storey stories story floors")}}
	plain   = []unit{{scale: 1}}
)

func per(lands ...string) (spellings []string) {
	for _, land := range lands {
		for _, homes := range []string{"", "du", "dus", "dwellings", "units", "homes"} {
			spellings = append(spellings, homes+"per"+land, homes+land)
		}
	}
	return spellings
}

// member is one of a rule's, with the folded names that a column of it may have before any unit.
type member struct {
	name  string
	stems string
	units []unit // nil if it is no number
	// needsUnit is set where a bare stem could as well be in feet or acres.
	needsUnit bool
}

// members are tried in order, so that "dwellings" is a quota and "dwellings per acre" a density.
var members = []member{
	{name: "name", stems: "name rule rulename"},
	{name: "overlay", stems: "overlay"},
	{name: "near", stems: "near"},
	{name: "within", stems: "within"},
	{name: "exclude", stems: "exclude excluded"},
	{name: "overrides", stems: "overrides override"},
	{name: "uses", stems: "uses alloweduses permitteduses"},
	{"buffer_m", "buffer", lengths, true},
	{"max_far", "maxfar far maxfloorarearatio floorarearatio maxplotratio plotratio", plain, false},
	{"max_height_m", "maxheight height maxbuildingheight heightlimit", lengths, true},
	{"max_storeys", "maxstoreys storeys maxstories stories maxfloors floors maxheight height", storeys, false},
	{"max_coverage", "maxcoverage coverage maxlotcoverage lotcoverage maxsitecoverage sitecoverage", shares, false},
	{"setback_m", "setback minsetback", lengths, true},
	{"min_lot_m2", "minlot minlotarea minlotsize", areas, true},
	{"priority", "priority", plain, false},
	{"dwellings", "dwellings quota", plain, false},
	{"max_dph", "maxdph", densities, false},
	{"max_dph", "maxdensity", densities, true},
	{"dph", "dph", densities, false},
	{"dph", "density", densities, true},
}

var folding = strings.NewReplacer("%", "pct", "/", "per", "maximum", "max", "minimum", "min")

// fold reduces a name or a unit to its letters and digits: "Maximum height (ft)" becomes "maxheightft".
func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, folding.Replace(strings.ToLower(norm.NFKC.String(text))))
}

// heading is what a column's name says.
type heading struct {
	member *member
	unit   *unit // nil if it states none
}

// headings has every folded name that a member's column may have.
var headings = func() map[string]heading {
	all := map[string]heading{}
	add := func(name string, h heading) {
		if _, isTaken := all[name]; !isTaken {
			all[name] = h
		}
	}
	for i := range members {
		m := &members[i]
		for stem := range strings.FieldsSeq(m.stems) {
			add(stem, heading{member: m})
			for k := range m.units {
				for _, spelling := range m.units[k].spellings {
					add(stem+spelling, heading{m, &m.units[k]})
					add(stem+"in"+spelling, heading{m, &m.units[k]})
					// A density's unit names it well enough, as in max_du_per_acre.
					if strings.HasSuffix(stem, "density") && len(spelling) > len("perha") && !strings.HasPrefix(spelling, "per") {
						add(strings.TrimSuffix(stem, "density")+spelling, heading{m, &m.units[k]})
					}
				}
			}
		}
	}
	return all
}()

// unitNamed returns nil if the member has no such unit.
func (m *member) unitNamed(text string) *unit {
	folded := fold(strings.NewReplacer("'", "ft", "’", "ft", "′", "ft").Replace(text))
	i := slices.IndexFunc(m.units, func(u unit) bool { return slices.Contains(u.spellings, folded) })
	if i < 0 {
		return nil
	}
	return &m.units[i]
}

// misspelt returns the member that a name is a slip of the hand from, if any.
func misspelt(name string) (meant string) {
	// These are a judgement: short words are often a letter apart, as "year" and "near" are.
	const shortest, longForTwoSlips = 5, 8
	folded := fold(name)
	if len(folded) < shortest {
		return ""
	}
	fewest := 2
	if len(folded) >= longForTwoSlips {
		fewest++
	}
	for known, h := range headings {
		isOpposite := strings.HasPrefix(folded, "min") && strings.HasPrefix(known, "max") ||
			strings.HasPrefix(folded, "max") && strings.HasPrefix(known, "min")
		if isOpposite || max(len(known)-len(folded), len(folded)-len(known)) > fewest {
			continue
		}
		if slips := fault.EditDistance(folded, known); slips < fewest || slips == fewest && h.member.name < meant {
			fewest = slips
			meant = h.member.name
		}
	}
	return meant
}
