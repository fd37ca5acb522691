package study

import (
	"context"
	"reflect"
	"sync"
	"testing"

	"github.com/fxamacker/cbor/v2"
	"github.com/go-json-experiment/json"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// everything varies every kind of decision, with radii that overlap.
const everything = `"vary": {
	"tiers": {"min": 1, "max": 4, "of": ["city", "district", "community_cluster", "community"]},
	"radius_m": {"city": [0, 900], "district": [600, 900], "community_cluster": [300, 600, 900],
		"community": {"min": 300, "max": 600, "step": 300}},
	"choice_weight": {"min": 0, "max": 1}, "far_weight": [0, 1],
	"land_shares": {"green": {"min": 0.02, "max": 0.3}, "business": [0.1, 0.2], "food": 0.05},
	"priority": {"shuffle": ["food", "green", "office"]},
	"floor_shares": "default", "floor_area_m2": {"min": 1e6, "max": 3e6}}`

var twoCores = parallel.NewPool(2)

var sampleTown = sync.OnceValues(func() (*ingest.Result, error) {
	return ingest.Site(context.Background(), twoCores, ingest.Upload{Options: map[string]string{"sample": "true"}})
})

// townMeasures is filled as tests need it. They do not run in parallel.
var townMeasures = centrality.Set{}

func parse(tb testing.TB, request string) *Spec {
	tb.Helper()
	spec, err := Parse(use.Paper(), []byte(request))
	if err != nil {
		tb.Fatalf("%s: %v", request, err)
	}
	return &spec
}

func groundOf(loaded *ingest.Result) town.Town {
	return town.Town{Site: loaded.Place.Site, Observed: loaded.Observed, ToPlane: loaded.Place.Frame.ToPlane}
}

// townPlanner has only the measures that the study says it needs.
func townPlanner(tb testing.TB, spec *Spec) *brief.Brief {
	tb.Helper()
	ground, measures := groundOf(fault.Must(sampleTown())), centrality.Set{}
	for _, need := range spec.Needs() {
		if townMeasures[need.Key] == nil {
			wide := []centrality.Need{{Key: need.Key, Scope: centrality.FrontingChoice}}
			townMeasures[need.Key] = fault.Must(centrality.NewGraph(ground.Site).Compute(tb.Context(), twoCores, wide, nil))[need.Key]
		}
		measures[need.Key] = townMeasures[need.Key]
	}
	return brief.New(ground, measures)
}

func runOnTown(tb testing.TB, request string) (*Report, *brief.Brief) {
	tb.Helper()
	spec := parse(tb, request)
	planner := townPlanner(tb, spec)
	return spec.Report(fault.Must(spec.Run(tb.Context(), twoCores, planner))), planner
}

// drawn returns the policies of a hypercube, which needs no site.
func drawn(spec *Spec) []policy.Policy {
	report := spec.Report(&Result{Samples: make([]Sample, spec.Samples)})
	policies := make([]policy.Policy, spec.Samples)
	for i := range policies {
		policies[i] = report.Policy(i)
	}
	return policies
}

// requirePostable ends the test unless a run would accept the policy, and read it as the same one.
func requirePostable(tb testing.TB, p policy.Policy) {
	tb.Helper()
	if posted, err := policy.Parse(use.Paper(), []byte(toJSON(p))); err != nil || !reflect.DeepEqual(posted, p) {
		tb.Fatalf("%s is read as %s (%v)", toJSON(p), toJSON(posted), err)
	}
}

func toJSON(value any) string { return string(fault.Must(json.Marshal(use.Paper().Naming(value)))) }

// stored returns a value as it would come back from the store.
func stored[T any](tb testing.TB, value T) (back T) {
	tb.Helper()
	if err := cbor.Unmarshal(fault.Must(cbor.Marshal(value)), &back); err != nil {
		tb.Fatal(err)
	}
	return back
}
