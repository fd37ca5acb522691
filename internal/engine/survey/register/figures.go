package register

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// These are judgements: a new town is smaller, so a larger figure is a code or is in another unit.
const (
	mostCount  = 100_000 // of homes or jobs
	mostAreaM2 = 5000 * hectareM2
)

const hectareM2 = 10_000

// reading says how a figure was read.
type reading int

const (
	unread reading = iota
	plainly
	loosely // from words, a range, or a mark that could mean two things
)

// kind decides a mark before three digits. Nobody counts homes to three decimals, and no site has thousands of hectares.
type kind int

const (
	asCount kind = iota
	asMeasure
)

const digits = `(\d(?:[\d.,' ]*\d)?|\.\d+)`

var (
	threeDecimals = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	withUnit      = regexp.MustCompile(`^(.*\d) ?(?:net )?(?:ha|hectares?|dwellings?|dwgs|homes?|units?|flats|houses|jobs|dpa|pa|net)\.?$`)
	roughly       = regexp.MustCompile(`^(?:c\.?|ca\.?|circa|approx\.?|approximately|about|around|up to|at least|min\.?|max\.?|~|<|>)? ?` +
		digits + ` ?\+?$`)
	span = regexp.MustCompile(`^` + digits + ` ?(?:-|–|—|to) ?` + digits + `$`)
)

// parseFigure reads a number as people type it. Of a range it takes the lower end.
func parseFigure(text string, as kind) (figure float64, how reading) {
	text = withUnit.ReplaceAllString(strings.ToLower(width.Fold.String(text)), "$1")
	if threeDecimals.MatchString(text) {
		if as == asCount && strings.Contains(text, ".") {
			figure, _ = table.ParseNumber(strings.Replace(text, ".", "", 1))
			return figure, loosely
		}
		if as == asMeasure && strings.Contains(text, ",") {
			figure, _ = table.ParseNumber(strings.Replace(text, ",", ".", 1))
			return figure, loosely
		}
	}
	if figure, ok := table.ParseNumber(text); ok {
		return figure, plainly
	}
	if ends := span.FindStringSubmatch(text); ends != nil {
		low, isLow := table.ParseNumber(ends[1])
		high, isHigh := table.ParseNumber(ends[2])
		if isLow && isHigh && low <= high {
			return low, loosely
		}
	}
	if about := roughly.FindStringSubmatch(text); about != nil {
		if figure, ok := table.ParseNumber(about[1]); ok {
			return figure, loosely
		}
	}
	return 0, unread
}

// figure returns a field's number, or nil if it has none within the bounds.
func (e *entry) figure(field int, noun string, as kind, least, most float64) *float64 {
	text := e.cell(field)
	if text == "" {
		return nil
	}
	figure, how := parseFigure(text, as)
	switch {
	case how == unread:
		e.note("Its %s, %s, is not a number, and was not used.", noun, fault.Quote(text))
		return nil
	case !(figure >= least && figure <= most):
		e.note("Its %s, %s, is not between %.0f and %.0f, and was not used.", noun, fault.Quote(text), least, most)
		return nil
	case how == loosely:
		e.note("Its %s, %s, was read as %s.", noun, fault.Quote(text), plain(figure))
	}
	return &figure
}

func plain(figure float64) string { return strconv.FormatFloat(figure, 'f', -1, 64) }

// readDwellings takes the minimum of a range, as a supply of land should not be overstated.
func (e *entry) readDwellings() {
	for _, field := range e.columns.homeFields() {
		if e.Dwellings = e.figure(field, "number of homes", asCount, -mostCount, mostCount); e.Dwellings == nil {
			continue
		}
		most, _ := parseFigure(e.text(mostDwellings), asCount)
		if field != e.columns.field(dwellings) && most > max(*e.Dwellings, 0) {
			e.note("It gives %s to %s homes, and the lower figure was taken.", plain(*e.Dwellings), plain(most))
		}
		if *e.Dwellings < 0 {
			e.note("It states a net loss of homes, which counts only as far as the plan demolishes homes there.")
		}
		return
	}
}

func (e *entry) readJobs() {
	e.Jobs = e.figure(e.columns.field(jobs), "number of jobs", asCount, -mostCount, mostCount)
}

// fullYear also finds the first year of "2027/28", and that of a date.
var fullYear = regexp.MustCompile(`(?:^|\D)((?:19|20|21)\d\d)(?:\D|$)`)

func (e *entry) readYears() {
	if rate := e.figure(e.columns.field(perYear), "number of homes a year", asCount, 0, mostCount); rate != nil {
		e.PerYear = *rate
	}
	text := e.text(startYear)
	if text == "" || text == "0" { // a Shapefile's way to have no number
		return
	}
	// A spreadsheet holds a date as the days since 1899 ended. These are the years 2000 to 2100.
	const firstDay, lastDay, firstYear, yearDays = 36526, 73051, 2000, 365.25
	day, _ := table.ParseNumber(text)
	switch year := fullYear.FindStringSubmatch(text); {
	case day >= firstDay && day <= lastDay:
		e.StartYear = firstYear + int(math.Floor(day-firstDay)/yearDays)
		e.note("Its start year, %s, was read as a spreadsheet's date in %d.", fault.Quote(text), e.StartYear)
	case year != nil:
		e.StartYear, _ = strconv.Atoi(year[1])
	case day >= 1900 && day < 2200: // with a mark between its thousands
		e.StartYear = int(day)
	default:
		e.note("Its start year, %s, is not a year, and was not used.", fault.Quote(text))
	}
}

type areaUnit struct {
	name string
	m2   float64
}

var (
	inHectares     = areaUnit{"hectares", hectareM2}
	inAcres        = areaUnit{"acres", 4046.8564224}
	inSquareMetres = areaUnit{"square metres", 1}
)

// findAreaUnit goes by the field's name. If that has no unit, it goes by the middle value.
func (c *columns) findAreaUnit() areaUnit {
	const mostUsualHectares = 100 // no register's middle site is larger, and few are smaller in square metres
	field := c.field(hectares)
	if field == noField {
		return inHectares
	}
	switch folded := fold(c.nameOf(field)); {
	case strings.Contains(folded, "acre"):
		return inAcres
	case strings.HasSuffix(folded, "m2") || strings.HasSuffix(folded, "sqm") || strings.Contains(folded, "metre"):
		return inSquareMetres
	case strings.HasSuffix(folded, "ha") || strings.Contains(folded, "hectare"):
		return inHectares
	}
	var areas []float64
	for row := range c.attributes.Rows {
		if area, ok := table.ParseNumber(c.cell(row, field)); ok {
			areas = append(areas, area)
		}
	}
	slices.Sort(areas)
	if len(areas) > 0 && areas[len(areas)/2] > mostUsualHectares {
		return inSquareMetres
	}
	return inHectares
}

func (e *entry) readArea() {
	unit, as := e.columns.area, asMeasure
	if unit == inSquareMetres {
		as = asCount
		if threeDecimals.MatchString(e.text(hectares)) && strings.Contains(e.text(hectares), ".") {
			as = asMeasure // a GIS gives square metres with decimals
		}
	}
	if area := e.figure(e.columns.field(hectares), "area in "+unit.name, as, 0, mostAreaM2/unit.m2); area != nil {
		e.AreaM2 = *area * unit.m2
	}
}
