package calibrate

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/google/go-cmp/cmp"

	"frontage/internal/engine/appraisal/agreement"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/method/paper"
	"frontage/internal/engine/numeric/random"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/sample"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

var sampleTown = sync.OnceValues(func() (town.Town, centrality.Set) {
	ctx, pool, files := context.Background(), parallel.NewPool(2), sample.Town()
	made := fault.Must(ingest.Site(ctx, pool, ingest.Upload{
		Layers:  map[string][]byte{"network": files.Network, "blocks": files.Blocks, "observed": files.Observed},
		Options: map[string]string{"crs": "local", "observed_field": "use"},
	}))
	spec := fault.Must(Parse(use.Paper(), nil))
	return town.Town{Site: made.Place.Site, Observed: made.Observed},
		fault.Must(centrality.NewGraph(made.Place.Site).Compute(ctx, pool, spec.Needs(), nil))
})

// townWith returns the town with other observed uses.
func townWith(areas []use.Values) town.Town {
	g, _ := sampleTown()
	g.Observed = &site.Observed{Areas: areas}
	return g
}

func planner(g town.Town) *brief.Brief {
	_, measures := sampleTown()
	return brief.New(g, measures)
}

func run(t *testing.T, g town.Town, request string, workers int) *Result {
	t.Helper()
	spec, reached := fault.Must(Parse(use.Paper(), []byte(request))), 0.0
	result, err := spec.Run(t.Context(), parallel.NewPool(workers), g, planner(g), func(fraction float64) {
		if fraction < reached {
			t.Errorf("progress fell from %v to %v", reached, fraction)
		}
		reached = fraction
	})
	if err != nil || reached != 1 {
		t.Fatalf("ended at %v with %v", reached, err)
	}
	return result
}

func planOf(t *testing.T, g town.Town, written []byte) *plan.Result {
	t.Helper()
	p := fault.Must(policy.Parse(use.Paper(), written))
	return fault.Must(method.Plan(t.Context(), planner(g), &p, brief.Work{Pool: parallel.NewPool(1)}))
}

func TestAPlantedPolicyIsRecovered(t *testing.T) {
	g, _ := sampleTown()
	var areas []use.Values
	for _, block := range planOf(t, g, []byte(`{
		"tiers": [{"level": "district", "radius_m": 600, "basin_radius_m": 0, "choice_weight": 0.7, "integration_cost": "metric"}],
		"land_shares": {"residential": 45, "green": 20, "industrial": 20, "business": 15},
		"priority": ["industrial"], "remote_uses": ["green"]}`)).Blocks {
		areas = append(areas, block.UseM2)
	}
	got := run(t, townWith(areas), `{"samples": 2500, "base": {"tiers": [{"level": "district"}]}}`, 2)
	remote, tier := use.SetOf(got.Policy.RemoteUses...), got.Policy.Tiers[0]
	if got.FittedKappa < 0.95 || *got.HeldOutKappa < 0.6 || *got.BaseKappa > 0.2 {
		t.Errorf("fitted %v, held out %v, base %v", got.FittedKappa, *got.HeldOutKappa, *got.BaseKappa)
	}
	if !remote.Has(use.Green) || remote.Has(use.Industrial) || remote.Has(use.Business) || tier.RadiusM != 600 {
		t.Errorf("found %+v", got.Policy)
	}
}

func TestTheResultDependsOnTheSeedAlone(t *testing.T) {
	g, _ := sampleTown()
	text := func(request string, workers int) string {
		return string(fault.Must(json.Marshal(run(t, g, request, workers))))
	}
	one := text(`{"samples": 403}`, 1)
	if diff := cmp.Diff(one, text(`{"samples": 403}`, 4)); diff != "" {
		t.Error(diff)
	}
	if text(`{"samples": 10}`, 1) == text(`{"samples": 10, "seed": -2}`, 1) {
		t.Error("another seed gave the same result")
	}
}

func TestThePolicyRunsToItsFittedKappa(t *testing.T) {
	g, _ := sampleTown()
	for _, request := range []string{
		`{"samples": 1}`,
		`{"samples": 60, "base": {"frontage": "hybrid", "keep_observed": ["green"], "blocks": [{"id": 3, "use": "office"}]}}`,
	} {
		got := run(t, g, request, 2)
		report := fault.Must(agreement.Of(g.Site, g.Observed, planOf(t, g, fault.Must(json.Marshal(got.Policy)))))
		if *report.Kappa != got.FittedKappa || got.Policy.LandShares != use.Rescale(observed.Shares(g.Observed)) {
			t.Errorf("%s: a run gives %v, not %v, with shares %v", request, *report.Kappa, got.FittedKappa, got.Policy.LandShares)
		}
	}
}

