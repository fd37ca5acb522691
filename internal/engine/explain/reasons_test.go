package explain

import (
	"testing"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
)

func TestEveryWeightOfGrowthHasItsWords(t *testing.T) {
	if got := len(new(Verdict).criteria()); got != len(policy.GrowthWeightNames) {
		t.Errorf("%d criteria have words, of %v", got, policy.GrowthWeightNames)
	}
}

func TestAReasonNamesWhatDecided(t *testing.T) {
	weights := policy.GrowthWeights{Accessibility: 4, Services: 2, LittleDemolition: 1, LittleOpenLand: 2}
	// Access costs 4 × 0.2, services 2 × 0.5 and demolition 1 × 0.9. Industry has no weight, so it is never named.
	scores := policy.GrowthWeights{Accessibility: 0.8, Services: 0.5, AwayFromIndustry: 1, LittleDemolition: 0.1, LittleOpenLand: 1}
	for outcome, want := range map[Outcome]string{
		ChosenForHomes: "Garages, chosen: it ranks 2 of 7 for homes, as it is more accessible than 80% of blocks and it takes no open land.",
		Outranked: "Garages, passed over: it ranks 2 of 7 for homes, as it lacks a park, a shop or a school within a walk, " +
			"and better sites meet the need.",
		ChosenForService: "Garages, chosen for Park: it brings 12 more homes within a walk of one.",
		Struck:           "Garages, passed over: the policy strikes it.",
	} {
		v := Verdict{Outcome: outcome, Kind: policy.Garages, Rank: 2, Ranked: 7, Scores: scores, UseLabel: "Park", Served: 12.9}
		if got := v.Reason(weights); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func TestAShortfallIsWarnedOfOnceItWouldShow(t *testing.T) {
	for got, want := range map[float64]int{99.6: 0, 99.4: 1} {
		var w Warnings
		w.ofNeed(&policy.Growth{Dwellings: 100}, &plan.GrowthSummary{Added: plan.Added{Dwellings: got}})
		if len(w) != want {
			t.Errorf("%v of 100 homes gives %q", got, w)
		}
	}
}
