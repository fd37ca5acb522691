package study

import (
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/measure/objectives"
	"frontage/internal/engine/study/pareto"
)

func made(utility, land, floorShares, floorArea, jobsHousing float64) Sample {
	return Sample{Outcome: Outcome{TargetFloorAreaM2: 1e6, Objectives: objectives.Values{
		AccessibilityUtility: utility, LandShareDeviation: land, FloorShareDeviation: floorShares, FloorAreaDeviation: floorArea,
		JobsHousingPenalty: objectives.Nullable{Value: jobsHousing, Valid: true},
	}}}
}

func ranked(samples ...Sample) *Result {
	r := &Result{Samples: samples, Scale: ScaleOf(samples)}
	if err := r.rank(nil, nil); err != nil {
		panic(err)
	}
	r.findKnee(r.indexes(func(i int) bool { return r.Ranks[i] == 1 }))
	return r
}

func TestCostsByHand(t *testing.T) {
	invalid := made(0.99, 9, 9, 9e12, 0)
	invalid.Outcome.Objectives.JobsHousingPenalty.Valid = false
	for name, c := range map[string]struct {
		samples []Sample
		want    []pareto.Point
	}{
		"small deviations are not stretched": {
			[]Sample{made(0.2, 1e-5, 0, 0, 1), made(0.6, 2e-5, 1e-4, 1e6, 2), made(0.3, 1e-5, 0, 2e7, 4), invalid},
			[]pareto.Point{{1, 0, 0}, {0, 0.01 + 0.1 + 0.01, 0.333333333}, {0.75, 0.2, 1}},
		},
		"large ones are, and so is their sum": {
			[]Sample{made(0.5, 0.01, 0.1, 0, 1), made(0.5, 0.03, 0.3, 4e8, 1), made(0.5, 0.02, 0.1, 1e8, 1)},
			[]pareto.Point{{0, 0, 0}, {0, 1, 0}, {0, 0.25, 0}},
		},
	} {
		scale := ScaleOf(c.samples)
		for i, want := range c.want {
			if got := scale.Costs(&c.samples[i].Outcome); got != want {
				t.Errorf("%s: sample %d costs %v, want %v", name, i, got, want)
			}
		}
	}
}

func TestKneeTies(t *testing.T) {
	// These two fix the scale: a cost is 1 − utility, a thousand times the deviations' sum, or the penalty.
	ends := []Sample{made(1, 0, 0, 0, 1), made(0, 0, 0, 0, 0)}
	for name, c := range map[string]struct {
		first, second Sample
		knee          int
	}{
		"the nearer":                    {made(0.7, 0, 0, 0, 0.5), made(0.6, 0, 1e-4, 0, 0.3), 3},
		"then floor shares":             {made(0.7, 0, 2e-4, 0, 0.4), made(0.6, 1e-4, 1e-4, 0, 0.3), 3},
		"then land shares":              {made(0.7, 1e-4, 1e-4, 0, 0.4), made(0.6, 0, 1e-4, 1e7, 0.3), 3},
		"which noise does not outweigh": {made(0.7, 1e-4, 1e-4, 0, 0.4), made(0.6, 0, 1e-4+1e-19, 1e7, 0.3), 3},
		"a tie that floats would miss":  {made(0.5, 1e-4, 0, 0, 0.5), made(0.9, 0, 1e-4, 0, 0.7), 2},
		"then the index":                {made(0.6, 0, 0, 0, 0.3), made(0.7, 0, 0, 0, 0.4), 2},
	} {
		r := ranked(append(ends[:2:2], c.first, c.second)...)
		if r.Knee != c.knee || slices.Max(r.Ranks) != 1 {
			t.Errorf("%s: the knee is %d, want %d; the ranks are %v", name, r.Knee, c.knee, r.Ranks)
		}
	}
}

func TestExtremesPreferTheNearer(t *testing.T) {
	r := ranked(made(1, 0, 0, 0, 1), made(0, 0, 0, 0, 0), made(0.7, 0, 0, 0, 0.3), made(0.8, 1e-4, 0, 0, 0.2))
	if want := (Extremes{Accessibility: 0, Deviation: 2, JobsHousing: 1}); r.Extremes != want || r.Knee != 3 {
		t.Errorf("the extremes are %+v and the knee is %d", r.Extremes, r.Knee)
	}
}

func TestRoundingNoiseDoesNotMoveTheFront(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	noisy := func(value float64) float64 { return value * (1 + 1e-15*rng.NormFloat64()) }
	// With one level, an objective is constant but for the noise.
	for _, levels := range [][3]int{{6, 6, 6}, {1, 6, 6}, {6, 1, 6}, {6, 6, 1}, {1, 1, 1}} {
		var clean, shaken []Sample
		for range 200 {
			utility, land, penalty := 0.3+0.07*float64(rng.IntN(levels[0])),
				1e-6*float64(1+rng.IntN(levels[1])), 0.01+0.13*float64(rng.IntN(levels[2]))
			clean = append(clean, made(utility, land, 0.004, 1e9, penalty))
			shaken = append(shaken, made(noisy(utility), noisy(land), noisy(0.004), noisy(1e9), noisy(penalty)))
		}
		got, want := ranked(shaken...), ranked(clean...)
		if !slices.Equal(got.Ranks, want.Ranks) || got.Knee != want.Knee || got.Extremes != want.Extremes {
			t.Errorf("with %v levels, noise moves the ranks, or the knee from %d to %d", levels, want.Knee, got.Knee)
		}
	}
}

func TestByRank(t *testing.T) {
	r := Result{Ranks: []int32{2, 0, 1, 3, 1, 0, 2}}
	if got, want := r.ByRank(), []int32{2, 4, 0, 6, 3, 1, 5}; !slices.Equal(got, want) {
		t.Errorf("the order is %v, want %v", got, want)
	}
}
