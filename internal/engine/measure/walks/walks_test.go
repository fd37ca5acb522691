package walks

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
)

// tangle has loops, parallel segments, unconnected parts, detached blocks and several doors to a segment.
func tangle(random *rand.Rand) *site.Site {
	s := &site.Site{Network: site.Network{NodeCount: 10}}
	for range 12 {
		line := plane.Line{{}, {X: 50 + 600*random.Float64()}}
		s.Network.Segments = append(s.Network.Segments,
			site.Segment{Line: line, From: random.Int32N(10), To: random.Int32N(10), LengthM: line.Length()})
	}
	for range 20 {
		x := 600 * random.Float64()
		block := site.Block{
			Polygon:  plane.Polygon{st.Rect(x, 40, x+10, 50)},
			Frontage: []site.Front{{Segment: random.Int32N(6), LengthM: 10}, {Segment: 6 + random.Int32N(6), LengthM: 10}},
		}
		block.Detached = random.IntN(4) == 0
		s.Blocks = append(s.Blocks, block)
	}
	return s
}

// doorToDoor is Floyd and Warshall's algorithm over the doors and, after them, the junctions.
func doorToDoor(g *Map, nodes int) [][]float64 {
	doors := len(g.Doors)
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
	for i, d := range g.Doors {
		s := g.segments[d.segment]
		join(i, doors+int(s.From), d.alongM)
		join(i, doors+int(s.To), s.LengthM-d.alongM)
		for j, other := range g.Doors {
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
		g, err := New(t.Context(), parallel.NewPool(1), s)
		if err != nil {
			t.Fatal(err)
		}
		walker := g.NewWalker()
		between := doorToDoor(g, s.Network.NodeCount)
		for i, d := range g.Doors {
			want := math.Inf(1)
			for j, goal := range g.Doors {
				if isGoal(d.Owner) {
					want = 0
				} else if isGoal(goal.Owner) {
					want = min(want, d.pathM+between[i][j]+goal.pathM)
				}
			}
			for _, limitM := range []float64{want - 1e-3, want, 400, 1200} {
				if limitM >= 0 && limitM < math.Inf(1) && slices.Contains(walker.Within(nil, []int32{0, 1}, limitM), int32(i)) != (want <= limitM) {
					t.Fatalf("seed %d: door %d is %v m away, which a limit of %v m gets wrong", seed, i, want, limitM)
				}
			}
		}
	}
}
