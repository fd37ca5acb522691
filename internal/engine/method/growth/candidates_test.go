package growth_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

// middle is that of a town of three blocks by three.
var middle = cell{1, 1}

func TestMappedLandIsACandidateOfItsKind(t *testing.T) {
	for tags, want := range map[string][]string{
		"landuse=construction":                          {"committed"},
		"landuse=construction construction=residential": {"committed"},
		"landuse=brownfield":                            {"brownfield"},
		"landuse=garages":                               {"garages"},
		"amenity=parking":                               {"car_park"},
		"landuse=grass":                                 {"open_ground"},
		"landuse=farmland":                              nil,
		"leisure=park":                                  nil,
		"leisure=garden access=private":                 nil,
		"amenity=school":                                nil,
	} {
		t.Run(tags, func(t *testing.T) {
			d := suburb(3, 3, middle)
			d.Area(tags, middle.whole())
			r := grow(t, d.Load(t), `"dwellings": 10, %s`, homesOnly)
			if got := kindsOf(r.Opportunities); !slices.Equal(got, want) {
				t.Fatalf("the candidates are %q, want %q", got, want)
			}
			for _, o := range r.Opportunities {
				about(t, "its area", o.AreaM2, blockM2)
				about(t, "its capacity", o.CapacityDwellings, blockDwellings)
			}
		})
	}
}

func TestFarmlandIsTakenOnRequest(t *testing.T) {
	d := suburb(3, 3, middle)
	d.Area("landuse=farmland", middle.whole())
	town := d.Load(t)
	r := grow(t, town, `"dwellings": 60, "take_farmland": true, %s`, homesOnly)
	if o := candidateIn(t, town, r, middle); o.Kind != "farmland" || o.Lot == plan.NoLot {
		t.Errorf("the field is %+v", o)
	}
	about(t, "the open land that is taken", r.Summary.Growth.OpenLandM2, r.Opportunities[0].AreaM2)
}

func TestACarParkThatServesSomethingStays(t *testing.T) {
	east := cell{2, 1}
	for name, c := range map[string]struct {
		draw    func(*plantest.Drawing)
		isSpare bool
	}{
		"a shop": {func(d *plantest.Drawing) { d.Area("building=retail building:levels=3", east.box(7, 30, 37, 70)) }, false},
		// It has 100 m², for 7,744 m² of parking.
		"a kiosk":          {func(d *plantest.Drawing) { d.Area("building=retail building:levels=1", east.box(7, 40, 17, 50)) }, true},
		"a far shop":       {func(d *plantest.Drawing) { d.Area("building=retail building:levels=3", east.box(60, 30, 90, 70)) }, true},
		"flats":            {func(d *plantest.Drawing) { d.Area("building=apartments building:levels=3", east.box(7, 30, 37, 70)) }, true},
		"a station":        {func(d *plantest.Drawing) { d.Point("railway=station", 250, 150) }, false},
		"a school":         {func(d *plantest.Drawing) { d.Area("amenity=school", east.whole()) }, false},
		"a park":           {func(d *plantest.Drawing) { d.Area("leisure=park", east.whole()) }, false},
		"premises, around": {func(d *plantest.Drawing) { d.Area("landuse=retail", middle.whole()) }, false},
	} {
		t.Run(name, func(t *testing.T) {
			d := suburb(3, 3, middle, east)
			d.Area("amenity=parking", middle.box(6, 6, 94, 94))
			c.draw(d)
			town := d.Load(t)
			if got := candidateIn(t, town, grow(t, town, `"dwellings": 999, %s`, homesOnly), middle); got.IsChosen() != c.isSpare {
				t.Errorf("the car park has the reason %q", got.Reason)
			}
		})
	}
}