func TestFloorSharesFollowTheFittedLand(t *testing.T) {
	g, _ := sampleTown()
	base := policy.Default(use.Paper())
	got := planOf(t, g, fault.Must(json.Marshal(run(t, g, `{"samples": 1}`, 2).Policy))).Summary
	density := func(u use.Use) float64 {
		return got.FloorShares[u] / got.LandShares[u] / (base.FloorShares[u] / base.LandShares[u])
	}
	for _, u := range base.Uses.All() {
		if got.LandShares[u] > 0 && base.FloorShares[u] > 0 && math.Abs(density(u)/density(use.Residential)-1) > 1e-6 {
			t.Errorf("use %d is %g times as dense as in the base, and housing %g times", u, density(u), density(use.Residential))
		}
	}
	for _, base := range []string{`{"preset": "practical"}`, `{"growth": {}}`} {
		if _, err := Parse(use.Paper(), []byte(`{"base": `+base+`}`)); err == nil {
			t.Errorf("the base %s is taken", base)
		}
	}
}

func TestTheBaseCannotGiveTheAnswerAway(t *testing.T) {
	g, _ := sampleTown()
	plain := run(t, g, `{"samples": 60}`, 2)
	told := run(t, g, `{"samples": 60, "base": {"keep_observed": ["green", "business", "industrial", "residential"],
		"blocks": [{"id": 3, "use": "office"}], "land_shares": {"residential": 1}, "remote_uses": ["food"], "basin_integrity": 0.1}}`, 2)
	if diff := cmp.Diff(plain.Folds, told.Folds); diff != "" {
		t.Error(diff)
	}
	if told.FittedKappa < 0.7 || len(plain.Warnings) != 0 || len(told.Warnings) != 1 || !strings.Contains(told.Warnings[0], "locks") {
		t.Errorf("fitted %v, with warnings %q and %q", told.FittedKappa, plain.Warnings, told.Warnings)
	}
}

func TestAFoldNeverSeesTheOtherColour(t *testing.T) {
	g, _ := sampleTown()
	halves, _ := checkerboard(g.Site, g.Observed)
	changed := slices.Clone(g.Observed.Areas)
	for i := range changed {
		if halves[1].Areas[i].Sum() > 0 {
			slices.Reverse(changed[i][:])
		}
	}
	a, b := run(t, g, `{"samples": 60}`, 2).Folds[0], run(t, townWith(changed), `{"samples": 60}`, 2).Folds[0]
	if *a.FittedKappa != *b.FittedKappa || *a.HeldOutKappa == *b.HeldOutKappa {
		t.Errorf("fitted %v and %v, held out %v and %v", *a.FittedKappa, *b.FittedKappa, *a.HeldOutKappa, *b.HeldOutKappa)
	}
}

func TestTwoObservedBlocks(t *testing.T) {
	g, _ := sampleTown()
	areas := make([]use.Values, len(g.Site.Blocks))
	areas[0][use.Green], areas[1][use.Residential] = 100, 100
	got := run(t, townWith(areas), `{"samples": 20}`, 2)
	if got.Folds[0].HeldOutBlockCount != 1 || !strings.Contains(strings.Join(got.Warnings, " "), "luck") {
		t.Errorf("got %+v", got)
	}
}

func TestEveryPolicyReachedIsValidAndMeasured(t *testing.T) {
	for _, base := range []string{
		`{}`,
		`{"tiers": [{"level": "community", "radius_m": 20}]}`,
		`{"tiers": [{"level": "city", "sample_origins": 50}, {"level": "district"}, {"level": ` +
			`"life_circle"}, {"level": "community", "radius_m": 333}]}`,
	} {
		spec := fault.Must(Parse(use.Paper(), []byte(`{"base": `+base+`}`)))
		space, needs, p, r := newSpace(&spec.Base), spec.Needs(), spec.Base.Clone(), random.Stream(1)
		for step := range 1000 {
			space.nudge(&p, &r)
			if step%100 == 99 {
				space.draw(&p, &r)
			}
			if _, err := policy.Parse(use.Paper(), fault.Must(json.Marshal(p))); err != nil {
				t.Fatal(err)
			}
			for _, need := range p.Needs() {
				if !slices.ContainsFunc(needs, func(n centrality.Need) bool { return n.Key == need.Key && n.Scope >= need.Scope }) {
					t.Fatalf("%s: %+v is not asked for", base, need)
				}
			}
		}
	}
}

