package refine

import (
	"math"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// toleratedShare is a miss of a land share that costs nothing, as whole blocks seldom add up to a target.
const toleratedShare = 0.002

// weigh puts the criteria on one scale: a whole criterion is worth its weight times the free land.
// Accessibility counts in standard deviations, as its spread differs so much from town to town.
func (s *Search) weigh() {
	const (
		// usualTotal is the sum of the default weights but flat land's, for which the heat and the costs are set.
		usualTotal = 10
		// A use counts as having at least a twentieth of the land, or a little of it would be worth any price.
		mostParts = 20
		// These keep a division by zero away, where all blocks are as accessible or no weight is set.
		leastVariance, leastTotal = 1e-6, 1e-9
	)
	var freeM2, accessM2, squares, edgeM, count float64
	for b, block := range s.Blocks {
		freeM2 += block.FreeM2
		accessM2 += block.FreeM2 * block.Access
		squares += block.FreeM2 * block.Access * block.Access
		if block.FreeM2 > 0 {
			count++
		}
		for _, n := range s.Neighbours[b] {
			edgeM += n.LengthM / 2
		}
	}
	s.meanAccess = accessM2 / freeM2
	s.typicalRootM = math.Sqrt(freeM2 / count)
	spread := math.Sqrt(max(squares/freeM2-s.meanAccess*s.meanAccess, leastVariance))
	housingM2 := max(s.TargetM2.Over(s.housing), freeM2/mostParts)
	bulkM2 := 0.0
	for u, m2 := range s.TargetM2 {
		bulkM2 += s.bulk[u] * m2
	}
	// Only the weights' proportions matter.
	scale := usualTotal / max(s.Weights.Accessibility+s.Weights.LikeBesideLike+s.Weights.HousingApart+s.Weights.Walks, leastTotal)
	s.worth = policy.Criteria{
		Accessibility:  scale * s.Weights.Accessibility / spread,
		LikeBesideLike: scale * s.Weights.LikeBesideLike * freeM2 / max(edgeM, 1),
		HousingApart:   scale * s.Weights.HousingApart * freeM2 / housingM2,
		Walks:          scale * s.Weights.Walks * freeM2 / housingM2 / float64(max(len(s.needs), 1)),
		FlatLand:       scale * s.Weights.FlatLand * freeM2 / max(bulkM2, freeM2/mostParts),
	}
}

// replace changes a block's plot, and returns the loss on everything but what the block serves.
func (s *Search) replace(b int32, next plot) float64 {
	was := &s.plots[b]
	loss := next.cost - was.cost
	for u := range (was.has | next.has).All {
		change := next.m2[u] - was.m2[u]
		loss += s.shareCost(u, s.haveM2[u]+change) - s.shareCost(u, s.haveM2[u])
		s.haveM2[u] += change
	}
	var facingM use.Values // the edge that the block has with each use
	for _, n := range s.Neighbours[b] {
		other := &s.plots[n.Block]
		for rest := other.has; rest != 0; rest &= rest - 1 {
			facingM[rest.First()] += n.LengthM * other.m2[rest.First()] * other.perM2
		}
	}
	for u := range (was.has | next.has).All {
		suitedM := 0.0
		for v := range s.Uses {
			suitedM += s.affinity[u][v] * facingM[v]
		}
		loss += s.worth.LikeBesideLike * suitedM * (was.m2[u]*was.perM2 - next.m2[u]*next.perM2)
	}
	moreM2 := next.housingM2 - was.housingM2
	loss += s.worth.Walks * moreM2 * s.unserved[b]
	if s.nuisances[b] > 0 {
		loss += s.worth.HousingApart * moreM2
	}
	step := count(next.has&s.nuisance != 0) - count(was.has&s.nuisance != 0)
	*was = next
	if step != 0 {
		exposedM2 := s.disturb(b, step)
		for _, n := range s.Neighbours[b] {
			exposedM2 += s.disturb(n.Block, step)
		}
		loss += s.worth.HousingApart * exposedM2
	}
	return loss
}

func count(is bool) int32 {
	if is {
		return 1
	}
	return 0
}

// disturb counts one nuisance more or less beside a block, and returns the change in exposed housing.
func (s *Search) disturb(b, step int32) float64 {
	was := s.nuisances[b]
	s.nuisances[b] += step
	if was > 0 && s.nuisances[b] > 0 {
		return 0
	}
	return float64(step) * s.plots[b].housingM2
}

func (s *Search) shareCost(u use.Use, haveM2 float64) float64 {
	overM2 := haveM2 - s.goalM2[u]
	missM2 := max(math.Abs(overM2)-toleratedShare*s.SiteM2, 0)
	return s.price[u]*overM2 + s.stiffness*missM2*missM2/s.SiteM2
}

// restore is replace without the sums.
func (s *Search) restore(b int32, was *plot) {
	now := &s.plots[b]
	for u := range (was.has | now.has).All {
		s.haveM2[u] += was.m2[u] - now.m2[u]
	}
	if step := count(was.has&s.nuisance != 0) - count(now.has&s.nuisance != 0); step != 0 {
		s.nuisances[b] += step
		for _, n := range s.Neighbours[b] {
			s.nuisances[n.Block] += step
		}
	}
	*now = *was
}
