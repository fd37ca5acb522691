package growth_test

import (
	"testing"

	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
	"frontage/internal/testkit/sitetest"
)

func TestDemolitionCostsTheHomesThatABuildingHas(t *testing.T) {
	// The middle block's flats have 1,600 m² of floor. At 90 m² that would be 17.8 homes, but the map says 5.
	d := suburb(3, 3, middle)
	d.Area("building=apartments building:levels=1 building:flats=5", middle.box(30, 30, 70, 70))
	town := d.Load(t)
	r := grow(t, town, `"dwellings": 20, "demolish_homes": true, "strike": [{"kind": "open_ground"}], %s`, homesOnly)
	about(t, "the capacity", candidateIn(t, town, r, middle).CapacityDwellings, blockDwellings-5)
	about(t, "the floor area", newFloorM2(r, use.Residential), 25*90)
	built := 0.0
	for _, b := range r.Buildings {
		built += b.Dwellings
	}
	about(t, "the new buildings' homes", built, 25)
}

func TestFlatsOverAShopAreHomes(t *testing.T) {
	for tags, want := range map[string]int{"": 1, "building:flats=2": 0} {
		d := suburb(3, 3, middle)
		d.Area("landuse=retail", middle.whole())
		d.Area("building=retail building:levels=1 "+tags, middle.box(16, 16, 46, 36))
		if got := grow(t, d.Load(t), `"least_far": 3, "most_far": 3, "storey_step": 6`).Opportunities; len(got) != want {
			t.Errorf("with %q, the shop gives %q", tags, kindsOf(got))
		}
	}
}

func TestNewHomesHaveAsManyPeopleAsTheCountedOnes(t *testing.T) {
	layers := withBrownfield(3, 3, middle).Layers()
	town := plantest.TownOf(sitetest.Upload(t, layers, map[string]string{"known_dwellings": "100", "known_residents": "180"}))
	for more, want := range map[string]float64{``: 90 / 1.8, `, "resident_m2": 40`: 40} {
		_, p := town.Run(t, `{"growth": {"dwellings": 10`+more+`}}`)
		about(t, "a resident's floor area", p.Growth.ResidentM2, want)
	}
}

func TestABlockWhoseHomesOnlyACountKnowsIsNotVacant(t *testing.T) {
	centre := cell{2, 2}
	town := suburb(5, 5, centre).Load(t)
	if got := candidatesIn(t, town, grow(t, town, homesOnly), centre); len(got) == 0 {
		t.Fatal("the bare block is not vacant even by the map")
	}
	town.Site.Blocks[centre.block(t, town)].Unmapped.Dwellings = 30
	if got := candidatesIn(t, town, grow(t, town, homesOnly), centre); len(got) != 0 {
		t.Errorf("it gives %q", kindsOf(got))
	}
}
