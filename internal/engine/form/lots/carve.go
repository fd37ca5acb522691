package lots

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
)

// LeastWidthM is that of any lot which Carve makes or leaves. It is a judgement: a narrower lot holds no useful building.
const LeastWidthM = 12

// Order is a lot that is wanted.
type Order struct {
	AreaM2 float64
	// Shopfront lots are shallow, and lie as near the best frontage as they can. Others are squarish, and keep away from it.
	Shopfront bool
}

// Carve cuts one lot out of some land, on a street, and leaves the rest in no more pieces and still
// on a street. best is a point of the best frontage. lot is nil if no good cut was found.
func Carve(ctx context.Context, land []plane.Polygon, streets []Street, best plane.Point,
	order Order) (lot plane.Polygon, rest []plane.Polygon, err error) {
	const mostSides = 8 // bounds the work on a ragged block
	fronts := slices.DeleteFunc(Sides(land, streets), func(s Side) bool { return s.Street == nil || s.LengthM() < LeastWidthM })
	slices.SortStableFunc(fronts, func(a, b Side) int {
		nearer := cmp.Compare(best.DistanceToEdge(a.From, a.To), best.DistanceToEdge(b.From, b.To))
		if order.Shopfront {
			return nearer
		}
		// A long side gives a straight frontage.
		enoughM := math.Sqrt(order.AreaM2)
		return cmp.Or(cmp.Compare(min(b.LengthM(), enoughM), min(a.LengthM(), enoughM)), -nearer)
	})
	rings := slices.Concat(land...)
	for _, front := range fronts[:min(len(fronts), mostSides)] {
		frame := plane.FrameOf(front.From, front.To)
		local := make([]plane.Line, len(rings))
		for r, ring := range rings {
			local[r] = make(plane.Line, len(ring))
			for i, p := range ring {
				local[r][i] = frame.Local(p)
			}
		}
		for _, window := range windows(front.LengthM(), order) {
			box, ok := window.holding(local, order.AreaM2)
			if !ok {
				continue
			}
			lot, rest, err = cutOut(ctx, land, frame.Rectangle(box), fronts, order)
			if lot != nil || err != nil && !errors.Is(err, overlay.ErrTangled) {
				return lot, rest, err
			}
		}
	}
	return nil, nil, nil
}

// window is a box that grows with a size in metres, in the frame of a side.
type window func(sizeM float64) plane.Box

// windows lists the shapes that a lot may take on a side, the best first. They reach past the side,
// to take in whatever its bends leave.
func windows(lengthM float64, order Order) []window {
	// These are judgements.
	const (
		shopDepthM  = 30  // holds a shop with its yard
		pastM       = 15  // is more than a straightened side strays from the land's edge
		cornerDepth = 0.8 // of its width, which leaves a corner lot nearly square and its longer side on the street
	)
	rootM := math.Sqrt(order.AreaM2)
	box := func(from, to, depthM float64) plane.Box {
		return plane.Box{Min: plane.Point{X: from, Y: -pastM}, Max: plane.Point{X: to, Y: depthM}}
	}
	anchored := func(depth func(sizeM float64) float64) []window {
		return []window{
			func(w float64) plane.Box { return box(-pastM, w, depth(w)) },
			func(w float64) plane.Box { return box(lengthM-w, lengthM+pastM, depth(w)) },
			func(w float64) plane.Box { return box((lengthM-w)/2, (lengthM+w)/2, depth(w)) },
		}
	}
	strip := []window{func(depthM float64) plane.Box { return box(-pastM, lengthM+pastM, depthM) }}
	through := anchored(func(float64) float64 { return 2 * rootM })[:2]
	corner := anchored(func(w float64) float64 { return cornerDepth * w })
	across := []window{func(depthM float64) plane.Box { return box(-2*rootM, lengthM+2*rootM, depthM) }}
	if order.Shopfront {
		return slices.Concat(strip, anchored(func(float64) float64 { return shopDepthM }), corner, through, across)
	}
	return slices.Concat(strip, through, corner, across)
}

