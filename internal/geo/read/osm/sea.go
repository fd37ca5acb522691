package osm

import (
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// sea returns what lies on the coastline's right, which is the side of the water. A coast that the
// extract cuts is closed round the map's edge or, if that would flood streets, straight across.
func (b *builder) sea() (sea area, err error) {
	var coast []int64
	for id, way := range b.ways.all {
		if way.tags.isCoast() {
			coast = append(coast, id)
		}
	}
	for _, mend := range []func([]plane.Line) ([]plane.Line, error){b.closeRoundEdge, b.bridgeGaps} {
		ways, err := b.nodesOf(coast)
		if err == nil {
			sea.polygons, sea.whole, err = b.assemble(ways, mend)
		}
		sea.polygons = slices.DeleteFunc(sea.polygons, func(p plane.Polygon) bool { return p[0].SignedArea() >= 0 })
		floods := false
		for i := 0; i < len(sea.polygons) && err == nil && !floods && !sea.whole; i++ {
			floods, err = b.coversLand(sea.polygons[i])
		}
		if err != nil || !floods {
			return sea, err
		}
	}
	return sea, nil
}

// closeRoundEdge takes each end of the coast straight to the box around the map, and goes clockwise
// along that to where the next stretch starts.
func (b *builder) closeRoundEdge(open []plane.Line) (rings []plane.Line, err error) {
	box := plane.Line(b.pointsOnLand()).Bounds()
	for _, line := range open {
		box = box.Union(line.Bounds())
	}
	edge := box.Ring()
	slices.Reverse(edge)
	// A place on the edge is its side's number, and the fraction of the way along that.
	landing := func(p plane.Point) (at plane.Point, place float64) {
		least := math.Inf(1)
		for side := range 4 {
			if q, fraction := p.NearestOnEdge(edge[side], edge[side+1]); p.Distance(q) < least {
				least, at, place = p.Distance(q), q, float64(side)+fraction
			}
		}
		return at, place
	}
	open = slices.DeleteFunc(open, func(line plane.Line) bool { return len(line) < 2 })
	for len(open) > 0 {
		var ring plane.Line
		for next := 0; len(ring) == 0 || next > 0; {
			if err := b.work.Spend(20 * len(open)); err != nil {
				return nil, err
			}
			line := open[next]
			if next > 0 {
				open = slices.Delete(open, next, next+1)
			}
			start, _ := landing(line[0])
			end, from := landing(line[len(line)-1])
			ring = append(append(append(ring, start), line...), end)
			nearest := math.Inf(1)
			for i, line := range open {
				_, to := landing(line[0])
				if ahead := math.Mod(to-from+4, 4); ahead < nearest {
					next, nearest = i, ahead
				}
			}
			for corner := math.Floor(from) + 1; corner < from+nearest; corner++ {
				ring = append(ring, edge[int(corner)%4])
			}
		}
		rings = append(rings, ring)
		open = open[1:]
	}
	return rings, nil
}
