package stats

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestSpearmanByHand(t *testing.T) {
	// The ranks differ by 1, 1, 1, 1 and 0, so rho is 1 − 6·4 / (5·24).
	got, ok := Spearman(Rank([]float64{1, 2, 3, 4, 5}), Rank([]float64{20, 10, 400, 30, 5000}))
	if !ok || got != 0.8 {
		t.Errorf("rho is %v, %v, want 0.8", got, ok)
	}
	for _, constant := range [][]float64{{}, {3}, {3, 3, 3}} {
		if rho, ok := Spearman(Rank(constant), Rank([]float64{1, 2, 3}[:len(constant)])); ok {
			t.Errorf("%v has a correlation, %v", constant, rho)
		}
	}
}

func averageRanks(values []float64) []float64 {
	ranks := make([]float64, len(values))
	for i, value := range values {
		for _, other := range values {
			if other < value {
				ranks[i]++
			} else if other == value {
				ranks[i] += 0.5
			}
		}
	}
	return ranks
}

func TestSpearmanIsPearsonOnAverageRanks(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for n := 10; n < 200; n += 7 {
		a, b := make([]float64, n), make([]float64, n)
		for i := range a {
			a[i] = float64(rng.IntN(6))
			b[i] = float64(rng.IntN(n)) - 9*a[i]
		}
		got, _ := Spearman(Rank(a), Rank(b))
		if want := stat.Correlation(averageRanks(a), averageRanks(b), nil); math.Abs(got-want) > 1e-12 {
			t.Errorf("%d values: rho is %v, want %v", n, got, want)
		}
	}
}

func TestBoxOf(t *testing.T) {
	for _, c := range []struct {
		sorted []float64
		want   Box
	}{
		{[]float64{4}, Box{4, 4, 4, 4, 4, 4, 4}},
		{[]float64{0, 4}, Box{0, 0, 1, 2, 3, 4, 4}},
		{[]float64{-20, 1, 2, 3, 4, 5, 6, 30}, Box{-20, 1, 1.75, 3.5, 5.25, 6, 30}},
		{[]float64{0, 0, 0, 100}, Box{0, 0, 0, 0, 25, 25, 100}},
	} {
		if got := BoxOf(c.sorted); got != c.want {
			t.Errorf("the box of %v is %+v, want %+v", c.sorted, got, c.want)
		}
	}
}
