package growth_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/peterstace/simplefeatures/geom"

	"frontage/internal/engine/appraisal/indicators"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/plantest"
	st "frontage/internal/testkit/shapetest"
	"frontage/internal/testkit/sitetest"
)

const noServices = `"standards": {"school_m2": 0, "park_m2": 0, "shop_m2": 0}`

// grower returns a function that plans growth on a site, from the members of its JSON.
func grower(t *testing.T, g town.Town) func(format string, args ...any) *plan.Result {
	planner := brief.New(g, plantest.Measure(t, g, plantest.Parse(t, `{}`)))
	return func(format string, args ...any) *plan.Result {
		return fault.Must(method.Plan(t.Context(), planner, plantest.Settled(t, g, `{"growth": {`+fmt.Sprintf(format, args...)+`}}`),
			brief.Work{Pool: plantest.Pool}))
	}
}

// parcelRow is seven parcels of 30 m by 40 m along a street: a house, a gap, a school, a gap, a low shop, a listed shop and a house.
func parcelRow(tb testing.TB) town.Town {
	box := func(x0, y0, x1, y1 int, properties string) string {
		return fmt.Sprintf(`{"type": "Feature", "properties": {%s}, "geometry": {"type": "Polygon", "coordinates": `+
			`[[[%d,%d],[%d,%[3]d],[%[4]d,%d],[%[2]d,%[5]d],[%[2]d,%[3]d]]]}}`,
			properties, x0, y0, x1, y1)
	}
	var parcels, buildings []string
	for i, stands := range []string{
		`"use": "residential"`, "", `"use": "school"`, "", `"use": "retail"`, `"use": "retail", "listed": "yes"`, `"use": "residential"`,
	} {
		parcels = append(parcels, box(30*i, 6, 30*i+30, 46, ""))
		if stands != "" {
			buildings = append(buildings, box(30*i+10, 10, 30*i+20, 20, stands+`, "storeys": 1`))
		}
	}
	all := func(features []string) []byte {
		return []byte(`{"type": "FeatureCollection", "features": [` + strings.Join(features, ",") + `]}`)
	}
	return sitetest.Upload(tb, map[string][]byte{
		"network": []byte(`{"type": "MultiLineString", "coordinates": [[[-50,0],[100,0],[260,0]], [[100,0],[100,-80]]]}`),
		"blocks":  all(parcels), "buildings": all(buildings),
	}, map[string]string{"crs": "local"}).Place.Town(nil)
}

func TestGrowthOnParcelsWorkedByHand(t *testing.T) {
	g := parcelRow(t)
	grow := grower(t, g)
	// At a FAR of 0.6, a parcel holds 720 m², or 8 dwellings. A house there now is one of them, and the shop has 100 m².
	const rules = `"dwellings": 100, "least_far": 0.6, "most_far": 0.6, ` + noServices
	for more, want := range map[string]string{
		``:                                    "2 vacant 8.00, 4 vacant 8.00, 5 underused 8.00",
		`, "demolish_homes": true`:            "1 underused 7.00, 2 vacant 8.00, 4 vacant 8.00, 5 underused 8.00, 7 underused 7.00",
		`, "strike": [{"kind": "underused"}]`: "2 vacant 8.00, 4 vacant 8.00",
		`, "strike": [{"id": 2}]`:             "4 vacant 8.00, 5 underused 8.00",
		`}, "blocks": [{"id": 4, "far": 0}], "refine": {"walks": 1`: "2 vacant 8.00, 5 underused 8.00",
	} {
		r := grow("%s", rules+more)
		var got []string
		dwellings := 0.0
		for _, o := range r.Opportunities {
			if o.Lot != plan.NoLot {
				got = append(got, fmt.Sprintf("%d %s %.2f", o.Block+1, o.Kind, o.CapacityDwellings))
				dwellings += o.CapacityDwellings
			}
		}
		if strings.Join(got, ", ") != want {
			t.Errorf("with %q, the chosen are %q", more, got)
		}
		plantest.Near(t, "the dwellings", r.Summary.Growth.Dwellings, dwellings, 1e-9)
		plantest.Mentions(t, r.Warnings, fmt.Sprintf("a capacity of %.0f dwellings, of the 100", dwellings))
		plantest.Mentions(t, r.Warnings, "Flood risk, heritage, green belt and ownership")
	}
	r := grow("%s", rules)
	shop := r.LotsOf(4)[0]
	if shop.Status != plan.Redeveloped || r.LotsOf(1)[0].Status != plan.Infill ||
		r.LotsOf(0)[0].Status != plan.Kept || r.Summary.HeightM.Max > 3*3.01 {
		t.Errorf("the lots are %+v", r.Lots)
	}
	plantest.Near(t, "the shop's added floor area", shop.AddedM2, 620, 1e-6)
	plantest.Near(t, "what is demolished", r.Summary.Growth.DemolishedM2, 100, 1e-6)
	plantest.Near(t, "the floor area", r.Summary.FloorAreaM2, 400+3*720, 1e-6)

	if err := method.Check(plantest.CrookedTown(t), plantest.Parse(t, `{"growth": {"dwellings": 1}}`)); err == nil ||
		!strings.Contains(err.Error(), "buildings layer") {
		t.Errorf("a site with no buildings gives %v", err)
	}
}

