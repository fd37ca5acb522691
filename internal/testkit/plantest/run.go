package plantest

import (
	"testing"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/support/parallel"
)

// Run parses a policy, settles it on the town and plans it. It returns the plan and the settled policy.
func (t *Town) Run(tb testing.TB, text string) (*plan.Result, *policy.Policy) {
	tb.Helper()
	must := func(err error) {
		tb.Helper()
		if err != nil {
			tb.Fatalf("%s: %v", text, err)
		}
	}
	p, err := policy.Parse(t.Site.Uses(), []byte(text))
	must(err)
	ground := plan.Ground{Site: t.Site, Observed: t.Observed, ToPlane: t.Place.Frame.ToPlane, Local: t.Place.IsLocal()}
	plan.Settle(ground, &p)
	must(plan.Check(ground, &p))
	pool := parallel.NewPool(2)
	measures, err := centrality.NewGraph(t.Site).Compute(tb.Context(), pool, centrality.Merge(p.Needs()), nil)
	must(err)
	result, err := plan.New(ground, measures).Run(tb.Context(), pool, &p, nil)
	must(err)
	return result, &p
}
