package rulesheet

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

var blanks = []string{"", "-", "--", "–", "—", "n/a", "na", "n.a.", "none", "null", "no limit", "unlimited"}

func isBlank(cell string) bool { return slices.Contains(blanks, strings.ToLower(cell)) }

// value reads a member's cell. It is nil if the cell is refused.
func (r *reader) value(at place, c column, cell string) any {
	switch c.member.name {
	case "name":
		return strings.Join(strings.Fields(cell), " ")
	case "overlay", "near":
		return strings.ToLower(cell)
	case "exclude", "overrides":
		return r.truth(at, cell)
	case "uses":
		return r.useNames(at, cell)
	case "within":
		if shape := jsontext.Value(cell); shape.IsValid() {
			return shape
		}
		return r.refuse(at, "must hold a polygon as GeoJSON. It is easier to send the shape as an overlay")
	}
	return r.number(at, c, cell)
}

func (r *reader) truth(at place, cell string) any {
	switch strings.ToLower(cell) {
	case "yes", "y", "true", "x", "1", "✓", "✔":
		return true
	case "no", "n", "false", "0":
		return false
	}
	return r.refuse(at, "%s is neither yes nor no", fault.Quote(cell))
}

func (r *reader) useNames(at place, cell string) any {
	var names []string
	for _, word := range listed(cell, ";|,\n") {
		i := slices.IndexFunc(r.uses, func(e use.Entry) bool { return strings.EqualFold(e.Name, word) || strings.EqualFold(e.Label, word) })
		if i < 0 {
			return r.refuse(at, "%s", fault.Unknown("use", word, r.uses.Names()))
		}
		names = append(names, r.uses[i].Name)
	}
	return names
}

// withUnit parts a cell into its number and whatever words or signs follow, such as "35 ft" or "60%".
var withUnit = regexp.MustCompile(`^(.*?\d\.?)[\s\p{Zs}]*((?:[\pL%][\pL%./\s]*[2²]?|['’′])?)$`)

func splitUnit(cell string) (number, unit string) {
	if match := withUnit.FindStringSubmatch(cell); match != nil {
		return match[1], match[2]
	}
	return cell, ""
}

// mostNumber is past every limit, and stays finite in any unit.
const mostNumber = 1e15

// number converts to the member's own unit, from the cell's or else the column's.
func (r *reader) number(at place, c column, cell string) any {
	digits, ownUnit := splitUnit(cell)
	number, ok, isGuess := r.numbers.Parse(digits)
	stated := c.unit
	if ownUnit != "" {
		stated = c.member.unitNamed(ownUnit)
	}
	isShare := c.member.name == "max_coverage"
	switch {
	case !ok || math.Abs(number) > mostNumber:
		return r.refuse(at, "%s is not a number. Write one number, or leave the cell blank for no limit", fault.Quote(cell))
	case ownUnit != "" && stated == nil:
		return r.refuse(at, "%s is not in a unit of %s", fault.Quote(cell), c.member.name)
	case isShare && stated == nil && number > 1:
		return r.refuse(at, "a coverage is at most 1, so %s needs a unit: write %s%%, or name the column max_coverage_pct", digits, digits)
	case isShare && stated != nil && number*stated.scale > 1:
		return r.refuse(at, "%s is more than all of the land", fault.Quote(cell))
	case isShare && ownUnit == "" && stated != nil && stated.name == percent.name && number > 0 && number < 1:
		return r.refuse(at, "%s is under 1%%, and was probably meant as a share: write %.4g, or %s%% if it is right", digits, 100*number, digits)
	case isGuess:
		r.warn("In %s, %s was read as %g. If that is wrong, write it with nothing between the thousands.", at, fault.Quote(digits), number)
	}
	own := &c.member.units[0]
	switch {
	case stated == nil && c.member.needsUnit:
		r.warn("The column %s states no unit, so it was read in %s, as %s.", fault.Quote(c.title), own.name, c.member.name)
	case stated != nil && stated != own:
		r.warn("In the column %s, %s were converted to %s, as %s.", fault.Quote(c.title), stated.name, own.name, c.member.name)
	}
	return withoutNoise(number * cmp.Or(stated, own).scale)
}

// withoutNoise makes 35 feet 10.668 m, and not 10.668000000000001.
func withoutNoise(number float64) float64 {
	const digits = 12
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', digits, 64), 64) // it parses what was just written
	return rounded
}
