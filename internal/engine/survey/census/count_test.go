package census

import (
	"math"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

var pool = parallel.NewPool(2)

func box(west, south, east, north float64) plane.Polygon {
	return plane.Polygon{plane.Box{Min: plane.Point{X: west, Y: south}, Max: plane.Point{X: east, Y: north}}.Ring()}
}

// row has blocks of 100 m by 40 m side by side from x = 0, and a street along them.
// Each is filled by two buildings with the given homes, or is empty if it has none.
func row(homes ...[]float64) *site.Site {
	s := &site.Site{}
	s.Network.Segments = []site.Segment{{Line: plane.Line{{}, {X: 100 * float64(len(homes))}}}}
	for i, ofBlock := range homes {
		west := 100 * float64(i)
		s.Blocks = append(s.Blocks, site.Block{Polygon: box(west, 0, west+100, 40), AreaM2: 4000})
		for k, count := range ofBlock {
			x := west + 50*float64(k)
			s.Buildings = append(s.Buildings, site.Building{
				Polygons: []plane.Polygon{box(x+5, 5, x+45, 35)}, Block: int32(i), Use: use.Residential, GroundUse: use.Residential,
				FootprintM2: 1200, FloorAreaM2: 1800, Dwellings: count,
			})
		}
	}
	s.Basis = FromMap(s.Uses(), s.Buildings)
	return s
}

type (
	pair  = []float64
	areas = []site.CensusArea
)

func homes(count float64) site.Figures { return site.Figures{Dwellings: &count} }

// strip is an area that takes in the row's depth between two values of x.
func strip(west, east float64, figures site.Figures) site.CensusArea {
	return site.CensusArea{Polygons: []plane.Polygon{box(west, 0, east, 40)}, Figures: figures}
}

func count(t *testing.T, s *site.Site, totals site.Figures, areas ...site.CensusArea) string {
	t.Helper()
	s.Known = &site.Known{Areas: areas, Totals: totals}
	notes, err := Count(t.Context(), pool, s, nil)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(notes.Warnings, "\n")
}

func want(t *testing.T, what string, got []float64, wanted ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, wanted, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
		t.Errorf("%s are %v, want %v", what, got, wanted)
	}
}

func ofBuildings(s *site.Site, figure func(site.Count) float64) (values []float64) {
	for i := range s.Buildings {
		values = append(values, figure(s.CountIn(i)))
	}
	return values
}

func ofBlocks(s *site.Site, figure func(site.Count) float64) (values []float64) {
	for i := range s.Blocks {
		values = append(values, figure(s.CountOn(i)))
	}
	return values
}

func dwellingsOf(c site.Count) float64 { return c.Dwellings }
func residentsOf(c site.Count) float64 { return c.Residents }
func jobsOf(c site.Count) float64      { return c.Jobs.Sum() }

