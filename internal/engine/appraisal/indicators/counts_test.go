package indicators_test

import (
	"testing"

	"frontage/internal/engine/appraisal/indicators"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/plantest"
)

func measure(t *testing.T, town *plantest.Town, text string, given map[string]string) *indicators.Report {
	t.Helper()
	r, p := town.Run(t, text)
	rates := fault.Must(indicators.RatesOf(town.Site, p).With(p.Uses, given))
	return fault.Must(indicators.Of(t.Context(), plantest.Pool, town.Place.Town(town.Observed), r, rates))
}

// longBlock is one block of 1,000 m by 100 m, with a park on the street at its west end. Its south side has flats
// of 1,800 m² at x = 200 with 30 homes, and at x = 700 with 10.
func longBlock() *plantest.Drawing {
	d := &plantest.Drawing{}
	d.Grid([]float64{0, 1000}, []float64{0, 100})
	d.Point("leisure=park", 10, 0)
	d.Area("building=apartments building:levels=3 building:flats=30", plantest.Box{185, 10, 215, 30})
	d.Area("building=apartments building:levels=3 building:flats=10", plantest.Box{685, 10, 715, 30})
	return d
}

func TestTodaysWalksStartAtBuildingsAndCountTheirHomes(t *testing.T) {
	// The walks are 20 + 190 m and 20 + 690 m.
	today := measure(t, longBlock().Load(t), `{}`, nil).Today
	plantest.Near(t, "within 400 m", *today.HousingNear[site.Park].M400, 0.75, 1e-9)
	plantest.Near(t, "within 800 m", *today.HousingNear[site.Park].M800, 1, 1e-9)
	plantest.Near(t, "the homes", today.Capacity.Dwellings, 40, 1e-9)
	plantest.Near(t, "the residents", today.Capacity.Residents, 90, 1e-9)
}

func TestARateThatIsGivenOutranksTheCounts(t *testing.T) {
	town := longBlock().Load(t)
	homes := measure(t, town, `{}`, map[string]string{"dwelling_m2": "60"}).Today.Capacity
	plantest.Near(t, "the homes", homes.Dwellings, 3600.0/60, 0.1)
	plantest.Near(t, "their residents", homes.Residents, 90, 1e-9)
	people := measure(t, town, `{}`, map[string]string{"resident_m2": "30"}).Today.Capacity
	plantest.Near(t, "the residents", people.Residents, 3600.0/30, 0.1)
	plantest.Near(t, "their homes", people.Dwellings, 40, 1e-9)
}

func TestNoMoreHomesAreWithinAWalkThanWithinAStraightLine(t *testing.T) {
	d := &plantest.Drawing{}
	d.Grid([]float64{0, 900}, []float64{0, 200})
	d.Send("blocks", "", plantest.Box{6, 6, 894, 194})
	town := d.Load(t)
	const text = `{"preset": "practical", "land_shares": {"residential": 95, "green": 5}}`
	r, _ := town.Run(t, text)
	var near, all float64
	for _, b := range r.Buildings {
		all += b.Dwellings
		for _, lot := range r.Lots {
			if lot.Use == use.Green && lot.Polygons[0][0].Distance(b.Outline.Bounds().Centre()) <= 400 {
				near += b.Dwellings
			}
		}
	}
	got := *measure(t, town, text, nil).Plan.HousingNear["green"].M400
	if straight := near / all; straight > 0.95 || got > straight || got < straight/2 {
		t.Errorf("%.2f of the homes are within a walk, and %.2f within a straight line", got, straight)
	}
	// The paper's rule draws no buildings, so its park is reached at any side of the block.
	byPaper := measure(t, town, `{"land_shares": {"residential": 95, "green": 5}}`, nil)
	plantest.Near(t, "the paper's share", *byPaper.Plan.HousingNear["green"].M400, 1, 0)
}
