package rules

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
)

// bandSize is about the square root of a large site's blocks.
const bandSize = 256

// interiors is the blocks' interior points, in bands from south to north, and within each from west to east.
// An edge is compared only with the points beside it, and passes those to its west a band at a time.
type interiors struct {
	points []interiorPoint
	bands  []band
}

type interiorPoint struct {
	plane.Point
	block int32
}

type band struct{ south, north float64 }

func newInteriors(all []site.Block) *interiors {
	in := &interiors{points: make([]interiorPoint, len(all))}
	for i := range all {
		in.points[i] = interiorPoint{blocks.InteriorPoint(all[i].Polygon), int32(i)}
	}
	slices.SortFunc(in.points, func(a, b interiorPoint) int { return cmp.Compare(a.Y, b.Y) })
	for points := range slices.Chunk(in.points, bandSize) {
		in.bands = append(in.bands, band{points[0].Y, points[len(points)-1].Y})
		slices.SortFunc(points, func(a, b interiorPoint) int { return cmp.Compare(a.X, b.X) })
	}
	return in
}

// inside returns the blocks whose point lies in any of the polygons, by the even-odd rule.
func (in *interiors) inside(polygons []plane.Polygon) (found []int32) {
	// changes marks each point that is inside when the one before is not, or the reverse.
	taken, changes := newMarks(len(in.points)), newMarks(len(in.points))
	for _, polygon := range polygons {
		if box := polygon.Bounds(); math.IsNaN(box.Min.Y + box.Max.Y) { // the far side of the globe has no place on the plane
			continue
		}
		for _, ring := range polygon {
			for i, a := range ring[:len(ring)-1] {
				in.flipWestOf(a, ring[i+1], changes)
			}
		}
		taken.addRuns(changes)
		clear(changes)
	}
	for point := range taken.all {
		found = append(found, in.points[point].block)
	}
	return found
}

// flipWestOf turns over the points that lie due west of an edge.
func (in *interiors) flipWestOf(a, b plane.Point, changes marks) {
	south, north := min(a.Y, b.Y), max(a.Y, b.Y)
	if south == north {
		return
	}
	xAt := func(y float64) float64 { return a.X + (y-a.Y)/(b.Y-a.Y)*(b.X-a.X) }
	first := sort.Search(len(in.bands), func(i int) bool { return in.bands[i].north >= south })
	for i := first; i < len(in.bands) && in.bands[i].south < north; i++ {
		band, start := in.bands[i], i*bandSize
		points := in.points[start:min(start+bandSize, len(in.points))]
		from, to := xAt(max(south, band.south)), xAt(min(north, band.north))
		west, east, j := min(from, to), max(from, to), 0
		if south <= band.south && band.north < north {
			j = sort.Search(len(points), func(j int) bool { return points[j].X >= west })
			changes.flip(start)
			changes.flip(start + j)
		}
		for ; j < len(points) && points[j].X < east; j++ {
			if p := points[j]; south <= p.Y && p.Y < north && p.X < xAt(p.Y) {
				changes.flip(start + j)
				changes.flip(start + j + 1)
			}
		}
	}
}
