package plan_test

import (
	"math/rand/v2"
	"testing"

	"frontage/internal/engine/plan"
	"frontage/internal/sample"
	"frontage/internal/testenv"
)

func benchmarkEvaluate(b *testing.B, g plan.Ground) {
	p, rng := parse(b, ""), rand.New(rand.NewPCG(1, 2))
	e := plan.New(g, measure(b, g, p)).NewEvaluator()
	b.ReportAllocs()
	for b.Loop() {
		for t := range p.Tiers {
			p.Tiers[t].ChoiceWeight, p.Tiers[t].FARWeight = rng.Float64(), rng.Float64()
		}
		if _, err := e.Evaluate(p); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkEvaluateWestOakland(b *testing.B) { benchmarkEvaluate(b, westOakland(b)) }

func BenchmarkEvaluateCambridgeParcels(b *testing.B) {
	benchmarkEvaluate(b, ground(b, testenv.Data(b, "cambridge/streets.geojson"), testenv.Data(b, "cambridge/parcels.geojson"), nil))
}

func BenchmarkRunCity(b *testing.B) {
	city := sample.City(200_000, 1)
	g, p := ground(b, city.Network, city.Blocks, map[string]string{"crs": "local"}), parse(b, "")
	for t := range p.Tiers {
		p.Tiers[t].SampleOrigins = 4000 // centrality is not what is timed
	}
	measures := measure(b, g, p)
	for b.Loop() {
		must(plan.New(g, measures).Run(b.Context(), pool, p, nil))(b)
	}
}
