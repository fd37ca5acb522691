package overlay

import (
	"context"
	"iter"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// Atlas holds many normal polygons for look-up by place. It cuts large ones into tiles, so that a
// question costs little however long the outline is. It is safe to share among goroutines.
type Atlas struct {
	tiles []tile // by rising polygon
	index *plane.Index
	work  *allowance

	// Copies lists the polygons that exactly repeat an earlier one, as the flats of one building do
	// in a cadastre. They add no land, and are never found.
	Copies []int32
}

// tile is rings that wind once around a part of a polygon. They need not be valid.
type tile struct {
	polygon  int32
	rings    []plane.Line
	vertices int
}

// Patch is a polygon of an Atlas, as rings that are true to it only within some box.
type Patch struct {
	Polygon int32
	Rings   []plane.Line
}

// Holds reports whether the patch holds a point.
func (p *Patch) Holds(point plane.Point) bool { return holds(p.Rings, point) }

// Reaches reports whether an edge may enter the box. If not, the patch holds all of it or none.
func (p *Patch) Reaches(box plane.Box) bool {
	corners := [...]plane.Point{box.Min, box.Max, {X: box.Min.X, Y: box.Max.Y}, {X: box.Max.X, Y: box.Min.Y}}
	for _, ring := range p.Rings {
		for i := 1; i < len(ring); i++ {
			if !plane.EdgeBox(ring[i-1], ring[i]).Intersects(box) {
				continue
			}
			left, right := false, false
			for _, corner := range corners {
				side := corner.Side(ring[i-1], ring[i])
				left, right = left || side >= 0, right || side <= 0
			}
			if left && right {
				return true
			}
		}
	}
	return false
}

// NewAtlas indexes the polygons, and keeps them. Look-ups count toward the context's bound on work.
func NewAtlas(ctx context.Context, polygons []plane.Polygon) *Atlas {
	a := &Atlas{tiles: make([]tile, 0, len(polygons)), work: allowanceOf(ctx)}
	type fingerprint struct {
		first, second plane.Point
		area          float64
	}
	seen := make(map[fingerprint]int, len(polygons))
	for i, polygon := range polygons {
		key := fingerprint{polygon[0][0], polygon[0][1], polygon.Area()}
		if earlier, ok := seen[key]; ok && slices.EqualFunc(polygon, polygons[earlier], slices.Equal) {
			a.Copies = append(a.Copies, int32(i))
			continue
		}
		seen[key] = i
		a.add(int32(i), polygon)
	}
	boxes := make([]plane.Box, len(a.tiles))
	for i, t := range a.tiles {
		boxes[i] = boundsOf(t.rings)
	}
	a.index = plane.NewIndex(boxes)
	return a
}

func (a *Atlas) add(polygon int32, rings []plane.Line) {
	const tileVertices = 128
	count := VertexCount(rings)
	if count > tileVertices {
		box := boundsOf(rings)
		wide := box.Max.X-box.Min.X > box.Max.Y-box.Min.Y
		for _, alongX := range [...]bool{wide, !wide} {
			at := median(rings, alongX)
			low, high := clipRings(rings, halfPlane{alongX, at, true}), clipRings(rings, halfPlane{alongX, at, false})
			lowCount, highCount := VertexCount(low), VertexCount(high)
			// A cut across a comb's teeth makes more vertices than it parts.
			if max(lowCount, highCount) < count*3/4 && lowCount+highCount < count*5/4 {
				a.add(polygon, low)
				a.add(polygon, high)
				return
			}
		}
	}
	a.tiles = append(a.tiles, tile{polygon, rings, count})
}

func boundsOf(rings []plane.Line) plane.Box {
	box := plane.EmptyBox()
	for _, ring := range rings {
		box = box.Union(ring.Bounds())
	}
	return box
}

// median returns the middle X or Y of a sample of the vertices.
func median(rings []plane.Line, alongX bool) float64 {
	const stride = 7
	var sample []float64
	for _, ring := range rings {
		for i := 0; i < len(ring); i += stride {
			sample = append(sample, coordinate(ring[i], alongX))
		}
	}
	slices.Sort(sample)
	return sample[len(sample)/2]
}

// At returns the first polygon that holds p, or -1.
func (a *Atlas) At(p plane.Point) int32 {
	for _, t := range a.search(plane.Box{Min: p, Max: p}) {
		if holds(a.tiles[t].rings, p) {
			return a.tiles[t].polygon
		}
	}
	return -1
}

func holds(rings []plane.Line, p plane.Point) bool {
	winding := 0
	for _, ring := range rings {
		winding += ring.Winding(p)
	}
	return winding > 0
}

// MayReach reports whether a polygon may reach into the box. If not, none does.
func (a *Atlas) MayReach(box plane.Box) bool { return len(a.search(box)) > 0 }

func (a *Atlas) search(box plane.Box) []int32 {
	found := a.index.Search(box, make([]int32, 0, 16))
	slices.Sort(found)
	work := 0
	for _, t := range found {
		work += tileCost + a.tiles[t].vertices/2
	}
	a.work.spend(work)
	return found
}

// Within yields, in order, the polygons below limit that may reach into the box.
func (a *Atlas) Within(box plane.Box, limit int) iter.Seq[Patch] {
	return func(yield func(Patch) bool) {
		found := a.search(box)
		for i := 0; i < len(found) && int(a.tiles[found[i]].polygon) < limit; {
			patch := Patch{Polygon: a.tiles[found[i]].polygon}
			for ; i < len(found) && a.tiles[found[i]].polygon == patch.Polygon; i++ {
				patch.Rings = appendNear(patch.Rings, a.tiles[found[i]].rings, box)
			}
			if len(patch.Rings) > 0 && !yield(patch) {
				return
			}
		}
	}
}
