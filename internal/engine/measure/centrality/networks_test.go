package centrality_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
)

var bothCosts = []centrality.Cost{centrality.Metric, centrality.Angular}

// siteOf joins lines where their ends are equal.
func siteOf(lines []plane.Line) *site.Site {
	s := &site.Site{}
	nodes := map[plane.Point]int32{}
	node := func(p plane.Point) int32 {
		if _, ok := nodes[p]; !ok {
			nodes[p] = int32(len(nodes))
		}
		return nodes[p]
	}
	for _, line := range lines {
		s.Network.Segments = append(s.Network.Segments,
			site.Segment{Line: line, From: node(line[0]), To: node(line[len(line)-1]), LengthM: line.Length()})
	}
	s.Network.NodeCount = len(nodes)
	return s
}

// grid has side × side square blocks, each street cut into equal pieces.
func grid(side, pieces int, blockM float64) []plane.Line {
	var lines []plane.Line
	for i := range side + 1 {
		for j := range side * pieces {
			across, from, to := float64(i)*blockM, float64(j)*blockM/float64(pieces), float64(j+1)*blockM/float64(pieces)
			lines = append(lines, st.Line(from, across, to, across), st.Line(across, from, across, to))
		}
	}
	return lines
}

// ring is a regular polygon with no junction.
func ring(sides int, radiusM float64) []plane.Line {
	corner := func(i int) plane.Point {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%sides) / float64(sides))
		return plane.Point{X: radiusM * cos, Y: radiusM * sin}
	}
	lines := make([]plane.Line, sides)
	for i := range lines {
		lines[i] = plane.Line{corner(i), corner(i + 1)}
	}
	return lines
}

// star has spokes to the corners of a ring.
func star(arms int) []plane.Line {
	lines := ring(arms, 100)
	for _, l := range lines {
		l[1] = plane.Point{}
	}
	return lines
}

// zigzag turns by thousands of degrees on its way from (0, 0) to (lengthM, 0), an even number.
func zigzag(lengthM int) plane.Line {
	var points plane.Line
	for x := range lengthM + 1 {
		points = append(points, plane.Point{X: float64(x), Y: float64(x%2) * 1.3})
	}
	return points
}

// tangle joins random points of a lattice by crooked streets, some whole and some cut at each bend.
// It has loops, parallel streets, dead ends, separate parts and, with no jitter, many ties.
func tangle(random *rand.Rand, streets int, spacingM, jitter float64) []plane.Line {
	side := 2 + random.IntN(5)
	var lines []plane.Line
	for street := range streets {
		x, y := float64(random.IntN(side)), float64(random.IntN(side))
		path := st.Line(x*spacingM, y*spacingM)
		for range random.IntN(4) {
			path = append(path, plane.Point{
				X: (x + float64(random.IntN(5)-2)/2 + jitter*random.Float64()) * spacingM,
				Y: (y + float64(random.IntN(5)-2)/2 + jitter*random.Float64()) * spacingM,
			})
		}
		if street%5 != 0 {
			path = append(path, plane.Point{X: (x + float64(random.IntN(3)-1)) * spacingM, Y: (y + float64(random.IntN(3)-1)) * spacingM})
		}
		path = slices.Compact(path)
		if len(path) > 1 && random.IntN(2) == 0 {
			lines = append(lines, path)
			continue
		}
		for i := 1; i < len(path); i++ {
			lines = append(lines, path[i-1:i+1])
		}
	}
	return lines
}

// withFrontage makes a block of each segment that is picked.
func withFrontage(s *site.Site, picked func(segment int) bool) *site.Site {
	for i := range s.Network.Segments {
		if picked(i) {
			s.Blocks = append(s.Blocks, site.Block{Frontage: []site.Front{{Segment: int32(i), LengthM: 1}}})
		}
	}
	return s
}

func needsOf(scope centrality.Scope, costs []centrality.Cost, radiiM ...float64) []centrality.Need {
	var needs []centrality.Need
	for _, cost := range costs {
		for _, radius := range radiiM {
			needs = append(needs, centrality.Need{Key: centrality.Key{Cost: cost, RadiusM: radius}, Scope: scope})
		}
	}
	return needs
}

func compute(tb testing.TB, g *centrality.Graph, workers int, needs []centrality.Need) centrality.Set {
	tb.Helper()
	set, err := g.Compute(tb.Context(), parallel.NewPool(workers), needs, nil)
	if err != nil {
		tb.Fatal(err)
	}
	return set
}

func near(got, want float64) bool { return math.Abs(got-want) <= 1e-9*math.Abs(want) }

func requireClose(tb testing.TB, key centrality.Key, got, want *centrality.Measures) {
	tb.Helper()
	for i := range want.NodeCount {
		if got.NodeCount[i] != want.NodeCount[i] || !near(got.TotalDepth[i], want.TotalDepth[i]) || !near(got.Choice[i], want.Choice[i]) {
			tb.Fatalf("%+v, segment %d: count, depth and choice are %d, %v, %v; want %d, %v, %v", key, i,
				got.NodeCount[i], got.TotalDepth[i], got.Choice[i], want.NodeCount[i], want.TotalDepth[i], want.Choice[i])
		}
	}
}
