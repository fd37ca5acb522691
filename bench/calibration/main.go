// Command calibration prints, as Markdown, how well plans and calibrations match two real cities.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"time"

	"frontage/internal/engine/agreement"
	"frontage/internal/engine/calibrate"
	"frontage/internal/engine/centrality"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/study/random"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/parallel"
	"frontage/internal/testenv"
)

type options struct {
	seeds, samples int
	shift          bool
}

func main() {
	var o options
	sites := flag.String("sites", "west-oakland,cambridge", "folders of the real data, with commas between")
	flag.IntVar(&o.seeds, "seeds", 5, "calibrate with each seed from 1 to this")
	flag.IntVar(&o.samples, "samples", calibrate.DefaultSamples, "policies in each fit")
	flag.BoolVar(&o.shift, "shift", false, "lay the checkerboard in a new place for each seed")
	flag.Parse()
	pool := parallel.NewPool(runtime.GOMAXPROCS(0))
	for name := range strings.SplitSeq(*sites, ",") {
		if err := measure(context.Background(), pool, name, o); err != nil {
			log.Fatalf("%s: %v", name, err)
		}
	}
}

func measure(ctx context.Context, pool *parallel.Pool, name string, o options) error {
	spec, err := calibrate.Parse(use.Paper(), fmt.Appendf(nil, `{"samples": %d}`, o.samples))
	if err != nil {
		return err
	}
	ground, err := load(ctx, pool, filepath.Join(testenv.DataDir(), name))
	if err != nil {
		return err
	}
	stop := startClock()
	measures, err := centrality.NewGraph(ground.Site).Compute(ctx, pool, spec.Needs(), nil)
	if err != nil {
		return err
	}
	fmt.Printf("## %s\n\n%d blocks. Centrality took %s.\n\n", name, len(ground.Site.Blocks), stop())
	if err := printDefault(ctx, pool, ground, plan.New(ground, measures)); err != nil {
		return err
	}

	fmt.Print("| Seed | Fitted kappa | Held-out kappa | Time |\n|---|---|---|---|\n")
	var fitted, heldOut float64
	for spec.Seed = 1; spec.Seed <= int64(o.seeds); spec.Seed++ {
		if o.shift {
			shiftBlocks(ground.Site, random.Stream(spec.Seed))
		}
		stop := startClock()
		result, err := spec.Run(ctx, pool, ground, plan.New(ground, measures), nil)
		if err != nil {
			return err
		}
		if result.HeldOutKappa == nil {
			return fmt.Errorf("no held-out kappa: %s", result.Note)
		}
		fmt.Printf("| %d | %.3f | %.3f | %s |\n", spec.Seed, result.FittedKappa, *result.HeldOutKappa, stop())
		fitted += result.FittedKappa / float64(o.seeds)
		heldOut += *result.HeldOutKappa / float64(o.seeds)
	}
	fmt.Printf("| Mean | %.3f | %.3f | |\n\n", fitted, heldOut)
	return nil
}

// shiftBlocks slides the blocks under the checkerboard. Frontages are already assigned, so plans stay as they were.
func shiftBlocks(s *site.Site, r random.Stream) {
	east, north := 500*r.Float(), 500*r.Float()
	for _, block := range s.Blocks {
		for _, ring := range block.Polygon {
			for i := range ring {
				ring[i].X += east
				ring[i].Y += north
			}
		}
	}
}

func load(ctx context.Context, pool *parallel.Pool, dir string) (plan.Ground, error) {
	crosswalk, err := os.ReadFile(filepath.Join(dir, "crosswalk.json"))
	if err != nil {
		return plan.Ground{}, fmt.Errorf("set FRONTAGE_TEST_DATA to the real data's folder: %w", err)
	}
	upload := ingest.Upload{Layers: map[string][]byte{}, Options: map[string]string{"observed_field": "zone", "crosswalk": string(crosswalk)}}
	for layer, file := range map[string]string{"network": "streets", "blocks": "blocks", "observed": "zoning"} {
		if upload.Layers[layer], err = os.ReadFile(filepath.Join(dir, file+".geojson")); err != nil {
			return plan.Ground{}, err
		}
	}
	made, err := ingest.Site(ctx, pool, upload)
	if err != nil {
		return plan.Ground{}, err
	}
	return plan.Ground{Site: made.Place.Site, Observed: made.Observed}, nil
}

func agreementOf(ctx context.Context, pool *parallel.Pool, ground plan.Ground, planner *plan.Planner, p *policy.Policy) (*agreement.Report, error) {
	result, err := planner.Run(ctx, pool, p, nil)
	if err != nil {
		return nil, err
	}
	return agreement.Of(ground.Site, ground.Observed, result)
}

func printDefault(ctx context.Context, pool *parallel.Pool, ground plan.Ground, planner *plan.Planner) error {
	p := policy.Default(use.Paper())
	filled, err := agreementOf(ctx, pool, ground, planner, &p)
	if err != nil {
		return err
	}
	p.FillShortfall = false
	unfilled, err := agreementOf(ctx, pool, ground, planner, &p)
	if err != nil {
		return err
	}
	fmt.Print("| Use | Observed | Default target | Achieved | With `fill_shortfall` off |\n|---|---|---|---|---|\n")
	for u, entry := range p.Uses {
		fmt.Printf("| %s | %.3f | %.3f | %.3f | %.3f |\n", entry.Name, filled.ObservedShares[u], p.LandShares[u], filled.PlannedShares[u], unfilled.PlannedShares[u])
	}
	fmt.Printf("\nThe default policy, on %d blocks: agreement %.3f, expected %.3f. %s\n\n",
		filled.ComparedBlockCount, filled.Agreement, filled.ExpectedAgreement, filled.Note)
	return nil
}

// startClock returns a function that words the time since. CPU time is the figure to trust on a busy machine.
func startClock() (stop func() string) {
	wall, cpu := time.Now(), cpuTime()
	return func() string {
		return fmt.Sprintf("%.1f s (%.1f CPU-seconds)", time.Since(wall).Seconds(), (cpuTime() - cpu).Seconds())
	}
}

func cpuTime() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		log.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
