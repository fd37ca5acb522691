package plan_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/peterstace/simplefeatures/geom"

	"frontage/internal/engine/appraisal/indicators"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/sample"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
	"frontage/internal/testkit/sitetest"
	"frontage/internal/testkit/testenv"
)

const paperShares = `"land_shares": {"food": 5.8, "business": 17.4, "education": 4.7, "green": 6.5, ` +
	`"office": 5.9, "residential": 33.3, "industrial": 19, "transport": 7.4}`

func settled(tb testing.TB, g plan.Ground, text string) *policy.Policy {
	p := parse(tb, text)
	plan.Settle(g, p)
	return p
}

func realTown(tb testing.TB, name, context string) plan.Ground {
	if name == "west-oakland" {
		return groundOf(sitetest.WestOakland(tb))
	}
	result := sitetest.Upload(tb, map[string][]byte{"network": testenv.Data(tb, name+"/"+name+".osm.pbf")},
		map[string]string{"context": context})
	g := groundOf(result.Place)
	g.Observed = result.Observed
	return g
}

func commercialAccess(r *plan.Result) float64 {
	var sum, areaM2 float64
	for _, lot := range r.Lots {
		if lot.Protected == nil && (lot.Use == use.Food || lot.Use == use.Business || lot.Use == use.Office) {
			sum, areaM2 = sum+lot.AreaM2*lot.Access, areaM2+lot.AreaM2
		}
	}
	return sum / areaM2
}

func changedShare(a, b *plan.Result) float64 {
	var changedM2, areaM2 float64
	for i := range a.Blocks {
		for u, m2 := range a.Blocks[i].UseM2 {
			changedM2, areaM2 = changedM2+max(m2-b.Blocks[i].UseM2[u], 0), areaM2+m2
		}
	}
	return changedM2 / areaM2
}

func TestPracticalPlansOfRealTowns(t *testing.T) {
	const wider = `"tiers": [{"level": "district", "radius_m": 1250}, {"level": "community_cluster"}, {"level": "community"}]`
	for _, town := range []string{"west-oakland", "munich", "porto", "newport"} {
		t.Run(town, func(t *testing.T) {
			g := realTown(t, town, "none")
			paper, practical, moved := settled(t, g, `{}`), settled(t, g, `{"preset": "practical", `+paperShares+`}`), settled(t, g, `{`+wider+`}`)
			planner := plan.New(g, measure(t, g, paper, moved))
			run := func(p *policy.Policy) *plan.Result { return fault.Must(planner.Run(t.Context(), pool, p, nil)) }
			before, after := run(paper), run(practical)
			restart := func(more string) *plan.Result {
				return run(settled(t, g, fmt.Sprintf(`{"start_layout": %q, %s%s}`, after.Layout(g.Site), paperShares, more)))
			}
			rates := indicators.DefaultRates(g.Site.Uses())
			rates.MinUseM2 = 2000
			for _, c := range []struct {
				name        string
				plan, moved *plan.Result
			}{{"paper", before, run(moved)}, {"practical", after, restart(", " + wider)}} {
				x := fault.Must(indicators.Of(t.Context(), pool, g.Site, nil, c.plan, rates)).Plan
				near := func(u use.Use) indicators.Within { return x.HousingNear[g.Site.Uses()[u].Name] }
				beside, alike, access, changed := *x.HousingNextToIndustryOrTransport, *x.SameUseAdjacency,
					commercialAccess(c.plan)/commercialAccess(before), changedShare(c.plan, c.moved)
				park, food, school, miss := *near(use.Green).M400, *near(use.Food).M400, *near(use.Education).M800, 0.0
				for u, share := range c.plan.Summary.LandShares {
					miss = max(miss, math.Abs(share-paper.LandShares[u]))
				}
				t.Logf("%s: beside industry %.1f%%, alike %.2f, park %.1f%%, food %.1f%%, school %.1f%%, "+
					"access %.2f, worst share %.2f points, changed %.1f%%",
					c.name, 100*beside, alike, 100*park, 100*food, 100*school, access, 100*miss, 100*changed)
				if c.plan == after && !(beside <= 0.05 && alike >= 0.6 && min(park, food) >= 0.9 &&
					school >= 0.95 && access >= 0.95 && miss <= 0.01 && changed <= 0.05) {
					t.Fail()
				}
			}
		})
	}
}

