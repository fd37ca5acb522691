package blocks

import (
	"context"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

var square = site.Protection{Reason: site.Square, Open: true} // today.Settle gives it its use

// reserves is the protected land, for look-up by place.
type reserves struct {
	all   []Reserve
	atlas *overlay.Atlas
}

func newReserves(ctx context.Context, all []Reserve) reserves {
	polygons := make([]plane.Polygon, len(all))
	for i := range all {
		polygons[i] = all[i].Polygon
	}
	return reserves{all, overlay.NewAtlas(ctx, polygons)}
}

// divide parts a polygon into free land and one lot for each protection on it. With no lots, the
// free land is the polygon itself.
func (r reserves) divide(ctx context.Context, polygon plane.Polygon) (free []plane.Polygon, lots []site.FixedLot, err error) {
	// A thinner overlap is two drawings of one edge.
	const leastWidthM = 0.5
	shapes, protections := [][]plane.Line{polygon}, []site.Protection{{}}
	for patch := range r.atlas.Within(polygon.Bounds(), len(r.all)) {
		shapes = append(shapes, patch.Rings)
		protections = append(protections, r.all[patch.Polygon].Protection)
	}
	if len(shapes) == 1 {
		return []plane.Polygon{polygon}, nil, nil
	}
	a, err := overlay.Arrange(ctx, shapes...)
	if err != nil {
		return nil, nil, err
	}
	var tried []site.Protection
	isFree := func(windings []overlay.Winding) bool {
		return windings[0].Shape == 0 && !slices.ContainsFunc(windings[1:], func(w overlay.Winding) bool {
			return slices.ContainsFunc(lots, func(lot site.FixedLot) bool { return lot.Protection == protections[w.Shape] })
		})
	}
	for _, protection := range protections[1:] {
		if slices.Contains(tried, protection) {
			continue
		}
		tried = append(tried, protection)
		parts, err := a.Parts(ctx, func(windings []overlay.Winding) bool {
			return isFree(windings) && slices.ContainsFunc(windings, func(w overlay.Winding) bool { return protections[w.Shape] == protection })
		})
		if err != nil {
			return nil, nil, err
		}
		if len(parts) > 0 && overlay.Width(overlay.Widest(parts)) >= min(leastWidthM, overlay.Width(polygon)/2) {
			lots = append(lots, site.FixedLot{Protection: protection, Polygons: parts, AreaM2: overlay.Area(parts)})
		}
	}
	if len(lots) == 0 {
		return []plane.Polygon{polygon}, nil, nil
	}
	free, err = a.Parts(ctx, isFree)
	return free, lots, err
}

// fix marks the protected land in a block whose shape may not change.
func (r reserves) fix(ctx context.Context, block *site.Block) error {
	// No more than a verge around a park.
	const leastFreeWidthM = 3
	free, lots, err := r.divide(ctx, block.Polygon)
	if err != nil || len(lots) == 0 {
		return err
	}
	if len(free) > 0 && overlay.Width(overlay.Widest(free)) >= min(leastFreeWidthM, overlay.Width(block.Polygon)/2) {
		block.FixedLots, block.Free = lots, free
		return nil
	}
	largest := lots[0]
	for _, lot := range lots {
		if lot.AreaM2 > largest.AreaM2 {
			largest = lot
		}
	}
	block.Protected = &largest.Protection
	return nil
}
