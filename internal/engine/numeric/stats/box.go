package stats

import "sort"

// Box holds the figures of a box plot. The whiskers end at the farthest values within one and a half
// interquartile ranges of the box.
type Box struct {
	Min         float64 `cbor:"1,keyasint" json:"min"`
	WhiskerLow  float64 `cbor:"2,keyasint" json:"whisker_low"`
	Q1          float64 `cbor:"3,keyasint" json:"q1"`
	Median      float64 `cbor:"4,keyasint" json:"median"`
	Q3          float64 `cbor:"5,keyasint" json:"q3"`
	WhiskerHigh float64 `cbor:"6,keyasint" json:"whisker_high"`
	Max         float64 `cbor:"7,keyasint" json:"max"`
}

// BoxOf describes one or more values in rising order. Quartiles are interpolated linearly, as R and
// NumPy do by default.
func BoxOf(sorted []float64) Box {
	n := len(sorted)
	box := Box{Min: sorted[0], Q1: quartile(sorted, 1), Median: quartile(sorted, 2), Q3: quartile(sorted, 3), Max: sorted[n-1]}
	reach := float64(1.5 * (box.Q3 - box.Q1))
	box.WhiskerLow = min(box.Q1, sorted[sort.SearchFloat64s(sorted, box.Q1-reach)])
	box.WhiskerHigh = max(box.Q3, sorted[sort.Search(n, func(i int) bool { return sorted[i] > box.Q3+reach })-1])
	return box
}

func quartile(sorted []float64, which int) float64 {
	quarters := which * (len(sorted) - 1)
	below, above := sorted[quarters/4], sorted[(quarters+3)/4]
	return below + float64((above-below)*float64(quarters%4)/4)
}
