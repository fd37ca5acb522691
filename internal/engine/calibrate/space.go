package calibrate

import (
	"slices"

	"frontage/internal/engine/centrality"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/study/random"
	"frontage/internal/engine/use"
)

// Each value comes from a short list. That keeps centrality to a few radii that every calibration
// shares, and denies the search the fine settings with which it would fit single blocks.
var (
	radiiM        = []float64{350, 600, 900, 1200, 1600}
	basinRadiiM   = []float64{350, 600, 900, 1200, 1600, 2500, 0}
	choiceWeights = []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1}
	rankWeights   = []float64{0, 1, 2, 4, 8, 12}
	integrities   = []float64{0, 0.2, 0.4, 0.6, 0.8}
	costs         = []centrality.Cost{centrality.Metric, centrality.Angular}
)

// space is the policies that differ from a base only in what is searched.
type space struct {
	radii [][]float64 // by tier
}

// newSpace lets each tier keep the base's radius too, which may be a city's.
func newSpace(base *policy.Policy) space {
	var s space
	for _, tier := range base.Tiers {
		radii := slices.Clone(radiiM)
		if !slices.Contains(radii, tier.RadiusM) {
			radii = append(radii, tier.RadiusM)
		}
		s.radii = append(s.radii, radii)
	}
	return s
}

func pick[T any](r *random.Stream, values []T) T { return values[r.Below(len(values))] }

// scatter draws everything that is searched afresh.
func (s space) scatter(p *policy.Policy, r *random.Stream) {
	for range 100 {
		s.nudge(p, r)
	}
}

// nudge changes one thing, and leaves the policy valid.
func (s space) nudge(p *policy.Policy, r *random.Stream) {
	t := r.Below(len(p.Tiers))
	tier := &p.Tiers[t]
	switch r.Below(12) {
	case 0, 1:
		s.setRadius(p, t, pick(r, s.radii[t]))
	case 2, 3:
		tier.BasinRadiusM = pick(r, basinRadiiM)
	case 4, 5:
		tier.ChoiceWeight = pick(r, choiceWeights)
	case 6:
		tier.RankWeight = pick(r, rankWeights)
		if !slices.ContainsFunc(p.Tiers, func(t policy.Tier) bool { return t.RankWeight > 0 }) {
			tier.RankWeight = 1
		}
	case 7:
		tier.ChoiceCost, tier.IntegrationCost = pick(r, costs), pick(r, costs)
	case 8, 9:
		from, to := r.Below(use.Count), r.Below(use.Count)
		moved := p.Priority[from]
		p.Priority = slices.Insert(slices.Delete(p.Priority, from, from+1), to, moved)
	case 10:
		toggleRemote(p, use.Use(r.Below(use.Count)))
	default:
		p.BasinIntegrity = pick(r, integrities)
	}
}

// setRadius moves the other tiers as far as it must for radii not to grow toward finer tiers.
func (s space) setRadius(p *policy.Policy, t int, radiusM float64) {
	for i := range p.Tiers {
		reach, other := policy.Reach(radiusM), policy.Reach(p.Tiers[i].RadiusM)
		if (i < t && other < reach || i > t && other > reach) && !slices.Contains(s.radii[i], radiusM) {
			return
		}
	}
	for i := range p.Tiers {
		reach, other := policy.Reach(radiusM), policy.Reach(p.Tiers[i].RadiusM)
		if i == t || i < t && other < reach || i > t && other > reach {
			p.Tiers[i].RadiusM = radiusM
		}
	}
}

func toggleRemote(p *policy.Policy, u use.Use) {
	if i, found := slices.BinarySearch(p.RemoteUses, u); found {
		p.RemoteUses = slices.Delete(p.RemoteUses, i, i+1)
	} else if u != use.Residential {
		p.RemoteUses = slices.Insert(p.RemoteUses, i, u)
	}
}
