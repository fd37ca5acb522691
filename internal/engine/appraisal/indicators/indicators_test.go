package indicators

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
)

func equal(t *testing.T, want, got any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-9, 1e-9)); diff != "" {
		t.Error(diff)
	}
}

func rectangle(x, y, width, height float64, fronts ...site.Front) site.Block {
	return site.Block{Polygon: plane.Polygon{st.Rect(x, y, x+width, y+height)}, AreaM2: width * height, Frontage: fronts}
}

func on(segment int, lengthM float64) site.Front {
	return site.Front{Segment: int32(segment), LengthM: lengthM}
}

// road joins the points, one segment after another.
func road(points ...plane.Point) site.Network {
	net := site.Network{NodeCount: len(points)}
	for i := 1; i < len(points); i++ {
		line := plane.Line{points[i-1], points[i]}
		net.Segments = append(net.Segments, site.Segment{Line: line, From: int32(i - 1), To: int32(i), LengthM: line.Length()})
	}
	return net
}

// row is a block every 100 m along a straight street, of one segment or of one for each block.
func row(count int, setBackM float64, junctions bool) *site.Site {
	s, points := &site.Site{}, []plane.Point{{}}
	for i := range count {
		side := 100 - 2*setBackM
		s.Blocks = append(s.Blocks, rectangle(100*float64(i)+setBackM, setBackM, side, side, on(len(points)-1, side)))
		if junctions || i == count-1 {
			points = append(points, plane.Point{X: 100 * float64(i+1)})
		}
	}
	s.Network = road(points...)
	return s
}

// whole gives each block to one use, by the paper's letters. A dot gives it none.
func whole(s *site.Site, letters string) []use.Values {
	areas := make([]use.Values, len(letters))
	for i, letter := range letters {
		if u := strings.IndexRune("FBEGARIT", letter); u >= 0 {
			areas[i][u] = s.Blocks[i].AreaM2
		}
	}
	return areas
}

