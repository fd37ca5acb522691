package plan_test

import (
	"math/rand/v2"
	"testing"

	"frontage/internal/engine/plan"
	"frontage/internal/sample"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/sitetest"
	"frontage/internal/testkit/testenv"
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

func BenchmarkEvaluateWestOakland(b *testing.B) {
	benchmarkEvaluate(b, groundOf(sitetest.WestOakland(b)))
}

func BenchmarkEvaluateCambridgeParcels(b *testing.B) {
	benchmarkEvaluate(b,
		groundOf(sitetest.Load(b, testenv.Data(b, "cambridge/streets.geojson"), testenv.Data(b, "cambridge/parcels.geojson"), nil)))
}

func BenchmarkRunCity(b *testing.B) {
	g, p := groundOf(sitetest.Sample(b, sample.City(200_000, 1))), parse(b, "")
	for t := range p.Tiers {
		p.Tiers[t].SampleOrigins = 4000 // centrality is not what is timed
	}
	measures := measure(b, g, p)
	for b.Loop() {
		fault.Must(plan.New(g, measures).Run(b.Context(), pool, p, nil))
	}
}

func BenchmarkRunNewport(b *testing.B) {
	g := realTown(b, "newport", "auto")
	measures := measure(b, g, parse(b, `{}`))
	for name, text := range map[string]string{
		"practical": `{"preset": "practical"}`, "growth": `{"growth": {"dwellings": 3000, "jobs": 1500}}`,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				fault.Must(plan.New(g, measures).Run(b.Context(), pool, settled(b, g, text), nil))
			}
		})
	}
}