func TestBadRequests(t *testing.T) {
	g, _ := sampleTown()
	homes := slices.Repeat([]use.Values{{use.Residential: 1}}, len(g.Site.Blocks))
	for _, c := range []struct {
		request string
		ground  town.Town
		want    string
	}{
		{`{"samples": 0}`, g, "samples: must be from 1"},
		{`{"samples": 200001}`, g, "samples: must be from 1"},
		{`{"sample": 5}`, g, `did you mean "samples"`},
		{`{"name": "` + strings.Repeat("n", 201) + `"}`, g, "name: must be at most"},
		{`{"base": {"mean_far": -1}}`, g, "base/mean_far"},
		{`{"base": {"blocks": [{"id": 9999, "use": "green"}]}}`, g, "base/blocks/0/id"},
		{`{}`, town.Town{Site: g.Site}, "add an observed layer"},
		{`{}`, town.Town{Site: &site.Site{}}, "no blocks"},
		{`{}`, townWith(homes), "residential is the largest observed use of every block"},
	} {
		spec, err := Parse(use.Paper(), []byte(c.request))
		if err == nil {
			err = spec.Check(c.ground)
		}
		if !fault.Is(err, fault.Unusable) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: want %q, got %v", c.request, c.want, err)
		}
	}
}

func TestTheEchoParsesToItself(t *testing.T) {
	spec := fault.Must(Parse(use.Paper(), []byte(`{"name": "a", "seed": -9007199254740993, "base": {"frontage": "mean"}}`)))
	if diff := cmp.Diff(spec, fault.Must(Parse(use.Paper(), fault.Must(json.Marshal(spec))))); diff != "" {
		t.Error(diff)
	}
}

func TestCancelling(t *testing.T) {
	g, _ := sampleTown()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	spec := fault.Must(Parse(use.Paper(), []byte(`{"samples": 200000}`)))
	if _, err := spec.Run(ctx, parallel.NewPool(2), g, planner(g), func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestRememberedScoresChangeNoPlan(t *testing.T) {
	g, _ := sampleTown()
	base, r := policy.Default(use.Paper()), random.Stream(1)
	space, plain, remembering := newSpace(&base), paper.NewEvaluator(planner(g)), paper.NewSearchers(planner(g), 2)
	for step := range 400 {
		space.nudge(&base, &r)
		base.IntegrationForm = pick(&r, []centrality.Form{centrality.Hillier, centrality.Closeness})
		if !slices.Equal(fault.Must(plain.AllocateUses(&base)), fault.Must(remembering[step%2].AllocateUses(&base))) {
			t.Fatalf("step %d: %+v", step, base)
		}
	}
}

func TestProtectedBlocksAreNotHeldOut(t *testing.T) {
	g, _ := sampleTown()
	copied := *g.Site
	g.Site, copied.Blocks, copied.ProtectOnRequest = &copied, slices.Clone(copied.Blocks), false
	unprotected := 0
	for i := range copied.Blocks {
		block, largest := &copied.Blocks[i], observed.Largest(g.Observed.Areas[i])
		block.Protected, block.FixedLots, block.Free = nil, nil, nil
		switch {
		case len(largest) == 0:
		case i%2 == 0:
			block.Protected = &site.Protection{Reason: "protected", Use: largest[0]}
		default:
			unprotected++
		}
	}
	result := run(t, g, `{"samples": 1}`, 2)
	if scored := result.Folds[0].HeldOutBlockCount + result.Folds[1].HeldOutBlockCount; scored != unprotected {
		t.Errorf("%d blocks were scored, and %d are not protected", scored, unprotected)
	}
	// Half of the map is given away, and one sample fits nothing.
	if result.FittedKappa < 0.3 || *result.HeldOutKappa > 0.25 ||
		!strings.Contains(strings.Join(result.Warnings, " "), "Protected land keeps its use") {
		t.Errorf("fitted %v, held out %v: %v", result.FittedKappa, *result.HeldOutKappa, result.Warnings)
	}
}
