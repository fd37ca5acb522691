package main

import (
	"frontage/internal/client"
	"frontage/internal/sample"
)

const threeRadii = `{"radii_m": [400, 800, 1600], "costs": ["metric", "angular"]}`

// Every one of Liège's 79,907 lines, as drawn.
var unmerged = []string{"merge=false", "streets=all", "crossings=keep"}

func liege(b *bench) {
	for _, kind := range []string{sqlite, postgis} {
		m := b.medians(func() []float64 {
			s := b.serve(b.newStore(kind))
			_, took := s.upload(liegeStreets())
			return []float64{took, s.peakMB()}
		})
		atMost("Liège cleaned, its blocks derived, and stored, "+kind, 8, m[0], " s")
		atMost("… peak memory", 1024, m[1], " MB")
	}
	m := b.medians(func() []float64 {
		s := b.serve(b.newStore(sqlite))
		site, _ := s.upload(liegeStreets(unmerged...))
		job, took := s.finish(site.Links["analyses"], threeRadii)
		return []float64{took, s.read(job.Links["segments"]), s.peakMB()}
	})
	atMost("Liège unmerged, both costs, three radii", 7, m[0], " s")
	note("… streaming the result", m[1], " s")
	atMost("… peak memory, with the upload", 500, m[2], " MB")
}

func parcels(b *bench) {
	m := b.medians(func() []float64 {
		s := b.serve(b.newStore(sqlite))
		site, took := s.upload(cambridgeParcels())
		return []float64{took, s.time(site.Links["runs"], `{}`), s.time(site.Links["studies"], `{}`)}
	})
	note("Cambridge's parcels, upload", m[0], " s")
	atMost("… first run", 3, m[1], " s")
	atMost("… 7,700 policies", 40, m[2], " s")
}

func city(b *bench) {
	measure := func(segments int) []float64 {
		files := sample.City(segments, 1)
		return b.medians(func() []float64 {
			_, derive := b.serve(b.newStore(sqlite)).upload(client.Upload("/v1/sites", map[string][]byte{"network": files.Network}, "crs=local"))
			s := b.serve(b.newStore(sqlite))
			site, _ := s.upload(client.Upload("/v1/sites", map[string][]byte{"network": files.Network, "blocks": files.Blocks}, "crs=local"))
			run, took := s.finish(site.Links["runs"], `{}`)
			return []float64{derive, took, s.peakMB(), s.read(run.Links["lots"]), s.read(run.Links["basins"]), s.read(run.Links["indicators"])}
		})
	}
	tenth, whole := measure(20_000), measure(200_000)
	note("Generated city, 200,000 segments cleaned, blocks derived, and stored", whole[0], " s")
	atMost("… against a tenth of it", 13, whole[0]/tenth[0], "×")
	atMost("Generated city, 50,000 blocks, default run", 30, whole[1], " s")
	atMost("… against a tenth of it", 12, whole[1]/tenth[1], "×")
	atMost("… peak memory, with the upload", 2048, whole[2], " MB")
	note("… streaming its lots", whole[3], " s")
	note("… outlining and streaming its basins", whole[4], " s")
	note("… its indicators", whole[5], " s")
}

func scaleOut(b *bench) {
	measure := func(workers int) float64 {
		return b.medians(func() []float64 {
			store := b.newStore(postgis)
			for range workers {
				b.start("env", "GOMAXPROCS=1", b.binary, "worker", "--workers=1", store)
			}
			s := b.serve("--workers=0", store)
			site, _ := s.upload(liegeStreets(unmerged...))
			return []float64{s.time(site.Links["analyses"], threeRadii)}
		})[0]
	}
	one := measure(1)
	note("Liège unmerged on PostGIS, one one-core worker", one, " s")
	atLeast("… speed with two", 1.7, one/measure(2), "×")
}