func TestPracticalPlansCouldBeBuilt(t *testing.T) {
	for _, town := range []string{"west-oakland", "helsinki", "munich", "porto", "newport"} {
		t.Run(town, func(t *testing.T) {
			g := realTown(t, town, "auto")
			p := settled(t, g, `{"preset": "practical"}`)
			r := run(t, g, p)
			t.Logf("mean FAR %v, %.1f%% of it placed, up to %v m; %d lots and %d buildings; %+v; %q", p.MeanFAR,
				100*r.Summary.FloorAreaM2/r.Summary.TargetFloorAreaM2, r.Summary.HeightM.Max,
				len(r.Lots), len(r.Buildings), *r.Summary.Criteria, r.Warnings)
			near(t, "the floor area", r.Summary.FloorAreaM2, r.Summary.TargetFloorAreaM2, 0.02*r.Summary.TargetFloorAreaM2)
			checkLots(t, g, r)
			checkBuildings(t, r)
		})
	}
}

func checkLots(t *testing.T, g plan.Ground, r *plan.Result) {
	for b := range r.Blocks {
		own := slices.DeleteFunc(slices.Clone(r.LotsOf(b)), func(lot plan.Lot) bool { return lot.Protected != nil })
		for _, lot := range own {
			if len(own) == 1 {
				break
			}
			core := fault.Must(overlay.Inset(t.Context(), overlay.Widest(lot.Polygons), 6))
			least := map[use.Use]float64{use.Green: 2000, use.Education: 5000}[lot.Use]
			gapM := math.Inf(1)
			for _, front := range g.Site.Blocks[b].Frontage {
				gap, _ := geom.Distance(st.Geometry(lot.Polygons...), lineString(g.Site.Network.Segments[front.Segment].Line))
				gapM = min(gapM, gap)
			}
			if len(core) == 0 || lot.AreaM2 < least || gapM > 25 || math.Abs(lot.AreaM2-overlay.Area(lot.Polygons)) > 1e-4*lot.AreaM2+1 {
				t.Errorf("block %d has a lot of %v with %.0f m², %.0f m from a street, and %d parts that are wide enough",
					b+1, lot.Use, lot.AreaM2, gapM, len(core))
			}
		}
	}
}

func lineString(line plane.Line) geom.Geometry {
	var xy []float64
	for _, p := range line {
		xy = append(xy, p.X, p.Y)
	}
	return geom.NewLineStringXY(xy...).AsGeometry()
}

func checkBuildings(t *testing.T, r *plan.Result) {
	floorM2, boxes := make([]float64, len(r.Lots)), make([]plane.Box, len(r.Buildings))
	for i, b := range r.Buildings {
		floorM2[b.Lot], boxes[i] = floorM2[b.Lot]+b.Outline.SignedArea()*float64(b.Storeys), b.Outline.Bounds()
		for along := 0.0; along < b.Outline.Length(); along += 3 {
			if !slices.ContainsFunc(r.Lots[b.Lot].Polygons, func(p plane.Polygon) bool { return p.Contains(b.Outline.PointAt(along)) }) {
				t.Fatalf("building %d leaves its lot", i+1)
			}
		}
	}
	plane.NewIndex(boxes).Pairs(func(a, b int32) bool {
		if geom.Intersects(st.Geometry(plane.Polygon{r.Buildings[a].Outline}), st.Geometry(plane.Polygon{r.Buildings[b].Outline})) {
			t.Errorf("buildings %d and %d meet", a+1, b+1)
		}
		return !t.Failed()
	})
	for i, lot := range r.Lots {
		near(t, fmt.Sprintf("the floor area of lot %d's buildings", i+1), floorM2[i], lot.FloorAreaM2, 1e-6*lot.FloorAreaM2)
	}
}

