package overlay

import (
	"context"
	"errors"
	"sync/atomic"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
)

// Work is counted in comparisons of two edges. Piled polygons take work that grows as their square,
// though no single overlay of them need be tangled.
const (
	baseWork      = 200_000_000
	workPerVertex = 2_000 // a city's parcels take about 200

	strokeCost   = 20
	crossingCost = 100 // it takes memory
	fragmentCost = 20
	tileCost     = 5 // of finding one and sorting it among the others
)

var errOverworked = errors.New("the allowance of work is spent")

// allowance is the work that all the overlays under one context may still do.
type allowance struct {
	left atomic.Int64
	stop context.CancelCauseFunc
}

type allowanceKey struct{}

// Bounded runs do with a context that ends once its overlays have done far more work than a map of so
// many vertices needs, and then refuses the layers. The total is what counts, so timing does not.
func Bounded(ctx context.Context, layers string, vertices int, do func(context.Context) error) error {
	a := &allowance{}
	a.left.Store(baseWork + workPerVertex*int64(vertices))
	ctx, a.stop = context.WithCancelCause(ctx)
	defer a.stop(nil)
	err := do(context.WithValue(ctx, allowanceKey{}, a))
	if errors.Is(context.Cause(ctx), errOverworked) {
		return fault.New(fault.TooLarge, "the polygons of %s lie so deep on each other that parting them passes the limit of work: "+
			"send one version of the map, without buffers or catchments, or dissolve the overlaps first", layers)
	}
	return err
}

// allowanceOf returns nil, which allows anything, outside Bounded.
func allowanceOf(ctx context.Context) *allowance {
	a, _ := ctx.Value(allowanceKey{}).(*allowance)
	return a
}

func (a *allowance) spend(work int) {
	if a != nil && a.left.Add(-int64(work)) < 0 {
		a.stop(errOverworked)
	}
}

// VertexCount counts the points of some rings or lines.
func VertexCount(rings []plane.Line) int {
	count := 0
	for _, ring := range rings {
		count += len(ring)
	}
	return count
}
