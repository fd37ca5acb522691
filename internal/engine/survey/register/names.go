package register

import (
	"regexp"
	"slices"
	"strings"
)

// The columns that a register may have.
const (
	ref       = "ref"
	name      = "name"
	status    = "status"
	dwellings = "dwellings"
	jobs      = "jobs"
	landUse   = "use"
	startYear = "start_year"
	perYear   = "per_year"
	hectares  = "hectares"
)

// These are only ever found by their names, and help to read the others.
const (
	leastDwellings = "least"
	mostDwellings  = "most"
	permission     = "permission"
	endDate        = "end_date"
)

// Columns lists those whose field the user may name.
func Columns() []string {
	return []string{ref, name, status, dwellings, jobs, landUse, startYear, perYear, hectares}
}

// FieldOption returns the option that names a column's field.
func FieldOption(column string) string { return Layer + "_" + column + "_field" }

// naming is how a column is known. Every name is folded.
type naming struct {
	column       string
	usual        []string       // in order of preference
	like, unlike *regexp.Regexp // for any other name, or nil
	isNumber     bool
}

func like(pattern string) *regexp.Regexp { return regexp.MustCompile(pattern) }

// namings are in the order in which they take fields, so that "homes per year" is not taken for the homes.
var namings = []naming{
	{column: ref, usual: strings.Fields(`ref siteref sitereference reference siterefno sitereferencenumber refno referencenumber
		shlaaref shlaareference helaaref helaareference shelaaref shelaareference lparefno lparef ldpref blrref siteid sitecode siteno
		sitenumber shlaaid helaaid allocationref policyref code id`),
		like: like(`ref(erence)?(no|number)?$`), unlike: like(`grid|previous|os`)},
	{column: name, usual: strings.Fields(`sitename sitenameaddress sitenameandaddress name
		siteaddress address sitelocation location site title`),
		like: like(`^site.*(name|address)|^address`)},
	{column: status, usual: strings.Fields(`planningstatus planningpermissionstatus status sitestatus permissionstatus developmentstatus
		currentstatus planstatus ppstatus planningstage stage planningpermission outcome conclusion`),
		like: like(`status|outcome|conclusion`), unlike: like(`owner|land|flood|belt|date`)},
	{column: permission, usual: strings.Fields(`permissiontype planningpermissiontype`)},
	{column: endDate, usual: strings.Fields(`enddate`)},
	{column: landUse, usual: strings.Fields(`proposeduse proposedlanduse use landuse useclass allocateduse`)},
	{column: perYear, isNumber: true, usual: strings.Fields(`peryear homesperyear dwellingsperyear unitsperyear dwellingsperannum dpa buildrate
		buildoutrate deliveryrate annualrate annualcompletions`), like: like(`peryear|perannum|build(out)?rate|deliveryrate`)},
	{column: startYear, usual: strings.Fields(`startyear firstyear yearstart firstcompletions firstcompletion firstcompletionyear
		deliverystart commencementyear expectedstart start`), like: like(`(start|first).*year|year.*(start|first)`)},
	{column: leastDwellings, isNumber: true, usual: strings.Fields(`minnetdwellings minimumnetdwellings netdwellingsrangefrom mindwellings
		minimumdwellings dwellingsmin mincapacity minimumcapacity capacitymin minyield minunits`)},
	{column: mostDwellings, isNumber: true, usual: strings.Fields(`maxnetdwellings maximumnetdwellings netdwellingsrangeto maxdwellings
		maximumdwellings dwellingsmax maxcapacity maximumcapacity capacitymax maxyield maxunits`)},
	{column: hectares, isNumber: true, usual: strings.Fields(`hectares ha areaha siteareaha grossareaha grosssiteareaha sizeha sitesizeha
		grossha areahectares siteareahectares aream2 areasqm siteaream2 siteareasqm acres sitearea grossarea grosssitearea sitesize area size`),
		like: like(`hectare|(area|size|net|gross).*(ha|acres)$`), unlike: like(`per|density`)},
	{column: jobs, isNumber: true, usual: strings.Fields(`jobs netjobs newjobs totaljobs fte employees`), like: like(`jobs`)},
	// What is still to come goes before a site's total, which includes the homes that are built.
	{column: dwellings, isNumber: true, usual: strings.Fields(`unitsremaining remainingunits dwellingsremaining remainingdwellings
		remainingcapacity outstandingdwellings netoutstanding netdwellings nethomes netunits netcapacity netyield netgain dwellings homes
		units capacity yield sitecapacity totalunitscapacity totalunits totaldwellings housingcapacity dwgs`),
		like:   like(`dwelling|homes|units|capacity|yield`),
		unlike: like(`perh|per$|density|dph|afford|complet|built|year|yr|type|existing|lost|loss|demoli|construction|\d`)},
}

var (
	notLetters = regexp.MustCompile(`[^\pL\d]+`)
	bracketed  = regexp.MustCompile(`\s*[(\[].*[)\]]\s*$`)
	// A Shapefile cuts a name to ten bytes. Where two then clash, the second ends with a number.
	cutAndNumbered = regexp.MustCompile(`^.{8}_\d$`)
)

const shapefileNameBytes = 10

func fold(text string) string {
	return notLetters.ReplaceAllString(strings.ReplaceAll(strings.ToLower(text), "²", "2"), "")
}

const unranked = -1

// rank says how well a field's name fits, from 0 for the best. A usual name goes before one that was cut, and that before a likeness.
func (n *naming) rank(field string) int {
	folded := fold(field)
	if at := slices.Index(n.usual, folded); at >= 0 {
		return at
	}
	if at := slices.Index(n.usual, fold(bracketed.ReplaceAllString(field, ""))); at >= 0 {
		return len(n.usual) + at
	}
	// One that was cut after a space has lost that too.
	mayBeCut := folded != "" && (len(field) == shapefileNameBytes || len(field) == shapefileNameBytes-1)
	isCut := func(usual string) bool {
		return mayBeCut && strings.HasPrefix(usual, folded)
	}
	if at := slices.IndexFunc(n.usual, isCut); at >= 0 && !cutAndNumbered.MatchString(field) {
		return 2*len(n.usual) + at
	}
	if n.like != nil && n.like.MatchString(folded) && (n.unlike == nil || !n.unlike.MatchString(folded)) {
		return 3 * len(n.usual)
	}
	return unranked
}

// isOnlyLike reports whether a field has none of the usual names, even in part.
func (n *naming) isOnlyLike(field string) bool { return n.rank(field) == 3*len(n.usual) }

// isExactly reports whether a field has one of the usual names, whole.
func (n *naming) isExactly(field string) bool { return slices.Contains(n.usual, fold(field)) }

// IsHeading reports whether text could head a column of a register, which tells a table's header from its titles.
func IsHeading(text string) bool {
	const longest = 80
	return len(text) <= longest && slices.ContainsFunc(namings, func(n naming) bool { return n.rank(text) != unranked })
}
