package plan

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/method/layout/practical"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// mostStoreys is the lowest of the caps on a use's storeys and height in a block.
func (e *Evaluator) mostStoreys(p *policy.Policy, block int32, u use.Use) int {
	const unlimited = 100_000
	heightM := p.MaxHeightM[u]
	if e.steering.limits != nil {
		heightM = min(heightM, e.steering.limits[block].MaxHeightM)
	}
	return int(min(p.MaxStoreys[u], heightM/p.StoreyM(u)*(1+1e-12), unlimited))
}

// build puts buildings on a result's lots, and gives the lots and blocks their figures.
func (e *Evaluator) build(p *policy.Policy, r *Result, lots []practical.Lot, scores []float64) {
	highStreet := e.highStreetScore(p, scores)
	for i := range r.Lots {
		if lot := &r.Lots[i]; lot.Protected == nil {
			lot.Polygons = lots[0].Polygons
			r.raise(p, i, lots[0].Room.Build(lot.FloorAreaM2, p.Coverage[lot.Use]*lot.AreaM2, e.mostStoreys(p, lot.Block, lot.Use)), highStreet)
			lots = lots[1:]
		}
	}
	r.measureHeights()
}

// highStreetScore returns the score from which a street's homes have shops below them.
func (e *Evaluator) highStreetScore(p *policy.Policy, scores []float64) float64 {
	ranked := slices.SortedFunc(slices.Values(e.planner.streets.Fronting), func(a, b int32) int { return cmp.Compare(scores[b], scores[a]) })
	count := int(p.GroundFloorShops * float64(len(ranked)))
	if count == 0 || p.Uses.With(use.RoleShops) == 0 || scores[ranked[0]] == 0 {
		return math.Inf(1)
	}
	return scores[ranked[count-1]]
}

// raise records a lot's buildings.
func (r *Result) raise(p *policy.Policy, index int, buildings []massing.Building, highStreet float64) {
	lot := &r.Lots[index]
	lot.FootprintM2, lot.Storeys = 0, 0
	for _, b := range buildings {
		footprintM2 := b.Outline.SignedArea()
		built := Building{
			Lot: int32(index), Outline: b.Outline, Use: lot.Use, GroundUse: lot.Use, Storeys: b.Storeys,
			HeightM: float64(b.Storeys) * p.StoreyM(lot.Use), FloorAreaM2: footprintM2 * float64(b.Storeys),
		}
		if p.Uses[lot.Use].Role == use.RoleHousing && b.Storeys > 1 && b.Street != nil && b.Street.Score >= highStreet {
			built.GroundUse = p.Uses.For(use.RoleShops)
		}
		r.Buildings = append(r.Buildings, built)
		lot.FootprintM2, lot.Storeys = lot.FootprintM2+footprintM2, max(lot.Storeys, b.Storeys)
	}
	lot.HeightM = float64(lot.Storeys) * p.StoreyM(lot.Use)
}

// measureHeights takes the heights of the blocks and of the summary from the lots.
func (r *Result) measureHeights() {
	for b := range r.Blocks {
		r.Blocks[b].HeightM = 0
	}
	for i := range r.Lots {
		b := &r.Blocks[r.Lots[i].Block]
		b.HeightM = max(b.HeightM, r.Lots[i].HeightM)
	}
	r.Summary.HeightM = r.statisticsOf(func(lot *Lot) float64 { return lot.HeightM })
}

func (r *Result) statisticsOf(measure func(*Lot) float64) Statistics {
	stats := Statistics{Min: math.Inf(1)}
	var areaM2, sum, squares float64
	for i := range r.Lots {
		if lot := &r.Lots[i]; lot.FloorAreaM2 > 0 {
			value := measure(lot)
			areaM2, sum, squares = areaM2+lot.AreaM2, sum+lot.AreaM2*value, squares+lot.AreaM2*value*value
			stats.Min, stats.Max = min(stats.Min, value), max(stats.Max, value)
		}
	}
	return stats.completed(areaM2, sum, squares)
}

// FloorM2 returns the floor area that is lived or worked in, by use. A shop under flats counts as a shop.
func (r *Result) FloorM2() (floorM2 use.Values) {
	if r.StandingM2 != nil {
		return *r.StandingM2
	}
	for i := range r.Lots {
		floorM2[r.Lots[i].Use] += r.Lots[i].FloorAreaM2
	}
	for i := range r.Buildings {
		if b := &r.Buildings[i]; b.GroundUse != b.Use {
			floorM2[b.Use] -= b.Outline.SignedArea()
			floorM2[b.GroundUse] += b.Outline.SignedArea()
		}
	}
	return floorM2
}

// HousingM2 returns each block's floor area of homes.
func (r *Result) HousingM2(uses use.Table) []float64 {
	if r.HomesM2 != nil {
		return r.HomesM2
	}
	housing, housingM2 := uses.With(use.RoleHousing), make([]float64, len(r.Blocks))
	for i := range r.Lots {
		if lot := &r.Lots[i]; housing.Has(lot.Use) {
			housingM2[lot.Block] += lot.FloorAreaM2
		}
	}
	for i := range r.Buildings {
		if b := &r.Buildings[i]; housing.Has(b.Use) && !housing.Has(b.GroundUse) {
			housingM2[r.Lots[b.Lot].Block] -= b.Outline.SignedArea()
		}
	}
	return housingM2
}