func TestTheChoiceOfSitesIsTheBestByBruteForce(t *testing.T) {
	g := plantest.SampleTown(t)
	grow, random := grower(t, g), rand.New(rand.NewPCG(1, 2))
	for range 12 {
		var struck []string
		for b := range g.Site.Blocks {
			if random.IntN(2) == 0 {
				struck = append(struck, fmt.Sprint(b+1))
			}
		}
		need, byAccess, byLand := float64(20+random.IntN(150)), random.Float64(), random.Float64()/2
		r := grow(`"dwellings": %v, %s, "strike": [{"kind": "committed"}, {"id": [%s]}], "weights": {"accessibility": %v, "little_open_land": %v,
			"services": 0, "away_from_industry": 0, "little_demolition": 0}`, need, noServices, strings.Join(struck, ","), byAccess, byLand)
		var scores, capacities []float64
		got := 0.0
		for _, o := range r.Opportunities {
			if o.Lot == plan.NoLot && !strings.Contains(o.Reason, "it ranks") {
				continue
			}
			score := byLand
			if o.Kind == policy.OpenGround {
				score = 0
			}
			if o.Confidence == policy.Likely {
				score += 2 // more than the weights can make up
			}
			for _, other := range r.Blocks {
				if other.Access < r.Blocks[o.Block].Access {
					score += byAccess / float64(len(r.Blocks)-1)
				}
			}
			scores = append(scores, score)
			capacities = append(capacities, o.CapacityDwellings)
			if o.Lot != plan.NoLot {
				got += score * r.Lots[o.Lot].FloorAreaM2 / 90
			}
		}
		// Every set of whole sites, with any one other part built.
		best := 0.0
		for set := range 1 << len(scores) {
			left, sum := need, 0.0
			for i := range scores {
				if set>>i&1 == 1 {
					left -= capacities[i]
					sum += scores[i] * capacities[i]
				}
			}
			for i := 0; i < len(scores) && left >= 0; i++ {
				best = max(best, sum+float64(1-set>>i&1)*scores[i]*min(left, capacities[i]))
			}
		}
		if len(scores) < 4 {
			t.Fatalf("only %d sites are left", len(scores))
		}
		plantest.Near(t, "the score", got, best, 1e-9*best)
	}
}

