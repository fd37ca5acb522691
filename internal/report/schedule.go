package report

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/method"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/use"
)

// The most rows of each table. The layers have them all.
const (
	mostChosen     = 200
	mostPassedOver = 12
	mostLots       = 15
)

// scheduled is a lot that the report lists. They are numbered from the largest.
type scheduled struct {
	*plan.Lot
	number, lotID int
	at            plane.Point
	box           plane.Box
	place, reason string
	opportunity   *plan.Opportunity // nil without growth
}

// listedLots returns those that growth changes, or else the lots with the most floor area.
func (s *Subject) listedLots() (listed []scheduled) {
	for i := range s.Result.Lots {
		if lot := &s.Result.Lots[i]; lot.IsNew() && len(lot.Polygons) > 0 {
			listed = append(listed, scheduled{Lot: lot, lotID: i + 1})
		}
	}
	slices.SortStableFunc(listed, func(a, b scheduled) int {
		return cmp.Or(cmp.Compare(b.FloorAreaM2, a.FloorAreaM2), cmp.Compare(b.AreaM2, a.AreaM2))
	})
	listed = s.kind.pick(listed)
	for i := range listed {
		lot := &listed[i]
		lot.number = i + 1
		lot.at = middleOf(lot.Polygons)
		lot.box = plane.BoundsOf(lot.Polygons)
		if lot.place == "" {
			lot.place = s.placeOf(lot.Block, lot.at)
		}
	}
	return listed
}

func (s *Subject) pickChosen(changed []scheduled) []scheduled {
	byLot := map[int]*plan.Opportunity{}
	for _, o := range s.opportunities((*plan.Opportunity).IsChosen) {
		byLot[int(o.Lot)+1] = o
	}
	for i := range changed {
		lot := &changed[i]
		lot.opportunity = cmp.Or(byLot[lot.lotID], &plan.Opportunity{})
		lot.reason = lot.opportunity.Reason
		if isOwn(lot.opportunity) || lot.opportunity.Name != "" {
			lot.place = s.nameOf(lot.opportunity)
		}
	}
	return changed
}

func (s *Subject) pickLargest(changed []scheduled) []scheduled {
	// A block's explanation is about its main use.
	listed := slices.DeleteFunc(changed, func(lot scheduled) bool { return lot.Use != s.Result.Blocks[lot.Block].Use })
	listed = listed[:min(len(listed), mostLots)]
	for i := range listed {
		listed[i].reason = method.Explain(explain.Block{Site: s.Site, Policy: s.Policy, Result: s.Result, Index: int(listed[i].Block)}).Headline
	}
	return listed
}

func middleOf(polygons []plane.Polygon) plane.Point {
	return slices.MaxFunc(polygons, func(a, b plane.Polygon) int { return cmp.Compare(a.Area(), b.Area()) }).Centroid()
}

// placeOf names some land after the nearest named street, or else after its block.
func (s *Subject) placeOf(block int32, at plane.Point) string {
	const reachM = 400 // nobody would name a place after a street more than a short walk away
	segments := s.Site.Network.Segments
	if s.streets == nil {
		boxes := make([]plane.Box, len(segments))
		for i := range segments {
			boxes[i] = segments[i].Line.Bounds()
		}
		s.streets = plane.NewIndex(boxes)
	}
	nearest, _ := s.streets.Nearest(at, reachM, func(segment int32) float64 {
		if s.Site.StreetName(segment) == "" {
			return math.Inf(1)
		}
		return segments[segment].Line.Distance(at)
	})
	if nearest < 0 {
		return "Block " + strconv.Itoa(int(block)+1)
	}
	return s.Site.StreetName(nearest)
}

// holds returns a lot's homes and jobs, before any that are demolished are taken off.
func (s *Subject) holds(lot *plan.Lot) (homes, jobs float64) {
	rates := &s.Indicators.Rates
	if s.Site.Uses()[lot.Use].Role == use.RoleHousing {
		homes = lot.FloorAreaM2 / rates.DwellingM2
	}
	if jobM2 := rates.JobM2[lot.Use]; jobM2 > 0 {
		jobs = lot.FloorAreaM2 / jobM2
	}
	return homes, jobs
}

