package paper_test

import (
	"cmp"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fxamacker/cbor/v2"
	"github.com/go-json-experiment/json"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/method/paper"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/sample"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/plantest"
	"frontage/internal/testkit/sitetest"
)

func oneOf[T any](rng *rand.Rand, values ...T) T { return values[rng.IntN(len(values))] }

func randomShares(rng *rand.Rand) (shares use.Values) {
	for u := range use.Paper() {
		shares[u] = rng.Float64() * oneOf(rng, 0.0, 1, 1)
	}
	shares[rng.IntN(len(use.Paper()))] += 0.1
	return use.Rescale(shares)
}

// randomPolicy has at most one rule for a block.
func randomPolicy(rng *rand.Rand, blocks int) *policy.Policy {
	p := policy.Default(use.Paper())
	p.Tiers = append([]policy.Tier{policy.DefaultTier(policy.City)}, p.Tiers...)[rng.IntN(4):]
	for i := range p.Tiers {
		p.Tiers[i].ChoiceWeight, p.Tiers[i].BasinRadiusM = rng.Float64(), oneOf(rng, 0, 1+900*rng.Float64(), 300)
	}
	p.Frontage = oneOf(rng, policy.FrontageMax, policy.FrontageMean, policy.FrontageHybrid)
	p.LandShares, p.FloorShares = randomShares(rng), randomShares(rng)
	p.BasinIntegrity, p.FillShortfall = oneOf(rng, 0, 0.6, 1), rng.IntN(4) > 0
	p.AnchorFAR, p.FARScope = oneOf(rng, 0, 0.8, 5), oneOf(rng, policy.PerUse, policy.WholeSite)
	p.RemoteUses = oneOf(rng, p.RemoteUses, []use.Use{}, []use.Use{use.Green})
	rng.Shuffle(len(use.Paper()), func(i, j int) { p.Priority[i], p.Priority[j] = p.Priority[j], p.Priority[i] })
	if rng.IntN(2) == 0 {
		return &p
	}
	for u := range use.Paper() {
		p.Coverage[u] = 0.2 + 0.8*rng.Float64()
		p.MaxFAR[u], p.MaxHeightM[u] = oneOf(rng, policy.NoCap, 9*rng.Float64()), oneOf(rng, policy.NoCap, 70*rng.Float64())
	}
	for _, block := range rng.Perm(blocks)[:rng.IntN(blocks/2)] {
		p.Blocks = append(p.Blocks, policy.BlockRule{
			ID: policy.IDs{block + 1}, Use: oneOf(rng, nil, new(use.Use(rng.IntN(len(use.Paper()))))),
			FAR: oneOf(rng, nil, nil, new(4*rng.Float64())), MaxFAR: oneOf(rng, nil, new(0.0), new(3.0)), MaxHeightM: new(90 * rng.Float64()),
		})
	}
	return &p
}

func TestRandomPoliciesKeepEveryPromise(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, g := range []town.Town{plantest.CrookedTown(t), sitetest.Sample(t, sample.Town()).Town(nil)} {
		policies := make([]*policy.Policy, 40+1500/len(g.Site.Blocks))
		for i := range policies {
			policies[i] = randomPolicy(rng, len(g.Site.Blocks))
		}
		measures := plantest.Measure(t, g, policies...)
		shared := brief.New(g, measures)
		reused := paper.NewEvaluator(shared)
		for i, p := range policies {
			echo := string(fault.Must(json.Marshal(p)))
			r := fault.Must(method.Plan(t.Context(), brief.New(g, measures), plantest.Parse(t, echo), brief.Work{Pool: parallel.NewPool(1)}))
			checkPlan(t, g, p, r)
			if summary := fault.Must(reused.Evaluate(p)); !reflect.DeepEqual(summary, withoutAllowed(r.Summary)) {
				t.Errorf("a sample gives %+v, and its echo as a run %+v", summary, r.Summary)
			}
			if i%8 == 0 {
				var stored plan.Result
				again := fault.Must(method.Plan(t.Context(), shared, p, brief.Work{Pool: parallel.NewPool(4)}))
				if err := cbor.Unmarshal(fault.Must(cbor.Marshal(again)), &stored); err != nil || !reflect.DeepEqual(&stored, r) {
					t.Errorf("the plan differs on four workers with a used planner, once stored (%v)", err)
				}
			}
			if t.Failed() {
				t.Fatalf("policy %d: %s", i, echo)
			}
		}
	}
}

