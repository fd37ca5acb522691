package growth_test

import (
	"testing"

	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

func TestJobsAreDividedAsTodaysAre(t *testing.T) {
	d := rowOf(8, nil, []int{4, 5, 6})
	d.Area("building=office building:levels=4", cell{0, 0}.box(10, 10, 35, 30))  // 2,000 m², or 100 jobs
	d.Area("building=retail building:levels=5", cell{1, 0}.box(10, 10, 45, 16))  // 1,050 m², or 30 jobs
	d.Area("building=factory building:levels=4", cell{2, 0}.box(10, 10, 45, 35)) // 3,500 m², or 50 jobs
	// Each kind counts one job more, so that none is ruled out.
	r := grow(t, d.Load(t), `"jobs": 183, "least_far": 2, "most_far": 2`)
	about(t, "the jobs", r.Summary.Growth.Jobs, 183)
	about(t, "the offices", newFloorM2(r, use.Office), 101*20)
	about(t, "the shops", newFloorM2(r, use.Business), 31*35)
	about(t, "the industry", newFloorM2(r, use.Industrial), 51*70)
}

// withWorks adds a factory at the west end, so that nearly all new jobs should be in industry.
func withWorks(d *plantest.Drawing) *plantest.Drawing {
	d.Area("building=factory building:levels=10", cell{0, 0}.box(10, 10, 90, 35))
	return d
}

func TestIndustryKeepsAwayFromOldHomes(t *testing.T) {
	// The house is across the street, 57 m or 63 m from the middle of the only candidate.
	for west, want := range map[float64][]cell{7: nil, 13: {{3, 0}}} {
		d := withWorks(rowOf(5, nil, []int{3}))
		d.Area("building=house building:levels=2", cell{4, 0}.box(west, 45, west+10, 55))
		town := d.Load(t)
		r := grow(t, town, `"jobs": 20, %s`, levelFAR)
		wantUseIn(t, town, r, use.Industrial, want...)
		about(t, "the jobs", r.Summary.Growth.Jobs, 20)
	}
}

func TestIndustryKeepsAwayFromNewHomes(t *testing.T) {
	for homes, want := range map[int][]cell{4: nil, 5: {{3, 0}}} {
		town := withWorks(rowOf(6, []int{homes}, []int{3})).Load(t)
		wantUseIn(t, town, grow(t, town, `"dwellings": 10, "jobs": 20, %s`, homesOnly), use.Industrial, want...)
	}
}

func TestIndustryGoesBesideIndustryAndShopsWhereAccessIsBest(t *testing.T) {
	d := withWorks(rowOf(11, nil, []int{1, 5, 10}))
	d.Area("building=retail building:levels=10", cell{8, 0}.box(10, 10, 40, 30))
	town := d.Load(t)
	r := grow(t, town, `"jobs": 40, %s`, levelFAR)
	wantUseIn(t, town, r, use.Industrial, cell{1, 0})
	wantUseIn(t, town, r, use.Business, cell{5, 0})
}

func TestJobsAreNetOfThoseDemolished(t *testing.T) {
	// The homes take the more accessible block, and with it a shop of 700 m², or 20 jobs.
	d := suburb(3, 3, middle, cell{0, 0})
	d.Area("landuse=brownfield", middle.whole())
	d.Area("landuse=garages", cell{0, 0}.whole())
	d.Area("building=retail building:levels=1", middle.box(30, 40, 65, 60))
	town := d.Load(t)
	rules := `"dwellings": 10, ` + homesOnly + `, ` + weights([5]float64{1})
	r := grow(t, town, "%s", rules)
	about(t, "the jobs, if none is asked for", r.Summary.Growth.Jobs, -20)
	plantest.Mentions(t, r.Warnings, "loses 20 jobs")

	r = grow(t, town, `"jobs": 10, %s`, rules)
	about(t, "the jobs", r.Summary.Growth.Jobs, 10)
	built := newFloorM2(r, use.Business)/35 + newFloorM2(r, use.Office)/20 + newFloorM2(r, use.Industrial)/70
	about(t, "the jobs that are built for", built, 30)
}

func TestAWorkplaceGoesOnlyForMoreJobsThanItHas(t *testing.T) {
	// The only candidate holds a shop of 700 m², or 20 jobs.
	d := withBrownfield(3, 3, middle)
	d.Area("building=retail building:levels=1", middle.box(30, 40, 65, 60))
	town := d.Load(t)
	for asked, want := range map[int]float64{19: 0, 100: 100} {
		about(t, "the jobs", grow(t, town, `"jobs": %d, %s`, asked, levelFAR).Summary.Growth.Jobs, want)
	}
}

func TestWorkplacesPreferFlatLand(t *testing.T) {
	// Of two candidates that are alike, the industry takes the one that is not on a slope of 15%.
	for steep, flat := range map[cell]cell{{3, 0}: {6, 0}, {6, 0}: {3, 0}} {
		town := withWorks(rowOf(10, nil, []int{3, 6})).Load(t)
		town.Site.SlopePct = make([]float64, len(town.Site.Blocks))
		town.Site.SlopePct[steep.block(t, town)] = 15
		wantUseIn(t, town, grow(t, town, `"jobs": 20, %s`, levelFAR), use.Industrial, flat)
	}
}
