package brief

import (
	"slices"

	"frontage/internal/engine/measure/access"
	"frontage/internal/engine/measure/basins"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
)

// Accessibility measures one policy after another, in buffers that it reuses. Each goroutine needs its own.
type Accessibility struct {
	Tiers  [policy.MaxTiers]access.Tier
	Basins [policy.MaxTiers]basins.Split
	Memo   *access.Memo // or nil

	brief    *Brief
	scorer   *access.Scorer
	splitter *basins.Splitter
	weighted []float64
}

// NewAccessibility returns one that has measured nothing yet.
func (b *Brief) NewAccessibility() *Accessibility {
	return &Accessibility{brief: b, scorer: b.Fronts.NewScorer(), splitter: b.anchors.NewSplitter()}
}

// Measure scores the blocks at each of a policy's tiers, and splits them into basins.
func (a *Accessibility) Measure(p *policy.Policy, work Work) error {
	work.Stage("accessibility")
	for t := range p.Tiers {
		if err := a.score(p, t); err != nil {
			return err
		}
	}
	work.Stage("basins")
	var above *basins.Split
	for t := range p.Tiers {
		a.splitter.Split(&a.Basins[t], above, a.Tiers[t].Ranked, p.Tiers[t].BasinRadiusM)
		above = &a.Basins[t]
	}
	return nil
}

func (a *Accessibility) score(p *policy.Policy, t int) (err error) {
	if a.Memo == nil {
		return a.scorer.Score(&a.Tiers[t], p, &p.Tiers[t])
	}
	a.Tiers[t], err = a.Memo.Score(a.scorer, p, &p.Tiers[t])
	return err
}

// OfBlocks returns each block's accessibility over all tiers. The next call reuses the slice.
func (a *Accessibility) OfBlocks(p *policy.Policy) []float64 {
	a.weighted = access.Weigh(a.weighted, a.Tiers[:len(p.Tiers)], p)
	return a.weighted
}

// OfStreets weights each segment's scores as for FAR. One that fronts no block has 0.
func (a *Accessibility) OfStreets(p *policy.Policy) []float64 {
	scores := make([]float64, len(a.brief.Site.Network.Segments))
	for t := range p.Tiers {
		share := p.FARShare(t)
		for i, segment := range a.brief.Fronts.Fronting {
			scores[segment] += share * a.Tiers[t].Segments[i]
		}
	}
	return scores
}

// Record returns a result that holds only the tiers and the basins, all of them open. It takes over the buffers.
func (a *Accessibility) Record(p *policy.Policy) (*plan.Result, error) {
	r := &plan.Result{Segments: slices.Clone(a.brief.Fronts.Fronting)}
	for t := range p.Tiers {
		choice, integration, err := a.brief.Fronts.Raw(p, &p.Tiers[t])
		if err != nil {
			return nil, err
		}
		r.Tiers = append(r.Tiers, plan.Tier{
			Level: p.Tiers[t].Level, Choice: choice, Integration: integration, Score: a.Tiers[t].Segments, Access: a.Tiers[t].Blocks,
		})
		a.recordBasins(r, t)
	}
	return r, nil
}

func (a *Accessibility) recordBasins(r *plan.Result, t int) {
	split, tier := &a.Basins[t], &r.Tiers[t]
	first := int32(len(r.Basins))
	for _, centre := range split.Centre {
		basin := plan.Basin{Level: tier.Level, Parent: plan.NoParent, Centre: centre, Open: true}
		if t > 0 {
			basin.Parent = r.Tiers[t-1].Basin[centre]
		}
		r.Basins = append(r.Basins, basin)
	}
	tier.Basin = make([]int32, len(split.Of))
	for _, block := range a.Tiers[t].Ranked {
		tier.Basin[block] = first + split.Of[block]
		basin := &r.Basins[tier.Basin[block]]
		basin.Blocks = append(basin.Blocks, block)
		basin.AreaM2 += a.brief.AreasM2[block]
		basin.UnlockedM2 = basin.AreaM2
		basin.FreeM2 = basin.AreaM2
	}
}

// AccessAt returns each block's score at one tier, which need not be one of the policy's own.
func (b *Brief) AccessAt(p *policy.Policy, tier *policy.Tier) ([]float64, error) {
	var scores access.Tier
	err := b.Fronts.NewScorer().Score(&scores, p, tier)
	return scores.Blocks, err
}
