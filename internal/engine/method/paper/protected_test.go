package paper_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/google/go-cmp/cmp"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/method/paper"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/plantest"
	st "frontage/internal/testkit/shapetest"
)

// street is six blocks of a hectare each, in a row.
func street() town.Town {
	s := &site.Site{Network: site.Network{NodeCount: 7}}
	for i := range int32(6) {
		x := 100 * float64(i)
		s.Network.Segments = append(s.Network.Segments, site.Segment{Line: st.Line(x, -5, x+100, -5), From: i, To: i + 1, LengthM: 100})
		s.Blocks = append(s.Blocks, site.Block{
			Polygon: plane.Polygon{st.Rect(x, 0, x+100, 100)}, AreaM2: 10_000, Frontage: []site.Front{{Segment: i, LengthM: 100}}, Anchor: i,
		})
	}
	return town.Town{Site: s}
}

// protectedStreet starts with a park, a field and a rail yard. A wood of 2,000 m² parts its fourth block.
func protectedStreet() town.Town {
	g := street()
	blocks := g.Site.Blocks
	blocks[0].Protected = &site.Protection{Reason: "park", Use: use.Green}
	blocks[1].Protected = &site.Protection{Reason: "farmland", Use: use.Green, Open: true}
	blocks[2].Protected = &site.Protection{Reason: "rail", Use: use.Transport}
	blocks[3].FixedLots = []site.FixedLot{{
		Protection: site.Protection{Reason: "wood", Use: use.Green}, Polygons: []plane.Polygon{{st.Rect(340, 0, 360, 100)}}, AreaM2: 2000,
	}}
	blocks[3].Free = []plane.Polygon{{st.Rect(300, 0, 340, 100)}, {st.Rect(360, 0, 400, 100)}}
	return g
}

// streetPolicy takes transport's share of the land from housing's 50%.
func streetPolicy(transport int, more string) string {
	return fmt.Sprintf(`{"tiers": [{"level": "district", "min_parcel_m2": 0}], "mean_far": 2,
		"land_shares": {"green": 30, "business": 20, "transport": %d, "residential": %d},
		"floor_shares": {"residential": 50, "business": 30, "transport": 20} %s}`, transport, 50-transport, more)
}

func TestProtectedLandWorkedByHand(t *testing.T) {
	g, p := protectedStreet(), plantest.Parse(t, streetPolicy(10, ""))
	r := plantest.Plan(t, g, p)
	// Without the field there are 50,000 m². Green lacks 3,000 of its 15,000, and the rail yard is twice transport's share.
	for u, want := range (use.Values{use.Green: 0.3, use.Business: 0.2, use.Transport: 0.2, use.Residential: 0.3}) {
		plantest.Near(t, "the land share of "+fmt.Sprint("use ", u), r.Summary.LandShares[u], want, 1e-12)
	}
	plantest.Near(t, "the floor area", r.Summary.FloorAreaM2, 100_000, 1e-6)
	plantest.Near(t, "housing's floor share", r.Summary.FloorShares[use.Residential], 5.0/8, 1e-12)
	plantest.Near(t, "the protected land", r.Summary.ProtectedM2, 32_000, 0)
	plantest.Near(t, "the open land", r.Summary.OpenM2, 10_000, 0)
	plantest.Mentions(t, r.Warnings, "Protected or locked land exceeds the land shares by 5,000 m² of transport")
	plantest.Mentions(t, r.Warnings, "Most or all of the land for transport is protected")

	var protected []string
	for _, lot := range r.Lots {
		if lot.Protected != nil {
			protected = append(protected,
				fmt.Sprint(lot.Block, lot.Protected.Reason, " ", use.Paper()[lot.Use].Name+" ", lot.AreaM2, lot.FloorAreaM2, lot.Storeys))
		}
	}
	if diff := cmp.Diff([]string{"0park green 10000 0 0", "1farmland green 10000 0 0", "2rail transport 10000 0 0", "3wood green 2000 0 0"},
		protected); diff != "" {
		t.Error(diff)
	}
	if r.Summary.LotCount != len(r.Lots) || r.Blocks[1].Use != use.Green || r.Blocks[2].Use != use.Transport {
		t.Errorf("%d lots of %d, and blocks %v", r.Summary.LotCount, len(r.Lots), r.Blocks[1:3])
	}
	plantest.Mentions(t, method.Explain(explain.Block{Site: g.Site, Policy: p, Result: r, Index: 1}).Sentences,
		"10,000 m² is protected (farmland), so it stays open")
	plantest.Mentions(t, method.Explain(explain.Block{Site: g.Site, Policy: p, Result: r, Index: 3}).Sentences,
		"2,000 m² is protected (wood), so it stays green")
}

func TestOtherLotsAreCutAroundAFixedOne(t *testing.T) {
	g := protectedStreet()
	// The other free blocks are locked, so business must take its 3,000 m² beside the wood.
	r := plantest.Plan(t, g, plantest.Parse(t,
		`{"land_shares": {"business": 6, "residential": 94}, "blocks": [{"id": [5, 6], "use": "residential"}]}`))
	lots := r.LotsOf(3)
	if len(lots) != 3 {
		t.Fatalf("lots: %v", lots)
	}
	if diff := cmp.Diff(g.Site.Blocks[3].FixedLots[0].Polygons, lots[2].Polygons); diff != "" {
		t.Error(diff)
	}
	for i, want := range []float64{3000, 5000} {
		plantest.Near(t, "a lot's area", overlay.Area(lots[i].Polygons), want, 0.1)
		for _, part := range lots[i].Polygons {
			if box := part.Bounds(); box.Max.X > 340 && box.Min.X < 360 {
				t.Errorf("the %s lot reaches into the wood: %v", use.Paper()[lots[i].Use].Name, box)
			}
		}
	}
}

