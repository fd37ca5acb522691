package shortest

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const nodes = 30

type edge struct {
	to     int32
	length float64
}

// randomGraph has loops, parallel edges, edges of no length, ties, and parts that do not meet.
func randomGraph(rng *rand.Rand) [][]edge {
	edges := make([][]edge, nodes)
	for range rng.IntN(4 * nodes) {
		from := rng.IntN(nodes)
		edges[from] = append(edges[from], edge{rng.Int32N(nodes), float64(rng.IntN(6)) / 3})
	}
	return edges
}

// bruteForce tries every edge as often as a path can have edges.
func bruteForce(edges [][]edge, starts []edge, limit float64) []float64 {
	distances := slices.Repeat([]float64{math.Inf(1)}, nodes)
	try := func(from float64, edges []edge) {
		for _, e := range edges {
			if from+e.length <= limit {
				distances[e.to] = min(distances[e.to], from+e.length)
			}
		}
	}
	try(0, starts)
	for range nodes {
		for node := range edges {
			try(distances[node], edges[node])
		}
	}
	return distances
}

func run(s *Search, edges [][]edge, starts []edge, limit float64, order []int32) []int32 {
	s.Reset()
	for _, start := range starts {
		s.Reach(start.to, start.length, limit)
	}
	for node, distance := range s.Nearest() {
		order = append(order, node)
		for _, e := range edges[node] {
			s.Reach(e.to, distance+e.length, limit)
		}
	}
	return order
}

func TestAgainstBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	s := New(nodes)
	for trial := range 500 {
		edges := randomGraph(rng)
		starts := []edge{{rng.Int32N(nodes), 0}, {rng.Int32N(nodes), rng.Float64()}}
		limit := float64(rng.IntN(6))
		order := run(s, edges, starts, limit, nil)
		want := bruteForce(edges, starts, limit)
		yields := make([]int, nodes)
		for i, node := range order {
			yields[node]++
			if i > 0 && want[node] < want[order[i-1]] {
				t.Fatalf("trial %d: node %d came after a farther one", trial, node)
			}
		}
		for node := range int32(nodes) {
			if s.Distance(node) != want[node] || yields[node] > 1 || (yields[node] == 1) != (want[node] <= limit) {
				t.Fatalf("trial %d: node %d came %d times at %v, want %v", trial, node, yields[node], s.Distance(node), want[node])
			}
		}
	}
}

func TestStoppingDropsWhatWasWaiting(t *testing.T) {
	s := New(3)
	s.Reach(0, 1, 9)
	s.Reach(1, 2, 9)
	for range s.Nearest() {
		break
	}
	s.Reach(2, 3, 9)
	var order []int32
	for node := range s.Nearest() {
		order = append(order, node)
	}
	if !slices.Equal(order, []int32{2}) || s.Distance(1) != 2 {
		t.Errorf("got %v, with node 1 at %v", order, s.Distance(1))
	}
}

func TestASecondSearchAllocatesNothing(t *testing.T) {
	edges := randomGraph(rand.New(rand.NewPCG(3, 4)))
	starts := []edge{{0, 0}, {1, 0}, {2, 0}}
	s := New(nodes)
	order := make([]int32, 0, nodes)
	if count := testing.AllocsPerRun(5, func() { run(s, edges, starts, 99, order) }); count > 0 {
		t.Errorf("it allocated %v times", count)
	}
}