func measure(t *testing.T, s *site.Site, planned []use.Values, o *site.Observed) *Report {
	t.Helper()
	r := &plan.Result{}
	for _, areas := range planned {
		r.Blocks = append(r.Blocks, plan.Block{UseM2: areas})
	}
	report, err := Of(t.Context(), parallel.NewPool(2), town.Town{Site: s, Observed: o}, r, DefaultRates(use.Paper()))
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func within(a, b, c float64) Within { return Within{&a, &b, &c} }

func mix(shares ...float64) (sum float64) {
	for _, share := range shares {
		sum -= share * math.Log2(share) / 3
	}
	return sum
}

func TestARowWorkedByHand(t *testing.T) {
	for name, s := range map[string]*site.Site{
		"drawn to centrelines":   row(16, 0, true),
		"set back":               row(16, 6, true),
		"parcels on one segment": row(16, 0, false),
	} {
		t.Run(name, func(t *testing.T) {
			got, blockM2 := measure(t, s, whole(s, "GRRRRRRRRRRRRRIF"), nil), s.Blocks[0].AreaM2
			equal(t, Pattern{
				AreaM2: 16 * blockM2, HousingM2: 13 * blockM2,
				HousingNear: Nearness{
					"green": within(4.0/13, 8.0/13, 12.0/13), "food": within(3.0/13, 7.0/13, 11.0/13),
					"education": within(0, 0, 0), "business": within(0, 0, 0),
				},
				HousingNextToIndustryOrTransport: new(1.0 / 13),
				LandUseMix:                       mix(13.0/16, 1.0/16, 1.0/16, 1.0/16),
				// With their neighbours, five blocks are mixed: GR, GRR, RRI, RIF and IF.
				LocalLandUseMix:  (2*mix(0.5, 0.5) + 2*mix(1.0/3, 2.0/3) + mix(1.0/3, 1.0/3, 1.0/3)) / 16,
				SameUseAdjacency: new(12.0 / 15),
				SameUseAdjacencyByUse: use.Ratios{
					use.Residential: new(24.0 / 26), use.Green: new(0.0), use.Industrial: new(0.0), use.Food: new(0.0),
				},
			}, got.Plan)
			if got.Observed != nil || got.PlanWhereObserved != nil {
				t.Error("there are observed figures without an observed layer")
			}
		})
	}
}

func TestWalksFollowStreets(t *testing.T) {
	// Two banks, 200 m apart, with a bridge 300 m east of both blocks' doors.
	s := &site.Site{
		Network: road(plane.Point{}, plane.Point{X: 350}, plane.Point{X: 350, Y: 200}, plane.Point{Y: 200}),
		Blocks:  []site.Block{rectangle(0, -100, 100, 100, on(0, 100)), rectangle(0, 200, 100, 100, on(2, 100))},
	}
	equal(t, within(0, 1, 1), measure(t, s, whole(s, "RE"), nil).Plan.HousingNear["education"])

	s.Blocks[1] = rectangle(0, 250, 100, 100, on(2, 100))
	s.Blocks[1].Detached = true
	equal(t, within(0, 0, 1), measure(t, s, whole(s, "RE"), nil).Plan.HousingNear["education"])
}

func TestHousingIsSpreadAlongItsFrontage(t *testing.T) {
	// The corner block's doors are 350 m and 550 m from the shop's.
	s := &site.Site{
		Network: road(plane.Point{X: 600}, plane.Point{}, plane.Point{Y: 100}),
		Blocks:  []site.Block{rectangle(0, 0, 300, 100, on(0, 300), on(1, 100)), rectangle(450, 0, 100, 100, on(0, 100))},
	}
	equal(t, within(0.75, 1, 1), measure(t, s, whole(s, "RB"), nil).Plan.HousingNear["business"])
}

func TestMixedBlocksAndSlivers(t *testing.T) {
	s := row(2, 0, true)
	got := measure(t, s, []use.Values{
		{use.Residential: 9000, use.Green: 500, use.Industrial: 499, use.Food: 1},
		{use.Residential: 5000, use.Office: 5000},
	}, nil).Plan
	equal(t, within(1, 1, 1), got.HousingNear["green"])
	equal(t, within(0, 0, 0), got.HousingNear["food"])
	equal(t, new(0.0), got.HousingNextToIndustryOrTransport)
	equal(t, new(0.9*0.5), got.SameUseAdjacency)

	parcel := newPlot(use.Paper(), 400, &use.Values{use.Business: 300, use.Food: 80, use.Green: 20}, 500)
	equal(t, use.SetOf(use.Business, use.Food), parcel.holds)
}

func TestObservedAndPlanAreComparedOnTheSameBlocks(t *testing.T) {
	s := row(4, 0, true)
	o := &site.Observed{Areas: whole(s, ".RRT")}
	o.Areas[1][use.Residential] = 6000 // the rest of this block is unmapped
	got := measure(t, s, whole(s, "GRRT"), o)
	equal(t, got.Observed, got.PlanWhereObserved)
	equal(t, 20000.0, got.Observed.HousingM2)
	equal(t, new(0.5), got.Observed.SameUseAdjacency)
	equal(t, new(0.5), got.Observed.HousingNextToIndustryOrTransport)
	equal(t, within(0, 0, 0), got.Observed.HousingNear["green"])
	equal(t, within(1, 1, 1), got.Plan.HousingNear["green"])
}

func TestSharesOfNothingAreNull(t *testing.T) {
	s := row(1, 0, true)
	got := measure(t, s, whole(s, "G"), &site.Observed{Areas: whole(s, ".")})
	equal(t, &Report{Plan: Pattern{AreaM2: 10000, HousingNear: Nearness{"green": {}, "education": {}, "food": {}, "business": {}}},
		Rates: DefaultRates(use.Paper())}, got)
}

func TestCapacityAtStatedRates(t *testing.T) {
	rates, err := DefaultRates(use.Paper()).With(use.Paper(), map[string]string{"dwelling_m2": "100", "office_job_m2": " 1e1"})
	if err != nil {
		t.Fatal(err)
	}
	s := row(1, 0, true)
	s.Blocks[0].Built = &site.Built{FloorM2: use.Values{use.Residential: 3800}}
	for _, u := range use.Paper().All() {
		s.Blocks[0].Built.FloorM2[u] += 4200
	}
	equal(t, Capacity{
		Dwellings: 80, Residents: 200, Jobs: 866, JobsPerDwelling: new(866.0 / 80),
		JobsByUse: use.Values{use.Food: 168, use.Business: 120, use.Education: 70, use.Office: 420, use.Industrial: 60, use.Transport: 28},
	}, CapacityOf(town.Town{Site: s}, rates))
}

func TestBadRates(t *testing.T) {
	for _, value := range []string{"", "0", "-3", "NaN", "Inf", "1e-300", "1e400", "ninety"} {
		if _, err := DefaultRates(use.Paper()).With(use.Paper(), map[string]string{"resident_m2": value}); !fault.Is(err, fault.Unusable) ||
			!strings.Contains(err.Error(), "resident_m2: must be") {
			t.Errorf("%q: %v", value, err)
		}
	}
	if _, err := DefaultRates(use.Paper()).With(use.Paper(), map[string]string{"dweling_m2": "90"}); err == nil ||
		!strings.Contains(err.Error(), `did you mean "dwelling_m2"`) {
		t.Errorf("a misspelt name: %v", err)
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Of(ctx, parallel.NewPool(1), town.Town{Site: row(1, 0, true)}, &plan.Result{},
		DefaultRates(use.Paper())); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
