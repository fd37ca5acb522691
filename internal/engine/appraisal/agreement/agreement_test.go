package agreement_test

import (
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"frontage/internal/engine/appraisal/agreement"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

type block struct {
	areaM2   float64
	observed use.Values
	planned  use.Use
	pass     plan.Pass
}

func report(t *testing.T, blocks ...block) *agreement.Report {
	t.Helper()
	s, o, r := &site.Site{}, &site.Observed{Unmapped: []site.Unmapped{{Code: "X", AreaM2: 500}}}, &plan.Result{}
	for _, b := range blocks {
		s.Blocks = append(s.Blocks, site.Block{AreaM2: b.areaM2})
		o.Areas = append(o.Areas, b.observed)
		r.Blocks = append(r.Blocks, plan.Block{Use: b.planned, Steps: []plan.Step{{Pass: b.pass}}})
	}
	for _, b := range blocks {
		r.Summary.LandShares[b.planned] += b.areaM2 / s.AreaM2()
	}
	got, err := agreement.Of(s, o, r)
	if err != nil {
		t.Fatal(err)
	}
	return got
}

func TestACaseWorkedByHand(t *testing.T) {
	got := report(t,
		block{100, use.Values{use.Residential: 100}, use.Residential, plan.LockPass},
		block{200, use.Values{use.Residential: 200}, use.Business, plan.TierPass},
		block{300, use.Values{use.Industrial: 150, use.Transport: 150}, use.Transport, plan.TierPass},
		block{400, use.Values{use.Industrial: 200, use.Transport: 200}, use.Residential, plan.RemainderPass},
		block{500, use.Values{}, use.Green, plan.LockPass},
	)
	// Of the compared land, 0.5 is planned as housing and 0.3 as transport. Housing would agree on
	// 0.3 of it and transport on 0.7, so chance gives 0.5·0.3 + 0.3·0.7.
	want := &agreement.Report{
		Agreement: 0.4, ExpectedAgreement: 0.36, Kappa: new(0.04 / 0.64), UnprotectedKappa: new(0.04 / 0.64),
		Note: "A plan is a proposal, not a forecast. This one has the observed use on 40% of the land compared, " +
			"and the same uses dealt out at random would have it on 36%: about the same as chance (kappa 0.06). " +
			"The policy locks the use of 10% of that land, and a match there is no credit to the method.",
		ConfusionM2: use.Matrix{
			use.Residential: {use.Residential: 100, use.Business: 200},
			use.Industrial:  {use.Residential: 200},
			use.Transport:   {use.Residential: 200, use.Transport: 300},
		},
		Precision:      use.Ratios{use.Residential: new(0.2), use.Business: new(0.0), use.Transport: new(1.0)},
		Recall:         use.Ratios{use.Residential: new(1.0 / 3), use.Industrial: new(0.0), use.Transport: new(0.6)},
		PlannedShares:  use.Values{use.Residential: 5.0 / 15, use.Business: 2.0 / 15, use.Transport: 3.0 / 15, use.Green: 5.0 / 15},
		ObservedShares: use.Values{use.Residential: 0.3, use.Industrial: 0.35, use.Transport: 0.35},
		// The shares miss by 1, 4, 10, 10.5 and 4.5 thirtieths.
		Deviation: 0.275, MAE: 0.125, RMSE: 0.185404962177,
		ComparedBlockCount: 4, ComparedM2: 1000, LockedM2: 100, LeftOutBlockCount: 1, LeftOutM2: 500,
		Unmapped: []site.Unmapped{{Code: "X", AreaM2: 500}},
		Blocks: []agreement.Block{
			{Planned: use.Residential, Compared: true, Observed: use.Residential, Agrees: true},
			{Planned: use.Business, Compared: true, Observed: use.Residential},
			{Planned: use.Transport, Compared: true, Observed: use.Transport, Agrees: true},
			{Planned: use.Residential, Compared: true, Observed: use.Industrial},
			{Planned: use.Green},
		},
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Error(diff)
	}
}

func TestKappaAtItsLimits(t *testing.T) {
	homes, park := use.Values{use.Residential: 1}, use.Values{use.Green: 1}
	for name, c := range map[string]struct {
		second        use.Values
		planned       [2]use.Use
		kappa, phrase string
	}{
		"a perfect match":     {park, [2]use.Use{use.Residential, use.Green}, `"kappa":1,`, "much better than chance"},
		"the two swapped":     {park, [2]use.Use{use.Green, use.Residential}, `"kappa":-1,`, "worse than chance"},
		"one use planned":     {park, [2]use.Use{use.Green, use.Green}, `"kappa":0,`, "the same as chance"},
		"one use in them all": {homes, [2]use.Use{use.Residential, use.Residential}, `"kappa":null,`, "undefined"},
	} {
		got := report(t, block{1, homes, c.planned[0], plan.TierPass}, block{1, c.second, c.planned[1], plan.TierPass})
		text, err := json.Marshal(use.Paper().Naming(got))
		if err != nil || !strings.Contains(string(text), c.kappa) || !strings.Contains(got.Note, c.phrase) {
			t.Errorf("%s: want %s and %q, got %s, %v", name, c.kappa, c.phrase, text, err)
		}
	}
}

func TestNothingToCompareWith(t *testing.T) {
	for want, o := range map[string]*site.Observed{"add an observed layer": nil, "crosswalk": {Areas: make([]use.Values, 1)}} {
		_, err := agreement.Of(&site.Site{Blocks: make([]site.Block, 1)}, o, &plan.Result{Blocks: make([]plan.Block, 1)})
		if !fault.Is(err, fault.Unusable) || !strings.Contains(err.Error(), want) {
			t.Errorf("want a fault with %q, got %v", want, err)
		}
	}
}

func TestProtectedBlocksAndFARWorkedByHand(t *testing.T) {
	s, o := &site.Site{Buildings: make([]site.Building, 1)}, &site.Observed{}
	r := &plan.Result{}
	for _, b := range []struct {
		areaM2                  float64
		observed, planned       use.Use
		observedFAR, plannedFAR float64
	}{
		{600, use.Green, use.Green, 0, 0},
		{100, use.Residential, use.Office, 1, 2},
		{100, use.Residential, use.Office, 2, 1},
		{200, use.Office, use.Residential, 3, 5},
	} {
		var areas use.Values
		areas[b.observed] = b.areaM2
		o.Areas = append(o.Areas, areas)
		s.Blocks = append(s.Blocks, site.Block{AreaM2: b.areaM2, Built: &site.Built{AncillaryM2: b.observedFAR * b.areaM2}})
		r.Blocks = append(r.Blocks, plan.Block{Use: b.planned, FAR: b.plannedFAR, FloorAreaM2: b.plannedFAR * b.areaM2})
	}
	s.Blocks[0].Protected = &site.Protection{Reason: "farmland", Use: use.Green, Open: true}
	r.Lots, r.Blocks[0].LotCount = []plan.Lot{{Protected: s.Blocks[0].Protected}}, 1
	got, err := agreement.Of(s, o, r)
	if err != nil {
		t.Fatal(err)
	}
	// The field alone agrees, on 0.6 of the land where chance gives 0.44. The rest is as wrong as can be.
	want := []any{
		0.16 / 0.56, -1.0, 600.0, use.Values{use.Residential: 0.5, use.Office: 0.5},
		&agreement.FAR{Spearman: new(0.5), MeanAbsoluteDifference: 1.5, PlannedMean: 3.25, ObservedMean: 2.25, BlockCount: 3},
	}
	if diff := cmp.Diff(want, []any{*got.Kappa, *got.UnprotectedKappa, got.ProtectedM2, got.ObservedShares, got.FAR},
		cmpopts.EquateApprox(0, 1e-12)); diff != "" {
		t.Error(diff)
	}
	if !strings.Contains(got.Note, "are 60% of that land") || !strings.Contains(got.Note, "worse than chance (kappa -1.00)") {
		t.Error(got.Note)
	}
}