func TestAreasScaleTheirBuildings(t *testing.T) {
	var none site.Figures
	for name, c := range map[string]struct {
		areas         []site.CensusArea
		total         site.Figures
		want          []float64 // the map has 10, 30, 20 and 20
		basis, warned string
	}{
		"each by its own ratio": {areas{strip(0, 100, homes(60)), strip(100, 200, homes(30))}, none, pair{15, 45, 15, 15}, "census", ""},
		"a true 0":              {areas{strip(0, 100, homes(0)), strip(100, 200, homes(30))}, none, pair{0, 0, 15, 15}, "census", "twofold"},
		"a suppressed area": {
			areas{strip(0, 100, homes(60)), strip(100, 200, none)}, none, pair{15, 45, 20, 20}, "census", "suppressed or missing in 1 area",
		},
		"a corner": {areas{strip(0, 50, homes(12))}, none, pair{12, 30, 20, 20}, "census", "70 of its 82 dwellings"},
		"built-up land takes any count": {
			areas{strip(0, 200, homes(400))}, none, pair{50, 150, 100, 100}, "census", "gives 400 where the map suggests 80",
		},
		"a repeated area": {areas{strip(0, 200, homes(120)), strip(0, 200, homes(160))}, none, pair{15, 45, 30, 30}, "census", "overlap"},
		// The district has 60 of the town's 90, which leaves 30.
		"a town and its district": {
			areas{strip(0, 200, homes(90)), strip(0, 100, homes(60))}, none, pair{15, 45, 15, 15}, "census", "overlap",
		},
		// Half of the first lies in the second, and so do 30 of its 60, which leaves the second 50.
		"a partial overlap": {areas{strip(0, 100, homes(60)), strip(50, 200, homes(80))}, none, pair{15, 45, 25, 25}, "census", "overlap"},
		"a sliver is no overlap": {
			areas{strip(0, 101, homes(60)), strip(99, 200, homes(30))}, none, pair{15, 45, 15, 15}, "census", "",
		},
		// The map ends 25 m past the blocks, so it has 225 m of the area's 900 m.
		"a share by land": {areas{strip(0, 900, homes(400))}, none, pair{12.5, 37.5, 25, 25}, "census", "run on past the map"},
		"the rest is sea": {areas{strip(0, 9000, homes(100))}, none, pair{12.5, 37.5, 25, 25}, "census", ""},
		// Next door the count is 1.5 times the map. So the map's 40 stand for 60, though the land has a hundredth of the 300.
		"a share by buildings": {
			areas{strip(0, 100, homes(60)), strip(100, 10900, homes(300))}, none, pair{15, 45, 30, 30}, "census", "run on past",
		},
		// Half of the land would bring 500, but the buildings stand for 60, and take at most twice that.
		"few buildings take no flood": {
			areas{strip(0, 100, homes(60)), strip(100, 350, homes(1000))}, none, pair{15, 45, 60, 60}, "census", "run on past",
		},
		"a total":       {nil, homes(120), pair{15, 45, 30, 30}, "total", ""},
		"a small total": {nil, homes(8), pair{1, 3, 2, 2}, "total", "known total is 8 dwellings, and the map suggests 80"},
		"a total over a census": {
			areas{strip(0, 100, homes(60)), strip(100, 200, homes(30))}, homes(180), pair{30, 90, 30, 30}, "total", "disagree",
		},
		"a gap that is too small":      {areas{strip(0, 100, homes(60))}, homes(200), pair{30, 90, 40, 40}, "total", "disagree"},
		"a total fills a census's gap": {areas{strip(0, 100, homes(60))}, homes(110), pair{15, 45, 25, 25}, "total", ""},
	} {
		t.Run(name, func(t *testing.T) {
			s := row(pair{10, 30}, pair{20, 20})
			count(t, s, homes(999)) // which counting again must undo
			warnings := count(t, s, c.total, c.areas...)
			want(t, "the buildings' homes", ofBuildings(s, dwellingsOf), c.want...)
			want(t, "the blocks' homes", ofBlocks(s, dwellingsOf), c.want[0]+c.want[1], c.want[2]+c.want[3])
			if s.Basis.Dwellings != c.basis || !strings.Contains(warnings, c.warned) || c.warned == "" && warnings != "" {
				t.Errorf("the basis is %s, and the warnings are %q", s.Basis.Dwellings, warnings)
			}
		})
	}
}

func TestWhatACensusLeavesOutIsStillAGuess(t *testing.T) {
	s := row(pair{10, 30}, pair{20, 20})
	count(t, s, site.Figures{}, strip(0, 50, homes(12)), strip(100, 200, site.Figures{}))
	want(t, "the uncounted homes", pair{s.Basis.UncountedDwellings}, 70)
}

func TestAStatedCountStaysWhereThereIsRoom(t *testing.T) {
	for total, wanted := range map[float64]pair{55: {10, 45}, 12: {10, 2}, 8: {2, 6}} {
		s := row(pair{10, 30})
		s.Buildings[0].DwellingsStated = true
		count(t, s, homes(total))
		want(t, "the homes", ofBuildings(s, dwellingsOf), wanted...)
	}
}

func TestPeoplePerHomeFollowFromTheCounts(t *testing.T) {
	s := row(pair{10, 30}, pair{20, 20})
	// The second area's people are suppressed, so it takes the first's 90 ÷ 60.
	count(t, s, site.Figures{}, strip(0, 100, site.Figures{Dwellings: new(60.0), Residents: new(90.0)}), strip(100, 200, homes(40)))
	want(t, "the people", ofBuildings(s, residentsOf), 22.5, 67.5, 30, 30)
	want(t, "people per home", pair{s.ResidentsPerDwelling()}, 1.5)

	count(t, s, site.Figures{Residents: new(90.0)})
	want(t, "the homes of 90 people", ofBuildings(s, dwellingsOf), 5, 15, 10, 10)
	if *s.Basis != (site.Basis{Dwellings: "total", Residents: "total", Jobs: "map", DwellingsFromResidents: true}) {
		t.Errorf("the basis is %v", s.Basis)
	}
	count(t, s, homes(40))
	want(t, "the people of 40 homes", ofBlocks(s, residentsOf), 45, 45)
}

func TestPeopleTakeTheShareThatTheirHomesDo(t *testing.T) {
	s := row(pair{10, 30}, pair{20, 20})
	// The map gets 120 of the second area's 1,000 homes, as in "few buildings take no flood", and so 12% of its people.
	count(t, s, site.Figures{}, strip(0, 100, site.Figures{Dwellings: new(60.0), Residents: new(180.0)}),
		strip(100, 350, site.Figures{Dwellings: new(1000.0), Residents: new(1500.0)}))
	want(t, "the people", ofBlocks(s, residentsOf), 180, 180)
}

