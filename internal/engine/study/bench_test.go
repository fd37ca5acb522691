package study

import (
	"fmt"
	"testing"

	"frontage/internal/engine/centrality"
	"frontage/internal/engine/plan"
	"frontage/internal/sample/sitetest"
)

func BenchmarkWestOakland(b *testing.B) {
	ground := plan.Ground{Site: sitetest.WestOakland(b).Site}
	measures := must(centrality.NewGraph(ground.Site).Compute(b.Context(), twoCores, parse(b, `{}`).Needs(), nil))
	for _, size := range []int{7700, 77_000} {
		for _, method := range []Method{LHS, NSGA2} {
			spec := parse(b, fmt.Sprintf(`{"samples": %d, "method": %q}`, size, method))
			b.Run(fmt.Sprint("Run/", method, "/", size), func(b *testing.B) {
				for b.Loop() {
					must(spec.Run(b.Context(), twoCores, plan.New(ground, measures)))
				}
			})
		}
		b.Run(fmt.Sprint("Conclude/", size), func(b *testing.B) {
			spec, planner := parse(b, fmt.Sprintf(`{"samples": %d}`, size)), plan.New(ground, measures)
			samples := must(spec.Evaluate(b.Context(), twoCores, planner, Span{0, size}, nil))
			for b.Loop() {
				must(spec.Conclude(b.Context(), twoCores, planner, samples))
			}
		})
	}
}
