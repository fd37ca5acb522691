package today_test

import (
	"fmt"
	"slices"
	"testing"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

func floorM2Of(town *plantest.Town) float64 { return town.Site.Blocks[0].Built.FloorAreaM2() }

// wantRepair checks for a repair of a kind among the buildings and places, or for none if the kind is blank.
func wantRepair(t *testing.T, town *plantest.Town, kind string) {
	t.Helper()
	var kinds []string
	for _, repair := range town.Site.Repairs {
		if repair.Layer == "buildings" || repair.Layer == "places" {
			kinds = append(kinds, repair.Kind)
		}
	}
	if kind == "" && len(kinds) > 0 || kind != "" && !slices.Contains(kinds, kind) {
		t.Errorf("the repairs are %q, want %q", kinds, kind)
	}
}

func TestAMappedBuildingHasTheFloorsThatStand(t *testing.T) {
	for tags, want := range map[string]struct {
		storeys float64
		repair  string
	}{
		"building=office building:levels=8 building:min_level=6":       {2, ""},
		"building=office building:levels=1 building:min_level=3":       {1, ""},
		"building=office height=33 min_height=20":                      {4, ""},
		"building=office building:levels=8 height=40 min_height=30":    {2, ""},
		"building=office building:levels=3 roof:levels=1":              {3.5, ""},
		"building=office height=16.5 roof:height=6.6":                  {3, ""},
		"building=office building:levels=22 height=7":                  {2, "doubtful_size"},
		"building=office building:levels=10 height=3":                  {10, "doubtful_size"},
		"building=office building:levels=7 height=7":                   {7, "doubtful_size"},
		"building=office building:levels=3 height=300":                 {3, "doubtful_size"},
		"building=office building:levels=190":                          {2, "doubtful_size"},
		"building=house building:levels=22":                            {2, "doubtful_size"},
		"building=house height=70":                                     {2, "doubtful_size"},
		"building=church building:levels=1 height=90":                  {1, ""},
		"building=office height=999":                                   {2, "unread_value"},
		"building=office building:levels=99":                           {2, "unread_value"},
		"building=office height=-9999":                                 {2, ""},
		"building=yes layer=-1":                                        {0, "absent_building"},
		"building=yes parking=underground":                             {0, "absent_building"},
		"building=yes building:levels=0 building:levels:underground=2": {0, "absent_building"},
		"building=yes layer=-1 building:levels=3":                      {3, ""},
		"building=house layer=-1":                                      {2, ""},
		"building=demolished":                                          {0, "absent_building"},
		"building=proposed building:levels=9":                          {0, "absent_building"},
		"building=house demolished=yes":                                {0, "absent_building"},
		"building=yes demolished:building=house":                       {0, "absent_building"},
		"building=office demolished:building=house":                    {2, ""},
	} {
		t.Run(tags, func(t *testing.T) {
			d := twoBlocks()
			d.Area(tags, plot)
			town := d.Load(t)
			about(t, "the floor area", floorM2Of(town), 400*want.storeys)
			wantRepair(t, town, want.repair)
		})
	}
}

func TestASentBuildingsFieldsAreReadAsMeant(t *testing.T) {
	for fields, want := range map[string]struct {
		floorM2 float64
		repair  string
	}{
		`"Height (ft)": 66`:                       {2400, ""},
		`"Height（ft）": "６６"`:                      {2400, ""},
		`"Height [m]": 20`:                        {2400, ""},
		`"BuildingHeightFt": 66`:                  {2400, ""},
		`"height in feet": 66`:                    {2400, ""},
		`"height_cm": 2000`:                       {2400, ""},
		`"Floor area (m²)": 900`:                  {900, ""},
		`"Floor Area (sq. ft.)": 10000`:           {929.03, ""},
		`"floor_area": "1.250,5"`:                 {1250.5, ""},
		`"floor_area": "1'250 m²"`:                {1250, ""},
		`"floor_area": 1.25`:                      {1250, "doubtful_size"},
		`"floor_area": 12.5, "storeys": 30`:       {12500, "doubtful_size"},
		`"floor_area": 70`:                        {70, ""},
		`"floor_area": 900000`:                    {800, "doubtful_size"},
		`"floor_area": 8600, "storeys": 2`:        {8600, "doubtful_size"},
		`"num_floors": 5, "min_floor": 3`:         {800, ""},
		`"num_floors": 5, "is_underground": true`: {0, "absent_building"},
		`"num_floors": 5, "is_undergr": 0`:        {2000, ""},
		`"storeys": 5, "status": "Demolished"`:    {0, "absent_building"},
	} {
		t.Run(fields, func(t *testing.T) {
			d := twoBlocks()
			d.Send("buildings", fields, plot)
			town := d.Load(t)
			about(t, "the floor area", floorM2Of(town), want.floorM2)
			wantRepair(t, town, want.repair)
		})
	}
}

func TestSharedFloorsCountOnce(t *testing.T) {
	// The first has four storeys on the plot's 400 m².
	for name, c := range map[string]struct {
		tags                 string
		box                  plantest.Box
		floorM2, footprintM2 float64
		repair               string
	}{
		"a tower inside":      {"building:levels=10", plantest.Box{45, 45, 55, 55}, 300*4 + 100*10, 400, "overlapping_building"},
		"a shop inside":       {"building:levels=1", plantest.Box{45, 45, 55, 55}, 1600, 400, "overlapping_building"},
		"half over it":        {"building:levels=2", plantest.Box{50, 40, 70, 60}, 1600 + 200*2, 600, "overlapping_building"},
		"across it":           {"building:levels=6", plantest.Box{20, 42, 70, 46}, 320*4 + 200*6, 520, "overlapping_building"},
		"drawn again, taller": {"building:levels=5", plot, 2000, 400, "repeated_building"},
		"on its roof":         {"building:levels=10 building:min_level=4", plantest.Box{45, 45, 55, 55}, 1600 + 100*6, 500, ""},
		"from its third floor": {
			"building:levels=10 building:min_level=2", plantest.Box{45, 45, 55, 55}, 300*4 + 100*10, 500, "overlapping_building",
		},
		"next door":            {"building:levels=2", plantest.Box{60, 40, 80, 60}, 2400, 800, ""},
		"a little over a wall": {"building:levels=2", plantest.Box{59.5, 40, 79.5, 60}, 2400, 800, ""},
	} {
		t.Run(name, func(t *testing.T) {
			d := twoBlocks()
			d.Area("building=office building:levels=4", plot)
			d.Area("building=office "+c.tags, c.box)
			town := d.Load(t)
			about(t, "the floor area", floorM2Of(town), c.floorM2)
			about(t, "the footprint", town.Site.Blocks[0].Built.FootprintM2, c.footprintM2)
			wantRepair(t, town, c.repair)
		})
	}
}

func TestPartsCountEachLevelOnce(t *testing.T) {
	// Levels 0 to 2 cover the plot. Over half of it are levels 1 to 4, and 6 to 8: 200 × 2 + 200 × 6.
	d := twoBlocks()
	d.Area("building=apartments", plot)
	d.Area("building:part=yes building:levels=2 building:flats=4", plot)
	d.Area("building:part=yes building:levels=4 building:min_level=1", plantest.Box{40, 40, 50, 60})
	d.Area("building:part=yes building:levels=8 building:min_level=6 building:flats=3", plantest.Box{40, 40, 50, 60})
	b := buildingOnPlot(t, d.Load(t))
	about(t, "the floor area", b.FloorAreaM2, 1600)
	about(t, "the homes", b.Dwellings, 7)
}

func TestRowsWithOneOutlineAreUnitsOrRepeats(t *testing.T) {
	for name, c := range map[string]struct {
		rows           []string
		homesM2, homes float64
	}{
		"flats of one size":  {times(3, `"floor_area": 70`), 210, 3},
		"flats over a shop":  {append(times(3, `"floor_area": 70`), `"use": "retail", "floor_area": 100`), 210, 3},
		"a flat on a floor":  {[]string{`"floor": 1, "floor_area": 280`, `"floor": 2, "floor_area": 280`}, 560, 2},
		"numbered flats":     {[]string{`"unit": "A"`, `"unit": "B"`}, 800, 2},
		"flats with a count": {times(3, `"floor_area": 70, "dwellings": 3`), 210, 3},
		"the whole, twice":   {times(2, `"floor_area": 900, "dwellings": 8`), 900, 8},
		"the whole on each":  {[]string{`"unit": 1, "floor_area": 900`, `"unit": 2, "floor_area": 900`}, 900, 10},
	} {
		t.Run(name, func(t *testing.T) {
			d := twoBlocks()
			for _, row := range c.rows {
				d.Send("buildings", row+`, "type": "residential"`, plot)
			}
			town := d.Load(t)
			about(t, "the housing floor area", town.Site.Blocks[0].Built.FloorM2[use.Residential], c.homesM2)
			about(t, "the homes", buildingOnPlot(t, town).Dwellings, c.homes)
		})
	}
}

func TestOneHeightForAllIsDoubted(t *testing.T) {
	d := twoBlocks()
	for i := range 21 {
		d.Send("buildings", `"height": 10`, plantest.Box{10 + 4*float64(i), 40, 13 + 4*float64(i), 60})
	}
	plantest.Mentions(t, d.Load(t).Warnings, "Every building states a height of 10.0 m")
}

func TestAClosedPlaceIsNoPlaceAndNoTenant(t *testing.T) {
	for _, tags := range []string{
		"amenity=pub disused=yes", "amenity=pub abandoned=yes", "amenity=pub disused:amenity=pub", "amenity=pub opening_hours=closed",
		"railway=station station=disused", "railway=station proposed=yes", "shop=closed",
	} {
		d := twoBlocks()
		d.Area("building=apartments", plot)
		d.Point(tags, 50, 50)
		town := d.Load(t)
		if len(town.Site.Places) > 0 || buildingOnPlot(t, town).GroundFloorM2 > 0 {
			t.Errorf("%s gives %+v", tags, town.Site.Places)
		}
		wantRepair(t, town, "closed_place")
	}
}

func TestStandardClassesOfPlaces(t *testing.T) {
	for fields, want := range map[string][]string{
		`"fclass": "railway_halt"`: {site.Station}, `"fclass": "shoe_shop"`: {site.Shop}, `"fclass": "bench"`: nil,
		`"categories": {"primary": "thai_restaurant", "alternate": ["grocery_store"]}`:                     {site.Food},
		`"categories": {"alternate": ["cafe"], "primary": "lawyer"}`:                                       nil,
		`"categories": "{'primary': coffee_shop, 'alternate': NULL}"`:                                      {site.Food},
		`"categories.primary": "elementary_school"`:                                                        {site.School},
		`"type": "place", "basic_category": "train_station"`:                                               {site.Station},
		`"taxonomy": {"primary": "podiatry", "hierarchy": ["health_care", "podiatry"]}`:                    {site.Health},
		`"taxonomy": {"primary": "x", "hierarchy": ["shopping", "pharmacy", "x"], "alternates": ["cafe"]}`: {site.Health},
		`"basic_category": "restaurant", "operating_status": "permanently_closed"`:                         nil,
	} {
		d := twoBlocks()
		d.SendPoint("places", `"kind": "park"`, 20, 20)
		d.SendPoint("places", fields, 50, 50)
		if got := kindsOf(d.Load(t))[1:]; !slices.Equal(got, want) {
			t.Errorf("%s gives %q, want %q", fields, got, want)
		}
	}
}

func TestCommercialIsOfficesOnlyAsOpenStreetMapsWord(t *testing.T) {
	for field, want := range map[string]use.Use{"building": use.Office, "class": use.Office, "type": use.Office, "use": use.Business} {
		d := twoBlocks()
		d.Send("buildings", fmt.Sprintf(`%q: "commercial"`, field), plot)
		if b := buildingOnPlot(t, d.Load(t)); b.Use != want {
			t.Errorf("in %s it is %s", field, use.Paper()[b.Use].Name)
		}
	}
}

func TestSentProtectedLandMayGiveAnyReason(t *testing.T) {
	for _, reason := range []string{
		"park", "playing_field", "allotments", "cemetery", "wood", "rail", "farmland", "wetland", "nature_reserve", "golf_course", "square",
	} {
		d := twoBlocks()
		d.Send("protected", fmt.Sprintf(`"kind": %q`, reason), plantest.Box{0, 0, 100, 100})
		town := d.Load(t)
		got := town.Site.Blocks[town.BlockAt(t, 50, 50)].Protected
		if got == nil || got.Reason != reason || reason == site.Square && (!got.Open || got.Use != use.Transport) {
			t.Errorf("%s gives %+v", reason, got)
		}
	}
}

func TestAPorchDrawnIntoTheNextBuildingIsNoOverlap(t *testing.T) {
	d := twoBlocks()
	d.Area("building=office building:levels=4", plot)
	// It reaches 10 m² into the plot, which is 2.5% of either footprint.
	d.Line("building=office building:levels=2", 60, 40, 80, 40, 80, 60, 60, 60, 60, 50.5, 50, 50.5, 50, 49.5, 60, 49.5, 60, 40)
	wantRepair(t, d.Load(t), "")
}

func TestWhatACoveredBuildingStatesIsNotLost(t *testing.T) {
	d := twoBlocks()
	d.Send("buildings", `"storeys": 5, "dwellings": 20`, plot)
	d.Send("buildings", `"storeys": 1, "dwellings": 2`, plantest.Box{45, 45, 55, 55})
	if all := d.Load(t).Site.Buildings; len(all) != 2 || all[0].Dwellings+all[1].Dwellings != 22 {
		t.Errorf("the buildings are %+v", all)
	}
	d = twoBlocks()
	d.Send("buildings", `"storeys": 5`, plot)
	d.Send("buildings", `"use": "office"`, plantest.Box{41, 41, 59, 59})
	if all := d.Load(t).Site.Buildings; len(all) != 1 || all[0].Use != use.Office || all[0].UseEstimated {
		t.Errorf("an office drawn twice is %+v", all)
	}
}