func TestBareLandIsClearOfGardensAndYards(t *testing.T) {
	for tags, clearM := range map[string]float64{"building=house": 25, "building=office": 10} {
		t.Run(tags, func(t *testing.T) {
			d := suburb(3, 3, middle)
			// It fills the block's west side, up to x = 120.
			d.Area(tags+" building:levels=3", middle.box(8, 8, 20, 92))
			town := d.Load(t)
			found := candidatesIn(t, town, grow(t, town, homesOnly), middle)
			if got := kindsOf(found); !slices.Equal(got, []string{"open_ground"}) {
				t.Fatalf("the candidates are %q", got)
			}
			west := math.Inf(1)
			for _, o := range found {
				west = min(west, town.Drawn(o.Polygons[0].Bounds().Min).X)
			}
			plantest.Near(t, "the gap to the building", west-120, clearM, 0.5)
		})
	}
}

func TestBareLandNeedsAStreet(t *testing.T) {
	// In a block 188 m across, one lawn lies on the street and one 50 m back from any.
	for south, want := range map[float64]int{100: 1, 170: 0} {
		d := &plantest.Drawing{}
		d.Grid([]float64{0, 200}, []float64{100, 300})
		d.Area("building=house", plantest.Box{10, 270, 20, 280})
		d.Area("landuse=grass", plantest.Box{70, south, 130, south + 60})
		if got := grow(t, d.Load(t), homesOnly).Opportunities; len(got) != want {
			t.Errorf("a lawn from y = %v gives %d candidates, want %d", south, len(got), want)
		}
	}
}

func TestABareBlockIsVacantOnlyWhereTheMapCanBeTrusted(t *testing.T) {
	centre := cell{2, 2}
	zoned := suburb(5, 5, centre)
	zoned.Area("landuse=residential", plantest.Box{0, 0, 500, 500})
	patchy := []cell{centre}
	for i := range 5 {
		patchy = append(patchy, cell{5, i}, cell{6, i})
	}
	for name, c := range map[string]struct {
		drawing       *plantest.Drawing
		at            cell
		want          []string
		unmappedShare float64
	}{
		"among houses":        {suburb(5, 5, centre), centre, []string{"vacant"}, 0},
		"zoned for homes":     {zoned, centre, nil, 1.0 / 25},
		"at the map's edge":   {suburb(5, 5, cell{0, 2}), cell{0, 2}, nil, 0},
		"in a dense centre":   {gridOf(5, 5, "building=apartments building:levels=8", 44, centre), centre, nil, 0},
		"on a map with holes": {suburb(7, 5, patchy...), centre, nil, 11.0 / 35},
	} {
		t.Run(name, func(t *testing.T) {
			town := c.drawing.Load(t)
			r := grow(t, town, homesOnly)
			if got := kindsOf(candidatesIn(t, town, r, c.at)); !slices.Equal(got, c.want) {
				t.Errorf("the candidates are %q, want %q", got, c.want)
			}
			about(t, "the unmapped share", r.Summary.Growth.UnmappedShare, c.unmappedShare)
			if c.unmappedShare > 0 {
				plantest.Mentions(t, r.Warnings, fmt.Sprintf("%.1f%% of the site", 100*c.unmappedShare))
			}
		})
	}
}

func TestALowBuildingIsUnderusedIfItsPlotCouldHoldFarMore(t *testing.T) {
	// The shop is 25 m by 20 m, and with a yard of 10 m its plot is 45 m by 40 m. That holds 2.5 times one storey from a FAR of 0.694.
	for _, c := range []struct {
		storeys     int
		far         float64
		isUnderused bool
	}{{1, 0.69, false}, {1, 0.7, true}, {2, 1.38, false}, {2, 1.4, true}, {3, 5, false}} {
		d := suburb(3, 1, cell{1, 0})
		d.Area(fmt.Sprintf("building=retail building:levels=%d", c.storeys), cell{1, 0}.box(30, 16, 55, 36))
		r := grow(t, d.Load(t), `"least_far": %v, "most_far": %[1]v, "storey_step": 6`, c.far)
		if got := slices.Equal(kindsOf(r.Opportunities), []string{"underused"}); got != c.isUnderused {
			t.Errorf("with %+v, the candidates are %q", c, kindsOf(r.Opportunities))
		} else if got {
			about(t, "the plot", r.Opportunities[0].AreaM2, 45*40)
		}
	}
}

