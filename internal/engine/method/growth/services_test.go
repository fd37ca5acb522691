package growth_test

import (
	"slices"
	"testing"

	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

// rowOf is one row of blocks, with building sites and brownfield in some columns. Homes take the building sites first.
func rowOf(columns int, committed, brownfield []int) *plantest.Drawing {
	var bare []cell
	for _, column := range slices.Concat(committed, brownfield) {
		bare = append(bare, cell{column, 0})
	}
	d := suburb(columns, 1, bare...)
	for i, c := range bare {
		if i < len(committed) {
			d.Area("landuse=construction construction=residential", c.whole())
		} else {
			d.Area("landuse=brownfield", c.whole())
		}
	}
	return d
}

func TestEachResidentBringsServices(t *testing.T) {
	// 400 homes of 90 m² take six blocks, and hold 900 residents at 40 m² each.
	town := rowOf(12, []int{0, 1, 2, 3, 4, 5}, []int{6, 7, 8, 9, 10}).Load(t)
	for _, c := range []struct {
		more           string
		schools, parks int
		shopsM2        float64
	}{
		{``, 1, 1, 450},
		{`, "resident_m2": 80`, 0, 1, 225}, // 1,350 m² is too little to call for a school
		{`, "standards": {"school_m2": 0, "park_m2": 17, "shop_m2": 1}`, 0, 2, 900}, // two blocks make 15,300 m² of park
		{`, "standards": {"school_m2": 17, "park_m2": 0, "shop_m2": 0}`, 2, 0, 0},
	} {
		r := grow(t, town, `"dwellings": 400, %s%s`, levelFAR, c.more)
		about(t, "the shops' floor area", newFloorM2(r, use.Business), c.shopsM2)
		if schools, parks := len(newLots(r, use.Education)), len(newLots(r, use.Green)); schools != c.schools || parks != c.parks {
			t.Errorf("with %+v, there are %d schools and %d parks", c, schools, parks)
		}
	}
}

func TestHomesComeBeforeServices(t *testing.T) {
	town := rowOf(7, nil, []int{0, 1, 2, 3, 4, 5}).Load(t)
	r := grow(t, town, `"dwellings": 400, %s`, levelFAR)
	about(t, "the dwellings", r.Summary.Growth.Dwellings, 400)
	// Their 900 residents call for 3 m², 4 m² and 0.5 m² each.
	for _, want := range []string{"2,700 m² of school land", "3,600 m² of parks", "450 m² of shops"} {
		plantest.Mentions(t, r.Warnings, want)
	}
}

func TestAServiceGoesWhereItBringsMostHomesWithinAWalk(t *testing.T) {
	// The new homes are at the west end, and call for one park. It can go near them, or among more of the old houses.
	const policy = `"dwellings": 77, "standards": {"school_m2": 0, "park_m2": 30, "shop_m2": 0}, ` + levelFAR
	d := rowOf(15, []int{0}, []int{1, 10})
	town := d.Load(t)
	wantUseIn(t, town, grow(t, town, policy), use.Green, cell{1, 0})

	d.Point("leisure=park", 2, 10)
	town = d.Load(t)
	wantUseIn(t, town, grow(t, town, policy), use.Green, cell{10, 0})
}

func TestNoSchoolGoesOnAStrip(t *testing.T) {
	// Both strips are 288 m long, so both have the 5,000 m² that a school needs.
	for depthM, want := range map[float64]int{28: 0, 40: 1} {
		d := &plantest.Drawing{}
		d.Grid([]float64{0, 100, 400}, []float64{0, 100})
		d.Area("landuse=construction construction=residential", cell{0, 0}.whole())
		d.Area("landuse=brownfield", plantest.Box{100, 0, 400, 6 + depthM})
		d.Area("building=house", plantest.Box{240, 80, 250, 90})
		r := grow(t, d.Load(t), `"dwellings": 70, "standards": {"school_m2": 40, "park_m2": 0, "shop_m2": 0}, %s`, levelFAR)
		if got := len(newLots(r, use.Education)); got != want || len(r.Opportunities) != 2 {
			t.Errorf("with a strip %v m deep, there are %d schools on %d candidates", depthM, got, len(r.Opportunities))
		}
	}
}

func TestAServiceOpensNoLaterThanTheHomesThatNeedIt(t *testing.T) {
	// Each phase has a block of homes at each end. The first's 348 residents need 6,970 m² of park, which one block gives.
	phasesOfParks := func(d *plantest.Drawing) (phases []int) {
		r := grow(t, d.Load(t), `"dwellings": %v, "phases": 2, "standards": {"school_m2": 0, "park_m2": 20, "shop_m2": 0}, %s`,
			4*blockDwellings, levelFAR)
		for _, lot := range newLots(r, use.Green) {
			phases = append(phases, lot.Phase)
		}
		slices.Sort(phases)
		return phases
	}
	d := rowOf(15, []int{0, 1, 13, 14}, []int{2, 12})
	if got := phasesOfParks(d); !slices.Equal(got, []int{1, 1}) {
		t.Errorf("with no park at either end, the new ones open in phases %v", got)
	}
	d.Point("leisure=park", 102, 10)
	d.Point("leisure=park", 1398, 10)
	if got := phasesOfParks(d); !slices.Equal(got, []int{1, 2}) {
		t.Errorf("with a park at each end, the new ones open in phases %v", got)
	}
}

func TestNoSchoolGoesBesideIndustry(t *testing.T) {
	// The workshop is across the street, 57 m or 63 m from the middle of the only candidate that the homes leave.
	for west, want := range map[float64]int{7: 0, 13: 1} {
		d := rowOf(4, []int{0}, []int{1})
		d.Area("building=factory", cell{2, 0}.box(west, 45, west+10, 55))
		r := grow(t, d.Load(t), `"dwellings": 70, "standards": {"school_m2": 40, "park_m2": 0, "shop_m2": 0}, %s`, levelFAR)
		if got := len(newLots(r, use.Education)); got != want {
			t.Errorf("with the workshop %v m from the street, there are %d schools", west, got)
		}
	}
}

func TestALawnThatBecomesAParkIsNotOpenLandLost(t *testing.T) {
	d := suburb(3, 1, cell{0, 0}, cell{1, 0})
	d.Area("landuse=construction construction=residential", cell{0, 0}.whole())
	d.Area("landuse=grass", cell{1, 0}.whole())
	town := d.Load(t)
	r := grow(t, town, `"dwellings": 70, "standards": {"school_m2": 0, "park_m2": 40, "shop_m2": 0}, %s`, levelFAR)
	wantUseIn(t, town, r, use.Green, cell{1, 0})
	about(t, "the open land that is taken", r.Summary.Growth.OpenLandM2, 0)
}
