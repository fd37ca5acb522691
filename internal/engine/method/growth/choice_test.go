package growth_test

import (
	"fmt"
	"slices"
	"testing"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

// weights writes them in the order of the manual.
func weights(w [5]float64) string {
	return fmt.Sprintf(`"weights": {"accessibility": %v, "services": %v, "away_from_industry": %v, `+
		`"little_demolition": %v, "little_open_land": %v}`, w[0], w[1], w[2], w[3], w[4])
}

func TestTheDefaultWeights(t *testing.T) {
	_, p := suburb(1, 1).Load(t).Run(t, `{"growth": {}}`)
	want := policy.GrowthWeights{Accessibility: 4, Services: 2, AwayFromIndustry: 1, LittleDemolition: 1, LittleOpenLand: 2}
	if p.Growth.Weights != want {
		t.Errorf("they are %+v", p.Growth.Weights)
	}
}

func TestEachWeightCanOutweighAccessibility(t *testing.T) {
	// The centre is more accessible than the corner, and worse in one other way.
	centre, corner := cell{4, 1}, cell{0, 0}
	for i, c := range []struct {
		name, centreTags, cornerTags string
		draw                         func(*plantest.Drawing)
	}{
		{"services", "landuse=brownfield", "landuse=brownfield", func(d *plantest.Drawing) { d.Point("shop=bakery", 2, 10) }},
		{"industry", "landuse=brownfield", "landuse=brownfield", func(d *plantest.Drawing) {
			d.Area("building=factory building:levels=3", cell{5, 1}.box(8, 40, 28, 60))
		}},
		{"demolition", "landuse=brownfield", "landuse=garages", func(d *plantest.Drawing) {
			d.Area("building=office building:levels=3", centre.box(40, 40, 60, 60))
		}},
		{"open land", "landuse=grass", "landuse=garages", func(*plantest.Drawing) {}}, // both are doubtful
	} {
		t.Run(c.name, func(t *testing.T) {
			d := suburb(9, 3, centre, corner)
			d.Area(c.centreTags, centre.whole())
			d.Area(c.cornerTags, corner.whole())
			c.draw(d)
			town := d.Load(t)
			others := [5]float64{1, 10, 10, 10, 10}
			others[i+1] = 0
			wantUseIn(t, town, grow(t, town, `"dwellings": 10, %s, %s`, homesOnly, weights(others)), use.Residential, centre)
			own := [5]float64{1}
			own[i+1] = 10
			wantUseIn(t, town, grow(t, town, `"dwellings": 10, %s, %s`, homesOnly, weights(own)), use.Residential, corner)
		})
	}
}

func TestHomesFillTheBestCandidatesFirst(t *testing.T) {
	corner, between, centre := cell{0, 0}, cell{1, 1}, cell{2, 2}
	town := withBrownfield(5, 5, corner, between, centre).Load(t)
	r := grow(t, town, `"dwellings": 100, %s`, homesOnly)
	wantUseIn(t, town, r, use.Residential, between, centre)
	about(t, "the homes at the centre", r.Lots[candidateIn(t, town, r, centre).Lot].FloorAreaM2/90, blockDwellings)
	about(t, "the homes on the next best", r.Lots[candidateIn(t, town, r, between).Lot].FloorAreaM2/90, 100-blockDwellings)
	about(t, "the capacity", r.Summary.Growth.CapacityDwellings, 3*blockDwellings)
}

func TestCommittedLandIsTakenFirst(t *testing.T) {
	corner, centre := cell{0, 0}, cell{2, 2}
	d := suburb(5, 5, corner, centre)
	d.Area("landuse=construction construction=residential", corner.whole())
	d.Area("landuse=brownfield", centre.whole())
	town := d.Load(t)
	r := grow(t, town, `"dwellings": 50, %s, %s`, homesOnly, weights([5]float64{policy.MaxWeight}))
	wantUseIn(t, town, r, use.Residential, corner)
	about(t, "the committed dwellings", r.Summary.Growth.CommittedDwellings, 50)
}

func TestOnlyPartOfALargeBuildingSiteIsCommitted(t *testing.T) {
	// The building site is 788 m by 88 m, so it is cut in five pieces of 138.69 dwellings. The brownfield is far off, by the only shop.
	const pieceDwellings = 0.9 * 788 * 88 / 5 / 90
	d := &plantest.Drawing{}
	d.Grid([]float64{0, 100, 600, 1400}, []float64{0, 100})
	d.Area("landuse=brownfield", cell{0, 0}.whole())
	d.Point("shop=bakery", 2, 10)
	d.Area("building=house", plantest.Box{300, 40, 320, 60})
	d.Area("landuse=construction construction=residential", plantest.Box{600, 0, 1400, 100})
	town := d.Load(t)
	for buildOut, pieces := range map[string]float64{``: 4, `, "build_out_dwellings": 200`: 2} {
		r := grow(t, town, `"dwellings": %v, %s, %s%s`, pieces*pieceDwellings+50, homesOnly, weights([5]float64{0, 1}), buildOut)
		about(t, "the committed dwellings", r.Summary.Growth.CommittedDwellings, pieces*pieceDwellings)
		about(t, "the floor area on the brownfield", r.Blocks[cell{0, 0}.block(t, town)].FloorAreaM2, 50*90)
	}
}

func TestPhasesAreEvenWithTheBestFirst(t *testing.T) {
	cells := []cell{{3, 3}, {2, 2}, {1, 1}, {0, 0}} // from the centre to the corner
	town := withBrownfield(7, 7, cells...).Load(t)
	for phases, want := range map[int][]int{1: {1, 1, 1, 1}, 2: {1, 1, 2, 2}, 4: {1, 2, 3, 4}} {
		r := grow(t, town, `"dwellings": %v, "phases": %d, %s`, 4*blockDwellings, phases, homesOnly)
		var got []int
		for _, c := range cells {
			got = append(got, r.Lots[candidateIn(t, town, r, c).Lot].Phase)
		}
		if !slices.Equal(got, want) || len(r.Summary.Growth.Phases) != phases {
			t.Errorf("with %d phases, the blocks are in %v, want %v", phases, got, want)
		}
		for _, phase := range r.Summary.Growth.Phases {
			about(t, "a phase's dwellings", phase.Dwellings, 4*blockDwellings/float64(phases))
		}
	}
}

func TestTheRestOfTheTownIsKept(t *testing.T) {
	town := withBrownfield(3, 3, middle).Load(t)
	r := grow(t, town, `"dwellings": 50, %s`, homesOnly)
	for _, lot := range r.Lots {
		status, floorM2 := plan.Kept, 648.0
		if int(lot.Block) == middle.block(t, town) {
			status, floorM2 = plan.Infill, 4500
		}
		about(t, "a lot's floor area", lot.FloorAreaM2, floorM2)
		if lot.Status != status {
			t.Errorf("the lot in block %d is %s", lot.Block+1, lot.Status)
		}
	}
}