func TestASmallParcelIsTakenWholeAndALargeOneIsCut(t *testing.T) {
	// The shop's own plot is 45 m by 40 m.
	for widthM, wantM2 := range map[float64]float64{71: 71 * 70, 72: 45 * 40} {
		d := suburb(3, 1, cell{1, 0})
		d.Area("building=retail building:levels=1", cell{1, 0}.box(30, 16, 55, 36))
		d.Send("blocks", "", cell{1, 0}.box(6, 6, 6+widthM, 76))
		town := d.Load(t)
		about(t, "the candidate's area", candidateIn(t, town, grow(t, town, homesOnly), cell{1, 0}).AreaM2, wantM2)
	}
}

func TestLargeLandIsCutInPieces(t *testing.T) {
	// Blocks of 88 m by 170 m and by 172 m lie on either side of 1.5 ha.
	for lengthM, want := range map[float64]int{170: 1, 172: 2, 388: 3} {
		d := &plantest.Drawing{}
		d.Grid([]float64{0, 100, 112 + lengthM}, []float64{0, 100})
		d.Area("building=house", plantest.Box{40, 40, 60, 60})
		d.Area("landuse=brownfield", plantest.Box{100, 0, 112 + lengthM, 100})
		pieces := grow(t, d.Load(t), homesOnly).Opportunities
		areaM2 := 0.0
		for _, o := range pieces {
			areaM2 += o.AreaM2
		}
		about(t, "the pieces' area", areaM2, 88*lengthM)
		if len(pieces) != want {
			t.Errorf("a block %v m long has %d pieces, want %d", lengthM, len(pieces), want)
		}
	}
}

func TestSomeBuildingsStayEvenOnLandThatIsOffered(t *testing.T) {
	for _, c := range []struct {
		tags                string
		demolishHomes, goes bool
	}{
		{"building=office", false, true}, {"building=garages", false, true},
		{"building=house", false, false}, {"building=house", true, true},
		{"building=school", true, false}, {"building=church", true, false}, {"building=yes amenity=library", true, false},
		{"building=office heritage=2", true, false}, {"building=house listed_status=II", true, false},
	} {
		d := suburb(3, 3, middle)
		d.Area(c.tags+" building:levels=1", middle.box(40, 40, 60, 60))
		town := d.Load(t)
		r := grow(t, town, `"dwellings": 1000, "demolish_homes": %v, "add": [{"id": %d}], %s`,
			c.demolishHomes, middle.block(t, town)+1, homesOnly)
		o := candidateIn(t, town, r, middle)
		if (len(o.Demolished) == 1) != c.goes || town.Holds(r.Lots[o.Lot].Polygons, 150, 150) != c.goes {
			t.Errorf("with %+v, %d buildings go, on %.0f m²", c, len(o.Demolished), o.AreaM2)
		}
	}
}

func TestProtectedAndLockedLandIsNeverTaken(t *testing.T) {
	d := withBrownfield(4, 1, cell{0, 0}, cell{1, 0}, cell{2, 0})
	d.Send("protected", "", cell{0, 0}.whole())
	town := d.Load(t)
	r, _ := town.Run(t, `{"growth": {"dwellings": 1000, "add": [{"id": [1, 2]}], `+homesOnly+`}, "blocks": [{"id": 2, "use": "office"}]}`)
	wantUseIn(t, town, r, use.Residential, cell{2, 0})
	wantRow(t, r, "A1", 0, "to protected land")
	wantRow(t, r, "A2", 0, "to a locked block")
}

