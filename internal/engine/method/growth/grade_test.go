package growth_test

import (
	"math"
	"testing"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

func TestASuggestionIsGradedByItsEvidence(t *testing.T) {
	const shed = "building=retail building:levels=1"
	for _, c := range []struct{ land, building, grade, words string }{
		{"landuse=brownfield", "", policy.Likely, "landuse=brownfield"},
		{"landuse=brownfield historic=citywalls", "", policy.Likely, "landuse=brownfield"},
		{"landuse=brownfield aeroway=aerodrome disused=yes", "", policy.Likely, "landuse=brownfield"},
		{"landuse=greenfield", "", policy.Likely, "landuse=greenfield"},
		{"amenity=parking disused=yes", "", policy.Likely, "disused"},
		{"landuse=construction construction=apartments", "", policy.Likely, "construction=apartments"},
		{"landuse=grass", "", policy.Doubtful, "does not say that it is free"},
		{"amenity=parking", "", policy.Doubtful, "nothing that it serves"},
		{"landuse=construction", shed, policy.Doubtful, "what is being built"},
		{"landuse=construction", "building=house", policy.Likely, "among homes"},
		{"landuse=brownfield", shed, policy.Doubtful, "names no occupier"},
		{"landuse=brownfield", shed + " name=Acme", policy.InUse, "Acme"},
		{"landuse=brownfield", shed + " shop=hardware", policy.InUse, "shop=hardware"},
		{"landuse=brownfield", shed + " name=Acme disused=yes", policy.Likely, "landuse=brownfield"},
		{"landuse=brownfield", "building=civic wikidata=Q1 landuse=construction", policy.Likely, "landuse=brownfield"},
		{"landuse=grass name=Green", "", policy.InUse, "Green"},
		{"amenity=parking access=private", "", policy.InUse, "access=private"},
		{"amenity=parking fee=yes", "", policy.InUse, "fee=yes"},
		{"landuse=construction construction=retail", "", policy.InUse, "construction=retail"},
		{"landuse=construction amenity=school", "", policy.InUse, "amenity=school"},
		{"landuse=construction name=Infirmary", "", policy.InUse, "Infirmary"},
	} {
		t.Run(c.land+" "+c.building, func(t *testing.T) {
			d := suburb(3, 3, middle)
			d.Area(c.land, middle.whole())
			if c.building != "" {
				d.Area(c.building, middle.box(8, 8, 38, 38))
			}
			town := d.Load(t)
			o := candidateIn(t, town, grow(t, town, `"dwellings": 999, %s`, homesOnly), middle)
			if o.Confidence != c.grade || o.IsChosen() == (c.grade == policy.InUse) {
				t.Errorf("it is %s: %s", o.Confidence, o.Reason)
			}
			plantest.Mentions(t, []string{o.Reason}, c.words)
			if o := candidateIn(t, town, grow(t, town, `"dwellings": 999, "suggestions": "in_use", %s`, homesOnly), middle); !o.IsChosen() {
				t.Errorf("on request: %s", o.Reason)
			}
		})
	}
}

func TestBrownfieldFarFromHomesIsDoubtful(t *testing.T) {
	for column, want := range map[int]string{3: policy.Likely, 6: policy.Doubtful} {
		d := &plantest.Drawing{}
		d.Grid(plantest.Steps(7, 100), plantest.Steps(1, 100))
		d.Area("building=apartments building:levels=3", cell{0, 0}.box(30, 30, 70, 70))
		d.Area("landuse=brownfield", cell{column, 0}.whole())
		town := d.Load(t)
		if o := candidateIn(t, town, grow(t, town, homesOnly), cell{column, 0}); o.Confidence != want {
			t.Errorf("%d blocks away: %s", column, o.Reason)
		}
	}
}

func TestNothingIsSuggestedOnBarredLandButAnOwnSiteIsOnlyFlagged(t *testing.T) {
	for tags, what := range map[string]string{
		"boundary=protected_area": "a protected area", "aeroway=helipad": "an airfield", "military=range": "military land",
		"power=substation": "a utility", "man_made=water_works": "a utility", "historic=archaeological_site": "a historic site",
	} {
		d := withBrownfield(3, 3, middle)
		d.Area(tags, middle.box(0, 0, 50, 100))
		town := d.Load(t)
		about(t, "what "+tags+" leaves", candidateIn(t, town, grow(t, town, homesOnly), middle).AreaM2, blockM2/2)
		list(town, "H1", site.Proposed, 30, middle.box(10, 10, 90, 90))
		wantRow(t, grow(t, town, `"dwellings": 99, %s`, homesOnly), "H1", 30, "It is touched by "+what)
	}
}

func TestBuildingsKeepClearOfLines(t *testing.T) {
	for tags, wantM := range map[string]float64{
		"waterway=stream": 9, "waterway=river width=12": 15, "waterway=ditch": 4, "power=line": 20, "power=minor_line": 5,
		"highway=footway footway=sidewalk": 1.5, "waterway=stream tunnel=culvert": 0,
	} {
		d := withBrownfield(3, 3, middle)
		d.Line(tags, 150, 90, 150, 210)
		town := d.Load(t)
		nearestM := math.Inf(1)
		for _, b := range grow(t, town, `"dwellings": 999, "least_far": 9, "most_far": 9`).Buildings {
			box := b.Outline.Bounds()
			nearestM = min(nearestM, max(town.Drawn(box.Min).X-150, 150-town.Drawn(box.Max).X, 0))
		}
		if nearestM < wantM-0.05 || nearestM > wantM+6 {
			t.Errorf("with %s, the nearest building is %.1f m away, want %v", tags, nearestM, wantM)
		}
	}
}

func TestWhatTheUserProtectsIsNotTakenEvenByTheirOwnSite(t *testing.T) {
	for layer, fields := range map[string]string{"protected": `"type": "meadow"`, "places": `"kind": "park"`} {
		d := suburb(3, 3, middle)
		d.Send(layer, fields, middle.whole())
		town := d.Load(t)
		r := grow(t, town, `"dwellings": 99, "take_farmland": true, "add": [{"within": %s}], %s`, middle.box(10, 10, 60, 90).GeoJSON(), homesOnly)
		wantUseIn(t, town, r, use.Residential)
		wantRow(t, r, "A1", 0, "its constraints leave no land")
	}
}

func TestALockKeepsABlockAndSaysSo(t *testing.T) {
	town := withBrownfield(3, 3, middle).Load(t)
	r, _ := town.Run(t, `{"growth": {"dwellings": 99}, "blocks": [{"id": 5, "use": "residential"}]}`)
	wantUseIn(t, town, r, use.Residential)
	if !r.Blocks[4].IsLocked || r.Blocks[3].IsLocked {
		t.Error("the plan does not know which block is locked")
	}
}

func TestAnUnknownBuildingSiteBecomesNoPark(t *testing.T) {
	d := withBrownfield(3, 3, cell{0, 0})
	d.Grid([]float64{300, 400}, []float64{0, 100})
	d.Area("landuse=construction", cell{3, 0}.whole())
	d.Area("building=office building:levels=5", cell{2, 0}.box(70, 8, 92, 38))
	town := d.Load(t)
	r := grow(t, town, `"dwellings": 70, "standards": {"school_m2": 0, "park_m2": 40, "shop_m2": 0}, %s`, levelFAR)
	if o := candidateIn(t, town, r, cell{3, 0}); o.Confidence != policy.Doubtful || o.IsChosen() {
		t.Error(o.Reason)
	}
}

func TestALowBuildingStaysIfItIsListedOrOnNamedPremises(t *testing.T) {
	for name, c := range map[string]struct {
		draw func(*plantest.Drawing)
		goes bool
	}{
		"nothing":         {func(*plantest.Drawing) {}, true},
		"a listed point":  {func(d *plantest.Drawing) { d.SendPoint("protected", "", 128, 118) }, false},
		"a heritage node": {func(d *plantest.Drawing) { d.Point("heritage=2", 133, 118) }, false},
		"named premises":  {func(d *plantest.Drawing) { d.Area("landuse=retail name=Acme", middle.whole()) }, false},
	} {
		d := suburb(3, 3, middle)
		d.Area("building=retail building:levels=1", middle.box(30, 16, 55, 36))
		c.draw(d)
		if r := grow(t, d.Load(t), `"dwellings": 999, %s`, homesOnly); (r.Summary.Growth.DemolishedM2 > 0) != c.goes {
			t.Errorf("with %s, %.0f m² are demolished", name, r.Summary.Growth.DemolishedM2)
		}
	}
}

func TestTheGardenAroundHomesThatOwnOnlyTheirFootprintIsNotVacant(t *testing.T) {
	for hasHome, want := range map[bool]int{false: 1, true: 0} {
		d := suburb(3, 3, middle)
		// The parcel is three sides of a court.
		d.SendRing("blocks", "", 106, 106, 160, 106, 160, 160, 135, 160, 135, 125, 125, 125, 125, 160, 106, 160, 106, 106)
		d.Send("blocks", "", cell{0, 1}.box(6, 6, 94, 94))
		d.Area("building=house", middle.box(70, 20, 80, 30))
		if hasHome {
			d.Send("blocks", "", middle.box(25, 25, 35, 60))
			d.Area("building=house", middle.box(25, 25, 35, 60))
		}
		if got := grow(t, d.Load(t), homesOnly).Opportunities; len(got) != want {
			t.Errorf("with a home in it: %v, there are %d candidates", hasHome, len(got))
		}
	}
}
