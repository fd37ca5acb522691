package plan

import (
	"frontage/internal/engine/measure/objectives"
	"frontage/internal/engine/method/growth"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// Added is what a plan, or one of its phases, adds to the town. It is net of what is demolished.
type Added struct {
	Dwellings         float64 `json:"dwellings" cbor:"1,keyasint"`
	Jobs              float64 `json:"jobs" cbor:"2,keyasint"`
	CapacityDwellings float64 `json:"capacity_dwellings" cbor:"3,keyasint"` // of all sites; for a phase, of its own
	DemolishedM2      float64 `json:"demolished_m2" cbor:"4,keyasint"`
	LandM2            float64 `json:"land_m2" cbor:"5,keyasint"`
	OpenLandM2        float64 `json:"open_land_m2" cbor:"6,keyasint"`
}

// GrowthSummary is a plan's growth in figures.
type GrowthSummary struct {
	Added              `cbor:"1,keyasint"`
	Phases             []Added `json:"phases" cbor:"2,keyasint"`
	CommittedDwellings float64 `json:"committed_dwellings" cbor:"3,keyasint"`
	Access             float64 `json:"access" cbor:"4,keyasint"` // the mean over the new dwellings, or over the jobs if there are none
	UnmappedShare      float64 `json:"unmapped_share" cbor:"5,keyasint"`
}

// addUpToday counts protected land by its own use, unless it is open, and the rest by usesToday.
func (s *Survey) addUpToday() {
	blocks := s.ground.Site.Blocks
	protectedM2 := make([]float64, len(blocks))
	for _, lot := range s.steering.protected.lots {
		protectedM2[lot.Block] += lot.AreaM2
	}
	s.today.LandM2 = s.steering.protected.land.SharedM2
	for b := range blocks {
		for u, share := range usesToday(s.ground, int32(b)) {
			s.today.LandM2[u] += share * max(blocks[b].AreaM2-protectedM2[b], 0)
			if built := blocks[b].Built; built != nil {
				s.today.FloorM2[u] += built.FloorM2[u]
				s.today.Access[u] += built.FloorM2[u] * s.town.Blocks[b].Access
			}
		}
		s.floorM2 += blocks[b].Built.FloorAreaM2()
	}
}

// Evaluate chooses sites by a policy that the survey serves, and sums the plan up, but for its count of lots.
func (s *Survey) Evaluate(p *policy.Policy) Summary {
	town := s.town.For(p)
	summary, _ := s.summarise(town, town.Choose())
	return summary
}

// summarise gives the shares and objectives of the whole town, and the FAR and heights of what is new.
func (s *Survey) summarise(town *growth.Town, chosen *growth.Plan) (sum Summary, standingM2 use.Values) {
	p, totals, protected := town.Policy, s.today, &s.steering.protected.land
	sum = Summary{
		FloorAreaM2: s.floorM2, ProtectedM2: protected.SharedM2.Sum() + protected.OpenM2, OpenM2: protected.OpenM2,
		Growth: summariseChoices(town, chosen), Approximate: p.Approximate(len(town.Site.Network.Segments)),
	}
	var changed Result
	for i := range chosen.Choices {
		c := &chosen.Choices[i]
		at := &town.Sites[c.Site]
		var was use.Values
		if at.Kind == policy.Farmland {
			sum.ProtectedM2, sum.OpenM2 = max(sum.ProtectedM2-at.AreaM2, 0), max(sum.OpenM2-at.AreaM2, 0)
		} else {
			was = usesToday(s.ground, at.Block)
		}
		totals.LandM2[c.Use] += at.AreaM2
		totals.FloorM2[c.Use] += c.FloorM2
		totals.Access[c.Use] += c.FloorM2 * at.Access
		for u := range p.Uses {
			totals.LandM2[u] = max(totals.LandM2[u]-was[u]*at.AreaM2, 0)
			totals.FloorM2[u] = max(totals.FloorM2[u]-at.LostM2[u], 0)
			totals.Access[u] = max(totals.Access[u]-at.LostM2[u]*at.Access, 0)
		}
		sum.FloorAreaM2 += c.FloorM2 - at.ClearedM2
		changed.addChange(town, c)
	}
	sum.LandShares, sum.FloorShares = objectives.Shares(&totals.LandM2), objectives.Shares(&totals.FloorM2)
	sum.TargetFloorAreaM2, sum.Objectives = sum.FloorAreaM2, objectives.Of(&totals, p, totals.FloorM2.Sum())
	sum.FAR = changed.statisticsOf(func(lot *Lot) float64 { return lot.FAR })
	sum.HeightM = changed.statisticsOf(func(lot *Lot) float64 { return lot.HeightM })
	return sum, totals.FloorM2
}

func summariseChoices(t *growth.Town, chosen *growth.Plan) *GrowthSummary {
	sum := &GrowthSummary{Phases: make([]Added, t.Policy.Growth.Phases), UnmappedShare: t.UnmappedM2 / max(t.FreeM2, 1)}
	var access, weight [2]float64 // over dwellings, and over jobs
	for _, c := range chosen.Choices {
		s := &t.Sites[c.Site]
		for _, a := range [...]*Added{&sum.Added, &sum.Phases[c.Phase-1]} {
			a.Dwellings, a.Jobs, a.DemolishedM2, a.LandM2 = a.Dwellings+c.Dwellings, a.Jobs+c.Jobs, a.DemolishedM2+s.ClearedM2, a.LandM2+s.AreaM2
			if s.IsOpenLand() && t.Policy.Uses[c.Use].Role != use.RoleGreen {
				a.OpenLandM2 += s.AreaM2
			}
			if c.Purpose == growth.ForHomes {
				a.CapacityDwellings += t.Dwellings(s)
			}
		}
		if s.IsUnderWay {
			sum.CommittedDwellings += c.Dwellings
		}
		for i, count := range [...]float64{c.Dwellings, max(c.Jobs, 0)} {
			access[i], weight[i] = access[i]+count*s.Access, weight[i]+count
		}
	}
	if sum.CapacityDwellings = chosen.CapacityDwellings; weight[0] > 0 {
		sum.Access = access[0] / weight[0]
	} else if weight[1] > 0 {
		sum.Access = access[1] / weight[1]
	}
	return sum
}
