package pareto

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// gridPoints draws points with whole costs below side, so that a small side gives many ties.
func gridPoints(rng *rand.Rand, n, side int) []Point {
	points := make([]Point, n)
	for i := range points {
		points[i] = Point{float64(rng.IntN(side)), float64(rng.IntN(side)), float64(rng.IntN(side))}
	}
	return points
}

func covers(a, b Point) bool { return a[0] <= b[0] && a[1] <= b[1] && a[2] <= b[2] }

// peel ranks by the definition: take away the non-dominated points, again and again.
func peel(points []Point) []int32 {
	ranks := make([]int32, len(points))
	for rank := int32(1); slices.Contains(ranks, 0); rank++ {
		for i, p := range points {
			dominated := false
			for j := 0; j < len(points) && ranks[i] == 0 && !dominated; j++ {
				dominated = (ranks[j] == 0 || ranks[j] == rank) && points[j] != p && covers(points[j], p)
			}
			if ranks[i] == 0 && !dominated {
				ranks[i] = rank
			}
		}
	}
	return ranks
}

func TestRanksEqualBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, side := range []int{1, 2, 5, 12, 1000} {
		for _, n := range []int{0, 1, 2, 33, 100, 257, 600} {
			points := gridPoints(rng, n, side)
			if got, want := Ranks(points), peel(points); !slices.Equal(got, want) {
				t.Fatalf("%d points below %d: ranks are %v, want %v", n, side, got, want)
			}
		}
	}
}

func TestRanksOfOneLongChainAndOneWideFront(t *testing.T) {
	const n = 20_000
	chain, front := make([]Point, n), make([]Point, n)
	for i := range n {
		chain[i], front[i] = Point{0, float64(i), 0}, Point{float64(i), float64(-i), float64(i)}
	}
	frontRanks := Ranks(front)
	for i, rank := range Ranks(chain) {
		if int(rank) != i+1 || frontRanks[i] != 1 {
			t.Fatalf("point %d has rank %d in the chain and %d in the front", i, rank, frontRanks[i])
		}
	}
}

func TestHypervolumeCountsTheDominatedCells(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	const side = 9
	for n := range 40 {
		points, cells := gridPoints(rng, n, side+2), 0.0
		for cell := range side * side * side {
			corner := Point{float64(cell % side), float64(cell / side % side), float64(cell / side / side)}
			if slices.ContainsFunc(points, func(p Point) bool { return covers(p, corner) }) {
				cells++
			}
		}
		if got := Hypervolume(points, Point{side, side, side}); got != cells {
			t.Fatalf("the hypervolume of %v is %v, want %v", points, got, cells)
		}
	}
}

func TestCrowding(t *testing.T) {
	got := Crowding([]Point{{1, 4, 7}, {0, 8, 7}, {4, 0, 7}, {2, 3, 7}})
	want := []float64{2.0/4 + 5.0/8, math.Inf(1), math.Inf(1), 3.0/4 + 4.0/8}
	if !slices.Equal(got, want) {
		t.Errorf("distances are %v, want %v", got, want)
	}
}

func BenchmarkRanks(b *testing.B) {
	points := gridPoints(rand.New(rand.NewPCG(5, 6)), 77_000, 1e9)
	for b.Loop() {
		Ranks(points)
	}
}
