package report

import (
	"math"
	"slices"

	"frontage/internal/engine/appraisal/indicators"
	"frontage/internal/engine/measure/transit"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
)

func (s *Subject) figures() []table {
	tables := []table{s.totals(), s.walksTable(), s.byUseTable(), s.phasesTable()}
	return slices.DeleteFunc(tables, func(t table) bool { return len(t.Rows) == 0 })
}

// compared is a table of today and the plan. It has only the plan's column if nothing is known of today.
func compared(title, note string, rows [][]cell) table {
	t := table{Title: title, Note: note, Columns: columns("", "Today", "With the plan", "Change"), Rows: rows}
	if !slices.ContainsFunc(rows, func(row []cell) bool { return row[1].Text != dash }) {
		t.Columns = columns("", "With the plan")
		for i, row := range rows {
			rows[i] = []cell{row[0], row[2]}
		}
	}
	return t
}

// amounts is a row of a compared table. before is ignored on a site without buildings.
func (s *Subject) amounts(name string, before, after float64) []cell {
	if len(s.Site.Buildings) == 0 {
		return cells(name, dash, whole(after), dash)
	}
	return cells(name, whole(before), whole(after), signed(after-before, "+"))
}

func (s *Subject) totals() table {
	before, after := indicators.CapacityToday(s.Site, s.Indicators.Rates), &s.Indicators.Capacity
	return compared("Homes and jobs", "Estimated from floor area, at the rates under Assumptions.", [][]cell{
		s.amounts("Homes", before.Dwellings, after.Dwellings), s.amounts("Residents", before.Residents, after.Residents),
		s.amounts("Jobs", before.Jobs, after.Jobs),
	})
}

// walk is the share of homes within some distance of something. Either share may be unknown.
type walk struct {
	what          string
	before, after *float64
	isMain        bool
}

func (s *Subject) walks() (walks []walk) {
	add := func(what string, isFar, isMain bool, before, after indicators.Within) {
		if isFar {
			walks = append(walks, walk{"800 m of " + what, before.M800, after.M800, isMain})
		} else {
			walks = append(walks, walk{"400 m of " + what, before.M400, after.M400, isMain})
		}
	}
	if grown := s.Indicators.Grown; grown != nil && grown.HousingNear != nil {
		for _, place := range []struct {
			kind, what    string
			isFar, isMain bool
		}{
			{site.Park, "a park", false, true}, {site.Shop, "a shop", false, true}, {site.School, "a school", true, true},
			{site.Health, "health care", true, false}, {site.Stop, "a stop", false, false}, {site.Station, "a station", true, false},
		} {
			if after := grown.HousingNear[place.kind]; after.M1200 != nil && *after.M1200 > 0 {
				add(place.what, place.isFar, place.isMain, s.Indicators.Today.HousingNear[place.kind], after)
			}
		}
		return walks
	}
	uses := s.Site.Uses()
	for u, entry := range uses {
		after, isNeed := s.Indicators.Plan.HousingNear[entry.Name]
		var before indicators.Within
		if s.Indicators.Observed != nil && observed.Shares(s.Observed)[u] > 0 {
			before = s.Indicators.Observed.HousingNear[entry.Name]
		}
		if isNeed {
			add(entry.Label+" land", entry.Role == use.RoleSchool || entry.Role == use.RoleCivic, uses.For(entry.Role) == use.Use(u),
				before, after)
		}
	}
	return walks
}

const wellServed = "Homes with moderate public transport or better (PTAL 3 to 6)"

// wellServedShare is nil without a feed, or without homes.
func wellServedShare(dwellings indicators.ByBand) *float64 {
	var served, all float64
	for _, band := range transit.Bands {
		if all += dwellings[band]; band >= "3" {
			served += dwellings[band]
		}
	}
	return use.Ratio(served, all)
}

func (s *Subject) walksTable() table {
	var rows [][]cell
	add := func(name string, before, after *float64) {
		switch {
		case after == nil:
		case before == nil:
			rows = append(rows, cells(name, dash, percent(*after), dash))
		default:
			change := math.Round(100**after) - math.Round(100**before)
			rows = append(rows, cells(name, percent(*before), percent(*after), signed(change, "+")))
		}
	}
	for _, w := range s.walks() {
		add("Homes within "+w.what, w.before, w.after)
	}
	if today := s.Indicators.Today; today != nil {
		add(wellServed, wellServedShare(today.DwellingsByPTAL), wellServedShare(s.Indicators.DwellingsByPTAL))
	} else {
		add(wellServed, nil, wellServedShare(s.Indicators.DwellingsByPTAL))
	}
	if s.growth() == nil {
		var before *float64
		if s.Indicators.Observed != nil {
			before = s.Indicators.Observed.HousingNextToIndustryOrTransport
		}
		add("Homes next to industry or transport land", before, s.Indicators.Plan.HousingNextToIndustryOrTransport)
	}
	return compared("Walks", "Measured along the streets. 400 m takes about five minutes.", rows)
}

func (s *Subject) byUseTable() table {
	var before use.Values
	for i := range s.Site.Blocks {
		if built := s.Site.Blocks[i].Built; built != nil {
			for u, m2 := range built.FloorM2 {
				before[u] += m2
			}
		}
	}
	var landM2 use.Values
	for _, lot := range s.changedLots() {
		landM2[lot.Use] += lot.AreaM2
	}
	after := s.Result.FloorM2()
	var rows [][]cell
	var land []cell
	for u, entry := range s.Site.Uses() {
		row := s.amounts(entry.Label, before[u], after[u])
		row[0].Colour, rows, land = entry.Colour, append(rows, row), append(land, cell{Text: hectares(landM2[u])})
	}
	rows, land = append(rows, s.amounts("All uses", before.Sum(), after.Sum())), append(land, cell{Text: hectares(landM2.Sum())})
	t := compared("Floor area by use, in m²", "", rows)
	t.Columns = append(t.Columns, column{"Land planned, ha", true})
	for i := range t.Rows {
		t.Rows[i] = append(t.Rows[i], land[i])
	}
	return t
}

func (s *Subject) phasesTable() (t table) {
	if s.growth() == nil {
		return t
	}
	t.Title, t.Columns = "Phases", columns("", "Homes", "Jobs", "Land, ha", "Open land, ha", "Demolished, m²")
	t.Note = "Homes and jobs are net of what is demolished."
	for i, p := range s.growth().Phases {
		t.Rows = append(t.Rows, cells(sprintf("Phase %d", i+1), signed(p.Dwellings, ""), signed(p.Jobs, ""),
			hectares(p.LandM2), hectares(p.OpenLandM2), whole(p.DemolishedM2)))
	}
	return t
}
