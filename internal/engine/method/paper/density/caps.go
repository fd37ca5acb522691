package density

import (
	"math"

	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

// noiseFAR is the cap under which nothing is built.
const noiseFAR = 1e-9

// farAt returns the greatest FAR that keeps a use's buildings within a height.
func farAt(p *policy.Policy, u use.Use, heightM float64) float64 {
	if heightM == policy.NoCap {
		return policy.NoCap
	}
	far := heightM / p.StoreyM(u) * p.Coverage[u]
	for HeightM(p, u, far) > heightM { // by rounding
		far = math.Nextafter(far, 0)
	}
	return far
}

// mostLift is how many times its own FAR a lot may rise to under rules of areas. Zoning can hold down a whole town
// but for a few scraps that its map misses, and those must not take all the rest.
const mostLift = 3

// freeLot is a lot that is not yet held at its cap.
type freeLot struct {
	index            int
	areaM2, far, cap float64
}

// applyCaps holds a group's lots to their caps, and raises the others in proportion to take the excess.
func (s *Spreader) applyCaps(g *Group, p *policy.Policy, lots []landuse.Lot, limits []rules.Limits) {
	var useCaps use.Values
	for u := range g.Uses.All {
		useCaps[u] = min(p.MaxFAR[u], farAt(p, u, p.MaxHeightM[u]), p.MaxStoreys[u]*p.Coverage[u])
	}
	s.free = s.free[:0]
	exceeded := false
	for i, lot := range lots {
		if s.Rules[i] != plan.OnLine || !g.Uses.Has(lot.Use) {
			continue
		}
		limit := useCaps[lot.Use]
		if limits != nil {
			limit = min(limit, limits[lot.Block].MaxFAR, farAt(p, lot.Use, limits[lot.Block].MaxHeightM))
		}
		if s.LotCaps != nil {
			limit = min(limit, s.LotCaps[i])
		}
		if s.LotAims != nil {
			limit = min(limit, mostLift*s.FAR[i])
		}
		if limit < noiseFAR {
			limit = 0
		}
		s.free = append(s.free, freeLot{index: i, areaM2: lot.AreaM2, far: s.FAR[i], cap: limit})
		exceeded = exceeded || s.FAR[i] > limit
	}
	if !exceeded {
		return
	}

	free, scale, leftM2 := s.pour(s.free, g.toSpreadM2())
	g.Scale = max(scale, 1)
	if leftM2 > 0 {
		// With an anchor FAR of 0 the least accessible lots have no floor area to rise in proportion to.
		for i := range free {
			free[i].far, s.Rules[free[i].index] = 1, plan.Overflow
		}
		_, _, leftM2 = s.pour(free, leftM2)
	}
	g.UnplacedM2 = leftM2
}

// pour finds the scale at which min(cap, scale · far) over the lots holds the floor area, and sets
// their FARs so. It returns the lots still under their caps, and the floor area that did not fit.
// Each round is a Newton step on a concave function, so few are needed.
func (s *Spreader) pour(lots []freeLot, floorM2 float64) (free []freeLot, scale, leftM2 float64) {
	const noiseM2 = 1e-9
	for {
		unscaledM2 := 0.0
		for _, lot := range lots {
			unscaledM2 += lot.areaM2 * lot.far
		}
		if unscaledM2 < noiseM2 {
			return lots, scale, floorM2
		}
		scale, free = floorM2/unscaledM2, lots[:0]
		for _, lot := range lots {
			if s.FAR[lot.index] = scale * lot.far; s.FAR[lot.index] <= lot.cap {
				free = append(free, lot)
				continue
			}
			s.FAR[lot.index], s.Rules[lot.index] = lot.cap, plan.Capped
			floorM2 = max(floorM2-lot.areaM2*lot.cap, 0)
		}
		if len(free) == len(lots) {
			return free, scale, 0
		}
		lots = free
	}
}
