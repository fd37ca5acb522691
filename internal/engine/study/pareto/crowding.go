package pareto

import "math"

// Crowding returns the crowding distance of each point of one layer (Deb et al., 2002): the sum over
// the costs of the gap between its two neighbours, as a share of the layer's range. It is infinite
// at the ends of a range.
func Crowding(layer []Point) []float64 {
	distance := make([]float64, len(layer))
	if len(layer) == 0 {
		return distance
	}
	for cost := range len(Point{}) {
		order := orderBy(layer, cost)
		lowest, highest := order[0], order[len(order)-1]
		span := layer[highest][cost] - layer[lowest][cost]
		if span == 0 {
			continue
		}
		distance[lowest], distance[highest] = math.Inf(1), math.Inf(1)
		for at := 1; at < len(order)-1; at++ {
			distance[order[at]] += (layer[order[at+1]][cost] - layer[order[at-1]][cost]) / span
		}
	}
	return distance
}
