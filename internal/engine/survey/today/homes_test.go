package today_test

import (
	"fmt"
	"testing"

	"frontage/internal/engine/site"
	"frontage/internal/testkit/plantest"
)

// sized is a footprint 10 m deep in the middle of the plot.
func sized(m2 float64) plantest.Box { return plantest.Box{50 - m2/20, 45, 50 + m2/20, 55} }

func TestHomesAreCountedBuildingByBuilding(t *testing.T) {
	for _, c := range []struct {
		tags     string
		m2, want float64
	}{
		{"building=house building:levels=3", 290, 1},
		{"building=house building:levels=3", 330, 11},
		{"building=bungalow", 200, 1},
		{"building=house addr:housenumber=1;3", 120, 2},
		{"building=house addr:housenumber=2-8", 120, 4},
		{"building=house addr:housenumber=37-12", 120, 1},
		{"building=house building:levels=1 addr:housenumber=1;3;5", 80, 2}, // each takes 35 m²
		{"building=house building:levels=9 height=27", 100, 10},
		{"building=terrace", 90, 1},
		{"building=terrace", 270, 6},
		{"building=terrace addr:housenumber=1-7", 270, 4},
		{"building=apartments building:levels=2", 180, 4},
		{"building=residential building:levels=2", 180, 1},
		{"building=residential building:levels=3", 180, 6},
		{"building=apartments building:levels=3 shop=bakery", 180, 4},
		{"building=apartments building:levels=4 building:flats=12", 400, 12},
		{"building=apartments building:levels=4 building:flats=0", 400, 0},
		{"building=apartments building:levels=2 building:flats=500", 180, 4},
		{"building=apartments building:levels=2 building:flats=9999", 180, 4},
		{"building=retail building:flats=3", 400, 3},
		{"building=yes", 40, 1},
		{"building=yes", 30, 0},
		{"building=yes addr:housenumber=5", 30, 1},
		{"building=yes addr:housenumber=5", 15, 0},
		{"building=yes building:levels=2", 30, 1},
		{"building=yes building:levels=3", 600, 6}, // 30% of 1,800 m² over 90
		{"building=office", 400, 0},
		{"building=depot", 400, 0},
		{"building=garage", 100, 0},
		{"building=yes man_made=silo height=30", 100, 0},
		{"building=yes power=substation", 100, 0},
		{"building=yes public_transport=station", 100, 0},
		{"building=house power=generator", 100, 1},
		{"building=house abandoned=yes", 100, 0},
		{"building=house ruins=yes", 100, 0},
		{"building=house disused:amenity=pub", 100, 1},
	} {
		d := twoBlocks()
		d.Area(c.tags, sized(c.m2))
		about(t, fmt.Sprintf("the homes of %s on %v m²", c.tags, c.m2), buildingOnPlot(t, d.Load(t)).Dwellings, c.want)
	}
}

func TestACountIsReadFromTheUsualFields(t *testing.T) {
	for fields, want := range map[string]float64{
		`"dwellings": 7`: 7, `"Flats": "7"`: 7, `"UnitsRes": 7`: 7, `"units": 7`: 7, `"dwellings": "1,200"`: 1200,
	} {
		d := twoBlocks()
		d.Send("buildings", fields, plot)
		if b := buildingOnPlot(t, d.Load(t)); b.Dwellings != want || !b.DwellingsStated {
			t.Errorf("%s gives %+v", fields, b)
		}
	}
	d := twoBlocks()
	d.Send("buildings", `"use": "office", "units": 7`, plot)
	if b := buildingOnPlot(t, d.Load(t)); b.Dwellings != 0 {
		t.Errorf("seven offices are %v homes", b.Dwellings)
	}
	d = twoBlocks()
	d.Options = map[string]string{"buildings_dwellings_field": "Wohnungen"}
	d.Send("buildings", `"Wohnungen": 5, "dwellings": 9`, plot)
	about(t, "the named count", buildingOnPlot(t, d.Load(t)).Dwellings, 5)
}

func TestAddressPointsCountTheHomesOfAHouse(t *testing.T) {
	d := twoBlocks()
	d.Area("building=house", sized(200))
	d.Point("addr:housenumber=1", 45, 50)
	d.Point("addr:housenumber=3", 55, 50)
	d.Point("addr:housenumber=5 shop=bakery", 50, 50)
	d.Point("addr:housenumber=7", 80, 50)
	about(t, "the homes", buildingOnPlot(t, d.Load(t)).Dwellings, 2)
}

func TestALargeBuildingInAResidentialZoneCountsInFull(t *testing.T) {
	d := twoBlocks()
	d.Area("landuse=residential", plantest.Box{0, 0, 100, 100})
	d.Area("building=yes building:levels=3", sized(600))
	about(t, "the homes", buildingOnPlot(t, d.Load(t)).Dwellings, 20)
}

func TestABuildingWithNoAddressAmongAddressedHomesHoldsNone(t *testing.T) {
	// Thirty houses stand in a row to the east, and the farthest of them have the addresses.
	among := func(addressed int, m2 float64) site.Building {
		d := twoBlocks()
		d.Area("building=yes", sized(m2))
		for i := range 30 {
			tags := "building=house"
			if i >= 30-addressed {
				tags += " addr:housenumber=1"
			}
			d.Area(tags, plantest.Box{70 + 6*float64(i), 45, 75 + 6*float64(i), 55})
		}
		d.Area("building=house addr:housenumber=1", plantest.Box{270, 45, 275, 55})
		return buildingOnPlot(t, d.Load(t))
	}
	if b := among(15, 60); b.Dwellings != 0 || !b.Ancillary {
		t.Errorf("a garage among 15 addresses is %+v", b)
	}
	if b := among(15, 100); b.Dwellings != 0 || b.Ancillary {
		t.Errorf("a larger building among 15 addresses is %+v", b)
	}
	if b := among(14, 60); b.Dwellings != 1 {
		t.Errorf("a house among 14 addresses is %+v", b)
	}
}

func TestALoneBuildingThatSaysNothingIsLow(t *testing.T) {
	for gapM, want := range map[float64][2]float64{0: {9, 18}, 2: {4, 1}} { // its storeys and homes
		d := twoBlocks()
		d.Area("building=yes", sized(180))
		d.Area("building=house", plantest.Box{41, 55 + gapM, 59, 65})
		addPeers(d, 110, 13, times(8, "building=apartments building:levels=9")...)
		b := buildingOnPlot(t, d.Load(t))
		about(t, "the storeys", b.Storeys, want[0])
		about(t, "the homes", b.Dwellings, want[1])
	}
}
