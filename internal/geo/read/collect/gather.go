package collect

import (
	"context"
	"errors"
	"iter"
	"runtime"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
)

// maxHeldBytes is as much of a layer as is held before it is known to be within the limits.
// A layer at all of them at once takes several times this.
const maxHeldBytes = 300 << 20

// maxWithUploadBytes bounds that and the uploaded file together, which is in memory too.
const maxWithUploadBytes = 400 << 20

// onlyCounted is the error of a reading that found so many features, but did not keep them.
type onlyCounted int

func (onlyCounted) Error() string { return "the layer was only counted" }

// Limit is a caller's own bound on a count, and the fault of passing it. The zero value is no bound.
type Limit struct {
	Most  int
	Fault error
}

// Glance is a caller's look at the lines and field names of a layer's first features. Its error ends the reading.
// It is not taken if those are too large to hold. The zero value is none.
type Glance struct {
	Features int
	Check    func(lines iter.Seq[plane.Line], fields []string) error
}

// plan is what Gather tells the collectors under it.
type plan struct {
	maxBytes int // 0 for no bound
	polygons Limit
	glance   Glance
	features int // if known, so that their list is never copied
}

type planKey struct{}

// Gather runs a reader. One that passes a limit is refused in bounded memory: when a layer grows large, its
// collector lets go of it and only counts the rest. If it turns out to be within the limits, it is read again.
func Gather(
	ctx context.Context, uploadBytes int, polygons Limit, glance Glance, read func(context.Context) (*geo.Dataset, error),
) (*geo.Dataset, error) {
	return gather(ctx, plan{maxBytes: max(1, min(maxHeldBytes, maxWithUploadBytes-uploadBytes)), polygons: polygons, glance: glance}, read)
}

func gather(ctx context.Context, first plan, read func(context.Context) (*geo.Dataset, error)) (*geo.Dataset, error) {
	dataset, err := read(context.WithValue(ctx, planKey{}, first))
	if count, ok := errors.AsType[onlyCounted](err); ok {
		runtime.GC() // so that the long lists of the second reading take the place of what the first let go
		return read(context.WithValue(ctx, planKey{}, plan{features: int(count)}))
	}
	return dataset, err
}

// letGoIfLarge turns to counting, once the layer has outgrown the room that Gather gave it.
func (c *Collector) letGoIfLarge() {
	const featureBytes, partBytes, vertexBytes = 72, 32, 16
	heldBytes := featureBytes*c.features + partBytes*c.parts + vertexBytes*c.vertices + c.Attributes.Bytes()
	if c.plan.maxBytes > 0 && !c.counting && heldBytes > c.plan.maxBytes {
		c.counting, c.chunks, c.chunk = true, nil, nil
		c.Attributes.OnlyCount()
		runtime.GC() // or the heap would go on growing to twice what was held
	}
}

func (c *Collector) lines(yield func(plane.Line) bool) {
	for _, chunk := range append(c.chunks, c.chunk) {
		for i := range chunk {
			for _, line := range chunk[i].Lines {
				if !yield(line) {
					return
				}
			}
		}
	}
}
