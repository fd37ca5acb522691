package method_test

import (
	"math/rand/v2"
	"testing"

	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/method/paper"
	"frontage/internal/engine/town"
	"frontage/internal/sample"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/plantest"
	"frontage/internal/testkit/sitetest"
	"frontage/internal/testkit/testenv"
)

func benchmarkEvaluate(b *testing.B, g town.Town) {
	p, rng := plantest.Parse(b, ""), rand.New(rand.NewPCG(1, 2))
	e := paper.NewEvaluator(brief.New(g, plantest.Measure(b, g, p)))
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
	benchmarkEvaluate(b, sitetest.WestOakland(b).Town(nil))
}

func BenchmarkEvaluateCambridgeParcels(b *testing.B) {
	benchmarkEvaluate(b,
		sitetest.Load(b, testenv.Data(b, "cambridge/streets.geojson"), testenv.Data(b, "cambridge/parcels.geojson"), nil).Town(nil))
}

func BenchmarkRunCity(b *testing.B) {
	g, p := sitetest.Sample(b, sample.City(200_000, 1)).Town(nil), plantest.Parse(b, "")
	for t := range p.Tiers {
		p.Tiers[t].SampleOrigins = 4000 // centrality is not what is timed
	}
	measures := plantest.Measure(b, g, p)
	for b.Loop() {
		fault.Must(method.Plan(b.Context(), brief.New(g, measures), p, brief.Work{Pool: plantest.Pool}))
	}
}

func BenchmarkRunNewport(b *testing.B) {
	g := plantest.RealTown(b, "newport", "auto")
	measures := plantest.Measure(b, g, plantest.Parse(b, `{}`))
	for name, text := range map[string]string{
		"practical": `{"preset": "practical"}`, "growth": `{"growth": {"dwellings": 3000, "jobs": 1500}}`,
	} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				fault.Must(method.Plan(b.Context(), brief.New(g, measures), plantest.Settled(b, g, text), brief.Work{Pool: plantest.Pool}))
			}
		})
	}
}
