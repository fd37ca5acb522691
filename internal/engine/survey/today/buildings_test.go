package today_test

import (
	"slices"
	"testing"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

// twoBlocks has streets 100 m apart, so each block is 88 m by 88 m.
func twoBlocks() *plantest.Drawing {
	d := &plantest.Drawing{}
	d.Grid(plantest.Steps(2, 100), plantest.Steps(1, 100))
	return d
}

const blockM2 = 88 * 88

// plot is a footprint of 400 m² in the first block.
var plot = plantest.Box{40, 40, 60, 60}

func buildingOnPlot(t *testing.T, town *plantest.Town) site.Building {
	t.Helper()
	i := slices.IndexFunc(town.Site.Buildings, func(b site.Building) bool { return town.Holds(b.Polygons, 50, 50) })
	if i < 0 {
		t.Fatal("there is no building on the plot")
	}
	return town.Site.Buildings[i]
}

// about checks a figure as closely as an extract's coordinates allow.
func about(t *testing.T, what string, got, want float64) {
	t.Helper()
	plantest.Near(t, what, got, want, 0.002*want)
}

func TestSizesAreReadFromTheUsualFields(t *testing.T) {
	type size struct{ storeys, heightM, floorM2 float64 }
	cases := map[string]size{
		`"height": "40'"`:                 {4, 12.192, 1600},
		`"height": "40′ 0″"`:              {4, 12.192, 1600},
		`"height": "12 m"`:                {4, 12, 1600},
		`"height_ft": 33`:                 {3, 10.058, 1200},
		`"height_ft": "10 m"`:             {3, 10, 1200},
		`"levels": "3;4"`:                 {3.5, 11.55, 1400},
		`"levels": 3, "height": 20`:       {3, 20, 1200},
		`"floor_area_sqft": 10000`:        {2, 6.6, 929.03},
		`"floor_area": "10,000 sq ft"`:    {2, 6.6, 929.03},
		`"floor_area": 1000, "floors": 5`: {5, 16.5, 1000},
	}
	for _, field := range []string{"building:levels", "storeys", "stories", "levels", "floors", "num_floors", "STOREYS"} {
		cases[`"`+field+`": 5`] = size{5, 16.5, 2000}
	}
	for _, field := range []string{"height", "height_m", "measured_height"} {
		cases[`"`+field+`": 20`] = size{6, 20, 2400}
	}
	for _, field := range []string{"floor_area_m2", "floor_area", "gfa"} {
		cases[`"`+field+`": 1300`] = size{3, 9.9, 1300}
	}
	for fields, want := range cases {
		t.Run(fields, func(t *testing.T) {
			d := twoBlocks()
			d.Send("buildings", fields, plot)
			b := buildingOnPlot(t, d.Load(t))
			about(t, "the storeys", b.Storeys, want.storeys)
			about(t, "the height", b.HeightM, want.heightM)
			about(t, "the floor area", b.FloorAreaM2, want.floorM2)
			if b.StoreysEstimated {
				t.Error("its storeys are marked as an estimate")
			}
		})
	}
}

func TestUseIsReadFromTheUsualFields(t *testing.T) {
	for fields, want := range map[string]use.Use{
		`"use": "office"`: use.Office, `"building": "warehouse"`: use.Industrial, `"class": "school"`: use.Education,
		`"subtype": "commercial"`: use.Business, `"type": "apartments"`: use.Residential,
		`"shop": "bakery"`: use.Business, `"amenity": "cafe"`: use.Food,
	} {
		d := twoBlocks()
		d.Send("buildings", fields, plot)
		if b := buildingOnPlot(t, d.Load(t)); b.Use != want || b.UseEstimated {
			t.Errorf("%s gives %+v", fields, b)
		}
	}
}

func TestAnOptionNamesAField(t *testing.T) {
	d := twoBlocks()
	d.Options = map[string]string{
		"buildings_storeys_field": "etagen", "buildings_height_field": "hoehe", "buildings_floor_area_field": "bgf", "buildings_use_field": "art",
	}
	d.Send("buildings", `"etagen": 3, "hoehe": 14, "bgf": 1100, "art": "office", "storeys": 9, "height": 50, "gfa": 9, "use": "school"`, plot)
	if b := buildingOnPlot(t, d.Load(t)); b.Storeys != 3 || b.HeightM != 14 || b.FloorAreaM2 != 1100 || b.Use != use.Office {
		t.Errorf("the building is %+v", b)
	}
}

func TestABuildingsKindGivesItsFloorArea(t *testing.T) {
	// Of the floor area, the first is lived or worked in, and the second is not.
	for tags, want := range map[string][2]float64{
		"building=warehouse height=12":         {400, 0},
		"building=warehouse building:levels=3": {1200, 0},
		"building=church":                      {400, 0},
		"building=sports_hall height=10":       {400, 0},
		"building=roof building:levels=1":      {0, 0},
		"building=ruins":                       {0, 0},
		"building=garages":                     {0, 400},
		"building=shed":                        {0, 400},
		"building=office location=underground": {0, 0},
	} {
		t.Run(tags, func(t *testing.T) {
			d := twoBlocks()
			d.Area(tags, plot)
			d.Area("building=house building:levels=1", plantest.Box{10, 10, 20, 20})
			built := d.Load(t).Site.Blocks[0].Built
			about(t, "the floor area in use", built.FloorM2.Sum(), 100+want[0])
			about(t, "the rest", built.AncillaryM2, want[1])
		})
	}
}

func TestPartsGiveTheirBuildingsStoreys(t *testing.T) {
	// A tower of ten storeys stands on a quarter of a podium of two: 100 × 10 + 300 × 2.
	d := twoBlocks()
	d.Area("building=office", plot)
	d.Area("building:part=yes building:levels=2", plot)
	d.Area("building:part=yes building:levels=10", plantest.Box{45, 45, 55, 55})
	town := d.Load(t)
	b := buildingOnPlot(t, town)
	about(t, "the block's floor area", town.Site.Blocks[0].Built.FloorAreaM2(), 1600)
	about(t, "the height", b.HeightM, 33)
	if len(town.Site.Buildings) != 1 || b.StoreysEstimated {
		t.Errorf("the buildings are %+v", town.Site.Buildings)
	}
}

func TestAShopInsideABuildingTakesPartOfItsGroundFloor(t *testing.T) {
	for points, wantM2 := range map[int]float64{1: 200, 2: 400, 3: 400} { // the ground floor has 400 m²
		for tags, u := range map[string]use.Use{"shop=bakery": use.Business, "amenity=cafe": use.Food} {
			d := twoBlocks()
			d.Area("building=apartments building:levels=3", plot)
			for i := range points {
				d.Point(tags, 45+float64(i), 50)
			}
			d.Point(tags, 30, 50) // outside it
			floorM2 := d.Load(t).Site.Blocks[0].Built.FloorM2
			about(t, "the floor area of "+tags, floorM2[u], wantM2)
			about(t, "the floor area of the flats", floorM2[use.Residential], 1200-wantM2)
		}
	}
}

func TestABuildingIsSharedAmongBlocksByItsFootprint(t *testing.T) {
	d := twoBlocks()
	d.Send("blocks", "", plantest.Box{6, 6, 45, 94})
	d.Send("blocks", "", plantest.Box{45, 6, 94, 94})
	d.Area("building=office building:levels=3", plot)
	town := d.Load(t)
	about(t, "the west block's floor area", town.Site.Blocks[0].Built.FloorAreaM2(), 5*20*3)
	about(t, "the east block's floor area", town.Site.Blocks[1].Built.FloorAreaM2(), 15*20*3)
}

func TestALayerThatIsSentReplacesTheExtracts(t *testing.T) {
	d := twoBlocks()
	d.Area("building=house", plot)
	d.Point("shop=bakery", 20, 20)
	d.Send("buildings", `"use": "office"`, plantest.Box{140, 40, 160, 60})
	d.SendPoint("places", `"kind": "school"`, 120, 20)
	s := d.Load(t).Site
	if len(s.Buildings) != 1 || s.Buildings[0].Use != use.Office || len(s.Places) != 1 || s.Places[0].Kind != site.School {
		t.Errorf("the site has %+v and %+v", s.Buildings, s.Places)
	}
}

func TestWithNoContextAnExtractGivesOnlyStreetsAndWater(t *testing.T) {
	d := twoBlocks()
	d.Options = map[string]string{"context": "none"}
	d.Area("building=house", plot)
	d.Point("shop=bakery", 20, 20)
	d.Area("leisure=park", plantest.Box{0, 0, 100, 30})
	d.Area("natural=water", plantest.Box{100, 0, 200, 50})
	town := d.Load(t)
	if s := town.Site; len(s.Buildings)+len(s.Places) > 0 || town.Observed != nil || s.Blocks[town.BlockAt(t, 50, 20)].Protected != nil {
		t.Errorf("the site has %+v", s)
	}
	about(t, "the land", town.Site.AreaM2(), blockM2+88*44)
}
