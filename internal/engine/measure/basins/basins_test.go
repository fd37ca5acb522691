package basins

import (
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/site"
)

// randomSite has loops, parallel segments, separate parts, shared anchors and many ties.
func randomSite(rng *rand.Rand) *site.Site {
	nodes := 2 + rng.Int32N(25)
	s := &site.Site{Network: site.Network{NodeCount: int(nodes)}}
	for range 1 + rng.IntN(35) {
		s.Network.Segments = append(s.Network.Segments,
			site.Segment{From: rng.Int32N(nodes), To: rng.Int32N(nodes), LengthM: float64(20 + 20*rng.IntN(4))})
	}
	for range 1 + rng.IntN(30) {
		s.Blocks = append(s.Blocks, site.Block{Anchor: int32(rng.IntN(len(s.Network.Segments)))})
	}
	return s
}

// allDistances is Floyd and Warshall's algorithm between the midpoints of segments.
func allDistances(segments []site.Segment) [][]float64 {
	d := make([][]float64, len(segments))
	for i, a := range segments {
		d[i] = slices.Repeat([]float64{1e18}, len(segments))
		for j, b := range segments {
			if a.From == b.From || a.From == b.To || a.To == b.From || a.To == b.To {
				d[i][j] = (a.LengthM + b.LengthM) / 2
			}
		}
		d[i][i] = 0
	}
	for k := range d {
		for i := range d {
			for j := range d {
				d[i][j] = min(d[i][j], d[i][k]+d[k][j])
			}
		}
	}
	return d
}

func bruteForce(s *site.Site, d [][]float64, parent, ranked []int32, radiusM float64) (centres, of []int32) {
	distance := func(a, b int32) float64 { return d[s.Blocks[a].Anchor][s.Blocks[b].Anchor] }
	for _, b := range ranked {
		if !slices.ContainsFunc(centres, func(c int32) bool { return parent[c] == parent[b] && (radiusM == 0 || distance(b, c) <= radiusM) }) {
			centres = append(centres, b)
		}
	}
	of = slices.Repeat([]int32{-1}, len(ranked))
	for _, b := range ranked {
		for i, c := range centres {
			if parent[c] == parent[b] && (of[b] < 0 || distance(b, c) < distance(b, centres[of[b]])) {
				of[b] = int32(i)
			}
		}
	}
	return centres, of
}

func TestSplitsEqualBruteForceWhateverIsRemembered(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		s := randomSite(rng)
		anchors, d := NewAnchors(s), allDistances(s.Network.Segments)
		anchors.memoLeft.Store([]int64{0, 20, maxRemembered}[trial%3])
		splitter := anchors.NewSplitter()
		for range 4 {
			var above *Split
			parent := make([]int32, len(s.Blocks))
			for range 4 {
				var ranked []int32
				for _, block := range rng.Perm(len(s.Blocks)) {
					ranked = append(ranked, int32(block))
				}
				got, radiusM := &Split{}, float64(20*rng.IntN(10))
				splitter.Split(got, above, ranked, radiusM)
				if centres, of := bruteForce(s, d, parent, ranked, radiusM); !slices.Equal(got.Centre, centres) || !slices.Equal(got.Of, of) {
					t.Fatalf("trial %d: got %v and %v, want %v and %v", trial, got.Centre, got.Of, centres, of)
				}
				above, parent = got, got.Of
			}
		}
	}
}