func TestSelectorsAddAndStrike(t *testing.T) {
	// West to east: brownfield, a car park, and offices that are no candidate by themselves.
	brownfield, carPark, offices := cell{0, 0}, cell{1, 0}, cell{2, 0}
	d := gridOf(3, 1, "building=office building:levels=3", 20, brownfield, carPark)
	d.Area("landuse=brownfield", brownfield.whole())
	d.Area("amenity=parking", carPark.whole())
	for i, owner := range []string{"city", "railway", "bank"} {
		d.Send("blocks", fmt.Sprintf(`"owner": %q`, owner), cell{i, 0}.box(6, 6, 94, 94))
	}
	town := d.Load(t)
	for rules, want := range map[string][]cell{
		`"add": []`:                                                 {brownfield, carPark},
		`"add": [{"id": 3}]`:                                        {brownfield, carPark, offices},
		`"add": [{"where": {"owner": "bank"}}]`:                     {brownfield, carPark, offices},
		`"strike": [{"kind": "car_park"}]`:                          {brownfield},
		`"strike": [{"id": 1}]`:                                     {carPark},
		`"strike": [{"where": {"owner": "city"}}]`:                  {carPark},
		`"strike": [{"kind": "car_park", "id": 1}]`:                 {brownfield, carPark},
		`"strike": [{"within": ` + carPark.whole().GeoJSON() + `}]`: {brownfield},
		`"add": [{"within": ` + offices.whole().GeoJSON() + `}]`:    {brownfield, carPark, offices},
	} {
		if got := cellsOf(town, grow(t, town, `"dwellings": 1000, %s, %s`, homesOnly, rules), use.Residential); !slices.Equal(got, want) {
			t.Errorf("%s builds on %v, want %v", rules, got, want)
		}
	}
	r := grow(t, town, `"add": [{"within": %s}], %s`, offices.box(0, 0, 100, 36).GeoJSON(), homesOnly)
	added := candidateIn(t, town, r, offices)
	about(t, "the land that is drawn", added.AreaM2, 100*36)
	if added.Kind != "added" {
		t.Errorf("its kind is %s", added.Kind)
	}
}

func TestEveryCandidateHasItsReason(t *testing.T) {
	chosen, outranked, struck := cell{2, 1}, cell{0, 0}, cell{4, 2}
	town := withBrownfield(5, 3, chosen, outranked, struck).Load(t)
	r := grow(t, town, `"dwellings": 10, "strike": [{"id": %d}], %s`, struck.block(t, town)+1, homesOnly)
	for c, want := range map[cell]string{
		chosen: "chosen: it ranks 1 of 2", outranked: "passed over: it ranks 2 of 2", struck: "passed over: the policy strikes it",
	} {
		if o := candidateIn(t, town, r, c); !strings.Contains(o.Reason, want) || (o.Lot != plan.NoLot) != (c == chosen) {
			t.Errorf("block %v has lot %d, and the reason %q", c, o.Lot, o.Reason)
		}
	}
}

func TestALawnInATownCentreStays(t *testing.T) {
	centre := cell{2, 2}
	// Within 200 m of it stand eight buildings of 44 m by 44 m. At eight storeys that is a FAR of 0.99, and at four 0.49.
	for storeys, want := range map[string]int{"8": 0, "4": 1} {
		d := gridOf(5, 5, "building=apartments building:levels="+storeys, 44, centre)
		d.Area("landuse=grass", centre.whole())
		town := d.Load(t)
		if got := candidatesIn(t, town, grow(t, town, homesOnly), centre); len(got) != want {
			t.Errorf("among %s storeys, the lawn gives %q", storeys, kindsOf(got))
		}
	}
}

func TestAGuessAtTwoStoreysIsNoEvidenceOfUnderuse(t *testing.T) {
	for tags, want := range map[string]bool{"building=office building:levels=2": true, "building=office": false} {
		d := suburb(3, 3, middle)
		d.Area(tags, middle.box(16, 16, 46, 36))
		r := grow(t, d.Load(t), `"least_far": 4, "most_far": 4, "storey_step": 10`)
		if got := kindsOf(r.Opportunities); slices.Contains(got, "underused") != want {
			t.Errorf("%s gives %q", tags, got)
		}
	}
}
