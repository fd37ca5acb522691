package study

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"testing"

	"frontage/internal/engine/study/pareto"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

func TestBatchesCoverTheStudyOnce(t *testing.T) {
	for _, method := range []Method{LHS, NSGA2} {
		for _, samples := range []int{1, 15, 17, 7700, MaxSamples} {
			spec := parse(t, fmt.Sprintf(`{"method": %q, "samples": %d}`, method, samples))
			for _, blocks := range []int{1, 217, 20_000, 200_000} {
				done := 0
				for spans := spec.Batches(0, blocks); spans != nil; spans = spec.Batches(done, blocks) {
					for _, span := range spans {
						if size := span.To - span.From; span.From != done || size < 1 || size*blocks > 1_000_000 || len(spans) > maxBatches {
							t.Fatalf("%s, %d samples, %d blocks: %v follows %d", method, samples, blocks, span, done)
						}
						done = span.To
					}
				}
				if done != samples {
					t.Errorf("%s, %d blocks: the batches end at %d of %d", method, blocks, done, samples)
				}
			}
		}
	}
}

func TestResultsDependOnNeitherWorkersNorBatches(t *testing.T) {
	for _, method := range []string{`"lhs"`, `"nsga2", "population": 12`} {
		request := `{"samples": 65, "constraints": {"land_shares": {"green": {"max": 0.2}}}, "method": ` + method + `, ` + everything + `}`
		want, _ := runOnTown(t, request)
		// The number of blocks sets the size of the batches: here 1, 3 and 29 samples.
		for i, blocks := range []int{500_000, 200_000, 25_000} {
			spec, pool := parse(t, toJSON(parse(t, request))), parallel.NewPool([]int{1, 4, 3}[i])
			var samples []Sample
			for spans := spec.Batches(0, blocks); spans != nil; spans = spec.Batches(len(samples), blocks) {
				batches := make([][]Sample, len(spans))
				for at, span := range slices.Backward(spans) {
					batches[at] = stored(t, fault.Must(spec.Evaluate(t.Context(), pool, townPlanner(t, spec), span, samples)))
				}
				samples = append(samples, slices.Concat(batches...)...)
			}
			if got := stored(t, fault.Must(spec.Conclude(t.Context(), pool, townPlanner(t, spec), samples))); !reflect.DeepEqual(got, want.Result) {
				t.Errorf("%s: the result differs with %d workers and batches for %d blocks", method, pool.Size(), blocks)
			}
		}
	}
}

func TestEvaluateRefusesWhatItCannotDo(t *testing.T) {
	spec := parse(t, `{"samples": 40, "method": "nsga2", "vary": {"priority": "any"}}`)
	planner := townPlanner(t, spec)
	for _, span := range []Span{{-1, 3}, {0, 41}, {20, 25}, {5, 20}} {
		if _, err := spec.Evaluate(t.Context(), twoCores, planner, span, nil); err == nil {
			t.Errorf("%v was evaluated with no earlier samples", span)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := spec.Run(ctx, twoCores, planner); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled study ends with %v", err)
	}
}

func TestEvolutionBeatsTheHypercube(t *testing.T) {
	cube, _ := runOnTown(t, `{"samples": 600}`)
	bred, _ := runOnTown(t, `{"samples": 300, "method": "nsga2"}`)
	volume := func(r *Report) float64 {
		return pareto.Hypervolume(cube.Scale.costsOf(r.Samples, r.ByRank()[:r.FrontCount]), pareto.Point{1.1, 1.1, 1.1})
	}
	if volume(bred) <= volume(cube) {
		t.Errorf("the hypervolume is %.3f, and the hypercube's %.3f", volume(bred), volume(cube))
	}
}

func TestEvolutionSeeksWhatIsFeasible(t *testing.T) {
	// A hypercube would meet these bounds with about one sample in 900.
	report, _ := runOnTown(t, `{"samples": 300, "method": "nsga2",
		"vary": {"land_shares": {"green": {"min": 0, "max": 0.3}, "food": {"min": 0, "max": 0.3}}},
		"constraints": {"land_shares": {"green": {"min": 0.29}, "food": {"max": 0.01}}}}`)
	if report.FeasibleCount < 50 {
		t.Errorf("only %d samples are feasible", report.FeasibleCount)
	}
}