func TestGrowthOfRealTowns(t *testing.T) {
	for _, c := range []struct {
		town, suggestions string
		dwellings, jobs   float64
	}{{"newport", "doubtful", 3000, 1500}, {"porto", "in_use", 300, 50}, {"munich", "doubtful", 40, 0}} {
		t.Run(c.town, func(t *testing.T) {
			g := plantest.RealTown(t, c.town, "auto")
			grow := grower(t, g)
			const need = `"dwellings": %v, "jobs": %v, "phases": 3, "suggestions": %q`
			r, more := grow(need, c.dwellings, c.jobs, c.suggestions), grow(need, 1.1*c.dwellings, 1.1*c.jobs, c.suggestions)
			plantest.Near(t, "the dwellings", r.Summary.Growth.Dwellings, c.dwellings, c.dwellings/100)
			if c.jobs > 0 {
				plantest.Near(t, "the jobs", r.Summary.Growth.Jobs, c.jobs, c.jobs/100)
			}
			plantest.CheckBuildings(t, &plan.Result{Buildings: r.Buildings, Lots: withoutKeptFloors(r.Lots)})
			checkClearance(t, g.Site, r)
			checkFigures(t, g, r)
			if c.town != "newport" {
				return
			}
			for _, phase := range r.Summary.Growth.Phases {
				plantest.Near(t, "a phase's dwellings", phase.Dwellings, 1000, 10)
			}
			for _, lot := range r.Lots {
				if lot.Status != plan.Kept && lot.Use == use.Education && overlay.Width(overlay.Widest(lot.Polygons)) < 30 {
					t.Errorf("the school in block %d is on a strip", lot.Block)
				}
			}
			var access, count [2]float64
			var chosenM2, stillM2 float64
			for i, o := range r.Opportunities {
				which := 0
				if o.Lot != plan.NoLot {
					which = 1
					chosenM2 += o.AreaM2
					if more.Opportunities[i].Lot != plan.NoLot {
						stillM2 += o.AreaM2
					}
				}
				access[which] += r.Blocks[o.Block].Access
				count[which]++
			}
			others, chosen := access[0]/count[0], access[1]/count[1]
			t.Logf("%v sites with an accessibility of %.2f, against %v with %.2f; 10%% more keeps %.1f%%",
				count[1], chosen, count[0], others, 100*stillM2/chosenM2)
			if chosen <= others || stillM2 < 0.9*chosenM2 {
				t.Fail()
			}
		})
	}
}

func withoutKeptFloors(lots []plan.Lot) []plan.Lot {
	lots = slices.Clone(lots)
	for i := range lots {
		if lots[i].Status == plan.Kept {
			lots[i].FloorAreaM2 = 0
		}
	}
	return lots
}

// checkClearance has new buildings touch no street, no protected land and no building that stays.
func checkClearance(t *testing.T, s *site.Site, r *plan.Result) {
	gone := map[int32]bool{}
	for _, o := range r.Opportunities {
		for _, i := range o.Demolished {
			gone[i] = o.Lot != plan.NoLot
			if s.Buildings[i].Lasting || s.Buildings[i].Use == use.Residential && !s.Buildings[i].Ancillary {
				t.Errorf("a site would demolish building %d", i+1)
			}
		}
	}
	var boxes []plane.Box
	for _, b := range r.Buildings {
		boxes = append(boxes, b.Outline.Bounds())
	}
	index := plane.NewIndex(boxes)
	check := func(what string, box plane.Box, shape func() geom.Geometry) {
		for _, i := range index.Search(box, nil) {
			if geom.Intersects(shape(), st.Geometry(plane.Polygon{r.Buildings[i].Outline})) {
				t.Errorf("new building %d touches %s", i+1, what)
			}
		}
	}
	checkAll := func(what string, polygons []plane.Polygon) {
		for _, polygon := range polygons {
			check(what, polygon.Bounds(), func() geom.Geometry { return st.Geometry(polygon) })
		}
	}
	for _, segment := range s.Network.Segments {
		check("a street", segment.Line.Bounds(), func() geom.Geometry { return plantest.LineString(segment.Line) })
	}
	for i, b := range s.Buildings {
		if !gone[int32(i)] {
			checkAll("one that stays", b.Polygons)
		}
	}
	for b := range s.Blocks {
		for _, lot := range s.Blocks[b].ProtectedLots() {
			checkAll("protected land", lot.Polygons)
		}
	}
}

// checkFigures has the lots, the summary and the indicators tell one story.
func checkFigures(t *testing.T, g town.Town, r *plan.Result) {
	var landM2, floorM2 float64
	for _, lot := range r.Lots {
		landM2 += lot.AreaM2
		floorM2 += lot.FloorAreaM2
	}
	plantest.Near(t, "the lots' land", landM2, g.Site.AreaM2(), 1e-5*landM2)
	plantest.Near(t, "the lots' floor area", floorM2, r.Summary.FloorAreaM2, 1e-4*floorM2)
	x := fault.Must(indicators.Of(t.Context(), plantest.Pool, g, r, indicators.DefaultRates(g.Site.Uses())))
	plantest.Near(t, "the indicators' new dwellings", x.Grown.Capacity.Dwellings-x.Today.Capacity.Dwellings, r.Summary.Growth.Dwellings, 0.01)
	plantest.Near(t, "the indicators' new jobs", x.Grown.Capacity.Jobs-x.Today.Capacity.Jobs, r.Summary.Growth.Jobs, 0.01)
	// A few more homes cannot move a whole town's walks by much, unless places were lost.
	plantest.Near(t, "the homes near a stop", *x.Grown.HousingNear[site.Stop].M400, *x.Today.HousingNear[site.Stop].M400, 0.06)
}