func TestAUseWithLittleFreeLandGivesUpFloorArea(t *testing.T) {
	// A sixth of transport's 12,000 m² is free, so it keeps a third of its 20 parts, beside the others' 80.
	r := plantest.Plan(t, protectedStreet(), plantest.Parse(t, streetPolicy(24, "")))
	plantest.Near(t, "transport's floor share", r.Summary.FloorShares[use.Transport], 1.0/13, 1e-12)
	plantest.Near(t, "the floor area", r.Summary.FloorAreaM2, 100_000, 1e-6)
}

func TestMuchProtectedLandLeavesRoomForHousing(t *testing.T) {
	// Housing pays for one park. Past that it keeps half of its 24,000 m², and then its 40% of what is free.
	for parks, wantM2 := range map[int]float64{1: 14_000, 2: 12_000, 5: 4000} {
		g := street()
		for i := range parks {
			g.Site.Blocks[i].Protected = &site.Protection{Reason: "park", Use: use.Green}
		}
		r := plantest.Plan(t, g,
			plantest.Parse(t,
				`{"tiers": [{"level": "district", "min_parcel_m2": 0}], "land_shares": {"residential": 40, "office": 20, "business": 40}}`))
		plantest.Near(t, "housing", 60_000*r.Summary.LandShares[use.Residential], wantM2, 1e-6)
		plantest.Near(t, "business over offices", r.Summary.LandShares[use.Business]/r.Summary.LandShares[use.Office], 2, 1e-9)
	}
}

func TestLocksLeaveProtectedLandAlone(t *testing.T) {
	g, p := protectedStreet(), plantest.Parse(t,
		streetPolicy(10, `, "blocks": [{"id": [1, 4], "use": "business", "far": 3}, {"id": 3, "use": "transport"}]`))
	r := plantest.Plan(t, g, p)
	if park := r.LotsOf(0); len(park) != 1 || park[0].Use != use.Green || park[0].FAR != 0 {
		t.Errorf("the park: %v", park)
	}
	plantest.Near(t, "the floor area beside the wood", r.Blocks[3].FloorAreaM2, 3*8000, 1e-9)
	plantest.Mentions(t, r.Warnings, "protected land of 2 blocks (id 1 and 4)")
	plantest.Mentions(t, method.Explain(explain.Block{Site: g.Site, Policy: p, Result: r, Index: 3}).Sentences,
		"locks the rest of the block as business")
}

func TestWhenProtectedLandIsKept(t *testing.T) {
	bare, kept := plantest.Plan(t, street(), plantest.Parse(t, `{}`)), plantest.Plan(t, protectedStreet(), plantest.Parse(t, `{}`))
	if cmp.Equal(bare, kept) {
		t.Fatal("protected land changes nothing")
	}
	for _, onRequest := range []bool{false, true} {
		g := protectedStreet()
		g.Site.ProtectOnRequest = onRequest
		// One evaluator goes back and forth, as those of a shared planner do.
		evaluator := paper.NewEvaluator(brief.New(g, plantest.Measure(t, g, plantest.Parse(t, `{}`))))
		for text, keeps := range map[string]bool{
			`{}`: !onRequest, `{"keep_protected": null}`: !onRequest, `{"keep_protected": true}`: true, `{"keep_protected": false}`: false,
		} {
			p, want := plantest.Parse(t, text), bare
			if keeps {
				want = kept
			}
			if !cmp.Equal(plantest.Plan(t, g, p), want) || !reflect.DeepEqual(fault.Must(evaluator.Evaluate(p)), want.Summary) {
				t.Errorf("%s, on request %t: want it kept %t", text, onRequest, keeps)
			}
			method.Settle(g, p)
			if echo := string(fault.Must(json.Marshal(p))); !strings.Contains(echo, fmt.Sprintf(`"keep_protected":%t`, keeps)) {
				t.Errorf("%s, on request %t: %s", text, onRequest, echo)
			}
		}
	}
}

func TestASquareIsKeptUnderEveryPolicy(t *testing.T) {
	g := protectedStreet()
	g.Site.Blocks[5].Protected = &site.Protection{Reason: site.Square, Use: use.Transport, Open: true}
	r := plantest.Plan(t, g, plantest.Parse(t, `{"keep_protected": false, "mean_far": 2}`))
	if square := r.Blocks[5]; square.Use != use.Transport || square.FloorAreaM2 != 0 || !r.HasProtected(5) || r.HasProtected(0) {
		t.Errorf("the square: %v", square)
	}
	plantest.Near(t, "the floor area", r.Summary.FloorAreaM2, 2*50_000, 1e-6)
	plantest.Near(t, "the protected land", r.Summary.ProtectedM2, 10_000, 0)
}

func TestASiteThatIsAllProtectedIsRefused(t *testing.T) {
	g := protectedStreet()
	g.Site.Blocks = slices.Clip(g.Site.Blocks[:3])
	if f, ok := fault.As(method.Check(g, plantest.Parse(t, `{}`))); !ok || f.Fields[0].Pointer != "/keep_protected" {
		t.Errorf("got %v", f)
	}
	if err := method.Check(g, plantest.Parse(t, `{"keep_protected": false}`)); err != nil {
		t.Error(err)
	}
}
