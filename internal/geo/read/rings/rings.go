// Package rings makes polygons of loose rings, which is how Shapefiles and OpenStreetMap store them.
package rings

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/support/fault"
)

// maxSteps is a few seconds of work. Real layers need a small fraction of it.
const maxSteps = 500_000_000

// Work bounds the steps spent on one layer's rings, which a contrived file could make quadratic.
type Work struct{ steps int64 }

// Spend counts steps, and fails once they pass the limit.
func (w *Work) Spend(steps int) error {
	w.steps += int64(steps)
	if w.steps > maxSteps {
		return fault.New(fault.TooLarge, "sorting the polygons' rings into outlines and holes passes the limit of 500,000,000 steps: "+
			"split the polygons into single parts, or simplify them")
	}
	return nil
}

// Nest groups rings by what contains what, however they wind: a ring directly inside an outline is its hole,
// and a ring inside a hole is an outline again. Outlines and holes keep their order.
func (w *Work) Nest(rings []plane.Line) ([]plane.Polygon, error) {
	return w.NestUnless(rings, func(_, _ int) bool { return false })
}

// NestUnless is Nest for a format that can mark a ring as an outline, though it lies directly inside another.
func (w *Work) NestUnless(rings []plane.Line, isOutline func(ring, around int) bool) ([]plane.Polygon, error) {
	if len(rings) == 1 {
		return []plane.Polygon{rings}, nil
	}
	holeOf, err := w.holes(rings, isOutline)
	if err != nil {
		return nil, err
	}
	var polygons []plane.Polygon
	position := make([]int, len(rings))
	for i, ring := range rings {
		if holeOf[i] < 0 {
			position[i] = len(polygons)
			polygons = append(polygons, plane.Polygon{ring})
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
func (w *Work) holes(rings []plane.Line, isOutline func(ring, around int) bool) ([]int, error) {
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
		in, inside := &boxes[i], blocks.InteriorPoint(rings[i:i+1]) // any of its vertices may touch the ring around it
		open = slices.DeleteFunc(open, func(j int) bool { return boxes[j].Max.X < in.Min.X })
		holeOf[i] = -1
		for _, j := range slices.Backward(open) { // the innermost comes first
			out := &boxes[j]
			if out.Min.Y <= in.Min.Y && in.Max.Y <= out.Max.Y && in.Max.X <= out.Max.X && areas[j] > areas[i] && w.encloses(rings[j], inside) {
				if holeOf[j] < 0 && !isOutline(i, j) {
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

func (w *Work) encloses(ring plane.Line, p plane.Point) bool {
	return w.Spend(len(ring)) == nil && ring.Winding(p) != 0
}
