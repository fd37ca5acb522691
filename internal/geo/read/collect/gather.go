package collect

import (
	"context"
	"errors"

	"frontage/internal/geo"
)

// maxHeldBytes is as much of a layer as is held before it is known to be within the limits.
// A layer at all of them at once takes several times this.
const maxHeldBytes = 300 << 20

var errOnlyCounted = errors.New("the layer was only counted")

type roomKey struct{}

// Gather runs a reader. One that passes a limit is refused in bounded memory: when a layer grows large, its
// collector lets go of it and only counts the rest. If it turns out to be within the limits, it is read again.
func Gather(ctx context.Context, read func(context.Context) (*geo.Dataset, error)) (*geo.Dataset, error) {
	return gather(ctx, maxHeldBytes, read)
}

func gather(ctx context.Context, room int, read func(context.Context) (*geo.Dataset, error)) (*geo.Dataset, error) {
	dataset, err := read(context.WithValue(ctx, roomKey{}, room))
	if errors.Is(err, errOnlyCounted) {
		return read(ctx)
	}
	return dataset, err
}

// letGoIfLarge turns to counting, once the layer has outgrown the room that Gather gave it.
func (c *Collector) letGoIfLarge() {
	const featureBytes, partBytes, vertexBytes = 72, 32, 16
	if c.room > 0 && !c.counting && featureBytes*c.features+partBytes*c.parts+vertexBytes*c.vertices+c.Attributes.Bytes() > c.room {
		c.counting, c.chunks, c.chunk = true, nil, nil
		c.Attributes.OnlyCount()
	}
}