func checkPlan(t *testing.T, g town.Town, p *policy.Policy, r *plan.Result) {
	rules := make([]policy.BlockRule, len(r.Blocks))
	for _, rule := range p.Blocks {
		rules[rule.ID[0]-1] = rule
	}
	for block := range r.Blocks {
		checkBlock(t, g, p, r, block)
	}
	checkDensity(t, p, r, rules)
	if !p.FillShortfall || r.Summary.LandShares[use.Residential] == 0 || len(p.Blocks) > 0 {
		return
	}
	for _, u := range use.Paper().All() {
		if u != use.Residential && r.Summary.LandShares[u] < p.LandShares[u]-1e-9 {
			t.Errorf("use %d is short of land, though some was left", u)
		}
	}
}

// checkBlock checks that land is conserved, and that the explanation adds up.
func checkBlock(t *testing.T, g town.Town, p *policy.Policy, r *plan.Result, block int) {
	b, x := r.Blocks[block], method.Explain(explain.Block{Site: g.Site, Policy: p, Result: r, Index: block})
	plantest.Near(t, "a block's land", b.UseM2.Sum(), g.Site.Blocks[block].AreaM2, 1e-6)
	plantest.Near(t, "a block's largest use", b.UseM2[b.Use], slices.Max(b.UseM2[:]), 1e-6)
	var assigned use.Values
	for _, a := range x.Assignments {
		assigned[a.Use] += a.AreaM2
	}
	if assigned != b.UseM2 {
		t.Errorf("block %d: assignments give %v, not %v", block, assigned, b.UseM2)
	}
	access, floor := 0.0, 0.0
	for _, tier := range x.Tiers {
		access += tier.FARWeight * tier.Access
	}
	for i, lot := range x.Lots {
		floor += lot.FAR * lot.AreaM2
		if lot.Rule == "line" {
			plantest.Near(t, "the FAR line", lot.Line.FAR*lot.Line.Scale, lot.FAR, 1e-7*(1+lot.Line.Slope)*lot.Line.Scale)
		}
		drawn := 0.0
		for _, polygon := range r.LotsOf(block)[i].Polygons {
			drawn += polygon.Area()
		}
		plantest.Near(t, "a lot's geometry", drawn, lot.AreaM2, 1e-4*lot.AreaM2)
	}
	plantest.Near(t, "explained access", access, b.Access, 1e-12)
	plantest.Near(t, "explained floor area", floor, b.FAR*b.AreaM2, 1e-9*floor)
}

