package osm

import (
	"cmp"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
)

func (b *builder) addWater() error {
	water, err := b.water()
	for i := 0; i < len(water) && err == nil; i++ {
		err = b.out.Add(water[i])
	}
	b.out.Note("Only the bodies of water were taken from the OpenStreetMap file: %d.", len(water))
	return err
}

// water returns the lakes, rivers and bays. Closing a cut outline with a straight line is a guess, which is wrong
// where the shore goes round land: so such a polygon is kept only if it covers no streets.
func (b *builder) water() (water []geo.Feature, err error) {
	closed, dropped := 0, 0
	add := func(a area) error {
		var kept []plane.Polygon
		for _, polygon := range a.polygons {
			if !a.whole {
				if covers, err := b.coversLand(polygon); err != nil {
					return err
				} else if covers {
					dropped++
					continue
				}
				closed++
			}
			kept = append(kept, polygon)
		}
		if kept != nil {
			water = append(water, geo.Feature{Polygons: kept})
		}
		return nil
	}
	if err := b.eachArea(tags.isWater, add); err != nil {
		return nil, err
	}
	sea, err := b.sea()
	if err == nil {
		err = add(sea)
	}
	if closed > 0 {
		b.out.Note("Bodies of water that the extract's edge cuts were closed with straight lines: %d.", closed)
	}
	if dropped > 0 {
		b.out.Note("Bodies of water that the extract's edge cuts could not be closed, and were left out: %d. "+
			"If blocks appear on water, send its outline as exclusions.", dropped)
	}
	return water, err
}

// coversLand reports whether streets lie in a polygon: more than a slipway or a bridge that lacks its tag.
func (b *builder) coversLand(polygon plane.Polygon) (bool, error) {
	const tolerated = 2
	land, box := b.pointsOnLand(), polygon.Bounds()
	first, _ := slices.BinarySearchFunc(land, box.Min.X, func(p plane.Point, x float64) int { return cmp.Compare(p.X, x) })
	covered, vertices := 0, overlay.VertexCount(polygon)
	for i := first; i < len(land) && land[i].X <= box.Max.X && covered <= tolerated; i++ {
		steps := 1
		if box.Min.Y <= land[i].Y && land[i].Y <= box.Max.Y {
			steps += vertices
			if polygon.Contains(land[i]) {
				covered++
			}
		}
		if err := b.work.Spend(steps); err != nil {
			return false, err
		}
	}
	return covered > tolerated, nil
}

// pointsOnLand returns the middle node of streets that must be on land, from west to east.
// A large extract gives an even sample of them, so that a long shore is not tested against them all.
func (b *builder) pointsOnLand() []plane.Point {
	const enough = 5_000
	if b.land != nil {
		return b.land
	}
	var all []plane.Point
	for _, way := range b.ways.all {
		if way.members != "" && way.tags.isOnLand() {
			nodes := way.ids()
			if p, ok := b.point(nodes[len(nodes)/2]); ok {
				all = append(all, p)
			}
		}
	}
	slices.SortFunc(all, plane.Point.Compare)
	b.land = []plane.Point{}
	for i := 0; i < len(all); i += 1 + len(all)/enough {
		b.land = append(b.land, all[i])
	}
	return b.land
}