// holding finds the size at which the window holds an area, or a hair more.
func (w window) holding(rings []plane.Line, areaM2 float64) (plane.Box, bool) {
	const (
		steps      = 16  // halvings, which find a size to about a centimetre
		roundingM2 = 2   // is more than rounding to millimetres takes from a lot
		mostRoots  = 4   // bounds the size, in sides of a square of that area: a longer lot is not compact
		spareM     = 0.5 // keeps the narrowest lot clear of the least width
	)
	areaM2 += roundingM2
	low, high := LeastWidthM+spareM, mostRoots*math.Sqrt(areaM2)
	if overlay.AreaWithin(rings, w(high)) < areaM2 || overlay.AreaWithin(rings, w(low)) > areaM2 {
		return plane.Box{}, false
	}
	for range steps {
		if middle := (low + high) / 2; overlay.AreaWithin(rings, w(middle)) < areaM2 {
			low = middle
		} else {
			high = middle
		}
	}
	return w(high), true
}

// cutOut cuts along a rectangle, if both the lot and the rest come out well.
func cutOut(ctx context.Context, land []plane.Polygon, rectangle plane.Line, fronts []Side,
	order Order) (plane.Polygon, []plane.Polygon, error) {
	if leavesSliver(land, rectangle) {
		return nil, nil, nil
	}
	a, err := overlay.Arrange(ctx, slices.Concat(land...), []plane.Line{rectangle})
	if err != nil {
		return nil, nil, err
	}
	lots, err := a.Parts(ctx, func(windings []overlay.Winding) bool { return len(windings) == 2 })
	if err != nil || len(lots) != 1 || lots[0].Area() < order.AreaM2 || !isCompact(lots[0], order) {
		return nil, nil, err
	}
	rest, err := a.Parts(ctx, func(windings []overlay.Winding) bool { return windings[len(windings)-1].Shape == 0 })
	if err != nil || len(rest) == 0 || len(rest) > len(land) || !onStreet(lots, fronts) || !onStreet(rest, fronts) {
		return nil, nil, err
	}
	const spareM = 0.1 // so that rounding cannot take a lot under the least width
	for _, polygon := range []plane.Polygon{lots[0], overlay.Widest(rest)} {
		if core, err := overlay.Inset(ctx, polygon, LeastWidthM/2+spareM); err != nil || len(core) == 0 {
			return nil, nil, err
		}
	}
	return lots[0], rest, nil
}

// isCompact compares a lot with the longest rectangle that its use can bear.
func isCompact(lot plane.Polygon, order Order) bool {
	// Length over width. These are judgements: shops line a street, and other uses need a plot with some depth.
	const longestShops, longestOther = 10.0, 4.0
	ratio := longestOther
	if order.Shopfront {
		ratio = longestShops
	}
	aroundM := plane.ConvexHull(lot[0]).Length()
	return aroundM*aroundM <= 4*(ratio+1)*(ratio+1)/ratio*lot.Area()
}

// leavesSliver reports whether much of a side of the rectangle has under a lot's width of land beyond it.
func leavesSliver(land []plane.Polygon, rectangle plane.Line) bool {
	const (
		probes  = 8    // along each side
		beyondM = 0.05 // is just over the cut, and clear of rounding
		// thinOneIn is a judgement: a side that is thin for a third of its length or less only passes a corner.
		thinOneIn = 3
	)
	for i := 1; i < len(rectangle); i++ {
		frame, lengthM := plane.FrameOf(rectangle[i-1], rectangle[i]), rectangle[i-1].Distance(rectangle[i])
		onLand, thin := 0, 0
		for k := range probes {
			x := lengthM * (float64(k) + 0.5) / probes
			if plane.Holds(land, frame.World(plane.Point{X: x, Y: -beyondM})) {
				onLand++
				if !plane.Holds(land, frame.World(plane.Point{X: x, Y: -LeastWidthM})) {
					thin++
				}
			}
		}
		if thinOneIn*thin > onLand {
			return true
		}
	}
	return false
}

// onStreet reports whether some land has a lot's width of the fronts.
func onStreet(land []plane.Polygon, fronts []Side) bool {
	// Three steps make the least width, and behindM is more than a straightened side strays.
	const stepM, behindM = 4, 3
	foundM := 0
	for _, front := range fronts {
		frame := plane.FrameOf(front.From, front.To)
		for x := stepM / 2.0; x < front.LengthM(); x += stepM {
			if p := frame.World(plane.Point{X: x, Y: behindM}); plane.Holds(land, p) && front.Street.Line.Distance(p) <= reachM {
				foundM += stepM
				if foundM >= LeastWidthM {
					return true
				}
			}
		}
	}
	return false
}
