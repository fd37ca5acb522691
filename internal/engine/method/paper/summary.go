package paper

import (
	"frontage/internal/engine/measure/objectives"
	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// Summarise puts the last plan in figures.
func (e *Evaluator) Summarise(p *policy.Policy) plan.Summary {
	protected := &e.Rules.Protected
	totals := objectives.Totals{LandM2: protected.SharedM2}
	var built [use.Max]plan.Moments // of FAR
	for i, lot := range e.Land.Lots {
		far := e.Density.FAR[i]
		totals.LandM2[lot.Use] += lot.AreaM2
		if far == 0 {
			continue
		}
		floorM2 := far * lot.AreaM2
		totals.FloorM2[lot.Use] += floorM2
		totals.Access[lot.Use] += floorM2 * e.access[lot.Block]
		m := &built[lot.Use]
		if far < m.Min || m.AreaM2 == 0 {
			m.Min = far
		}
		if far > m.Max {
			m.Max = far
		}
		m.AreaM2 += lot.AreaM2
		m.Squares += floorM2 * far
	}
	targetM2 := p.FloorTargetM2(e.Land.SiteM2())
	summary := plan.Summary{
		LandShares:        objectives.Shares(&totals.LandM2),
		FloorShares:       objectives.Shares(&totals.FloorM2),
		FloorAreaM2:       totals.FloorM2.Sum(),
		TargetFloorAreaM2: targetM2,
		Objectives:        objectives.Of(&totals, p, targetM2),
		FAR:               statistics(&built, &totals.FloorM2, func(_ use.Use, far float64) float64 { return far }),
		HeightM:           statistics(&built, &totals.FloorM2, func(u use.Use, far float64) float64 { return density.HeightM(p, u, far) }),
		LotCount:          len(e.Land.Lots) + protected.LotCount,
		ProtectedM2:       protected.AreaM2(),
		OpenM2:            protected.OpenM2,
		Approximate:       p.Approximate(len(e.brief.Site.Network.Segments)),
	}
	if e.Rules.HasAreas {
		summary.HeightM = e.heightsByLot(p)
	}
	return summary
}

// statistics describes a measure that, within each use, is in proportion to FAR.
func statistics(built *[use.Max]plan.Moments, floorM2 *use.Values, measure func(u use.Use, far float64) float64) plan.Statistics {
	all := plan.NoMoments()
	for u := range use.Use(use.Max) {
		m := &built[u]
		if m.AreaM2 == 0 {
			continue
		}
		unit := measure(u, 1)
		all.AreaM2 += m.AreaM2
		all.Sum += unit * floorM2[u]
		all.Squares += unit * unit * m.Squares
		all.Min = min(all.Min, measure(u, m.Min))
		all.Max = max(all.Max, measure(u, m.Max))
	}
	return all.Statistics()
}
