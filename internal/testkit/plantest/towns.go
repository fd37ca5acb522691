package plantest

import (
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/sitetest"
	"frontage/internal/testkit/testenv"
)

// Pool has the cores of a test.
var Pool = parallel.NewPool(2)

// CrookedTown is the worked example's site: 12 blocks, in three rows, numbered column by column.
func CrookedTown(tb testing.TB) town.Town {
	var example struct {
		Site map[string]jsontext.Value `json:"site"`
	}
	if err := json.Unmarshal(testenv.Case(tb, "worked-example.json"), &example); err != nil {
		tb.Fatal(err)
	}
	return sitetest.Load(tb, example.Site["network"], example.Site["blocks"], map[string]string{"crs": "local", "merge": "false"}).Town(nil)
}

// Parse reads a policy for the paper's uses.
func Parse(tb testing.TB, text string) *policy.Policy {
	tb.Helper()
	return new(fault.Must(policy.Parse(use.Paper(), []byte(text))))
}

// Measure computes the centrality that some policies need.
func Measure(tb testing.TB, g town.Town, policies ...*policy.Policy) centrality.Set {
	var needs []centrality.Need
	for _, p := range policies {
		needs = append(needs, p.Needs()...)
	}
	return fault.Must(centrality.NewGraph(g.Site).Compute(tb.Context(), Pool, centrality.Merge(needs), nil))
}

// Plan plans a policy as it is given.
func Plan(tb testing.TB, g town.Town, p *policy.Policy) *plan.Result {
	tb.Helper()
	return fault.Must(method.Plan(tb.Context(), brief.New(g, Measure(tb, g, p)), p, brief.Work{Pool: Pool}))
}

// Settled is Parse, with the defaults that a town gives.
func Settled(tb testing.TB, g town.Town, text string) *policy.Policy {
	p := Parse(tb, text)
	method.Settle(g, p)
	return p
}

// RealTown loads a town of the real data, with so much of its context.
func RealTown(tb testing.TB, name, context string) town.Town {
	if name == "west-oakland" {
		return sitetest.WestOakland(tb).Town(nil)
	}
	result := sitetest.Upload(tb, map[string][]byte{"network": testenv.Data(tb, name+"/"+name+".osm.pbf")},
		map[string]string{"context": context})
	return result.Place.Town(result.Observed)
}

// SampleTown loads the made-up town.
func SampleTown(tb testing.TB) town.Town {
	result := sitetest.Upload(tb, nil, map[string]string{"sample": "true"})
	return result.Place.Town(result.Observed)
}

// PaperShares is the paper's land shares, as a member of a policy.
const PaperShares = `"land_shares": {"food": 5.8, "business": 17.4, "education": 4.7, "green": 6.5, ` +
	`"office": 5.9, "residential": 33.3, "industrial": 19, "transport": 7.4}`
