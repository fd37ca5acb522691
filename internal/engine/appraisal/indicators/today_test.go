package indicators

import (
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
)

// village is ten blocks, with doors at 50, 150, … 950 m. Across the street are a shop at 20 m, and a
// park from 1,000 m back to 700 m, both 10 m off it. A school stands on the first block.
func village() *site.Site {
	s := row(10, 6, true)
	s.Places = []site.Place{
		{Kind: site.Shop, At: plane.Point{X: 20, Y: -10}},
		{Kind: site.Park, At: plane.Point{X: 850, Y: -310}, Outline: st.Rect(700, -610, 1000, -10)},
		{Kind: site.School, At: plane.Point{X: 50, Y: 50}},
	}
	return s
}

func TestTodayWorkedByHand(t *testing.T) {
	s := village()
	s.Buildings = make([]site.Building, 3)
	s.Blocks[0].Built = &site.Built{FloorM2: use.Values{use.Residential: 900, use.Office: 400}, AncillaryM2: 5000}
	s.Blocks[3].Built = &site.Built{FloorM2: use.Values{use.Residential: 1800}}
	s.Blocks[9].Built = &site.Built{FloorM2: use.Values{use.Residential: 6300}}
	got, err := OfToday(t.Context(), parallel.NewPool(2), town.Town{Site: s}, DefaultRates(use.Paper()))
	if err != nil {
		t.Fatal(err)
	}
	equal(t, &Capacity{Dwellings: 100, Residents: 225, Jobs: 20, JobsByUse: use.Values{use.Office: 20}, JobsPerDwelling: new(0.2)},
		got.Today.Capacity)
	// The shop is 40, 340 and 940 m from the homes. The park's corner is 660, 360 and 10 m, and its middle too far to count.
	equal(t, within(0.3, 0.3, 1), got.Today.HousingNear[site.Shop])
	equal(t, within(0.9, 1, 1), got.Today.HousingNear[site.Park])
	equal(t, within(0, 0, 0), got.Today.HousingNear[site.Station])
	equal(t, got.Today, measure(t, s, whole(s, "RRRRRRRRRR"), nil).Today)
}

func TestTodayNeedsBuildingsOrPlaces(t *testing.T) {
	bare := row(2, 6, true)
	equal(t, (*Today)(nil), measure(t, bare, whole(bare, "RR"), nil).Today)
	s := village()
	today := measure(t, s, whole(s, "RRRRRRRRRR"), &site.Observed{Areas: whole(s, "R........R")}).Today
	equal(t, (*Capacity)(nil), today.Capacity)
	equal(t, within(0.5, 0.5, 1), today.HousingNear[site.Shop])
}

func TestAPlanCountsOnlyThePlacesThatItLeaves(t *testing.T) {
	s := village()
	got := measure(t, s, whole(s, "RRRRRRRRRR"), nil).Plan.HousingNear
	equal(t, within(0.4, 0.8, 1), got["business"])
	equal(t, within(0.7, 1, 1), got["green"])
	equal(t, within(0, 0, 0), got["education"])
}

func TestAFieldIsNoParkAndAKeptSchoolCounts(t *testing.T) {
	s := village()
	s.Places = s.Places[2:]
	s.Blocks[0].Protected = &site.Protection{Reason: "farmland", Use: use.Green, Open: true}
	r := &plan.Result{
		Lots: []plan.Lot{{Use: use.Green, AreaM2: 88 * 88, Polygons: []plane.Polygon{s.Blocks[0].Polygon}, Protected: s.Blocks[0].Protected}},
	}
	for _, areas := range whole(s, "GRRRRRRRRR") {
		r.Blocks = append(r.Blocks, plan.Block{UseM2: areas})
	}
	r.Blocks[0].LotCount = 1
	got, err := Of(t.Context(), parallel.NewPool(2), town.Town{Site: s}, r, DefaultRates(use.Paper()))
	if err != nil {
		t.Fatal(err)
	}
	equal(t, 9*88*88.0, got.Plan.AreaM2)
	equal(t, within(0, 0, 0), got.Plan.HousingNear["green"])
	equal(t, within(3.0/9, 7.0/9, 1), got.Plan.HousingNear["education"]) // the school is 50 m off the street
}