func TestGrowthServesItsResidentsInTime(t *testing.T) {
	g := plantest.SampleTown(t)
	p := plantest.Settled(t, g, `{"growth": {"dwellings": 400, "phases": 3, "standards": {"school_m2": 5, "park_m2": 3, "shop_m2": 1}}}`)
	r := plantest.Plan(t, g, p)
	var providedM2 [4]use.Values // by the end of each phase
	for _, lot := range r.Lots {
		for phase := lot.Phase; phase > 0 && phase <= 3; phase++ {
			providedM2[phase][lot.Use] += lot.AreaM2
			if lot.Use == use.Business {
				providedM2[phase][lot.Use] += lot.FloorAreaM2 - lot.AreaM2
			}
		}
	}
	residents := 0.0
	for i, phase := range r.Summary.Growth.Phases {
		residents += phase.Dwellings * 90 / 40
		// A service is added once half of the least one is called for.
		for u, wantedM2 := range map[use.Use]float64{
			use.Education: 5*residents - 2500, use.Green: 3*residents - 1000, use.Business: residents - 100,
		} {
			if providedM2[i+1][u] < wantedM2 {
				t.Errorf("phase %d has %.0f m² of use %d for %.0f residents", i+1, providedM2[i+1][u], u, residents)
			}
		}
	}
	if again := fault.Must(method.Plan(t.Context(), brief.New(g, plantest.Measure(t, g, p)), p,
		brief.Work{Pool: parallel.NewPool(1)})); !reflect.DeepEqual(r, again) {
		t.Error("one core gives another plan")
	}
}

func TestTransitAndSlopeSteerAPlan(t *testing.T) {
	g := plantest.SampleTown(t)
	planner := brief.New(g, plantest.Measure(t, g, plantest.Parse(t, `{}`)))
	run := func(text string) *plan.Result {
		return fault.Must(method.Plan(t.Context(), planner, plantest.Settled(t, g, text), brief.Work{Pool: plantest.Pool}))
	}
	streets, blended, index := run(`{}`), run(`{"transit_weight": 0.25}`), g.Site.TransitIndex
	low, high := slices.Min(index), slices.Max(index)
	for b := range index {
		plantest.Near(t, "a blended accessibility", blended.Blocks[b].Access, 0.75*streets.Blocks[b].Access+0.25*(index[b]-low)/(high-low), 2e-9)
	}
	for _, text := range []string{`{"max_slope_pct": 12}`, `{"max_slope_pct": 12, "preset": "practical"}`,
		`{"max_slope_pct": 12, "growth": {"dwellings": 5000}}`} {
		r := run(text)
		for _, lot := range r.Lots {
			if g.Site.SlopePct[lot.Block] > 12 && lot.FloorAreaM2 > 0 && lot.Status != plan.Kept {
				t.Errorf("%s builds on block %d", text, lot.Block+1)
			}
		}
		plantest.Mentions(t, r.Warnings, "with a slope over 12%")
	}
	industryOnSlopes := func(weight int) (m2 float64) {
		for b, block := range run(fmt.Sprintf(`{"preset": "practical", "refine": {"flat_land": %d}, %s}`, weight, plantest.PaperShares)).Blocks {
			if g.Site.SlopePct[b] > 8 {
				m2 += block.UseM2[use.Industrial] + block.UseM2[use.Transport]
			}
		}
		return m2
	}
	// Industry goes to the remotest blocks, and some of those are on the hill.
	if without, with := industryOnSlopes(0), industryOnSlopes(3); with >= without/2 {
		t.Errorf("the slopes have %.0f m² of industry, and %.0f m² without the criterion", with, without)
	}

	g.Site.TransitIndex, g.Site.SlopePct = nil, nil
	planner = brief.New(g, plantest.Measure(t, g, plantest.Parse(t, `{}`)))
	bare := run(`{"transit_weight": 0.25, "max_slope_pct": 1}`)
	if !reflect.DeepEqual(bare.Lots, streets.Lots) {
		t.Error("without the layers, the plan changes")
	}
	plantest.Mentions(t, bare.Warnings, "no transit layer")
	plantest.Mentions(t, bare.Warnings, "no terrain layer")
}
