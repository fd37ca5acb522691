package indicators

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/plane"
	"frontage/internal/engine/site"
	"frontage/internal/parallel"
)

// tangle has loops, parallel segments, unconnected parts, detached blocks and several doors to a segment.
func tangle(random *rand.Rand) *site.Site {
	s := &site.Site{Network: site.Network{NodeCount: 10}}
	for range 12 {
		line := plane.Line{{}, {X: 50 + 600*random.Float64()}}
		s.Network.Segments = append(s.Network.Segments, site.Segment{Line: line, From: random.Int32N(10), To: random.Int32N(10), LengthM: line.Length()})
	}
	for range 20 {
		block := rectangle(600*random.Float64(), 40, 10, 10, on(random.IntN(6), 10), on(6+random.IntN(6), 10))
		block.Detached = random.IntN(4) == 0
		s.Blocks = append(s.Blocks, block)
	}
	return s
}

// doorToDoor is Floyd and Warshall's algorithm over the doors and, after them, the junctions.
func doorToDoor(g *streets, nodes int) [][]float64 {
	doors := len(g.doors)
	between := make([][]float64, doors+nodes)
	for i := range between {
		between[i] = slices.Repeat([]float64{math.Inf(1)}, len(between))
	}
	join := func(a, b int, lengthM float64) {
		between[a][b] = min(between[a][b], lengthM)
		between[b][a] = between[a][b]
	}
	for _, s := range g.segments {
		join(doors+int(s.From), doors+int(s.To), s.LengthM)
	}
	for i, d := range g.doors {
		s := g.segments[d.segment]
		join(i, doors+int(s.From), d.alongM)
		join(i, doors+int(s.To), s.LengthM-d.alongM)
		for j, other := range g.doors {
			if other.segment == d.segment {
				join(i, j, math.Abs(d.alongM-other.alongM))
			}
		}
	}
	for via := range between {
		for a := range between {
			for b := range between {
				join(a, b, between[a][via]+between[via][b])
			}
		}
	}
	return between
}

func TestWalksEqualBruteForce(t *testing.T) {
	isGoal := func(block int32) bool { return block < 2 }
	for seed := range uint64(20) {
		s := tangle(rand.New(rand.NewPCG(seed, 0)))
		g, err := newStreets(t.Context(), parallel.NewPool(1), s)
		if err != nil {
			t.Fatal(err)
		}
		got, err := g.walksTo(t.Context(), isGoal)
		if err != nil {
			t.Fatal(err)
		}
		between := doorToDoor(g, s.Network.NodeCount)
		for i, d := range g.doors {
			want := 1200.0
			for j, goal := range g.doors {
				if isGoal(d.block) {
					want = 0
				} else if isGoal(goal.block) {
					want = min(want, d.pathM+between[i][j]+goal.pathM)
				}
			}
			equal(t, want, min(got[i], 1200))
		}
	}
}
