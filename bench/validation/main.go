// Command validation prints, as Markdown, what the method does on the real towns.
package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/appraisal/agreement"
	"frontage/internal/engine/appraisal/calibrate"
	"frontage/internal/engine/appraisal/indicators"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/testenv"
)

var (
	ctx  = context.Background()
	pool = parallel.NewPool(runtime.GOMAXPROCS(0))
	// These come as streets, blocks and zoning, and the others as OpenStreetMap extracts.
	zoned = []string{"west-oakland", "cambridge"}
)

func main() {
	seeds := flag.Int("seeds", 5, "calibrate the zoned towns with each seed from 1 to this")
	onlyHomes := flag.Bool("homes", false, "print only the table of homes")
	flag.Parse()
	printHomes(testenv.DataDir())
	if *onlyHomes {
		return
	}
	fmt.Println("| Town | Finds shops | Agreement | Homes beside industry | Like beside like | Homes near a park |\n|---|---|---|---|---|---|")
	for _, name := range append([]string{"helsinki", "manhattan", "monaco", "munich", "newport", "porto"}, zoned...) {
		g, err := load(filepath.Join(testenv.DataDir(), name))
		if err != nil {
			log.Fatalf("set FRONTAGE_TEST_DATA to the real data's folder: %v", err)
		}
		paper, practical := judge(g, `{}`), judge(g, `{"preset": "practical", "land_shares": `+paperShares()+`}`)
		fmt.Printf("| %s | %s | %.2f→%.2f | %.0f→%.0f%% | %.2f→%.2f | %.0f→%.0f%% |\n", name, findsShops(g.Site, paper.result),
			*paper.agreement.UnprotectedKappa, *practical.agreement.UnprotectedKappa,
			100**paper.HousingNextToIndustryOrTransport, 100**practical.HousingNextToIndustryOrTransport,
			*paper.SameUseAdjacency, *practical.SameUseAdjacency, 100**paper.HousingNear["green"].M400, 100**practical.HousingNear["green"].M400)
	}
	for _, name := range zoned {
		printCalibration(name, fault.Must(load(filepath.Join(testenv.DataDir(), name))), *seeds)
	}
}

func paperShares() string {
	uses := use.Paper()
	return string(fault.Must(json.Marshal(uses.Naming(policy.Default(uses).LandShares))))
}

func load(dir string) (town.Town, error) {
	made, err := upload(dir)
	if err != nil {
		return town.Town{}, err
	}
	return town.Town{Site: made.Place.Site, Observed: made.Observed}, nil
}

func upload(dir string) (made *ingest.Result, err error) {
	name, upload := filepath.Base(dir), ingest.Upload{Layers: map[string][]byte{}, Options: map[string]string{}}
	files := map[string]string{"network": name + ".osm.pbf"}
	if slices.Contains(zoned, name) {
		files = map[string]string{"network": "streets.geojson", "blocks": "blocks.geojson", "observed": "zoning.geojson"}
		crosswalk, err := os.ReadFile(filepath.Join(dir, "crosswalk.json"))
		if err != nil {
			return nil, err
		}
		upload.Options = map[string]string{"observed_field": "zone", "crosswalk": string(crosswalk)}
	}
	for layer, file := range files {
		if upload.Layers[layer], err = os.ReadFile(filepath.Join(dir, file)); err != nil {
			return nil, err
		}
	}
	return ingest.Site(ctx, pool, upload)
}

func planner(g town.Town, needs []centrality.Need) *brief.Brief {
	return brief.New(g, fault.Must(centrality.NewGraph(g.Site).Compute(ctx, pool, centrality.Merge(needs), nil)))
}

type verdict struct {
	indicators.Pattern
	result    *plan.Result
	agreement *agreement.Report
}

func judge(g town.Town, text string) verdict {
	p, rates := fault.Must(policy.Parse(use.Paper(), []byte(text))), indicators.DefaultRates(use.Paper())
	method.Settle(g, &p)
	rates.MinUseM2 = 2000
	r := fault.Must(method.Plan(ctx, planner(g, p.Needs()), &p, brief.Work{Pool: pool}))
	return verdict{fault.Must(indicators.Of(ctx, pool, town.Town{Site: g.Site}, r, rates)).Plan, r,
		fault.Must(agreement.Of(g.Site, g.Observed, r))}
}

// findsShops is the chance that a block among the fifth with most shops and cafés to the hectare is more accessible than one of the rest.
func findsShops(s *site.Site, r *plan.Result) string {
	if len(s.Places) == 0 {
		return ""
	}
	const nearM = 10
	boxes, density := make([]plane.Box, len(s.Blocks)), make([]float64, len(s.Blocks))
	var blocks []int
	for b := range s.Blocks {
		boxes[b] = s.Blocks[b].Polygon.Bounds()
		if s.Blocks[b].MainProtection() == nil {
			blocks = append(blocks, b)
		}
	}
	index := plane.NewIndex(boxes)
	for _, place := range s.Places {
		b, gapM := index.Nearest(place.At, nearM, func(b int32) float64 {
			if s.Blocks[b].Polygon.Contains(place.At) {
				return 0
			}
			return s.Blocks[b].Polygon[0].Distance(place.At)
		})
		if gapM < nearM && (place.Kind == site.Shop || place.Kind == site.Food) {
			density[b] += 1 / s.Blocks[b].AreaM2
		}
	}
	slices.SortStableFunc(blocks, func(a, b int) int { return cmp.Compare(density[b], density[a]) })
	// A small town may not have shops on a fifth of its blocks.
	top := len(blocks) / 5
	for density[blocks[top-1]] == 0 {
		top--
	}
	wins := 0.0
	for _, busy := range blocks[:top] {
		for _, other := range blocks[top:] {
			wins += float64(1+cmp.Compare(r.Blocks[busy].Access, r.Blocks[other].Access)) / 2
		}
	}
	return fmt.Sprintf("%.2f", wins/float64(top*(len(blocks)-top)))
}

func printCalibration(name string, g town.Town, seeds int) {
	spec := fault.Must(calibrate.Parse(use.Paper(), nil))
	shared := planner(g, spec.Needs())
	var fitted, heldOut float64
	for spec.Seed = 1; spec.Seed <= int64(seeds); spec.Seed++ {
		result := fault.Must(spec.Run(ctx, pool, g, shared, nil))
		fitted += result.FittedKappa / float64(seeds)
		heldOut += *result.HeldOutKappa / float64(seeds)
	}
	fmt.Printf("\nCalibrated, %s has a fitted kappa of %.2f, and %.2f on blocks held out: the mean of %d seeds.\n",
		name, fitted, heldOut, seeds)
}
