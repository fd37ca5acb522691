package indicators

import (
	"fmt"
	"testing"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/parallel"
	"frontage/internal/sample"
)

func BenchmarkCity(b *testing.B) {
	for _, segments := range []int{40_000, 200_000} {
		b.Run(fmt.Sprint(segments), func(b *testing.B) {
			pool, files := parallel.NewPool(1), sample.City(segments, 1)
			city, err := ingest.Site(b.Context(), pool, ingest.Upload{
				Layers:  map[string][]byte{"network": files.Network, "blocks": files.Blocks},
				Options: map[string]string{"crs": "local"},
			})
			if err != nil {
				b.Fatal(err)
			}
			r := &plan.Result{Blocks: make([]plan.Block, len(city.Place.Site.Blocks))}
			for i := range r.Blocks {
				r.Blocks[i].UseM2[min(i%19, int(use.Residential))] = 1
			}
			for b.Loop() {
				if _, err := Of(b.Context(), pool, city.Place.Site, nil, r, DefaultRates()); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