func TestZoningSaysWhichLandIsResidential(t *testing.T) {
	s := row(nil, nil)
	s.Known = &site.Known{Totals: homes(50)}
	seen := &site.Observed{Areas: []use.Values{{use.Office: 4000}, {use.Residential: 4000}}}
	if _, err := Count(t.Context(), pool, s, seen); err != nil {
		t.Fatal(err)
	}
	want(t, "the homes", ofBlocks(s, dwellingsOf), 0, 50)
}

func TestJobsGoByFloorAreaOverItsRate(t *testing.T) {
	s := row(pair{10, 0})
	s.OwnUses = use.Table{{Role: use.RoleHousing}, {Role: use.RoleShops, JobM2: 30}, {Role: use.RoleOffices, JobM2: 15}}
	// 600 m² of shops are 20 jobs, and 1,200 m² of offices 80. The map has 120, so 60 halves each.
	for i, upper := range []use.Use{0, 2} {
		b := &s.Buildings[i]
		b.Use, b.GroundUse, b.GroundFloorM2 = upper, 1, 600
	}
	count(t, s, site.Figures{}, strip(0, 100, site.Figures{Jobs: new(60.0)}))
	want(t, "the buildings' jobs", ofBuildings(s, jobsOf), 10, 50)
	want(t, "jobs by use", s.Blocks[0].Count.Jobs[:3], 0, 20, 40)
	if *s.Basis != (site.Basis{Dwellings: "map", Residents: "map", Jobs: "census"}) {
		t.Errorf("the basis is %v", s.Basis)
	}
}

func TestUnmappedHomesGoToResidentialLand(t *testing.T) {
	s := row(pair{4, 6}, nil, nil, nil, nil, nil)
	s.Zones = []site.Zone{{Kind: site.Homes, Polygon: box(0, 0, 600, 40)}, {Kind: site.Industry, Polygon: box(100, 0, 200, 40)}}
	s.Blocks[2].Protected = &site.Protection{Reason: "park"}
	warnings := count(t, s, site.Figures{}, strip(0, 600, site.Figures{Dwellings: new(100.0), Residents: new(200.0), Jobs: new(7.0)}))
	// The buildings keep their 10, and the three empty residential blocks share the other 90.
	want(t, "the buildings' homes", ofBuildings(s, dwellingsOf), 4, 6)
	want(t, "the blocks' homes", ofBlocks(s, dwellingsOf), 10, 0, 0, 30, 30, 30)
	want(t, "the blocks' people", ofBlocks(s, residentsOf), 20, 0, 0, 60, 60, 60)
	want(t, "the blocks' jobs", ofBlocks(s, jobsOf), 0, 7, 0, 0, 0, 0)
	want(t, "the unmapped homes", pair{s.Blocks[0].Unmapped.Dwellings, s.Blocks[3].Unmapped.Dwellings}, 0, 30)
	if !strings.Contains(warnings, "hold 90 dwellings that no mapped building does") {
		t.Error(warnings)
	}
}

func TestLandBeyondTheBoundaryKeepsItsShare(t *testing.T) {
	s := row(pair{10, 30}, pair{20, 20})
	s.Blocks = s.Blocks[:1]
	s.Buildings[2].Block, s.Buildings[3].Block = site.NoBlock, site.NoBlock
	count(t, s, site.Figures{}, strip(0, 200, homes(120)))
	want(t, "the block's homes", ofBlocks(s, dwellingsOf), 60)
	count(t, s, homes(80))
	want(t, "a total is of the blocks", ofBuildings(s, dwellingsOf), 20, 60, 20, 20)

	// An area with no buildings runs 60 m on to the land of a block that was left out.
	// Of its 16 columns of points, 11 are on the block or its kerb, 1 may be street, and 4 are beyond.
	s = row(nil, nil, pair{1, 1})
	s.Blocks = slices.Delete(s.Blocks, 1, 2)
	count(t, s, site.Figures{}, strip(0, 160, homes(150)))
	want(t, "the blocks' homes", ofBlocks(s, dwellingsOf), 110, 2)
}

func TestASiteOfAnEarlierReleaseIsWeighedByFloorArea(t *testing.T) {
	s := row(pair{0, 0})
	s.Basis = nil
	s.Buildings[1].FloorAreaM2 = 5400
	want(t, "the homes before", ofBuildings(s, dwellingsOf), 20, 60)
	count(t, s, homes(100))
	want(t, "the homes after", ofBuildings(s, dwellingsOf), 25, 75)
}