// checkDensity checks locks and caps, and that each target holds all the floor area that fits.
func checkDensity(t *testing.T, p *policy.Policy, r *plan.Result, rules []policy.BlockRule) {
	var floor, room, locked, target use.Values
	var last [use.Max]float64
	covered, unlimited := 0.0, new(1e30)
	for _, u := range use.Paper().All() {
		if r.Summary.LandShares[u] > 0 {
			covered += p.FloorShares[u]
		}
	}
	for _, lot := range slices.SortedFunc(slices.Values(r.Lots), func(a, b plan.Lot) int { return cmp.Compare(a.Access, b.Access) }) {
		rule, group, share := rules[lot.Block], lot.Use, p.FloorShares[lot.Use]/covered
		maxFAR, maxHeight := min(p.MaxFAR[lot.Use], *cmp.Or(rule.MaxFAR, unlimited)),
			min(p.MaxHeightM[lot.Use], *cmp.Or(rule.MaxHeightM, unlimited))
		if rule.Use != nil && lot.Use != *rule.Use || rule.FAR != nil && lot.FAR != *rule.FAR ||
			rule.FAR == nil && (lot.FAR < 0 || lot.FAR > maxFAR || lot.HeightM > maxHeight) {
			t.Errorf("a lock or cap is broken by %+v", lot)
		}
		if rule.ID == nil {
			if lot.FAR < last[lot.Use] {
				t.Errorf("FAR falls as accessibility rises at %+v", lot)
			}
			last[lot.Use] = lot.FAR
		}
		if p.FloorShares[lot.Use] == 0 {
			continue
		}
		if p.FARScope == policy.WholeSite {
			group, share = 0, 1
		}
		target[group] = share * r.Summary.TargetFloorAreaM2
		floor[group] += lot.FloorAreaM2
		if rule.FAR != nil {
			locked[group] += lot.FloorAreaM2
		} else {
			room[group] += lot.AreaM2 * min(maxFAR, maxHeight/p.StoreyHeightM*p.Coverage[lot.Use])
		}
	}
	for u := range floor {
		plantest.Near(t, "floor area", floor[u], max(locked[u], min(target[u], locked[u]+room[u])), 1e-3)
		if locked[u]+room[u] < target[u]-1 {
			plantest.Mentions(t, r.Warnings, "fits nowhere")
		}
	}
}

func TestASampleAllocatesNothing(t *testing.T) {
	g, p := plantest.CrookedTown(t), plantest.Parse(t, `{"frontage": "hybrid", "max_far": 3, "blocks": [{"id": 2, "use": "green"}]}`)
	e := paper.NewEvaluator(brief.New(g, plantest.Measure(t, g, p)))
	var err error
	if n := testing.AllocsPerRun(5, func() { _, err = e.Evaluate(p) }); n > 0 || err != nil {
		t.Errorf("%v allocations, with error %v", n, err)
	}
}

func TestExtremePoliciesGiveFinitePlans(t *testing.T) {
	crooked := plantest.CrookedTown(t)
	oneBlock := crooked
	oneBlock.Site = new(*crooked.Site)
	oneBlock.Site.Blocks = crooked.Site.Blocks[:1]
	for _, text := range []string{
		`{"frontage": "hybrid", "integration_form": "closeness", "tiers": [{"level": "city", "radius_m": 1, "far_weight": 1e-320}]}`,
		`{"land_shares": {"food": 1e-9, "business": 1e-300, "residential": 1}, "floor_area_m2": 1e12, "coverage": 0.01}`,
		`{"floor_shares": {"residential": 1e-320, "green": 1}, "jobs_housing_basis": "floor", "max_height_m": 1e-320}`,
		`{"max_far": 0, "tiers": [{"level": "city", "min_parcel_m2": 1e9, "radius_m": 1e6}]}`,
		`{"blocks": [{"id": 1, "use": "transport", "far": 1000}], "mean_far": 0.001}`,
	} {
		for _, g := range []town.Town{crooked, oneBlock} {
			p := plantest.Parse(t, text)
			r := plantest.Plan(t, g, p)
			for block := range r.Blocks {
				checkBlock(t, g, p, r, block)
				// JSON has no NaN or infinity, so writing fails on either.
				if _, err := json.Marshal(p.Uses.Naming([]any{r.Summary,
					method.Explain(explain.Block{Site: g.Site, Policy: p, Result: r, Index: block})})); err != nil {
					t.Errorf("%s: %v", text, err)
				}
			}
		}
	}
}

// withoutAllowed leaves out what a run adds to a sample's summary.
func withoutAllowed(summary plan.Summary) plan.Summary {
	summary.Allowed = nil
	return summary
}
