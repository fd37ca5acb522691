package report

import (
	"frontage/internal/engine/appraisal/indicators"
	"frontage/internal/engine/site"
)

// basis returns where today's figures come from.
func (s *Subject) basis() site.Basis {
	if s.Site.Basis == nil {
		return site.Basis{Dwellings: site.FromMap, Residents: site.FromMap, Jobs: site.FromMap}
	}
	return *s.Site.Basis
}

// asKnown rounds one of today's figures to two digits if only the map lies behind it.
func asKnown(value float64, basis string) float64 {
	const roughDigits = 2
	if basis == site.FromMap {
		return toDigits(value, roughDigits)
	}
	return value
}

var sourceWords = map[string]string{site.FromCensus: "the census that was supplied", site.FromTotal: "the total that was supplied"}

// summariseToday gives the homes and jobs that there are, and says how far to trust them.
func (s *Subject) summariseToday() string {
	today := s.Indicators.Today
	if today == nil || today.Capacity == nil {
		return ""
	}
	basis := s.basis()
	homes := whole(asKnown(today.Capacity.Dwellings, basis.Dwellings))
	jobs := whole(asKnown(today.Capacity.Jobs, basis.Jobs))
	text := sprintf("The place has %s homes, by %s.", homes, sourceWords[basis.Dwellings])
	switch {
	case basis.Dwellings == site.FromMap:
		text = sprintf("The place has about %s homes. That is a rough estimate from the map: "+
			"for a true count, send a census layer, or the total as known_dwellings.", homes)
	case basis.DwellingsFromResidents:
		text = sprintf("The place has about %s homes, estimated from the residents in %s.", about(today.Capacity.Dwellings),
			sourceWords[basis.Dwellings])
	}
	if basis.Jobs == site.FromMap {
		return text + sprintf(" Its %s or so jobs are a guess from floor area, and no count of jobs has been checked.", jobs)
	}
	return text + sprintf(" It has %s jobs, by %s.", jobs, sourceWords[basis.Jobs])
}

// totals rounds a rough figure of today's. A plan that adds to the town adds to the rounded figure, so that its row still sums.
func (s *Subject) totals() table {
	var before indicators.Capacity
	if today := s.Indicators.Today; today != nil && today.Capacity != nil {
		before = *today.Capacity
	}
	after, basis := &s.Indicators.Capacity, s.basis()
	row := func(name string, before, after float64, basis string) []cell {
		if !s.Site.IsCounted() {
			return cells(name, dash, whole(after), dash)
		}
		shown := asKnown(before, basis)
		if s.kind.isOverToday {
			after += shown - before
		}
		if basis == site.FromMap {
			name += " (today's are a rough estimate)"
		}
		return cells(name, whole(shown), whole(after), signed(after-shown, "+"))
	}
	return compared("Homes and jobs", "What is built holds homes and jobs at the rates under Assumptions.", [][]cell{
		row("Homes", before.Dwellings, after.Dwellings, basis.Dwellings),
		row("Residents", before.Residents, after.Residents, basis.Residents),
		row("Jobs", before.Jobs, after.Jobs, basis.Jobs),
	})
}
