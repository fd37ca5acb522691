package main

func district(b *bench) {
	upload := westOakland()
	for _, kind := range []string{sqlite, postgis} {
		m := b.medians(func() []float64 {
			s := b.serve(b.newStore(kind))
			site, took := s.upload(upload)
			return []float64{took, s.time(site.Links["runs"], `{}`), s.time(site.Links["runs"], `{"mean_far": 3, "priority": ["green"]}`)}
		})
		atMost("West Oakland, upload, "+kind, 1, m[0], " s")
		atMost("West Oakland, first run, "+kind, 1, m[1], " s")
		atMost("West Oakland, second policy, "+kind, 150, 1000*m[2], " ms")
	}
}

func studies(b *bench) {
	upload := westOakland()
	for _, kind := range []string{sqlite, postgis} {
		m := b.medians(func() []float64 {
			s := b.serve(b.newStore(kind))
			site, _ := s.upload(upload)
			path := site.Links["studies"]
			return []float64{s.time(path, `{}`), s.time(path, `{"seed": 2}`), s.peakMB(), s.time(path, `{"samples": 77000}`), s.peakMB()}
		})
		atMost("West Oakland, 7,700 policies on a new site, "+kind, 3, m[0], " s")
		atMost("… with centrality cached", 1.2, m[1], " s")
		atMost("… peak memory", 300, m[2], " MB")
		note("… 77,000 policies", m[3], " s")
		atMost("… against 7,700 cached", 12, m[3]/m[1], "×")
		note("… peak memory with the 77,000", m[4], " MB")
	}
}

func calibration(b *bench) {
	upload := realSite(map[string]string{
		"network": "west-oakland/streets.geojson", "blocks": "west-oakland/blocks.geojson",
		"observed": "west-oakland/zoning.geojson", "crosswalk": "west-oakland/crosswalk.json",
	}, "observed_field=zone")
	m := b.medians(func() []float64 {
		s := b.serve(b.newStore(sqlite))
		site, _ := s.upload(upload)
		job, took := s.finish(site.Links["calibrations"], `{}`)
		return []float64{took, job.FittedKappa}
	})
	atMost("West Oakland, calibration on a new site", 5, m[0], " s")
	atLeast("… fitted kappa", 0.5, m[1], "")
}
