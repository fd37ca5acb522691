package study

import (
	"maps"
	"slices"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/study/pareto"
	"frontage/internal/support/fault"
)

// A study whose base has growth varies only the weights that rank the candidates, so all its samples share one assessment.
// Demolition and open land take the places of the second and third costs.

var growthCostNames = [costCount]string{"accessibility", "demolition", "open_land"}

// GrowthOutcome is what a sample with growth is judged by.
type GrowthOutcome struct {
	Access       float64 `json:"access"`
	DemolishedM2 float64 `json:"demolished_m2"`
	OpenLandM2   float64 `json:"open_land_m2"`
}

func growthOutcomeOf(s *plan.GrowthSummary) *GrowthOutcome {
	if s == nil {
		return nil
	}
	return &GrowthOutcome{Access: s.Access, DemolishedM2: s.DemolishedM2, OpenLandM2: s.OpenLandM2}
}

// numbers are in the order of the costs, which is also the stored one.
func (g *GrowthOutcome) numbers() []*float64 {
	return []*float64{&g.Access, &g.DemolishedM2, &g.OpenLandM2}
}

func (s *Scale) growthCosts(g *GrowthOutcome) (costs pareto.Point) {
	for i, value := range g.numbers() {
		costs[i] = s.Growth[i].stretch(*value, 0)
		if i == accessibilityCost && !s.Growth[i].flat() {
			costs[i] = 1 - costs[i]
		}
		costs[i] = roundCost(costs[i])
	}
	return costs
}

func (r *Result) hasGrowth() bool { return r.Samples[0].Outcome.Growth != nil }

// resolveGrowth is resolve for a base with growth.
func (v *Vary) resolveGrowth(faults *fault.List) {
	const mostWeight = 5
	if *v != (Vary{GrowthWeights: v.GrowthWeights}) {
		faults.Add("/vary", "can hold only growth_weights, as the base has growth: set everything else in the base")
	}
	if v.GrowthWeights == nil || len(*v.GrowthWeights) == 0 {
		v.GrowthWeights = &map[string]*Values{}
		for _, name := range policy.GrowthWeightNames {
			(*v.GrowthWeights)[name] = &Values{}
		}
	}
	weights := *v.GrowthWeights
	for _, name := range slices.Sorted(maps.Keys(weights)) {
		switch at := "/vary/growth_weights/" + fault.Token(name); {
		case !slices.Contains(policy.GrowthWeightNames[:], name):
			faults.Add(at, "%s", fault.Unknown("weight", name, policy.GrowthWeightNames[:]))
		case weights[name] == nil:
			delete(weights, name)
		case weights[name].isDefault():
			weights[name] = between(0, mostWeight)
		default:
			weights[name].check(weightLimits, at, faults)
		}
	}
}

// growthSpace holds the values of each weight, or nil for one that stays as in the base.
type growthSpace [len(policy.GrowthWeightNames)]*dimension

func newGrowthSpace(v *Vary) (s growthSpace) {
	for i, name := range policy.GrowthWeightNames {
		if v.GrowthWeights != nil && (*v.GrowthWeights)[name] != nil {
			s[i] = new((*v.GrowthWeights)[name].dimension())
		}
	}
	return s
}

func (s *growthSpace) decode(base *policy.Growth, g *genome) *policy.Growth {
	own := *base
	for i, weight := range own.Weights.All() {
		if s[i] != nil {
			*weight = s[i].at(g[growthWeightGenes+i])
		}
	}
	return &own
}

func (s *growthSpace) parameters() (all []parameter) {
	for i, values := range s {
		if values != nil {
			read := func(p *policy.Policy) float64 { return *p.Growth.Weights.All()[i] }
			all = append(all, parameter{name: "weight_" + policy.GrowthWeightNames[i], values: *values, read: read})
		}
	}
	return all
}
