package plan_test

import (
	"math"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/geo"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/sitetest"
	"frontage/internal/testkit/testenv"
)

var pool = parallel.NewPool(2)

func groundOf(place *geo.Place) plan.Ground {
	return plan.Ground{Site: place.Site, ToPlane: place.Frame.ToPlane, Local: place.IsLocal()}
}

// crookedTown is the worked example's site: 12 blocks, in three rows, numbered column by column.
func crookedTown(tb testing.TB) plan.Ground {
	var example struct {
		Site map[string]jsontext.Value `json:"site"`
	}
	if err := json.Unmarshal(testenv.Case(tb, "worked-example.json"), &example); err != nil {
		tb.Fatal(err)
	}
	return groundOf(sitetest.Load(tb, example.Site["network"], example.Site["blocks"], map[string]string{"crs": "local", "merge": "false"}))
}

func parse(tb testing.TB, text string) *policy.Policy {
	tb.Helper()
	return new(fault.Must(policy.Parse(use.Paper(), []byte(text))))
}

func measure(tb testing.TB, g plan.Ground, policies ...*policy.Policy) centrality.Set {
	var needs []centrality.Need
	for _, p := range policies {
		needs = append(needs, p.Needs()...)
	}
	return fault.Must(centrality.NewGraph(g.Site).Compute(tb.Context(), pool, centrality.Merge(needs), nil))
}

func run(tb testing.TB, g plan.Ground, p *policy.Policy) *plan.Result {
	tb.Helper()
	return fault.Must(plan.New(g, measure(tb, g, p)).Run(tb.Context(), pool, p, nil))
}

func near(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		tb.Errorf("%s is %v, want %v", what, got, want)
	}
}

func mentions(tb testing.TB, sentences []string, want string) {
	tb.Helper()
	if text := strings.Join(sentences, "\n"); !strings.Contains(text, want) {
		tb.Errorf("%q is not in:\n%s", want, text)
	}
}
