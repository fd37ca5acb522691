package indicators

import (
	"fmt"
	"testing"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/sample"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/sitetest"
)

func BenchmarkCity(b *testing.B) {
	for _, segments := range []int{40_000, 200_000} {
		b.Run(fmt.Sprint(segments), func(b *testing.B) {
			pool, city := parallel.NewPool(1), sitetest.Sample(b, sample.City(segments, 1)).Site
			r := &plan.Result{Blocks: make([]plan.Block, len(city.Blocks))}
			for i := range r.Blocks {
				r.Blocks[i].UseM2[min(i%19, int(use.Residential))] = 1
			}
			for b.Loop() {
				if _, err := Of(b.Context(), pool, town.Town{Site: city}, r, DefaultRates(use.Paper())); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
