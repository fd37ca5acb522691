package access

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

func TestFrontageRulesByHand(t *testing.T) {
	// The fronting segments score 0, 0.25, 0.5 and 1, so the median is 0.375. The last fronts nothing.
	measures := &centrality.Measures{
		Scope: centrality.Everywhere, Choice: []float64{10, 20, 30, 50, 900}, NodeCount: make([]int32, 5), TotalDepth: make([]float64, 5),
	}
	s := &site.Site{Network: site.Network{Segments: make([]site.Segment, 5)}, Blocks: []site.Block{
		{Frontage: []site.Front{{Segment: 0, LengthM: 10}}},
		{Frontage: []site.Front{{Segment: 1, LengthM: 30}, {Segment: 3, LengthM: 10}}},
		{Frontage: []site.Front{{Segment: 2, LengthM: 10}}},
		{Frontage: []site.Front{{Segment: 3, LengthM: 10}}},
	}}
	p := policy.Default(use.Paper())
	tier := &p.Tiers[0]
	tier.ChoiceWeight = 1
	scorer := NewFronts(s, centrality.Set{tier.ChoiceKey(): measures, tier.IntegrationKey(): measures}).NewScorer()
	for rule, want := range map[policy.Frontage][]float64{
		policy.FrontageMax: {0, 1, 0.5, 1}, policy.FrontageMean: {0, 0.4375, 0.5, 1}, policy.FrontageHybrid: {0, 0.625, 0.5, 1},
	} {
		var got Tier
		p.Frontage = rule
		if err := scorer.Score(&got, &p, tier); err != nil || !slices.Equal(got.Blocks, want) {
			t.Errorf("%s gives %v (%v), want %v", rule, got.Blocks, err, want)
		}
	}
	if scorer.Score(&Tier{}, &p, &p.Tiers[1]) == nil {
		t.Error("missing centrality is not an error")
	}
}

func TestNoiseIsNotARange(t *testing.T) {
	values := []float64{1e6, 1e6 + 1e-8}
	normalise(values)
	if values[1] != 0 {
		t.Errorf("got %v", values)
	}
}

func TestRankEqualsAStableSort(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var r ranker
	for _, levels := range []int{1, 7, 1000, steps} {
		scores, want := make([]float64, 3000), make([]int32, 3000)
		for i := range scores {
			scores[i], want[i] = float64(rng.IntN(levels+1))/float64(levels), int32(i)
		}
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(scores[b], scores[a]) })
		if !slices.Equal(r.rank(nil, scores), want) {
			t.Errorf("the order differs with %d levels", levels)
		}
	}
}
