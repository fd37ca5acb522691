package centrality_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-json-experiment/json"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/numeric/stats"
	"frontage/internal/engine/site"
	st "frontage/internal/testkit/shapetest"
	"frontage/internal/testkit/sitetest"
	"frontage/internal/testkit/testenv"
)

// columns returns a key's measures by their public names.
func columns(m *centrality.Measures) map[string][]float64 {
	counts := make([]float64, len(m.NodeCount))
	for i, count := range m.NodeCount {
		counts[i] = float64(count)
	}
	return map[string][]float64{"choice": m.Choice, "node_count": counts, "total_depth": m.TotalDepth}
}

func radiusName(radiusM float64) string {
	if radiusM == 0 {
		return "n"
	}
	return fmt.Sprint(radiusM)
}

func TestWorkedExample(t *testing.T) {
	var example struct {
		Site struct {
			Network struct {
				Features []struct {
					Geometry struct{ Coordinates [][]float64 }
				}
			}
		}
		Expected map[string][]float64 `json:"expected_by_source_line"`
	}
	if err := json.Unmarshal(testenv.Case(t, "worked-example.json"), &example, json.MatchCaseInsensitiveNames(true)); err != nil {
		t.Fatal(err)
	}
	var lines []plane.Line
	for _, feature := range example.Site.Network.Features {
		lines = append(lines, st.Line(slices.Concat(feature.Geometry.Coordinates...)...))
	}
	set := compute(t, centrality.NewGraph(siteOf(lines)), 1, needsOf(centrality.Everywhere, bothCosts, 200, 0))
	for key, m := range set {
		for measure, got := range columns(m) {
			name := fmt.Sprintf("%s_%s_%s", key.Cost, measure, radiusName(key.RadiusM))
			if want := example.Expected[name]; !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
				t.Errorf("%s is %v, want %v", name, got, want)
			}
		}
	}
}

// listRoutes measures metric centrality by having gonum list every shortest route between midpoints.
// Each half of a segment is an edge, so the network must have no loop.
func listRoutes(network *site.Network, radiusM float64) *centrality.Measures {
	n := int64(len(network.Segments))
	halves := simple.NewWeightedUndirectedGraph(0, math.Inf(1))
	for i, s := range network.Segments {
		for _, node := range []int32{s.From, s.To} {
			halves.SetWeightedEdge(halves.NewWeightedEdge(simple.Node(i), simple.Node(n+int64(node)), float64(millimetres(s))))
		}
	}
	shortest := path.DijkstraAllPaths(halves)
	m := &centrality.Measures{NodeCount: make([]int32, n), TotalDepth: make([]float64, n), Choice: make([]float64, n)}
	for from := range n {
		m.NodeCount[from]++
		for to := range n {
			routes, length := shortest.AllBetween(from, to)
			if from == to || len(routes) == 0 || radiusM > 0 && length/2000 > radiusM {
				continue
			}
			m.NodeCount[from]++
			m.TotalDepth[from] += length / 2000
			for _, route := range routes {
				for i := 2; i < len(route)-2; i += 2 {
					m.Choice[route[i].ID()] += 1 / float64(len(routes))
				}
			}
		}
	}
	return m
}

func TestMetricMatchesGonumsRoutes(t *testing.T) {
	networks := [][]plane.Line{grid(4, 1, 100), grid(2, 3, 100)}
	for seed := range uint64(10) {
		lines := tangle(rand.New(rand.NewPCG(seed, 2)), 14, 100, float64(seed%2)*0.3)
		networks = append(networks, slices.DeleteFunc(lines, func(l plane.Line) bool { return l[0] == l[len(l)-1] }))
	}
	for _, lines := range networks {
		s := siteOf(lines)
		for key, m := range compute(t, centrality.NewGraph(s), 2, needsOf(centrality.Everywhere, bothCosts[:1], 300, 0)) {
			requireClose(t, key, m, listRoutes(&s.Network, key.RadiusM))
		}
	}
}

// spearman is 0 if either list is constant.
func spearman(a, b []float64) float64 {
	rho, _ := stats.Spearman(stats.Rank(a), stats.Rank(b))
	return rho
}

func TestBarnsburyRanksAsDepthmapXDoes(t *testing.T) {
	lines, depthmap := sitetest.Barnsbury(t)
	needs := needsOf(centrality.Everywhere, bothCosts[1:], 400, 800, 1600)
	set := compute(t, centrality.NewGraph(siteOf(lines)), 2, needs)
	for _, need := range needs {
		for _, measure := range []string{"choice", "node_count", "total_depth"} {
			least := 0.995
			if measure == "choice" { // depthmapX leaves some destinations out
				least = 0.986
			}
			name := measure + "_" + radiusName(need.Key.RadiusM)
			rho := spearman(columns(set[need.Key])[measure], depthmap[name])
			t.Logf("%s: Spearman %.4f", name, rho)
			if rho < least {
				t.Errorf("%s: want at least %v", name, least)
			}
		}
	}
}