func (s *Subject) describe(lot scheduled) string {
	parts := []string{s.Site.Uses()[lot.Use].Label, hectares(lot.AreaM2) + " ha"}
	homes, jobs := s.holds(lot.Lot)
	if o := lot.opportunity; o != nil && isOwn(o) {
		// Its stated figures count, whatever its buildings hold.
		scheme := s.Result.SchemeOf(o)
		homes = scheme.Dwellings
		jobs = scheme.Jobs
	}
	if homes >= 1 {
		parts = append(parts, count(homes, "home"))
	} else if jobs >= 1 {
		parts = append(parts, count(jobs, "job"))
	}
	if lot.Storeys > 0 {
		parts = append(parts, count(float64(lot.Storeys), "storey"))
	}
	return strings.Join(parts, " · ")
}

func (s *Subject) lotsTable(listed []scheduled) table {
	t := table{
		Columns: slices.Concat([]column{{"No.", true}, {Name: "Where"}, {"Lot", true}},
			columns("Use", "Hectares", "Homes", "Jobs", "Storeys")),
	}
	for _, lot := range listed {
		homes, jobs := s.holds(lot.Lot)
		entry := &s.Site.Uses()[lot.Use]
		row := cells(whole(float64(lot.number)), lot.place, strconv.Itoa(lot.lotID))
		row = append(row, cell{Text: entry.Label, Colour: entry.Colour})
		row = append(row, cells(hectares(lot.AreaM2), orDash(homes), orDash(jobs), orDash(float64(lot.Storeys)))...)
		t.Rows = append(t.Rows, row)
		t.Reasons = append(t.Reasons, lot.reason)
	}
	return t
}

func (s *Subject) scheduleAfresh(listed []scheduled) []table {
	t := s.lotsTable(listed)
	t.Title = "The largest lots"
	t.Note = sprintf("These have the most floor area of the plan's %d lots.", len(s.Result.Lots))
	return []table{t}
}

func (s *Subject) scheduleGrowth(listed []scheduled) []table {
	own := s.ownSites(listed)
	chosen := s.chosenSuggestions(listed)
	others := s.passedOver()
	if len(own.Rows) > 0 {
		chosen.Title = "Suggested sites chosen"
		others.Title = "Suggested sites passed over"
	}
	return slices.DeleteFunc([]table{own, chosen, others}, func(t table) bool { return len(t.Rows) == 0 })
}

func (s *Subject) chosenSuggestions(listed []scheduled) table {
	chosen := slices.DeleteFunc(slices.Clone(listed), func(lot scheduled) bool { return isOwn(lot.opportunity) })
	shown := chosen[:min(len(chosen), mostChosen)]
	t := s.lotsTable(shown)
	t.Title = "Sites chosen"
	t.Columns = append(t.Columns, column{"Phase", true})
	var sites []*plan.Opportunity
	for i, lot := range shown {
		t.Rows[i] = append(t.Rows[i], cell{Text: whole(float64(lot.Phase))})
		sites = append(sites, lot.opportunity)
	}
	t.Note = "From the largest down. Homes and jobs are those that would be built, before any that are demolished are taken off."
	if len(chosen) > len(shown) {
		t.Note += sprintf(" These are %d of the %d; the plan's layer of opportunities has them all.", len(shown), len(chosen))
	}
	return withGrades(t, sites)
}

// withGrades adds a column for the grade of each row's suggestion. A run from before format 3 has none.
func withGrades(t table, sites []*plan.Opportunity) table {
	if len(sites) == 0 || sites[0].Confidence == "" {
		return t
	}
	t.Columns = append(t.Columns, column{"Grade", true})
	for i, o := range sites {
		t.Rows[i] = append(t.Rows[i], cell{Text: spaced(o.Confidence)})
	}
	return t
}

func (s *Subject) changedLots() (lots []*plan.Lot) {
	for i := range s.Result.Lots {
		if s.Result.Lots[i].IsNew() {
			lots = append(lots, &s.Result.Lots[i])
		}
	}
	return lots
}

func (s *Subject) passedOver() table {
	others := s.opportunities(func(o *plan.Opportunity) bool { return !o.IsChosen() && !isOwn(o) })
	slices.SortStableFunc(others, func(a, b *plan.Opportunity) int { return cmp.Compare(b.CapacityDwellings, a.CapacityDwellings) })
	t := table{
		Title: "Sites passed over", Columns: columns("Where", "Hectares", "Room for homes"),
		Note: sprintf("Those with the most room, of the %d that were considered and not chosen.", len(others)),
	}
	shown := others[:min(len(others), mostPassedOver)]
	for _, o := range shown {
		t.Rows = append(t.Rows, cells(s.nameOf(o), hectares(o.AreaM2), orDash(o.CapacityDwellings)))
		t.Reasons = append(t.Reasons, o.Reason)
	}
	return withGrades(t, shown)
}
