package study

import (
	"fmt"
	"testing"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/town"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/sitetest"
)

func BenchmarkWestOakland(b *testing.B) {
	ground := town.Town{Site: sitetest.WestOakland(b).Site}
	measures := fault.Must(centrality.NewGraph(ground.Site).Compute(b.Context(), twoCores, parse(b, `{}`).Needs(), nil))
	for _, size := range []int{7700, 77_000} {
		for _, method := range []Method{LHS, NSGA2} {
			spec := parse(b, fmt.Sprintf(`{"samples": %d, "method": %q}`, size, method))
			b.Run(fmt.Sprint("Run/", method, "/", size), func(b *testing.B) {
				for b.Loop() {
					fault.Must(spec.Run(b.Context(), twoCores, brief.New(ground, measures)))
				}
			})
		}
		b.Run(fmt.Sprint("Conclude/", size), func(b *testing.B) {
			spec, planner := parse(b, fmt.Sprintf(`{"samples": %d}`, size)), brief.New(ground, measures)
			samples := fault.Must(spec.Evaluate(b.Context(), twoCores, planner, Span{0, size}, nil))
			for b.Loop() {
				fault.Must(spec.Conclude(b.Context(), twoCores, planner, samples))
			}
		})
	}
}
