package overlay

import (
	"errors"
	"sync/atomic"

	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
)

// ErrTangled is returned for edges that cross or crowd each other far more than any map's do.
var ErrTangled = errors.New("its edges cross or crowd each other too often")

// maxTangles bounds the time spent on a layer, as giving up on one polygon can take a second.
const maxTangles = 10

// Tangles counts the polygons of a layer that were given up on. It is safe to share among goroutines.
type Tangles struct{ count atomic.Int32 }

// Add counts the tangles among some repairs, and refuses their layer once there are too many.
func (t *Tangles) Add(repairs []site.Repair) error {
	for _, repair := range repairs {
		if repair.Kind == KindTangledPolygon && t.count.Add(1) > maxTangles {
			return fault.At("/"+repair.Layer, "in more than %d places, edges cross or crowd each other hundreds of thousands of times: "+
				"check that the vertices are in order, and that the layer is not many versions of one map", maxTangles)
		}
	}
	return nil
}
