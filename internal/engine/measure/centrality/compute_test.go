package centrality_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/fxamacker/cbor/v2"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
)

// tiedTown is full of ties, so that an order of summing would show. Blocks line one corner of it.
func tiedTown() *site.Site {
	lines := slices.Concat(grid(5, 2, 100), tangle(rand.New(rand.NewPCG(7, 3)), 25, 100, 0))
	return withFrontage(siteOf(lines), func(i int) bool { return lines[i][0].X < 150 && lines[i][0].Y < 100 })
}

func mixedNeeds() []centrality.Need {
	needs := needsOf(centrality.Everywhere, bothCosts, 120, 300, 450, 0)
	for _, need := range needsOf(centrality.Everywhere, bothCosts, 300, 0) {
		need.Key.Origins, need.Key.Seed = 20, 5
		needs = append(needs, need)
	}
	return needs
}

func TestBitsDependOnNeitherWorkersNorOtherNeeds(t *testing.T) {
	g := centrality.NewGraph(tiedTown())
	needs := mixedNeeds()
	together := compute(t, g, 4, needs)
	for _, need := range needs {
		if alone := compute(t, g, 1, []centrality.Need{need}); !reflect.DeepEqual(alone[need.Key], together[need.Key]) {
			t.Errorf("%+v differs when computed alone", need.Key)
		}
	}
}

func TestNarrowScopesHoldTheSameBitsAndNothingElse(t *testing.T) {
	s := tiedTown()
	g := centrality.NewGraph(s)
	needs := mixedNeeds()
	everywhere := compute(t, g, 2, needs)
	for shift := range 3 {
		for i := range needs {
			needs[i].Scope = centrality.Scope(1 + (i+shift)%3)
		}
		set := compute(t, g, 2, needs)
		for _, need := range needs {
			if want := narrowed(s, everywhere[need.Key], need.Scope); !reflect.DeepEqual(set[need.Key], want) {
				t.Errorf("%+v differs from the widest scope's values", need)
			}
		}
	}
}

func narrowed(s *site.Site, m *centrality.Measures, scope centrality.Scope) *centrality.Measures {
	if scope == centrality.Everywhere {
		return m
	}
	n := len(m.NodeCount)
	kept := &centrality.Measures{Scope: scope, NodeCount: make([]int32, n), TotalDepth: make([]float64, n), Choice: make([]float64, n)}
	for _, i := range s.Fronting() {
		kept.NodeCount[i], kept.TotalDepth[i] = m.NodeCount[i], m.TotalDepth[i]
		if scope == centrality.FrontingChoice {
			kept.Choice[i] = m.Choice[i]
		}
	}
	return kept
}

func storedShard(t *testing.T, g *centrality.Graph, needs []centrality.Need, index, count int) *centrality.Partial {
	t.Helper()
	partial, err := g.Shard(t.Context(), parallel.NewPool(1+index%2), needs, index, count)
	if err != nil {
		t.Fatal(err)
	}
	data, err := cbor.Marshal(partial)
	if err != nil {
		t.Fatal(err)
	}
	var stored centrality.Partial
	if err := cbor.Unmarshal(data, &stored); err != nil || !reflect.DeepEqual(partial, &stored) {
		t.Fatalf("shard %d did not survive storing: %v", index, err)
	}
	return &stored
}

func TestShardsSumToTheSameBits(t *testing.T) {
	g := centrality.NewGraph(tiedTown())
	needs := mixedNeeds()
	for i := range needs {
		needs[i].Scope = centrality.Scope(1 + i%3)
	}
	want := compute(t, g, 2, needs)
	for _, count := range []int{1, 3, 31} { // 31 is more than the sampled origins
		sum := g.NewSum(needs)
		for _, index := range rand.New(rand.NewPCG(1, 4)).Perm(count) {
			if sum.Complete() {
				t.Fatal("complete before the last shard")
			}
			if err := sum.Add(storedShard(t, g, needs, index, count)); err != nil {
				t.Fatal(err)
			}
		}
		if !sum.Complete() || !reflect.DeepEqual(sum.Set(), want) {
			t.Errorf("%d shards do not sum to Compute's result", count)
		}
	}
}

