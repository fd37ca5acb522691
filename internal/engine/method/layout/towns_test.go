package layout_test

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
	"frontage/internal/engine/explain"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/method/layout"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/sample"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/plantest"
	st "frontage/internal/testkit/shapetest"
	"frontage/internal/testkit/sitetest"
)

func commercialAccess(r *plan.Result) float64 {
	var sum, areaM2 float64
	for _, lot := range r.Lots {
		if lot.Protected == nil && (lot.Use == use.Food || lot.Use == use.Business || lot.Use == use.Office) {
			sum += lot.AreaM2 * lot.Access
			areaM2 += lot.AreaM2
		}
	}
	return sum / areaM2
}

func TestPracticalPlansOfRealTowns(t *testing.T) {
	const wider = `"tiers": [{"level": "district", "radius_m": 1250}, {"level": "community_cluster"}, {"level": "community"}]`
	for _, town := range []string{"west-oakland", "munich", "porto", "newport"} {
		t.Run(town, func(t *testing.T) {
			g := plantest.RealTown(t, town, "none")
			paper, practical, moved := plantest.Settled(t, g, `{}`), plantest.Settled(t, g, `{"preset": "practical", `+plantest.PaperShares+`}`),
				plantest.Settled(t, g, `{`+wider+`}`)
			planner := brief.New(g, plantest.Measure(t, g, paper, moved))
			run := func(p *policy.Policy) *plan.Result {
				return fault.Must(method.Plan(t.Context(), planner, p, brief.Work{Pool: plantest.Pool}))
			}
			before, after := run(paper), run(practical)
			restart := func(more string) *plan.Result {
				return run(plantest.Settled(t, g, fmt.Sprintf(`{"start_layout": %q, %s%s}`, layout.StartText(g.Site, after), plantest.PaperShares,
					more)))
			}
			rates := indicators.DefaultRates(g.Site.Uses())
			rates.MinUseM2 = 2000
			for _, c := range []struct {
				name        string
				plan, moved *plan.Result
			}{{"paper", before, run(moved)}, {"practical", after, restart(", " + wider)}} {
				// The search weighs walks from block to block, so it is held to those. Walks from its buildings are longer: see docs/validation.md.
				byBlock := *c.plan
				byBlock.Buildings = nil
				x := fault.Must(indicators.Of(t.Context(), plantest.Pool, g, &byBlock, rates)).Plan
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
			g := plantest.RealTown(t, town, "auto")
			p := plantest.Settled(t, g, `{"preset": "practical"}`)
			r := plantest.Plan(t, g, p)
			t.Logf("mean FAR %v, %.1f%% of it placed, up to %v m; %d lots and %d buildings; %+v; %q", p.MeanFAR,
				100*r.Summary.FloorAreaM2/r.Summary.TargetFloorAreaM2, r.Summary.HeightM.Max,
				len(r.Lots), len(r.Buildings), *r.Summary.Criteria, r.Warnings)
			plantest.Near(t, "the floor area", r.Summary.FloorAreaM2, r.Summary.TargetFloorAreaM2, 0.02*r.Summary.TargetFloorAreaM2)
			checkLots(t, g, r)
			plantest.CheckBuildings(t, r)
		})
	}
}

func checkLots(t *testing.T, g town.Town, r *plan.Result) {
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
				gap, _ := geom.Distance(st.Geometry(lot.Polygons...), plantest.LineString(g.Site.Network.Segments[front.Segment].Line))
				gapM = min(gapM, gap)
			}
			if len(core) == 0 || lot.AreaM2 < least || gapM > 25 || math.Abs(lot.AreaM2-overlay.Area(lot.Polygons)) > 1e-4*lot.AreaM2+1 {
				t.Errorf("block %d has a lot of %v with %.0f m², %.0f m from a street, and %d parts that are wide enough",
					b+1, lot.Use, lot.AreaM2, gapM, len(core))
			}
		}
	}
}

