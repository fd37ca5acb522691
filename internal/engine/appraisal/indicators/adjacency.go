package indicators

import (
	"math"

	"frontage/internal/engine/geometry/neighbours"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/use"
)

// housingNextTo returns the housing land on blocks that hold one of the uses, or whose neighbour does.
func (l land) housingNextTo(uses use.Set, neighbours [][]neighbours.Neighbour) float64 {
	areaM2 := 0.0
	for i := range l {
		around := l[i].holds
		for _, n := range neighbours[i] {
			around |= l[n.Block].holds
		}
		if around&uses != 0 {
			areaM2 += l[i].housingM2
		}
	}
	return areaM2
}

// sameUseAdjacency returns the chance that the two sides of a point on a shared edge have one use,
// each side's being drawn from its block's shares: for all uses, and given that one side has each.
func (l land) sameUseAdjacency(neighbours [][]neighbours.Neighbour) (*float64, use.Ratios) {
	var sameM, edgeM use.Values
	for i := range l {
		for _, n := range neighbours[i] {
			if l[n.Block].areaM2 == 0 {
				continue
			}
			for u, share := range l[i].shares {
				edgeM[u] += n.LengthM * share
				sameM[u] += n.LengthM * share * l[n.Block].shares[u]
			}
		}
	}
	var byUse use.Ratios
	for u := range byUse {
		byUse[u] = use.Ratio(sameM[u], edgeM[u])
	}
	return use.Ratio(sameM.Sum(), edgeM.Sum()), byUse
}

// localMix is the mix of each block together with its neighbours, averaged by block area.
func (l land) localMix(uses int, neighbours [][]neighbours.Neighbour) float64 {
	var sum, areaM2 float64
	for i := range l {
		var around use.Values
		l[i].addTo(&around)
		for _, n := range neighbours[i] {
			l[n.Block].addTo(&around)
		}
		sum += l[i].areaM2 * entropy(around[:uses])
		areaM2 += l[i].areaM2
	}
	return sum / max(areaM2, plane.NoiseM2)
}

// entropy is Shannon's, scaled so that one use gives 0 and equal areas of all give 1.
func entropy(areas []float64) float64 {
	var total, sum float64
	for _, area := range areas {
		total += area
	}
	for _, area := range areas {
		if share := area / total; share > 0 {
			sum -= share * math.Log(share)
		}
	}
	return min(sum/math.Log(float64(len(areas))), 1)
}
