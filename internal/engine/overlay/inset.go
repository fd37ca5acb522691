package overlay

import (
	"context"
	"math"

	"frontage/internal/engine/plane"
)

const (
	// arcStep is the most that a rounded corner turns at one vertex: it strays 2% outside the circle.
	arcStep = math.Pi / 8
	// straightM is the wobble that is smoothed away first, as offsetting would magnify it.
	straightM = 0.005
)

// Inset returns the parts of a normal polygon that lie at least distance inside it.
//
// It keeps what the raw offset outline winds around positively (Chen and McMains, 2005).
func Inset(ctx context.Context, polygon plane.Polygon, distance float64) ([]plane.Polygon, error) {
	if distance == 0 {
		return sturdy(ctx, []plane.Polygon{polygon})
	}
	if box := polygon.Bounds(); min(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y) <= 2*distance {
		return nil, nil
	}
	outline := make([]plane.Line, len(polygon))
	for r, ring := range polygon {
		if simpler := ring.Simplified(straightM); len(simpler) >= 4 {
			ring = simpler
		}
		outline[r] = offsetLeft(ring, distance)
	}
	if len(outline) == 1 {
		if simple, ok := asSimple(outline[0]); ok {
			return []plane.Polygon{simple}, nil
		}
	}
	a, err := Arrange(ctx, outline)
	if err != nil {
		return nil, err
	}
	return sturdy(ctx, a.Polygons(isPositive))
}

// offsetLeft returns the ring moved left. It winds as the ring does, less once for the strip along
// each edge and for the wedge at each right turn.
func offsetLeft(ring plane.Line, distance float64) plane.Line {
	moved := make(plane.Line, 0, len(ring)+4)
	a := ring[len(ring)-2]
	for i, b := range ring[:len(ring)-1] {
		c := ring[i+1]
		in, out := a.Distance(b), b.Distance(c)
		normal := plane.Point{X: (a.Y - b.Y) / in * distance, Y: (b.X - a.X) / in * distance}
		switch turn := turnAt(a, b, c); {
		case turn < 0:
			steps := math.Ceil(-turn/arcStep - 1e-6)
			for step := range int(max(steps, 1)) {
				moved = append(moved, mitre(b, rotate(normal, turn*float64(step)/max(steps, 1)), turn/max(steps, 1)))
			}
		case distance*math.Tan(turn/2) < min(in, out)/2:
			moved = append(moved, mitre(b, normal, turn))
		default:
			moved = append(moved, mitre(b, normal, 0), b, mitre(b, rotate(normal, turn), 0))
		}
		a = b
	}
	return append(moved, moved[0])
}

// mitre returns where the line through corner+normal meets its like after a turn.
func mitre(corner, normal plane.Point, turn float64) plane.Point {
	slide := math.Tan(turn / 2)
	x, y := corner.X+normal.X-slide*normal.Y, corner.Y+normal.Y+slide*normal.X
	// Rounding keeps float noise from deciding which of two corners is the lower.
	return millimetres.point(millimetres.cell(plane.Point{X: x, Y: y}))
}

func rotate(v plane.Point, angle float64) plane.Point {
	sin, cos := math.Sincos(angle)
	return plane.Point{X: v.X*cos - v.Y*sin, Y: v.X*sin + v.Y*cos}
}
