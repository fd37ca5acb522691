// Package rings makes polygons of loose rings, which is how Shapefiles and OpenStreetMap store them.
package rings

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/plane"
	"frontage/internal/fault"
)

// maxSteps is a few seconds of work. Real layers need a small fraction of it.
const maxSteps = 500_000_000

// Work bounds the steps spent on one layer's rings, which a contrived file could make quadratic.
type Work struct{ steps int64 }

// Spend counts steps, and fails once they pass the limit.
func (w *Work) Spend(steps int) error {
	if w.steps += int64(steps); w.steps > maxSteps {
		return fault.New(fault.TooLarge, "sorting the polygons' rings into outlines and holes passes the limit of 500,000,000 steps: split the polygons into single parts, or simplify them")
	}
	return nil
}

// Nest groups rings by what contains what, however they wind: a ring directly inside an outline is its hole,
// and a ring inside a hole is an outline again. Outlines and holes keep their order.
func (w *Work) Nest(rings []plane.Line) ([]plane.Polygon, error) {
	if len(rings) == 1 {
		return []plane.Polygon{rings}, nil
	}
	holeOf, err := w.holes(rings)
	if err != nil {
		return nil, err
	}
	var polygons []plane.Polygon
	position := make([]int, len(rings))
	for i, ring := range rings {
		if holeOf[i] < 0 {
			position[i], polygons = len(polygons), append(polygons, plane.Polygon{ring})
		}
	}
	for i, outline := range holeOf {
		if outline >= 0 {
			polygons[position[outline]] = append(polygons[position[outline]], rings[i])
		}
	}
	return polygons, nil
}

// holes returns, for each ring, the ring that it is a hole of, or -1.
// It sweeps from west to east, and so meets a ring after all those around it.
func (w *Work) holes(rings []plane.Line) ([]int, error) {
	areas, boxes, order := make([]float64, len(rings)), make([]plane.Box, len(rings)), make([]int, len(rings))
	for i, ring := range rings {
		areas[i], boxes[i], order[i] = math.Abs(ring.SignedArea()), ring.Bounds(), i
	}
	slices.SortFunc(order, func(a, b int) int {
		return cmp.Or(cmp.Compare(boxes[a].Min.X, boxes[b].Min.X), cmp.Compare(areas[b], areas[a]), cmp.Compare(a, b))
	})
	holeOf := make([]int, len(rings))
	var open []int // the rings that the sweep is still inside
	for _, i := range order {
		in := &boxes[i]
		open = slices.DeleteFunc(open, func(j int) bool { return boxes[j].Max.X < in.Min.X })
		holeOf[i] = -1
		for _, j := range slices.Backward(open) { // the innermost comes first
			out := &boxes[j]
			if out.Min.Y <= in.Min.Y && in.Max.Y <= out.Max.Y && in.Max.X <= out.Max.X && areas[j] > areas[i] && w.encloses(rings[j], rings[i]) {
				if holeOf[j] < 0 {
					holeOf[i] = j
				}
				break
			}
		}
		if err := w.Spend(len(open)); err != nil {
			return nil, err
		}
		open = append(open, i)
	}
	return holeOf, nil
}

// encloses judges by the first vertex of inner that does not lie on outer, as a hole may touch its outline.
func (w *Work) encloses(outer, inner plane.Line) bool {
	for _, p := range inner {
		if w.Spend(len(outer)) != nil {
			return false
		}
		if inside, touches := locate(outer, p); !touches {
			return inside
		}
	}
	return true
}

// Contains reports whether a point lies inside a polygon and outside its holes.
func (w *Work) Contains(polygon plane.Polygon, p plane.Point) (contains bool, err error) {
	for _, ring := range polygon {
		inside, _ := locate(ring, p)
		contains, err = contains != inside, w.Spend(len(ring))
	}
	return contains, err
}

func locate(ring plane.Line, p plane.Point) (inside, touches bool) {
	a := ring[len(ring)-1]
	for _, b := range ring {
		if min(a.Y, b.Y) <= p.Y && p.Y <= max(a.Y, b.Y) {
			side := (b.X-a.X)*(p.Y-a.Y) - (b.Y-a.Y)*(p.X-a.X)
			if side == 0 && min(a.X, b.X) <= p.X && p.X <= max(a.X, b.X) {
				return false, true
			}
			if (a.Y > p.Y) != (b.Y > p.Y) && (side > 0) == (b.Y > a.Y) {
				inside = !inside
			}
		}
		a = b
	}
	return inside, false
}
