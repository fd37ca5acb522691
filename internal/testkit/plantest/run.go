package plantest

import (
	"testing"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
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
	ground := t.Place.Town(t.Observed)
	method.Settle(ground, &p)
	must(method.Check(ground, &p))
	pool := parallel.NewPool(2)
	measures, err := centrality.NewGraph(t.Site).Compute(tb.Context(), pool, centrality.Merge(p.Needs()), nil)
	must(err)
	result, err := method.Plan(tb.Context(), brief.New(ground, measures), &p, brief.Work{Pool: pool})
	must(err)
	return result, &p
}