func TestAPracticalPlanRepeatsAndHolds(t *testing.T) {
	g := sitetest.Sample(t, sample.Town()).Town(nil)
	p := plantest.Settled(t, g, `{"preset": "practical", "blocks": [{"id": [40, 41], "use": "industrial"}, {"id": `+
		`90, "use": "office", "far": 1.5}, {"id": 100, "max_height_m": 7}]}`)
	planner := brief.New(g, plantest.Measure(t, g, p))
	first := fault.Must(method.Plan(t.Context(), planner, p, brief.Work{Pool: plantest.Pool}))
	if b := first.Blocks; b[39].UseM2[use.Industrial] != b[39].AreaM2 || b[89].FAR != 1.5 || b[99].HeightM > 7 {
		t.Errorf("the locks and the cap give %+v, %+v and %+v", b[39], b[89], b[99])
	}
	if c := first.Summary.Criteria; c.After.HousingApart <= c.Before.HousingApart || c.After.LikeBesideLike <= c.Before.LikeBesideLike {
		t.Errorf("the criteria are %+v", c)
	}
	// The preset only chooses defaults, so the echo needs none.
	echo := strings.Replace(string(fault.Must(json.Marshal(p))), `"preset":"practical"`, `"preset":"paper"`, 1)
	oneCore := brief.Work{Pool: parallel.NewPool(1)}
	if again := fault.Must(method.Plan(t.Context(), planner, plantest.Settled(t, g, echo), oneCore)); !reflect.DeepEqual(first, again) {
		t.Error("the echo gives another plan on one core")
	}
	p.StartLayout = layout.StartText(g.Site, first)
	if same := fault.Must(method.Plan(t.Context(), planner, p, brief.Work{Pool: plantest.Pool})); !reflect.DeepEqual(first.Lots, same.Lots) {
		t.Errorf("starting from itself changes %.2g of the land", changedShare(first, same))
	}
	p.LandShares[use.Residential] -= 0.1
	p.LandShares[use.Office] += 0.1
	more := fault.Must(method.Plan(t.Context(), planner, p, brief.Work{Pool: plantest.Pool}))
	plantest.Near(t, "the offices' new share", more.Summary.LandShares[use.Office], p.LandShares[use.Office], 0.01)
	plantest.Near(t, "the land that changes for it", changedShare(first, more), 0.11, 0.03)

	opening := method.Explain(explain.Block{Site: g.Site, Policy: p, Result: first, Index: 89}).Sentences[:2]
	if opening[0] != "Office, because the policy locks this block." ||
		!strings.HasSuffix(opening[1], "storeys, because the policy locks its floor-area ratio.") {
		t.Errorf("the explanation opens with %q", opening)
	}
	p.StartLayout = p.StartLayout[:len(p.StartLayout)/2]
	if err := method.Check(g, p); err == nil || !strings.Contains(err.Error(), "start_layout") {
		t.Errorf("half a layout gives %v", err)
	}
}

func TestRefiningShowsProgressAndStops(t *testing.T) {
	g := sitetest.Sample(t, sample.Town()).Town(nil)
	p := plantest.Settled(t, g, `{"preset": "practical"}`)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var reached float64
	work := brief.Work{Pool: plantest.Pool, OnProgress: func(done float64) {
		reached = done
		if done > 0.2 {
			cancel()
		}
	}}
	_, err := method.Plan(ctx, brief.New(g, plantest.Measure(t, g, p)), p, work)
	if !errors.Is(err, context.Canceled) || reached <= 0.2 || reached > 0.21 {
		t.Errorf("got %v at %v", err, reached)
	}
}

func TestARoadParcelStaysOpen(t *testing.T) {
	g := sitetest.Load(t, []byte(`{"type": "LineString",
		"coordinates": [[-20,0],[220,0]]}`), []byte(`{"type": "MultiPolygon", "coordinates": [
		[[[0,-12],[200,-12],[200,12],[0,12],[0,-12]]],
		[[[0,12],[200,12],[200,90],[0,90],[0,12]]]]}`), map[string]string{"crs": "local"}).Town(nil)
	if road := plantest.Plan(t, g, plantest.Settled(t, g, `{"preset": "practical"}`)).LotsOf(0); len(road) != 1 ||
		road[0].Protected == nil || road[0].FloorAreaM2 != 0 {
		t.Errorf("the road has %+v", road)
	}
	if road := plantest.Plan(t, g, plantest.Settled(t, g, `{}`)).Blocks[0]; road.FloorAreaM2 == 0 {
		t.Error("the paper's rule no longer plans it")
	}
}

func TestAbsurdTowersAreWarnedOf(t *testing.T) {
	g := plantest.CrookedTown(t)
	for text, cause := range map[string]string{
		`{"blocks": [{"id": 1, "far": 40}]}`: "locks that FAR",
		`{"land_shares": {"residential": 0.999, "office": 0.001}, "floor_shares": {"residential": 0.5, ` +
			`"office": 0.5}}`: "office has 50% of the floor area on 0.1% of the land",
		`{"mean_far": 50, "far_scope": "site"}`:                    "lower mean_far",
		`{"coverage": 0.01, "anchor_far": 9, "far_scope": "site"}`: "raise coverage",
	} {
		plantest.Mentions(t, plantest.Plan(t, g, plantest.Parse(t, text)).Warnings, cause)
	}
}
