package paper

import (
	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/numeric/buffer"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

// limitByAreas caps each lot by the terms on its part, and fixes the FAR of the homes that a rule has an aim for.
func (e *Evaluator) limitByAreas(p *policy.Policy, fits []float64) {
	lots := e.Land.Lots
	caps := buffer.Sized(e.Density.LotCaps, len(lots))
	aims := buffer.Filled(e.Density.LotAims, len(lots), density.NoAim)
	for i, lot := range lots {
		limits := &e.Rules.Blocks[lot.Block]
		caps[i] = min(limits.MostFAR(p, lot.Use), limits.Coverage(p, lot.Use)*float64(limits.MostStoreys(p, lot.Use)))
		if fits != nil {
			caps[i] = min(caps[i], fits[i])
		}
		if far, isAimed := limits.AimFAR(p, lot.Use); isAimed {
			aims[i] = min(far, caps[i])
			caps[i] = aims[i]
		}
	}
	e.Density.LotCaps = caps
	e.Density.LotAims = aims
	for rule := range p.Areas {
		if quota := p.Areas[rule].Dwellings; quota != nil {
			e.fillQuota(p, int16(rule), *quota*p.DwellingM2())
		}
	}
}

func (e *Evaluator) isInQuota(p *policy.Policy, lot int, rule int16) bool {
	l := &e.Land.Lots[lot]
	return p.Uses[l.Use].Role == use.RoleHousing && e.Rules.Blocks[l.Block].Terms().By[policy.TermDwellings] == rule
}

// fillQuota gives an area's housing lots one FAR, or their cap if that is less, at which they hold a floor area.
func (e *Evaluator) fillQuota(p *policy.Policy, rule int16, floorM2 float64) {
	const halvings = 60 // as many as a float has digits
	var lots []int
	for i, lot := range e.Land.Lots {
		switch limits := &e.Rules.Blocks[lot.Block]; {
		case !e.isInQuota(p, i, rule):
		case limits.IsFARLocked:
			floorM2 -= limits.FAR * lot.AreaM2
		default:
			lots = append(lots, i)
		}
	}
	low, high := 0.0, float64(policy.MaxFAR)
	for range halvings {
		far := (low + high) / 2
		heldM2 := 0.0
		for _, i := range lots {
			heldM2 += min(far, e.Density.LotCaps[i]) * e.Land.Lots[i].AreaM2
		}
		if heldM2 < floorM2 {
			low = far
		} else {
			high = far
		}
	}
	for _, i := range lots {
		e.Density.LotAims[i] = min(low, e.Density.LotCaps[i])
	}
}

// QuotaDwellings returns the homes of the last plan in the area of each rule that has a quota.
func (e *Evaluator) QuotaDwellings(p *policy.Policy) []float64 {
	dwellings := make([]float64, len(p.Areas))
	for i, lot := range e.Land.Lots {
		if rule := e.Rules.Blocks[lot.Block].Terms().By[policy.TermDwellings]; rule != rules.NoRule && e.isInQuota(p, i, rule) {
			dwellings[rule] += e.Density.FAR[i] * lot.AreaM2 / p.DwellingM2()
		}
	}
	return dwellings
}

// coverage returns the share of a lot that its buildings cover. A lock outranks the rules of areas.
func (e *Evaluator) coverage(p *policy.Policy, lot int) float64 {
	l := &e.Land.Lots[lot]
	if limits := &e.Rules.Blocks[l.Block]; !limits.IsFARLocked && e.Density.FAR[lot] > 0 {
		return limits.Coverage(p, l.Use)
	}
	return p.Coverage[l.Use]
}

// heightsByLot describes the heights where lots of one use differ in their coverage.
func (e *Evaluator) heightsByLot(p *policy.Policy) plan.Statistics {
	m := plan.NoMoments()
	for i, lot := range e.Land.Lots {
		if far := e.Density.FAR[i]; far > 0 {
			m.Add(lot.AreaM2, far/e.coverage(p, i)*p.StoreyM(lot.Use))
		}
	}
	return m.Statistics()
}
