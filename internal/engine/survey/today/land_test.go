package today_test

import (
	"testing"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

var firstBlock, secondBlock = plantest.Box{0, 0, 100, 100}, plantest.Box{100, 0, 200, 100}

// protectionAt returns that of the land at a point, or the zero value.
func protectionAt(t *testing.T, town *plantest.Town, x, y float64) site.Protection {
	t.Helper()
	block := &town.Site.Blocks[town.BlockAt(t, x, y)]
	if block.Protected != nil {
		return *block.Protected
	}
	for _, lot := range block.FixedLots {
		if town.Holds(lot.Polygons, x, y) {
			return lot.Protection
		}
	}
	return site.Protection{}
}

func green(reason string) site.Protection { return site.Protection{Reason: reason, Use: use.Green} }

func open(reason string) site.Protection {
	return site.Protection{Reason: reason, Use: use.Green, Open: true}
}

func TestMappedLandIsProtected(t *testing.T) {
	for tags, want := range map[string]site.Protection{
		"leisure=park": green("park"), "leisure=pitch": green("playing_field"), "landuse=allotments": green("allotments"),
		"landuse=cemetery": green("cemetery"), "natural=wood": green("wood"), "landuse=forest": green("wood"),
		"landuse=farmland": open("farmland"), "natural=wetland": open("wetland"),
		"leisure=nature_reserve": open("nature_reserve"), "leisure=golf_course": open("golf_course"),
		"landuse=railway":                         {Reason: "rail", Use: use.Transport},
		"place=square":                            {Reason: "square", Use: use.Transport, Open: true},
		"leisure=garden name=Botanic":             green("park"),
		"leisure=garden":                          {},
		"leisure=garden name=Ours access=private": {},
		"landuse=grass":                           {},
	} {
		t.Run(tags, func(t *testing.T) {
			d := twoBlocks()
			d.Area(tags, firstBlock)
			town := d.Load(t)
			if got := protectionAt(t, town, 50, 50); got != want {
				t.Fatalf("it is %+v, want %+v", got, want)
			}
			if want.Reason == "" {
				return
			}
			// The policy wants half of the land for the use that the first block keeps. Open land does not count toward that.
			name := use.Paper()[want.Use].Name
			r, _ := town.Run(t, `{"land_shares": {"residential": 50, "`+name+`": 50}, "floor_shares": {"residential": 1}, "mean_far": 1}`)
			homesM2, floorM2 := 1.0*blockM2, 2.0*blockM2
			if want.Open {
				homesM2, floorM2 = homesM2/2, floorM2/2
			}
			about(t, "the homes in the second block", r.Blocks[town.BlockAt(t, 150, 50)].UseM2[use.Residential], homesM2)
			about(t, "the floor area", r.Summary.FloorAreaM2, floorM2)
			about(t, "the floor area on it", r.Blocks[town.BlockAt(t, 50, 50)].FloorAreaM2, 0)
		})
	}
}

func TestASmallPieceIsPartOfItsBlock(t *testing.T) {
	for _, c := range []struct {
		tags        string
		sideM       float64
		isProtected bool
	}{{"leisure=park", 22, false}, {"leisure=park", 23, true}, {"landuse=farmland", 44, false}, {"landuse=farmland", 45, true}} {
		d := twoBlocks()
		d.Area(c.tags, plantest.Box{6, 6, 6 + c.sideM, 6 + c.sideM})
		town := d.Load(t)
		// One that is protected divides its block.
		if got := protectionAt(t, town, 15, 15); (got.Reason != "") != c.isProtected || (len(town.Site.Blocks) == 3) != c.isProtected {
			t.Errorf("%+v is %+v, on a site of %d blocks", c, got, len(town.Site.Blocks))
		}
	}
}

func TestAProtectedLayerMaySayWhatItKeeps(t *testing.T) {
	for fields, want := range map[string]site.Protection{
		``:                   green("protected"),
		`"use": "education"`: {Reason: "protected", Use: use.Education},
		`"kind": "farmland"`: open("farmland"), `"kind": "wetland"`: open("wetland"),
		`"kind": "nature_reserve"`: open("nature_reserve"), `"kind": "golf_course"`: open("golf_course"),
		`"kind": "park"`: green("park"), `"kind": "playing_field"`: green("playing_field"), `"kind": "allotments"`: green("allotments"),
		`"kind": "cemetery"`: green("cemetery"), `"kind": "wood"`: green("wood"),
		`"kind": "rail"`: {Reason: "rail", Use: use.Transport},
	} {
		d := twoBlocks()
		d.Send("protected", fields, firstBlock)
		if got := protectionAt(t, d.Load(t), 50, 50); got != want {
			t.Errorf("{%s} is %+v, want %+v", fields, got, want)
		}
	}
}

func TestAProtectedLayerAddsToTheExtractsUnlessBlocksAreSentToo(t *testing.T) {
	d := twoBlocks()
	d.Area("leisure=park", plantest.Box{0, 0, 100, 50})
	d.Send("protected", "", plantest.Box{100, 0, 200, 50})
	town := d.Load(t)
	if park, sent := protectionAt(t, town, 50, 25), protectionAt(t, town, 150, 25); park != green("park") || sent != green("protected") {
		t.Errorf("they are %+v and %+v", park, sent)
	}
	d.Send("blocks", "", firstBlock)
	d.Send("blocks", "", secondBlock)
	town = d.Load(t)
	if park, sent := protectionAt(t, town, 50, 25), protectionAt(t, town, 150, 25); park.Reason != "" || sent != green("protected") {
		t.Errorf("with blocks, they are %+v and %+v", park, sent)
	}
	about(t, "the fixed lot", town.Site.Blocks[1].FixedLots[0].AreaM2, 5000)
}

func TestTheSmallerOfTwoZonesGivesTheLandUse(t *testing.T) {
	d := twoBlocks()
	d.Area("landuse=residential", plantest.Box{0, 0, 200, 100})
	d.Area("amenity=school", plantest.Box{20, 20, 60, 70})
	d.Area("building=office building:levels=9", plantest.Box{120, 20, 180, 80})
	areas := d.Load(t).Observed.Areas
	about(t, "the school", areas[0][use.Education], 2000)
	about(t, "the homes around it", areas[0][use.Residential], blockM2-2000)
	about(t, "the homes where offices stand", areas[1][use.Residential], blockM2)
}

func TestABlockThatZonesDoNotHalfCoverTakesItsBuildingsUses(t *testing.T) {
	for east, want := range map[float64]use.Values{
		48: {use.Office: 0.75 * blockM2, use.Business: 0.25 * blockM2},
		52: {use.Industrial: 46 * 88},
	} {
		d := twoBlocks()
		d.Area("landuse=industrial", plantest.Box{0, 0, east, 100})
		d.Area("building=office building:levels=3", plantest.Box{60, 10, 85, 35})
		d.Area("building=retail building:levels=1", plantest.Box{60, 60, 85, 85})
		for u, m2 := range d.Load(t).Observed.Areas[0] {
			about(t, "a use's land", m2, want[u])
		}
	}
}

func TestOnlyALineOnOrAboveTheGroundBoundsABlock(t *testing.T) {
	for tags, widthM := range map[string]float64{
		"railway=rail": 39, "railway=rail tunnel=yes": 88, "railway=abandoned": 88,
		"highway=residential bridge=yes": 38, "highway=residential tunnel=yes": 88,
	} {
		d := twoBlocks()
		d.Line(tags, 50, -20, 50, 120)
		d.Line("highway=residential", 50, -20, 0, 0)
		town := d.Load(t)
		about(t, "the land west of "+tags, town.Site.Blocks[town.BlockAt(t, 20, 50)].AreaM2, widthM*88)
	}
}

func TestBuiltUpLandOnAnOpenRoadIsABlock(t *testing.T) {
	for tags, isBuiltUp := range map[string]bool{
		"landuse=residential": true, "landuse=commercial": true, "landuse=industrial": true, "amenity=school": true, "amenity=hospital": true,
		"landuse=railway": true, "landuse=farmyard": true, "amenity=parking": true, "leisure=park": true, "landuse=brownfield": true,
		"landuse=construction": true, "landuse=grass": false,
	} {
		d := twoBlocks()
		d.Line("highway=residential", 200, 0, 600, 0)
		d.Area(tags, plantest.Box{400, 0, 500, 80})
		wantM2 := 2.0 * blockM2
		if isBuiltUp {
			wantM2 += 100 * 74
		}
		about(t, "the land with "+tags, d.Load(t).Site.AreaM2(), wantM2)
	}
}