func TestAPracticalPlanRepeatsAndHolds(t *testing.T) {
	g := groundOf(sitetest.Sample(t, sample.Town()))
	p := settled(t, g, `{"preset": "practical", "blocks": [{"id": [40, 41], "use": "industrial"}, {"id": `+
		`90, "use": "office", "far": 1.5}, {"id": 100, "max_height_m": 7}]}`)
	planner := plan.New(g, measure(t, g, p))
	first := fault.Must(planner.Run(t.Context(), pool, p, nil))
	if b := first.Blocks; b[39].UseM2[use.Industrial] != b[39].AreaM2 || b[89].FAR != 1.5 || b[99].HeightM > 7 {
		t.Errorf("the locks and the cap give %+v, %+v and %+v", b[39], b[89], b[99])
	}
	if c := first.Summary.Criteria; c.After.HousingApart <= c.Before.HousingApart || c.After.LikeBesideLike <= c.Before.LikeBesideLike {
		t.Errorf("the criteria are %+v", c)
	}
	// The preset only chooses defaults, so the echo needs none.
	echo := strings.Replace(string(fault.Must(json.Marshal(p))), `"preset":"practical"`, `"preset":"paper"`, 1)
	if again := fault.Must(planner.Run(t.Context(), parallel.NewPool(1), settled(t, g, echo), nil)); !reflect.DeepEqual(first, again) {
		t.Error("the echo gives another plan on one core")
	}
	p.StartLayout = first.Layout(g.Site)
	if same := fault.Must(planner.Run(t.Context(), pool, p, nil)); !reflect.DeepEqual(first.Lots, same.Lots) {
		t.Errorf("starting from itself changes %.2g of the land", changedShare(first, same))
	}
	p.LandShares[use.Residential], p.LandShares[use.Office] = p.LandShares[use.Residential]-0.1, p.LandShares[use.Office]+0.1
	more := fault.Must(planner.Run(t.Context(), pool, p, nil))
	near(t, "the offices' new share", more.Summary.LandShares[use.Office], p.LandShares[use.Office], 0.01)
	near(t, "the land that changes for it", changedShare(first, more), 0.11, 0.03)

	opening := plan.Explain(g.Site, p, first, 89).Sentences[:2]
	if opening[0] != "Office, because the policy locks this block." ||
		!strings.HasSuffix(opening[1], "storeys, because the policy locks its floor-area ratio.") {
		t.Errorf("the explanation opens with %q", opening)
	}
	p.StartLayout = p.StartLayout[:len(p.StartLayout)/2]
	if err := plan.Check(g, p); err == nil || !strings.Contains(err.Error(), "start_layout") {
		t.Errorf("half a layout gives %v", err)
	}
}

func TestRefiningShowsProgressAndStops(t *testing.T) {
	g := groundOf(sitetest.Sample(t, sample.Town()))
	p := settled(t, g, `{"preset": "practical"}`)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reached float64
	_, err := plan.New(g, measure(t, g, p)).Run(ctx, pool, p, &plan.Watch{Stage: func(string) {}, Progress: func(done float64) {
		if reached = done; done > 0.2 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || reached <= 0.2 || reached > 0.21 {
		t.Errorf("got %v at %v", err, reached)
	}
}

func TestARoadParcelStaysOpen(t *testing.T) {
	g := groundOf(sitetest.Load(t, []byte(`{"type": "LineString",
		"coordinates": [[-20,0],[220,0]]}`), []byte(`{"type": "MultiPolygon", "coordinates": [
		[[[0,-12],[200,-12],[200,12],[0,12],[0,-12]]], [[[0,12],[200,12],[200,90],[0,90],[0,12]]]]}`), map[string]string{"crs": "local"}))
	if road := run(t, g, settled(t, g, `{"preset": "practical"}`)).LotsOf(0); len(road) != 1 ||
		road[0].Protected == nil || road[0].FloorAreaM2 != 0 {
		t.Errorf("the road has %+v", road)
	}
	if road := run(t, g, settled(t, g, `{}`)).Blocks[0]; road.FloorAreaM2 == 0 {
		t.Error("the paper's rule no longer plans it")
	}
}

func TestAbsurdTowersAreWarnedOf(t *testing.T) {
	g := crookedTown(t)
	for text, cause := range map[string]string{
		`{"blocks": [{"id": 1, "far": 40}]}`: "locks that FAR",
		`{"land_shares": {"residential": 0.999, "office": 0.001}, "floor_shares": {"residential": 0.5, ` +
			`"office": 0.5}}`: "office has 50% of the floor area on 0.1% of the land",
		`{"mean_far": 50, "far_scope": "site"}`:                    "lower mean_far",
		`{"coverage": 0.01, "anchor_far": 9, "far_scope": "site"}`: "raise coverage",
	} {
		mentions(t, run(t, g, parse(t, text)).Warnings, cause)
	}
}
