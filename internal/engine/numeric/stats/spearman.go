// Package stats has the rank statistics that describe a study.
package stats

import (
	"cmp"
	"math"
	"slices"
)

// Order returns the indexes of values, none of them NaN, by rising value and then by index.
func Order(values []float64) []int32 {
	// Sorting the values along with their indexes avoids a cache miss at each comparison.
	type entry struct {
		value float64
		index int32
	}
	entries := make([]entry, len(values))
	for i, value := range values {
		entries[i] = entry{value, int32(i)}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		switch {
		case a.value < b.value:
			return -1
		case a.value > b.value:
			return 1
		}
		return cmp.Compare(a.index, b.index)
	})
	order := make([]int32, len(values))
	for at := range entries {
		order[at] = entries[at].index
	}
	return order
}

// Ranking holds each value's average rank, doubled and less the mean, so that all are whole and
// sums of their products are exact for up to three million values.
type Ranking []int32

// Rank ranks values, none of them NaN. Equal values share the average of their ranks.
func Rank(values []float64) Ranking {
	order, ranking := Order(values), make(Ranking, len(values))
	for from, to := 0, 0; from < len(order); from = to {
		for to < len(order) && values[order[to]] == values[order[from]] {
			to++
		}
		for _, i := range order[from:to] {
			ranking[i] = int32(from + to - len(order))
		}
	}
	return ranking
}

// Spearman returns the rank correlation of two equally long columns, or false if either is constant.
func Spearman(a, b Ranking) (float64, bool) {
	var ab, aa, bb int64
	for i := range a {
		x, y := int64(a[i]), int64(b[i])
		ab += x * y
		aa += x * x
		bb += y * y
	}
	if aa == 0 || bb == 0 {
		return 0, false
	}
	return max(-1, min(1, float64(ab)/math.Sqrt(float64(aa)*float64(bb)))), true
}
