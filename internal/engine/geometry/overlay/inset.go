package overlay

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

const (
	// arcStep is the most that a rounded corner turns at one vertex: it strays 2% outside the circle.
	arcStep = math.Pi / 8
	// straightM is the wobble that is smoothed away first, as offsetting would magnify it.
	straightM = 0.005
	// aboutTurn is a turn so sharp that only rounding says which way it goes, as at the tip of a dead end.
	aboutTurn = math.Pi - 0.05
)

// Margin is the strip on the left of an edge, which runs to the next Margin's From.
type Margin struct {
	From   plane.Point
	WidthM float64
}

// Rim is a closed ring of edges with land on their left. It may run back along itself.
type Rim []Margin

// To returns where an edge ends.
func (r Rim) To(edge int) plane.Point { return r[(edge+1)%len(r)].From }

func rimsOf(rings []plane.Line, widthM float64) []Rim {
	rims := make([]Rim, len(rings))
	for r, ring := range rings {
		for _, p := range ring[:len(ring)-1] {
			rims[r] = append(rims[r], Margin{p, widthM})
		}
		if simpler := rims[r].straightened(); len(simpler) >= 3 {
			rims[r] = simpler
		}
	}
	return rims
}

// straightened drops the vertices that make no difference.
func (r Rim) straightened() Rim {
	var simpler Rim
	for start, end := 0, 0; start < len(r); start = end {
		run := plane.Line{r[start].From}
		for ; end < len(r) && r[end].WidthM == r[start].WidthM; end++ {
			run = append(run, r.To(end))
		}
		run = slices.Compact(run.Simplified(straightM))
		for _, p := range run[:len(run)-1] {
			simpler = append(simpler, Margin{p, r[start].WidthM})
		}
	}
	return simpler
}

// Inset returns the parts of a normal polygon that lie at least distance inside it.
func Inset(ctx context.Context, polygon plane.Polygon, distance float64) ([]plane.Polygon, error) {
	if distance == 0 {
		return withoutSlivers(ctx, []plane.Polygon{polygon})
	}
	if box := polygon.Bounds(); min(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y) <= 2*distance {
		return nil, nil
	}
	return Inside(ctx, rimsOf(polygon, distance))
}

// AreasInside returns how much of each land lies at least distance inside a normal polygon. No lands stand for the polygon itself.
// It draws nothing, and ignores wobbles of a hundredth of the distance, so it is quick on a parcel that holds a town's roads.
func AreasInside(ctx context.Context, polygon plane.Polygon, distance float64, lands ...[]plane.Polygon) ([]float64, error) {
	const wobble, leastRing = 0.01, 4
	rings := slices.Clone(polygon)
	for r, ring := range rings {
		if simpler := ring.Simplified(wobble * distance); len(simpler) >= leastRing {
			rings[r] = simpler
		}
	}
	shapes := [][]plane.Line{Offset(rimsOf(rings, distance))}
	for _, land := range lands {
		shapes = append(shapes, slices.Concat(land...))
	}
	areasM2 := make([]float64, max(len(lands), 1))
	if box := polygon.Bounds(); min(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y) <= 2*distance {
		return areasM2, nil
	}
	if len(lands) == 0 && len(rings) == 1 {
		if simple, ok := asSimple(shapes[0][0]); ok {
			return []float64{simple.Area()}, nil
		}
	}
	a, err := Arrange(ctx, shapes...)
	if err != nil {
		return nil, err
	}
	for _, face := range a.Faces {
		if len(face.Windings) == 0 || face.Windings[0].Shape != 0 || face.Windings[0].Count < 0 {
			continue
		}
		if len(lands) == 0 {
			areasM2[0] += face.AreaM2
		}
		for _, w := range face.Windings[1:] {
			areasM2[w.Shape-1] += face.AreaM2
		}
	}
	return areasM2, nil
}

