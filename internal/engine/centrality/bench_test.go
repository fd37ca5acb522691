package centrality_test

import (
	"syscall"
	"testing"
	"time"

	"frontage/internal/engine/centrality"
	"frontage/internal/engine/site"
	"frontage/internal/ingest"
	"frontage/internal/parallel"
	"frontage/internal/sample"
	"frontage/internal/testenv"
)

func ingested(tb testing.TB, layers map[string][]byte, options map[string]string) *site.Site {
	tb.Helper()
	result, err := ingest.Site(tb.Context(), parallel.NewPool(2), ingest.Upload{Layers: layers, Options: options})
	if err != nil {
		tb.Fatal(err)
	}
	return result.Place.Site
}

func liege(tb testing.TB, merge string) *site.Site {
	tb.Helper()
	return ingested(tb, map[string][]byte{"network": testenv.Data(tb, "liege/streets.geojson.gz")}, map[string]string{"merge": merge})
}

func cpuSeconds(b *testing.B) float64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano()).Seconds()
}

// benchmark times each cost's needs on one core, and reports Effort's estimate beside the CPU time.
func benchmark(b *testing.B, s *site.Site, metric, angular []centrality.Need) {
	g := centrality.NewGraph(s)
	for _, needs := range [][]centrality.Need{metric, angular} {
		b.Run(string(needs[0].Key.Cost), func(b *testing.B) {
			start := cpuSeconds(b)
			for b.Loop() {
				compute(b, g, 1, needs)
			}
			b.ReportMetric((cpuSeconds(b)-start)/float64(b.N), "cpu-s/op")
			b.ReportMetric(g.Effort(needs), "effort-s/op")
		})
	}
}

func benchmarkAnalysis(b *testing.B, s *site.Site, radiiM ...float64) {
	benchmark(b, s, needsOf(centrality.Everywhere, bothCosts[:1], radiiM...), needsOf(centrality.Everywhere, bothCosts[1:], radiiM...))
}

func benchmarkPlan(b *testing.B, s *site.Site, radiiM ...float64) {
	benchmark(b, s, needsOf(centrality.FrontingChoice, bothCosts[:1], radiiM...), needsOf(centrality.FrontingDepth, bothCosts[1:], radiiM...))
}

func BenchmarkBarnsbury(b *testing.B) {
	s, _ := barnsbury(b)
	benchmarkAnalysis(b, s, 400, 800, 1600)
}

func BenchmarkLiegeMerged(b *testing.B)    { benchmarkAnalysis(b, liege(b, "true"), 400, 800, 1600) }
func BenchmarkLiegeUnmerged(b *testing.B)  { benchmarkAnalysis(b, liege(b, "false"), 400, 800, 1600) }
func BenchmarkLiegeUnlimited(b *testing.B) { benchmarkAnalysis(b, liege(b, "true"), 0) }

func BenchmarkWestOaklandStudy(b *testing.B) {
	s := ingested(b, map[string][]byte{
		"network": testenv.Data(b, "west-oakland/streets.geojson"),
		"blocks":  testenv.Data(b, "west-oakland/blocks.geojson"),
	}, nil)
	benchmarkPlan(b, s, 250, 300, 350, 400, 600, 700, 800, 900, 1200, 1400, 1600)
}

func BenchmarkCityRun(b *testing.B) {
	city := sample.City(200_000, 1)
	s := ingested(b, map[string][]byte{"network": city.Network, "blocks": city.Blocks}, map[string]string{"crs": "local"})
	benchmarkPlan(b, s, 350, 900, 1200)
}
