// Command hypervolume compares NSGA-II with the Latin hypercube on West Oakland, and prints a
// Markdown table for each of two searches.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"sort"
	"strconv"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/study"
	"frontage/internal/engine/study/pareto"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/testenv"
)

const (
	budget = 7700
	seeds  = 5
	// scaleSeed draws the hypercube that fixes the scale. It is none of those that are compared.
	scaleSeed = 0
)

// reference lies a little beyond the worst costs, so that the ends of a front count too.
var reference = pareto.Point{1.1, 1.1, 1.1}

// searches are named by their base policies. The deviation cost hardly varies in the first, and does in the second.
var searches = []struct{ name, base string }{
	{"The default study", `{}`},
	{"With the paper's own rules", `{"far_scope": "site", "fill_shortfall": false}`},
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) error {
	b := &bench{pool: parallel.NewPool(runtime.NumCPU())}
	if err := b.load(ctx); err != nil {
		return err
	}
	for _, search := range searches {
		fmt.Printf("%s, base `%s`:\n\n", search.name, search.base)
		if err := b.compare(ctx, search.base); err != nil {
			return err
		}
	}
	return nil
}

type bench struct {
	pool    *parallel.Pool
	planner *brief.Brief
}

func (b *bench) load(ctx context.Context) error {
	upload := ingest.Upload{Layers: map[string][]byte{}}
	for layer, file := range map[string]string{"network": "streets.geojson", "blocks": "blocks.geojson"} {
		data, err := os.ReadFile(filepath.Join(testenv.DataDir(), "west-oakland", file))
		if err != nil {
			return fmt.Errorf("set FRONTAGE_TEST_DATA to the folder of real sites: %w", err)
		}
		upload.Layers[layer] = data
	}
	loaded, err := ingest.Site(ctx, b.pool, upload)
	if err != nil {
		return err
	}
	spec, err := study.Parse(use.Paper(), nil)
	if err != nil {
		return err
	}
	site := loaded.Place.Site
	measures, err := centrality.NewGraph(site).Compute(ctx, b.pool, spec.Needs(), nil)
	b.planner = brief.New(town.Town{Site: site, ToPlane: loaded.Place.Frame.ToPlane}, measures)
	return err
}

func (b *bench) evaluate(ctx context.Context, base string, method study.Method, samples, seed int) ([]study.Sample, error) {
	spec, err := study.Parse(use.Paper(),
		fmt.Appendf(nil, `{"base": %s, "method": %q, "samples": %d, "seed": %d}`, base, method, samples, seed))
	if err != nil {
		return nil, err
	}
	return spec.Evaluate(ctx, b.pool, b.planner, study.Span{To: samples}, nil)
}

func (b *bench) compare(ctx context.Context, base string) error {
	yardstick, err := b.evaluate(ctx, base, study.LHS, budget, scaleSeed)
	if err != nil {
		return err
	}
	scale := study.ScaleOf(yardstick)
	fmt.Printf("| Seed | Hypercube, %d | Hypercube, %d | NSGA-II, %[1]d | NSGA-II, %[2]d | Evaluations to match |\n", budget/4, budget)
	fmt.Println("|---|---|---|---|---|---|")
	for seed := 1; seed <= seeds; seed++ {
		var runs [][]study.Sample // in the order of the columns
		fmt.Printf("| %d |", seed)
		for _, method := range []study.Method{study.LHS, study.NSGA2} {
			for _, size := range []int{budget / 4, budget} {
				samples, err := b.evaluate(ctx, base, method, size, seed)
				if err != nil {
					return err
				}
				runs = append(runs, samples)
				fmt.Printf(" %.3f |", hypervolume(&scale, samples))
			}
		}
		fmt.Printf(" %s |\n", toMatch(&scale, runs[2], hypervolume(&scale, runs[1])))
	}
	fmt.Println()
	return nil
}

// hypervolume does not clip costs: a search that beats the scale's best goes below 0.
func hypervolume(scale *study.Scale, samples []study.Sample) float64 {
	var costs []pareto.Point
	for i := range samples {
		if outcome := &samples[i].Outcome; outcome.Objectives.Valid() {
			costs = append(costs, scale.Costs(outcome))
		}
	}
	return pareto.Hypervolume(costs, reference)
}

// toMatch returns how many of the samples, taken in order, first reach a hypervolume.
func toMatch(scale *study.Scale, samples []study.Sample, goal float64) string {
	count := sort.Search(len(samples)+1, func(n int) bool { return hypervolume(scale, samples[:n]) >= goal })
	if count > len(samples) {
		return "not reached"
	}
	return strconv.Itoa(count)
}
