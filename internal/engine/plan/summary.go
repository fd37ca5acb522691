package plan

import (
	"math"

	"frontage/internal/engine/measure/objectives"
	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// moments describe the FAR of one use's built lots.
type moments struct {
	areaM2   float64
	squares  float64 // area times FAR squared
	min, max float64
}

func (e *Evaluator) summarise(p *policy.Policy, targetM2 float64) Summary {
	protected := &e.steering.protected
	totals := objectives.Totals{LandM2: protected.land.SharedM2}
	var built [use.Max]moments
	for i, lot := range e.land.Lots {
		far := e.density.FAR[i]
		totals.LandM2[lot.Use] += lot.AreaM2
		if far == 0 {
			continue
		}
		floor, m := far*lot.AreaM2, &built[lot.Use]
		totals.FloorM2[lot.Use] += floor
		totals.Access[lot.Use] += floor * e.access[lot.Block]
		if far < m.min || m.areaM2 == 0 {
			m.min = far
		}
		if far > m.max {
			m.max = far
		}
		m.areaM2 += lot.AreaM2
		m.squares += floor * far
	}
	return Summary{
		LandShares:        objectives.Shares(&totals.LandM2),
		FloorShares:       objectives.Shares(&totals.FloorM2),
		FloorAreaM2:       totals.FloorM2.Sum(),
		TargetFloorAreaM2: targetM2,
		Objectives:        objectives.Of(&totals, p, targetM2),
		FAR:               statistics(&built, &totals.FloorM2, func(_ use.Use, far float64) float64 { return far }),
		HeightM:           statistics(&built, &totals.FloorM2, func(u use.Use, far float64) float64 { return density.HeightM(p, u, far) }),
		LotCount:          len(e.land.Lots) + len(protected.lots),
		ProtectedM2:       protected.land.SharedM2.Sum() + protected.land.OpenM2,
		OpenM2:            protected.land.OpenM2,
		Approximate:       p.Approximate(len(e.planner.ground.Site.Network.Segments)),
	}
}

// statistics describes a measure that, within each use, is in proportion to FAR.
func statistics(built *[use.Max]moments, floorM2 *use.Values, measure func(u use.Use, far float64) float64) Statistics {
	stats := Statistics{Min: math.Inf(1)}
	var area, sum, squares float64
	for u := range use.Use(use.Max) {
		if m := &built[u]; m.areaM2 > 0 {
			unit := measure(u, 1)
			area, sum, squares = area+m.areaM2, sum+unit*floorM2[u], squares+unit*unit*m.squares
			stats.Min, stats.Max = min(stats.Min, measure(u, m.min)), max(stats.Max, measure(u, m.max))
		}
	}
	return stats.completed(area, sum, squares)
}

// completed adds the mean and the deviation to the bounds, from sums that are weighted by area.
func (stats Statistics) completed(area, sum, squares float64) Statistics {
	if area == 0 {
		return Statistics{}
	}
	// The bounds undo rounding, which shows when all lots are alike.
	stats.Mean = min(max(sum/area, stats.Min), stats.Max)
	stats.StdDev = min(math.Sqrt(max(squares/area-stats.Mean*stats.Mean, 0)), (stats.Max-stats.Min)/2)
	return stats
}
