package study

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"frontage/internal/engine/policy"
	"frontage/internal/support/fault"
)

// maxRadii bounds the distinct radii of a study, since each costs a centrality analysis.
const maxRadii = 32

// tierSpace draws a sample's tiers.
type tierSpace struct {
	sets      []LevelSet
	templates [policy.MaxTiers]policy.Tier
	radius    [policy.MaxTiers]dimension // choices by rising reach, so unlimited is last
	choice    [policy.MaxTiers]dimension
	far       [policy.MaxTiers]dimension
}

func newTierSpace(v *Vary, base *policy.Policy) *tierSpace {
	t := &tierSpace{sets: v.Tiers.orBase(base)}
	t.templates = tierTemplates(base, t.sets)
	for _, level := range unionOf(t.sets) {
		template := &t.templates[level]
		t.radius[level] = v.RadiusM.dimension(level, template.RadiusM)
		t.choice[level] = v.ChoiceWeight.dimension(level, template.ChoiceWeight)
		t.far[level] = v.FARWeight.dimension(level, template.FARWeight)
		slices.SortFunc(t.radius[level].choices, byReach)
	}
	return t
}

func byReach(a, b float64) int { return cmp.Compare(policy.Reach(a), policy.Reach(b)) }

// decode appends the genome's tiers. Coarse to fine, each picks among its radii that nest: those
// within the radius just picked, and long enough to leave the finer tiers a choice.
func (t *tierSpace) decode(tiers []policy.Tier, g *genome) []policy.Tier {
	set := pick(t.sets, g[tierSetGene])
	shortest, _ := t.shortestRadii(set)
	coarser, weights := 0.0, 0.0
	for _, level := range set {
		tier := t.templates[level]
		coarser = pick(t.radiiBetween(level, shortest[level], coarser), g[radiusGenes+level])
		if tier.BasinRadiusM == tier.RadiusM {
			tier.BasinRadiusM = coarser
		}
		tier.RadiusM = coarser
		tier.ChoiceWeight = t.choice[level].at(g[choiceWeightGenes+level])
		tier.FARWeight = t.far[level].at(g[farWeightGenes+level])
		weights += tier.FARWeight
		tiers = append(tiers, tier)
	}
	if weights == 0 { // no policy may be without a FAR weight
		for i := range tiers {
			tiers[i].FARWeight = t.far[tiers[i].Level].high
		}
	}
	return tiers
}

// shortestRadii returns each level's shortest radius that the finer levels of the set can nest in.
// If a level has none, its place in the set is returned as blocked, which is otherwise -1.
func (t *tierSpace) shortestRadii(set LevelSet) (shortest [policy.MaxTiers]float64, blocked int) {
	finer := float64(policy.MinRadiusM)
	for i, level := range slices.Backward(set) {
		radii := t.radiiBetween(level, finer, 0)
		if len(radii) == 0 {
			return shortest, i
		}
		finer, shortest[level] = radii[0], radii[0]
	}
	return shortest, -1
}

func (t *tierSpace) radiiBetween(level policy.Level, shortest, longest float64) []float64 {
	radii := t.radius[level].choices
	for len(radii) > 0 && policy.Reach(radii[0]) < policy.Reach(shortest) {
		radii = radii[1:]
	}
	for len(radii) > 0 && policy.Reach(radii[len(radii)-1]) > policy.Reach(longest) {
		radii = radii[:len(radii)-1]
	}
	return radii
}

// usableRadii returns the radii that some sample can give to a level.
func (t *tierSpace) usableRadii(wanted policy.Level) []float64 {
	var usable []float64
	for _, set := range t.sets {
		shortest, _ := t.shortestRadii(set)
		longest := 0.0
		for _, level := range set {
			radii := t.radiiBetween(level, shortest[level], longest)
			longest = radii[len(radii)-1]
			if level == wanted {
				usable = append(usable, radii...)
			}
		}
	}
	slices.SortFunc(usable, byReach)
	return slices.Compact(usable)
}

func (t *tierSpace) warnings() []string {
	var warnings []string
	for _, level := range unionOf(t.sets) {
		usable := t.usableRadii(level)
		var unused []string
		for _, radius := range t.radius[level].choices {
			if !slices.Contains(usable, radius) {
				unused = append(unused, policy.DescribeRadius(radius))
			}
		}
		if unused != nil {
			warnings = append(warnings, fmt.Sprintf("No sample has a %s radius of %s, because radii must not grow toward finer tiers.",
				level, strings.Join(unused, " or ")))
		}
	}
	return warnings
}

func (t *tierSpace) check(faults *fault.List) {
	var radii []float64
	for _, level := range unionOf(t.sets) {
		radii = append(radii, t.radius[level].choices...)
	}
	if distinct := len(oneOf(radii).choices); distinct > maxRadii {
		faults.Add("/vary/radius_m",
			"has %d different radii, and each costs a centrality analysis; keep to %d, with shorter lists or larger steps",
			distinct, maxRadii)
	}
	for _, set := range t.sets {
		if !t.checkSet(set, faults) {
			return
		}
	}
}

func (t *tierSpace) checkSet(set LevelSet, faults *fault.List) bool {
	shortest, blocked := t.shortestRadii(set)
	switch {
	case blocked >= 0:
		coarse, fine := set[blocked], set[blocked+1]
		faults.Add("/vary/radius_m",
			"radii must not grow toward finer tiers, but %s reaches at most %s, and the finer %s at least %s; change one of them",
			coarse, policy.DescribeRadius(pick(t.radius[coarse].choices, 1)), fine, policy.DescribeRadius(shortest[fine]))
	case !slices.ContainsFunc(set, func(level policy.Level) bool { return t.far[level].high > 0 }):
		faults.Add("/vary/far_weight", "is 0 in every tier of %s; let at least one have a weight above 0", set)
	case !slices.ContainsFunc(set, func(level policy.Level) bool { return t.templates[level].RankWeight > 0 }):
		faults.Add("/vary/tiers", "every tier of %s has a rank_weight of 0 in the base; give one a weight above 0, or drop this set", set)
	default:
		return true
	}
	return false
}
