package centrality_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	st "frontage/internal/testkit/shapetest"
	"frontage/internal/testkit/sitetest"
)

func requireOracle(t *testing.T, lines []plane.Line, radiiM ...float64) {
	t.Helper()
	s := siteOf(lines)
	needs := needsOf(centrality.Everywhere, bothCosts, radiiM...)
	set := compute(t, centrality.NewGraph(s), 2, needs)
	for _, need := range needs {
		requireClose(t, need.Key, set[need.Key], plainMeasures(&s.Network, need.Key))
	}
	requireSameDepthByHierarchy(t, lines)
}

// Depth alone, with no radius, is found in another way.
func requireSameDepthByHierarchy(t *testing.T, lines []plane.Line) {
	t.Helper()
	g, key := centrality.NewGraph(withFrontage(siteOf(lines), func(int) bool { return true })), centrality.Key{Cost: centrality.Angular}
	want := compute(t, g, 2, []centrality.Need{{Key: key, Scope: centrality.Everywhere}})[key]
	clear(want.Choice)
	requireClose(t, key, compute(t, g, 2, []centrality.Need{{Key: key, Scope: centrality.FrontingDepth}})[key], want)
}

// Only a real network is tangled enough to leave a core.
func TestTheHierarchyGivesTheSameDepthOnBarnsbury(t *testing.T) {
	lines, _ := sitetest.Barnsbury(t)
	requireSameDepthByHierarchy(t, lines)
}

func TestAwkwardNetworksMatchTheOracle(t *testing.T) {
	loop := st.Line(0, 0, 30, 40, -30, 40, 0, 0)
	for name, lines := range map[string][]plane.Line{
		"nothing":          nil,
		"one segment":      {st.Line(0, 0, 100, 0)},
		"one loop":         {loop},
		"loops on a stick": {loop, st.Line(0, 0, 0, -100), st.Line(0, -100, 30, -140, -30, -140, 0, -100), st.Line(0, 0, 50, 0)},
		"two equal arms":   {st.Line(0, 0, 40, 30, 80, 0), st.Line(0, 0, 40, -30, 80, 0)},
		"arms with tails":  {st.Line(0, 0, 40, 30, 80, 0), st.Line(80, 0, 40, -30, 0, 0), st.Line(-50, 0, 0, 0), st.Line(80, 0, 130, 0)},
		"even ring":        ring(12, 100),
		"odd ring":         ring(7, 100),
		"long ring":        ring(70, 100),
		"grid":             grid(5, 1, 100),
		"grid in pieces":   grid(3, 4, 100),
		"millimetre grid":  grid(4, 2, 0.0004),
		"continental grid": grid(3, 1, 4e5),
		"star":             star(9),
		"wheel":            append(star(9), ring(9, 100)...),
		"coil": {
			st.Line(-50, 0, 0, 0), zigzag(40), st.Line(40, 0, 90, 0), st.Line(0, 0, 0, 50), st.Line(40, 0, 40, -50), st.Line(0, 50, 90, 50, 90, 0),
		},
		"separate networks": append(grid(2, 2, 100), ring(5, 30)...),
	} {
		t.Run(name, func(t *testing.T) { requireOracle(t, lines, 0.003, 50, 100, 250, 1e6, 0) })
	}
}

func TestRandomNetworksMatchTheOracle(t *testing.T) {
	for seed := range uint64(100) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 1))
			spacing := []float64{100, 100, 8, 0.004, 5000}[seed%5]
			lines := tangle(random, 3+random.IntN(30), spacing, float64(seed%2)*0.3)
			requireOracle(t, lines, spacing, 2.5*spacing, (1+4*random.Float64())*spacing, 0)
		})
	}
}

// Each diamond doubles the routes, to far more than a float64 holds.
func TestCountlessTiesShareTheFlowEvenly(t *testing.T) {
	const diamonds = 1100
	lines := []plane.Line{st.Line(-10, 0, 0, 0), st.Line(80*diamonds, 0, 80*diamonds+10, 0)}
	for x := 0.0; x < 80*diamonds; x += 80 {
		lines = append(lines, st.Line(x, 0, x+40, 30, x+80, 0), st.Line(x, 0, x+40, -30, x+80, 0))
	}
	key := centrality.Key{Cost: centrality.Metric}
	choice := compute(t, centrality.NewGraph(siteOf(lines)), 2, needsOf(centrality.Everywhere, bothCosts[:1], 0))[key].Choice
	for i, got := range choice[2:] {
		// Each arm takes half of the routes between the two sides, in both directions.
		if want := float64((1 + i/2*2) * (1 + 2*(diamonds-1-i/2))); !near(got, want) {
			t.Fatalf("arm %d has choice %v, want %v", i, got, want)
		}
	}
}

// From a, the cheap way to b is the long one, and at 210 m it cannot go on to c. It is still the
// route kept at b, so the short crooked way does not reach c either.
func TestTheRadiusIsTestedOnTheKeptRoute(t *testing.T) {
	const a, b, c = 0, 1, 2
	lines := []plane.Line{
		a: st.Line(-20, 0, 0, 0), b: st.Line(100, 0, 120, 0), c: st.Line(120, 0, 220, 0),
		st.Line(0, 0, 50, 50, 100, 0),                       // 141 m, turning 180°
		st.Line(0, 0, 20, 5, 20, -5, 80, 5, 80, -5, 100, 0), // 122 m, turning over 400°
	}
	set := compute(t, centrality.NewGraph(siteOf(lines)), 1, needsOf(centrality.Everywhere, bothCosts[1:], 150, 210, 225))
	for radius, want := range map[float64]int32{150: 4, 210: 4, 225: 5} {
		if got := set[centrality.Key{Cost: centrality.Angular, RadiusM: radius}].NodeCount[a]; got != want {
			t.Errorf("%d segments are within %v m, want %d", got, radius, want)
		}
	}
	requireOracle(t, lines, 150, 210, 225)
}

func TestThousandsOfArmsAreRefusedForTheAngularCost(t *testing.T) {
	g := centrality.NewGraph(siteOf(star(6000)))
	_, err := g.Compute(t.Context(), parallel.NewPool(1), needsOf(centrality.Everywhere, bothCosts, 10), nil)
	if !fault.Is(err, fault.TooLarge) {
		t.Errorf("got %v, want a fault", err)
	}
	compute(t, g, 1, needsOf(centrality.Everywhere, bothCosts[:1], 10))
}
