package refine

import (
	"math"
	"slices"

	"frontage/internal/engine/policy"
)

// Score judges any allocation of the free land, given as each block's lots.
func (s *Search) Score(lotsOf func(block int) []Lot) policy.Criteria {
	lots := make([][]Lot, len(s.Blocks))
	plots := make([]plot, len(s.Blocks))
	for b := range plots {
		lots[b] = lotsOf(b)
		for _, lot := range lots[b] {
			plots[b].add(lot.Use, lot.AreaM2)
		}
		s.finish(int32(b), &plots[b])
	}
	return policy.Criteria{
		Accessibility:  s.scoreAccessibility(lots),
		LikeBesideLike: s.scoreLikeBesideLike(plots),
		HousingApart:   s.scoreHousingApart(plots),
		Walks:          s.scoreWalks(plots),
		FlatLand:       s.scoreFlatLand(lots),
	}
}

// share is 1 of nothing: with nothing to judge, nothing is wrong.
func share(part, whole float64) float64 {
	if whole == 0 {
		return 1
	}
	return min(max(part/whole, 0), 1)
}

func (s *Search) scoreAccessibility(lots [][]Lot) float64 {
	var suited, sought float64
	for b := range lots {
		for _, lot := range lots[b] {
			access := s.Blocks[b].Access
			if s.pull[lot.Use] < 0 {
				access = 1 - access
			}
			weight := math.Abs(s.pull[lot.Use]) * lot.AreaM2
			suited += weight * access
			sought += weight
		}
	}
	return share(suited, sought)
}

func (s *Search) scoreLikeBesideLike(plots []plot) float64 {
	var sameM, edgeM float64
	for b := range plots {
		for _, n := range s.Neighbours[b] {
			if other := &plots[n.Block]; plots[b].has != 0 && other.has != 0 {
				sameM += n.LengthM * s.alike(&plots[b], other)
				edgeM += n.LengthM
			}
		}
	}
	return share(sameM, edgeM)
}

// alike is how well a point of one plot suits a point of the other, on average.
func (s *Search) alike(a, b *plot) float64 {
	sum := 0.0
	for u := range a.has.All {
		for v := range b.has.All {
			sum += a.m2[u] * b.m2[v] * s.affinity[u][v]
		}
	}
	return sum * a.perM2 * b.perM2
}

func (s *Search) scoreHousingApart(plots []plot) float64 {
	exposedM2 := 0.0
	for b := range plots {
		around := plots[b].has
		for _, n := range s.Neighbours[b] {
			around |= plots[n.Block].has
		}
		if around&s.nuisance != 0 {
			exposedM2 += plots[b].housingM2
		}
	}
	housingM2 := housingOf(plots)
	return share(housingM2-exposedM2, housingM2)
}

func housingOf(plots []plot) (housingM2 float64) {
	for b := range plots {
		housingM2 += plots[b].housingM2
	}
	return housingM2
}

func (s *Search) scoreWalks(plots []plot) float64 {
	servedM2 := 0.0
	for _, n := range s.needs {
		goals := slices.Clone(n.places)
		for b := range plots {
			if plots[b].serves&n.uses != 0 {
				goals = append(goals, int32(b))
			}
		}
		for _, d := range s.walker.Within(nil, goals, n.walkM) {
			if door := &s.Walks.Doors[d]; door.Share > 0 {
				servedM2 += door.Share * plots[door.Owner].housingM2
			}
		}
	}
	return share(servedM2, housingOf(plots)*float64(len(s.needs)))
}

func (s *Search) scoreFlatLand(lots [][]Lot) float64 {
	var bulkM2, steepM2 float64
	for b := range lots {
		for _, lot := range lots[b] {
			bulkM2 += s.bulk[lot.Use] * lot.AreaM2
			steepM2 += s.bulk[lot.Use] * lot.AreaM2 * s.Blocks[b].Steepness
		}
	}
	return 1 - steepM2/max(bulkM2, 1)
}
