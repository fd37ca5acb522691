package today

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/survey/blocks"
)

const (
	// leastOverlap is a share of the smaller footprint. It is a judgement: less is a wall that was drawn a little off.
	leastOverlap = 0.05
	// wallM is the gap under which two outlines share a wall.
	wallM = 0.5

	kindOverlap = "overlapping_building"
)

// neighbours lists for each building those whose boxes come near its own. It is false if they lie in heaps, which would take too long.
func neighbours(all []building) ([][]int32, bool) {
	const (
		mostEach, mostBeside = 30, 1_000_000 // many times what a dense town has
		mostVertices         = 5000          // and what a cathedral has
	)
	boxes := make([]plane.Box, len(all))
	for i := range all {
		boxes[i] = plane.EmptyBox()
		if b := &all[i]; b.form != roof && overlay.VertexCount(slices.Concat(b.Polygons...)) <= mostVertices {
			boxes[i] = b.box.Grow(wallM / 2)
		}
	}
	near := make([][]int32, len(all))
	allowance := mostEach*len(all) + mostBeside
	plane.NewIndex(boxes).Pairs(func(a, b int32) bool {
		near[a] = append(near[a], b)
		near[b] = append(near[b], a)
		allowance--
		return allowance > 0
	})
	return near, allowance > 0
}

// compareClaim puts first the building that keeps the land which both stand on: the one that says more, then the taller, then the smaller.
func (b *building) compareClaim(other *building) int {
	first := func(mine, theirs bool) int {
		switch {
		case mine == theirs:
			return 0
		case mine:
			return -1
		}
		return 1
	}
	return cmp.Or(
		first(b.form < ancillary, other.form < ancillary), first(b.FloorAreaM2 > 0, other.FloorAreaM2 > 0),
		cmp.Compare(other.base+other.Storeys, b.base+b.Storeys), cmp.Compare(b.FootprintM2, other.FootprintM2),
		cmp.Compare(b.order, other.order),
	)
}

// loss is what a building gives up to those that overlap it.
type loss struct {
	keeper *building // one of them, or nil if it loses nothing
	kept   []plane.Polygon
	// storeys is how many of its own lie in a raised building, as a mean over its footprint.
	storeys float64
}

