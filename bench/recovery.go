package main

import (
	"context"

	"frontage/internal/client"
	"frontage/internal/support/fault"
)

// recovery kills a server in the middle of a study that is short, so that the time until the study
// ends is nearly all the time until its lost batches are taken up again.
func recovery(b *bench) {
	targets := map[string]float64{sqlite: 10, postgis: 60}
	for _, kind := range []string{sqlite, postgis} {
		m := b.medians(func() []float64 {
			ctx := context.Background()
			s := b.serve(b.newStore(kind))
			site, _ := s.upload(westOakland())
			study := fault.Must(client.Fetch[client.Job](ctx, s.api, client.Post(site.Links["studies"], `{"samples": 20000}`)))
			for study.Progress < 0.6 {
				study = fault.Must(client.Fetch[client.Job](ctx, s.api, client.Get(study.Links["self"]).With("Prefer", "wait=0.02")))
			}
			s.Kill()
			return []float64{seconds(func() {
				fault.Must(0, s.Start())
				fault.Must(s.api.Finish(ctx, client.Get(study.Links["self"])))
			})}
		})
		atMost("From kill -9 in a study to its end, "+kind, targets[kind], m[0], " s")
	}
}
