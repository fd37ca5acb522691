package layout_test

import (
	"fmt"
	"testing"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

func TestTheDefaultWeights(t *testing.T) {
	_, p := lay(t, grid(1, 1).Load(t), `"refine": {"walks": 7}`)
	w := p.Refine.Weights
	if got := [...]float64{w.Accessibility, w.LikeBesideLike, w.HousingApart, w.Walks, w.FlatLand}; got != [...]float64{2, 3, 2, 7, 3} {
		t.Errorf("they are %v", got)
	}
	if _, p = lay(t, grid(1, 1).Load(t)); p.Refine.Weights.Walks != 3 {
		t.Errorf("walks weigh %v", p.Refine.Weights.Walks)
	}
}

// housingApart counts, on a square grid, the share of housing with no industry in its block or across a street.
func housingApart(t *testing.T, town *plantest.Town, r *plan.Result, side int) float64 {
	m2 := func(column, row int, u use.Use) float64 {
		if min(column, row) < 0 || max(column, row) >= side {
			return 0
		}
		return r.Blocks[town.BlockAt(t, 100*float64(column)+50, 100*float64(row)+50)].UseM2[u]
	}
	var apartM2, allM2 float64
	for x := range side {
		for y := range side {
			industryM2 := 0.0
			for _, step := range [][2]int{{0, 0}, {1, 0}, {-1, 0}, {0, 1}, {0, -1}} {
				industryM2 += m2(x+step[0], y+step[1], use.Industrial)
			}
			allM2 += m2(x, y, use.Residential)
			if industryM2 == 0 {
				apartM2 += m2(x, y, use.Residential)
			}
		}
	}
	return apartM2 / allM2
}

func TestTheCriteriaScoreThePapersAllocationAndThenThePlan(t *testing.T) {
	town := grid(8, 8).Load(t)
	paper, _ := lay(t, town, mixed, `"refine": false`)
	refined, p := lay(t, town, mixed)
	if paper.Summary.Criteria != nil {
		t.Error("a plan that is not refined has criteria")
	}
	before, after := refined.Summary.Criteria.Before, refined.Summary.Criteria.After
	plantest.Near(t, "housing apart, before", before.HousingApart, housingApart(t, town, paper, 8), 1e-9)
	plantest.Near(t, "housing apart, after", after.HousingApart, housingApart(t, town, refined, 8), 1e-9)
	if after.HousingApart <= before.HousingApart || after.LikeBesideLike <= before.LikeBesideLike {
		t.Errorf("the scores go from %+v to %+v", before, after)
	}
	for u, share := range p.LandShares {
		plantest.Near(t, "a land share", refined.Summary.LandShares[u], share, 0.01)
	}
}

func TestLocksAndProtectedLandHold(t *testing.T) {
	d := grid(5, 5)
	d.Area("leisure=park", plantest.Box{100, 200, 200, 300})
	town := d.Load(t)
	// No criterion would put industry in the centre.
	park, centre := town.BlockAt(t, 150, 250), town.BlockAt(t, 250, 250)
	r, _ := lay(t, town, mixed, fmt.Sprintf(`"blocks": [{"id": %d, "use": "industrial"}]`, centre+1))
	plantest.Near(t, "the industry in the centre", r.Blocks[centre].UseM2[use.Industrial], blockM2, 2)
	plantest.Near(t, "the park", r.Blocks[park].UseM2[use.Green], blockM2, 2)
	if len(buildingsOn(r, park)) > 0 {
		t.Error("the park is built on")
	}
}

func TestAccessibilityPutsOfficesOnTheBestLandAndIndustryOnTheWorst(t *testing.T) {
	// Offices and industry have four blocks each, of 36.
	r, _ := lay(t, grid(6, 6).Load(t), `"land_shares": {"residential": 77.8, "office": 11.1, "industrial": 11.1}`,
		`"refine": {"accessibility": 1, "like_beside_like": 0, "housing_apart": 0, "walks": 0}`)
	meanAccess := func(u use.Use) float64 {
		var sum, landM2 float64
		for _, b := range r.Blocks {
			sum += b.Access * b.UseM2[u]
			landM2 += b.UseM2[u]
		}
		return sum / landM2
	}
	// They are the four at the centre, and the four at the corners.
	plantest.Near(t, "the offices' accessibility", meanAccess(use.Office), r.Blocks[14].Access, 0.02)
	plantest.Near(t, "the industry's accessibility", meanAccess(use.Industrial), r.Blocks[0].Access, 0.02)
}

func TestLessLikeBesideLikeGivesAFinerGrain(t *testing.T) {
	town := grid(10, 10).Load(t)
	// The blocks are numbered row by row.
	borders := func(weight int) (count int) {
		r, _ := lay(t, town, mixed, fmt.Sprintf(`"refine": {"like_beside_like": %d}`, weight))
		for b := range 90 {
			if r.Blocks[b].Use != r.Blocks[b+10].Use {
				count++
			}
		}
		return count
	}
	if fine, coarse := borders(0), borders(10); fine <= coarse {
		t.Errorf("uses change across %d streets with no weight, and %d with much", fine, coarse)
	}
}

func TestAStartKeepsAPlanSteady(t *testing.T) {
	town := grid(8, 8).Load(t)
	first, _ := lay(t, town, `"land_shares": {"residential": 60, "business": 10, "office": 10, "industrial": 12, "green": 8}`)
	start := fmt.Sprintf(`"start_layout": %q`, first.Start)
	same, _ := lay(t, town, `"land_shares": {"residential": 60, "business": 10, "office": 10, "industrial": 12, "green": 8}`, start)
	plantest.Near(t, "the land that changes under the same policy", changedShare(first, same), 0, 0.005)

	// Five points go from homes to offices, so at least a twentieth of the land must change.
	more, _ := lay(t, town, `"land_shares": {"residential": 55, "business": 10, "office": 15, "industrial": 12, "green": 8}`, start)
	plantest.Near(t, "the offices' share", more.Summary.LandShares[use.Office], 0.15, 0.01)
	plantest.Near(t, "the land that changes", changedShare(first, more), 0.05, 0.02)
}
