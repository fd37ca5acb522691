package calibrate

import (
	"slices"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/numeric/random"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// Each value comes from a short list. That keeps centrality to a few radii that all calibrations
// share, and denies the search the fine settings with which it would fit single blocks. Centrality
// at 2,500 m alone would cost more than at all of these radii together.
var (
	radiiM        = []float64{150, 250, 350, 600, 900, 1200, 1600}
	basinRadiiM   = []float64{150, 250, 350, 600, 1200, 2500, 0}
	choiceWeights = []float64{0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1}
	rankWeights   = []float64{0, 1, 2, 4, 8, 12}
	integrities   = []float64{0, 0.2, 0.4, 0.6, 0.8}
	costs         = []centrality.Cost{centrality.Metric, centrality.Angular}
)

// space is the policies that differ from a base only in what is searched.
type space struct {
	radii     [][]float64 // by tier
	frontages []policy.Frontage
}

// newSpace lets each tier keep the base's radius too, which may be a whole city's. A frontage rule
// that is not the default was asked for, and stays.
func newSpace(base *policy.Policy) space {
	s := space{frontages: []policy.Frontage{base.Frontage}}
	if base.Frontage == policy.FrontageMax {
		s.frontages = append(s.frontages, policy.FrontageMean, policy.FrontageHybrid)
	}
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

// draw sets everything that is searched afresh, so that nothing is left of a base that was itself
// fitted to the blocks that are held out.
func (s *space) draw(p *policy.Policy, r *random.Stream) {
	for t := range p.Tiers {
		tier := &p.Tiers[t]
		tier.RadiusM, tier.BasinRadiusM = pick(r, radiiM), pick(r, basinRadiiM)
		tier.ChoiceWeight, tier.RankWeight = pick(r, choiceWeights), pick(r, rankWeights[1:])
		tier.ChoiceCost, tier.IntegrationCost = pick(r, costs), pick(r, costs)
		for coarser := range t {
			p.Tiers[coarser].RadiusM = max(p.Tiers[coarser].RadiusM, tier.RadiusM)
		}
	}
	p.Priority, p.RemoteUses = p.Priority[:0], p.RemoteUses[:0]
	for i, u := range p.Uses.All() {
		p.Priority = slices.Insert(p.Priority, r.Below(i+1), u)
		if r.Below(2) == 0 {
			toggleRemote(p, u)
		}
	}
	p.BasinIntegrity, p.Frontage = pick(r, integrities), pick(r, s.frontages)
}

// nudge changes one thing, and leaves the policy valid.
func (s *space) nudge(p *policy.Policy, r *random.Stream) {
	t := r.Below(len(p.Tiers))
	tier := &p.Tiers[t]
	switch r.Below(13) {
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
		from, to := r.Below(len(p.Uses)), r.Below(len(p.Uses))
		moved := p.Priority[from]
		p.Priority = slices.Insert(slices.Delete(p.Priority, from, from+1), to, moved)
	case 10:
		toggleRemote(p, use.Use(r.Below(len(p.Uses))))
	case 11:
		p.BasinIntegrity = pick(r, integrities)
	default:
		p.Frontage = pick(r, s.frontages)
	}
}

// setRadius takes other tiers along where it must, since radii may not grow toward finer tiers.
// If one of them cannot have that radius, it does nothing.
func (s *space) setRadius(p *policy.Policy, t int, radiusM float64) {
	moves := func(i int) bool {
		reach, other := policy.Reach(radiusM), policy.Reach(p.Tiers[i].RadiusM)
		return i == t || i < t && other < reach || i > t && other > reach
	}
	for i := range p.Tiers {
		if moves(i) && !slices.Contains(s.radii[i], radiusM) {
			return
		}
	}
	for i := range p.Tiers {
		if moves(i) {
			p.Tiers[i].RadiusM = radiusM
		}
	}
}

func toggleRemote(p *policy.Policy, u use.Use) {
	if i := slices.Index(p.RemoteUses, u); i >= 0 {
		p.RemoteUses = slices.Delete(p.RemoteUses, i, i+1)
	} else if u != p.Uses.Remainder() {
		p.RemoteUses = append(p.RemoteUses, u)
		slices.Sort(p.RemoteUses)
	}
}