func TestSumRefusesAWrongShard(t *testing.T) {
	g := centrality.NewGraph(siteOf(grid(2, 1, 100)))
	needs := needsOf(centrality.Everywhere, bothCosts, 200)
	for name, spoil := range map[string]func(*centrality.Partial){
		"repeated":     func(p *centrality.Partial) { p.Index = 0 },
		"out of range": func(p *centrality.Partial) { p.Index = 2 },
		"other count":  func(p *centrality.Partial) { p.Count = 3 },
		"other site":   func(p *centrality.Partial) { p.Segments++ },
		"other radius": func(p *centrality.Partial) { p.Keys[1].RadiusM = 300 },
		"fewer keys":   func(p *centrality.Partial) { p.Keys = p.Keys[:1] },
		"cut short":    func(p *centrality.Partial) { p.Keys[0].Rows = p.Keys[0].Rows[:3] },
		"far slot":     func(p *centrality.Partial) { p.Keys[0].Rows[0] = 100 },
	} {
		sum := g.NewSum(needs)
		if err := sum.Add(storedShard(t, g, needs, 0, 2)); err != nil {
			t.Fatal(err)
		}
		second := storedShard(t, g, needs, 1, 2)
		spoil(second)
		if sum.Add(second) == nil {
			t.Errorf("%s: accepted", name)
		}
	}
	if _, err := g.Shard(t.Context(), parallel.NewPool(1), needs, 2, 2); err == nil {
		t.Error("made shard 2 of 2")
	}
}

func TestMergeKeepsTheWidestScopeInOneOrder(t *testing.T) {
	want := needsOf(centrality.FrontingChoice, []centrality.Cost{centrality.Angular, centrality.Metric}, 400, 800, 0)
	needs := slices.Concat(needsOf(centrality.FrontingDepth, bothCosts, 0, 800), want, want)
	for seed := range uint64(5) {
		rand.New(rand.NewPCG(seed, 5)).Shuffle(len(needs), reflect.Swapper(needs))
		if got := centrality.Merge(needs); !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestMalformedNeedsAreErrors(t *testing.T) {
	g := centrality.NewGraph(tiedTown())
	for _, needs := range [][]centrality.Need{
		needsOf(centrality.Everywhere, bothCosts, -1),
		needsOf(centrality.Everywhere, bothCosts, math.NaN()),
		needsOf(centrality.Everywhere, []centrality.Cost{"topological"}, 400),
		needsOf(0, bothCosts, 400),
	} {
		if _, err := g.Compute(t.Context(), parallel.NewPool(1), needs, nil); err == nil {
			t.Errorf("computed %v", needs)
		}
	}
}

func TestProgressRisesToOne(t *testing.T) {
	var fractions []float64
	_, err := centrality.NewGraph(tiedTown()).Compute(t.Context(), parallel.NewPool(3), mixedNeeds(),
		func(fraction float64) { fractions = append(fractions, fraction) })
	if err != nil || len(fractions) < 3 || !slices.IsSorted(fractions) || fractions[0] <= 0 || fractions[len(fractions)-1] != 1 {
		t.Errorf("progress was %v, with error %v", fractions, err)
	}
}

func TestCancellingStopsTheWork(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	last := 0.0
	_, err := centrality.NewGraph(siteOf(grid(40, 1, 100))).Compute(ctx, parallel.NewPool(2), needsOf(centrality.Everywhere, bothCosts, 0),
		func(fraction float64) { last = fraction; cancel() })
	if !errors.Is(err, context.Canceled) || last > 0.05 {
		t.Errorf("stopped at %v with %v", last, err)
	}
}

func TestEffortFollowsTheWork(t *testing.T) {
	g := centrality.NewGraph(withFrontage(siteOf(grid(80, 1, 100)), func(i int) bool { return i < 20 }))
	effort := func(scope centrality.Scope, radiusM float64) float64 {
		return g.Effort(needsOf(scope, bothCosts, radiusM))
	}
	rising := []float64{
		g.Effort(nil), effort(centrality.FrontingDepth, 800), effort(centrality.FrontingChoice, 800),
		effort(centrality.Everywhere, 800), effort(centrality.Everywhere, 3200), effort(centrality.Everywhere, 0),
	}
	for i := 1; i < len(rising); i++ {
		if math.IsNaN(rising[i]) || rising[i] <= 2*rising[i-1] {
			t.Fatalf("each effort should be over twice the last: %v", rising)
		}
	}
	if huge := effort(centrality.Everywhere, math.MaxFloat64); huge != rising[5] {
		t.Errorf("a huge radius takes %v, and an unlimited one %v", huge, rising[5])
	}
}
