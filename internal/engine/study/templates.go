package study

import (
	"math"
	"slices"

	"frontage/internal/engine/policy"
)

// tierTemplates returns the tier that each level starts from: the base's, or else the level's
// default, with its radius moved as far as it must be to nest among the base's.
func tierTemplates(base *policy.Policy, sets []LevelSet) (templates [policy.MaxTiers]policy.Tier) {
	active := unionOf(sets)
	kept := slices.DeleteFunc(slices.Clone(base.Tiers), func(own policy.Tier) bool { return !slices.Contains(active, own.Level) })
	for _, level := range policy.Levels() {
		templates[level] = policy.DefaultTier(level, active...).NestedAmong(kept)
	}
	for _, own := range base.Tiers {
		templates[own.Level] = own
	}
	return templates
}

var paperRadii = map[policy.Level][]float64{
	policy.District:         {1200, 1400, 1600},
	policy.CommunityCluster: {600, 700, 800, 900},
	policy.Community:        {250, 300, 350, 400},
}

// defaultRadii are the paper's if the base has the default tiers, and else a step either side of the tier's own.
func defaultRadii(base *policy.Policy, tier *policy.Tier) *Values {
	asDefault := slices.EqualFunc(base.Tiers, policy.Default(base.Uses).Tiers, func(a, b policy.Tier) bool {
		return a.Level == b.Level && a.RadiusM == b.RadiusM
	})
	if radii, ok := paperRadii[tier.Level]; ok && asDefault {
		return &Values{List: slices.Clone(radii)}
	}
	if tier.RadiusM == 0 {
		return fixed(0)
	}
	step := roundStep(tier.RadiusM / 5)
	return &Values{List: slices.DeleteFunc(
		[]float64{tidy(tier.RadiusM - step), tier.RadiusM, tidy(tier.RadiusM + step)},
		func(radius float64) bool { return radius < policy.MinRadiusM || radius > policy.MaxRadiusM },
	)}
}

// roundStep returns the largest of 1, 2, 5, 10, 20, … that is at most limit, or else 1.
func roundStep(limit float64) float64 {
	step := 1.0
	for power := 0; math.Pow10(power) <= limit; power++ {
		for _, digit := range []float64{1, 2, 5} {
			if candidate := digit * math.Pow10(power); candidate <= limit {
				step = candidate
			}
		}
	}
	return step
}
