package hypercube

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"

	"frontage/internal/engine/numeric/random"
)

func coordinates(points int, label uint64) []float64 {
	axis := NewAxis(points, random.Stream(1).Fork(label))
	values := make([]float64, points)
	for i := range values {
		values[i] = axis.At(i)
	}
	return values
}

func TestEachStratumIsSampledOnce(t *testing.T) {
	for _, points := range []int{1, 2, 3, 17, 255, 256, 257, 1025, 7700, 200_000} {
		for label := range uint64(3) {
			taken := make([]bool, points)
			for _, value := range coordinates(points, label) {
				stratum := int(value * float64(points))
				if taken[stratum] {
					t.Fatalf("%d points: stratum %d is sampled twice", points, stratum)
				}
				taken[stratum] = true
			}
		}
	}
}

func TestAxesAreUncorrelated(t *testing.T) {
	const points = 2000
	index := make([]float64, points)
	for i := range index {
		index[i] = float64(i)
	}
	axes := [][]float64{index}
	for label := range uint64(25) {
		axis := coordinates(points, label)
		for other := range axes {
			if r := stat.Correlation(axis, axes[other], nil); math.Abs(r) > 4/math.Sqrt(points) {
				t.Errorf("axes %d and %d have correlation %.3f", len(axes), other, r)
			}
		}
		axes = append(axes, axis)
	}
}

func TestSmallSamplesTakeEveryOrder(t *testing.T) {
	counts := map[[3]int]int{}
	for label := range uint64(1200) {
		c := coordinates(3, label)
		counts[[3]int{int(3 * c[0]), int(3 * c[1]), int(3 * c[2])}]++
	}
	for order, count := range counts {
		if len(counts) != 6 || count < 150 || count > 250 {
			t.Errorf("order %v came up %d times among %d orders, want about 200 among 6", order, count, len(counts))
		}
	}
}