// separate counts once the floors that overlapping buildings share, and finds those that share a wall.
func (s *surveyor) separate(ctx context.Context, all []building) ([]building, error) {
	near, ok := neighbours(all)
	if !ok {
		s.warn("The buildings lie in heaps, so the floors that they share were not found, and count more than once.")
		return all, nil
	}
	losses := make([]loss, len(all))
	err := s.pool.EachSmall(ctx, len(all), func(_, i int) (err error) {
		b := &all[i]
		var keepers []*building
		for _, k := range near[i] {
			other := &all[k]
			b.isAttached = b.isAttached || other.isSubstantial() && b.touches(other)
			if other.compareClaim(b) < 0 && b.mayOverlap(other) {
				keepers = append(keepers, other)
			}
		}
		losses[i], err = b.lossTo(ctx, keepers)
		if errors.Is(err, overlay.ErrTangled) {
			return nil // it stands as drawn
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	for i := range all {
		s.yield(&all[i], losses[i])
	}
	return slices.DeleteFunc(all, func(b building) bool { return len(b.Polygons) == 0 }), nil
}

// isSubstantial is false of a garage or a shed, beside which a house still stands free.
func (b *building) isSubstantial() bool { return b.form < ancillary && b.FootprintM2 >= leastHomeM2 }

func (b *building) touches(other *building) bool {
	return hasCornerOn(b, other) || hasCornerOn(other, b)
}

func hasCornerOn(b, other *building) bool {
	box := other.box.Grow(wallM)
	for _, polygon := range b.Polygons {
		for _, p := range polygon[0] {
			if box.Intersects(plane.Box{Min: p, Max: p}) &&
				slices.ContainsFunc(other.Polygons, func(wall plane.Polygon) bool { return wall[0].Distance(p) < wallM }) {
				return true
			}
		}
	}
	return false
}

func (b *building) holds(p plane.Point) bool {
	return slices.ContainsFunc(b.Polygons, func(polygon plane.Polygon) bool { return polygon.Contains(p) })
}

// mayOverlap tries some points of the box that two buildings share. Nearly all neighbours only touch, and this spares them an overlay.
func (b *building) mayOverlap(other *building) bool {
	const steps = 5
	west := max(b.box.Min.X, other.box.Min.X)
	south := max(b.box.Min.Y, other.box.Min.Y)
	width := min(b.box.Max.X, other.box.Max.X) - west
	depth := min(b.box.Max.Y, other.box.Max.Y) - south
	if width <= 0 || width*depth < leastOverlap*min(b.FootprintM2, other.FootprintM2) {
		return false
	}
	for i := range steps * steps {
		column := float64(i % steps)
		row := float64(i / steps)
		p := plane.Point{X: west + width*(column+0.5)/steps, Y: south + depth*(row+0.5)/steps}
		if b.holds(p) && other.holds(p) {
			return true
		}
	}
	return b.holds(other.centre) || other.holds(b.centre)
}

// lossTo lays the buildings with a better claim over b.
// One that starts above b's lowest floor takes storeys from it, and any other takes land.
func (b *building) lossTo(ctx context.Context, keepers []*building) (loss, error) {
	keepers = slices.DeleteFunc(keepers, func(k *building) bool { return b.sharedStoreys(k) <= 0 })
	if len(keepers) == 0 {
		return loss{}, nil
	}
	shapes := [][]plane.Line{slices.Concat(b.Polygons...)}
	smallestM2 := b.FootprintM2
	for _, k := range keepers {
		shapes = append(shapes, slices.Concat(k.Polygons...))
		smallestM2 = min(smallestM2, k.FootprintM2)
	}
	a, err := overlay.Arrange(ctx, shapes...)
	if err != nil {
		return loss{}, err
	}
	isOwn := func(windings []overlay.Winding) bool { return len(windings) > 0 && windings[0].Shape == 0 }
	isKept := func(windings []overlay.Winding) bool {
		return isOwn(windings) && !slices.ContainsFunc(windings[1:], func(w overlay.Winding) bool { return keepers[w.Shape-1].base <= b.base })
	}
	var sharedM2, keptM2, floorM2 float64
	for _, face := range a.Faces {
		if isOwn(face.Windings) && len(face.Windings) > 1 {
			sharedM2 += face.AreaM2
		}
		if !isKept(face.Windings) {
			continue
		}
		keptM2 += face.AreaM2
		shared := 0.0
		for _, w := range face.Windings[1:] {
			shared = max(shared, b.sharedStoreys(keepers[w.Shape-1]))
		}
		floorM2 += face.AreaM2 * shared
	}
	if sharedM2 < leastOverlap*smallestM2 {
		return loss{}, nil
	}
	if keptM2 < leastOverlap*b.FootprintM2 {
		return loss{keeper: keepers[0]}, nil
	}
	kept, err := a.Parts(ctx, isKept)
	if err != nil {
		return loss{}, err
	}
	kept = slices.DeleteFunc(kept, func(p plane.Polygon) bool { return overlay.Width(p) < wallM })
	return loss{keepers[0], kept, floorM2 / keptM2}, nil
}

// sharedStoreys is how many levels two buildings both have. One that states no storeys has at least one.
func (b *building) sharedStoreys(other *building) float64 {
	return min(b.base+max(b.Storeys, 1), other.base+max(other.Storeys, 1)) - max(b.base, other.base)
}

// yield takes a loss from a building. What it states of its floor area or dwellings is its own, unless it repeats the other's.
func (s *surveyor) yield(b *building, l loss) {
	if l.keeper == nil {
		return
	}
	hasOwnFigures := b.FloorAreaM2 > 0 && b.FloorAreaM2 != l.keeper.FloorAreaM2 || b.Dwellings > 0 && b.Dwellings != l.keeper.Dwellings
	switch {
	case len(l.kept) > 0:
		s.report(kindOverlap, buildingsLayer, b.feature, "A building overlaps another, which keeps the floors that they share.")
		b.stand(l.kept)
		if b.hasStoreys {
			b.Storeys -= l.storeys
		}
	case hasOwnFigures:
		s.report(kindOverlap, buildingsLayer, b.feature, "Kept a building that lies within others, as it states its own floor area or dwellings.")
	default:
		s.report(kindOverlap, buildingsLayer, b.feature, "Dropped a building that lies within others.")
		if 2*b.FootprintM2 > l.keeper.FootprintM2 && 2*l.keeper.FootprintM2 > b.FootprintM2 { // it is the same one, drawn again
			l.keeper.inherit(b)
		}
		b.Polygons = nil
	}
}

// stand gives a building its footprint.
func (b *building) stand(polygons []plane.Polygon) {
	b.Polygons = polygons
	b.FootprintM2 = overlay.Area(polygons)
	b.box = plane.BoundsOf(polygons)
	b.centre = blocks.InteriorPoint(overlay.Widest(polygons))
}