// Inside returns the land within some rims, less their margins.
//
// It keeps what the raw offset outline winds around positively (Chen and McMains, 2005).
func Inside(ctx context.Context, rims []Rim) ([]plane.Polygon, error) {
	outline := Offset(rims)
	if len(outline) == 1 {
		if simple, ok := asSimple(outline[0]); ok {
			return []plane.Polygon{simple}, nil
		}
	}
	a, err := Arrange(ctx, outline)
	if err != nil {
		return nil, err
	}
	return a.Parts(ctx, isPositive)
}

// WithoutStrips returns a normal polygon less whatever of it is narrower than widthM.
func WithoutStrips(ctx context.Context, polygon plane.Polygon, widthM float64) ([]plane.Polygon, error) {
	// Only the last overlay needs every vertex, and offsetting close ones is slow.
	rough := func(rings []plane.Line) (simpler []plane.Line) {
		for _, ring := range rings {
			if ring = ring.Simplified(widthM / 32); len(ring) >= 4 {
				simpler = append(simpler, ring)
			}
		}
		return simpler
	}
	if polygon.Area() < widthM*widthM/2 {
		return nil, nil
	}
	cores, err := Inside(ctx, rimsOf(rough(polygon), widthM/2))
	if err != nil || len(cores) == 0 {
		return nil, err
	}
	rings := rough(slices.Concat(cores...))
	for _, ring := range rings {
		slices.Reverse(ring)
	}
	// The cores grow back by more than they shrank, so as to fill square corners.
	a, err := Arrange(ctx, polygon, Offset(rimsOf(rings, 0.75*widthM)))
	if err != nil {
		return nil, err
	}
	return a.Parts(ctx, func(windings []Winding) bool { return len(windings) == 2 })
}

// Offset returns the rims moved left. They wind as the rims do, less once for the margin along
// each edge and for the wedge at each right turn.
func Offset(rims []Rim) []plane.Line { return offset(rims, arcStep) }

// offset rounds corners by turns of at most mostTurn.
func offset(rims []Rim, mostTurn float64) []plane.Line {
	outline := make([]plane.Line, len(rims))
	for r, rim := range rims {
		moved := make(plane.Line, 0, len(rim)+5)
		for i, out := range rim {
			moved = appendCorner(moved, rim[(i+len(rim)-1)%len(rim)], out, rim.To(i), mostTurn)
		}
		outline[r] = append(moved, moved[0])
	}
	return outline
}

// appendCorner goes from the margin of one edge to that of the next, which ends at c.
func appendCorner(moved plane.Line, in, out Margin, c plane.Point, mostTurn float64) plane.Line {
	a, b := in.From, out.From
	inM, outM := a.Distance(b), b.Distance(c)
	normal := func(widthM float64) plane.Point {
		return plane.Point{X: (a.Y - b.Y) / inM * widthM, Y: (b.X - a.X) / inM * widthM}
	}
	turn, least, even := turnAt(a, b, c), normal(min(in.WidthM, out.WidthM)), in.WidthM == out.WidthM
	if turn > aboutTurn {
		turn -= 2 * math.Pi
	}
	before, after := mitre(b, normal(in.WidthM), 0), mitre(b, rotate(normal(out.WidthM), turn), 0)
	switch {
	case !even && math.Abs(turn) < 1e-6:
		return append(moved, before, after)
	case turn < 0:
		if !even {
			moved = append(moved, before, mitre(b, least, 0))
		}
		steps := max(math.Ceil(-turn/mostTurn-1e-6), 1)
		for step := range int(steps) {
			moved = append(moved, mitre(b, rotate(least, turn*float64(step)/steps), turn/steps))
		}
		if !even {
			moved = append(moved, mitre(b, rotate(least, turn), 0), after)
		}
		return moved
	case even && in.WidthM*math.Tan(turn/2) < min(inM, outM)/2:
		return append(moved, mitre(b, least, turn))
	}
	return append(moved, before, b, after)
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
