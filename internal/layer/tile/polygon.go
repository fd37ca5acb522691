package tile

import (
	"cmp"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/layer"
)

// polygons draws nothing if, within the tile, their holes leave nothing.
func (p *pen) polygons(shape layer.Shape) {
	p.rings, p.vertices = p.rings[:0], p.vertices[:0]
	var area int64
	for _, polygon := range shape {
		outer := p.addRing(polygon[0], true)
		if outer == 0 {
			continue
		}
		area += outer
		for _, hole := range polygon[1:] {
			area -= p.addRing(hole, false)
		}
	}
	if area <= 0 {
		return
	}
	for _, ring := range valid(p.rings) {
		p.closedPath(ring)
	}
}

// addRing returns twice the area that it added. The format knows an outer ring by its positive area.
func (p *pen) addRing(ring plane.Line, outer bool) int64 {
	if len(ring) > shortLine && !p.window.Intersects(ring.Bounds()) {
		return 0
	}
	points, inside := p.project(ring)
	if !inside {
		points = orb.LineString(clip.Ring(drawn, orb.Ring(points)))
	}
	vertices := withoutSpikes(p.round(points))
	if len(vertices) == 0 && outer && inside {
		vertices = hairline(p.round(points))
	}
	area := twiceArea(vertices)
	if area == 0 {
		return 0
	}
	if area > 0 != outer {
		slices.Reverse(vertices)
	}
	p.vertices = append(p.vertices, vertices...)
	p.rings = append(p.rings, p.vertices[len(p.vertices)-len(vertices):])
	return max(area, -area)
}

// withoutSpikes returns a ring without the vertices at which it goes straight on, turns straight
// back, as rounding and clipping make it do, or repeats its start.
func withoutSpikes(ring []vertex) []vertex {
	kept := ring[:0]
	for _, v := range ring {
		for len(kept) > 1 && turn(kept[len(kept)-2], kept[len(kept)-1], v) == 0 {
			kept = kept[:len(kept)-1]
		}
		kept = append(kept, v)
	}
	for len(kept) > 2 {
		switch last := len(kept) - 1; {
		case turn(kept[last-1], kept[last], kept[0]) == 0:
			kept = kept[:last]
		case turn(kept[last], kept[0], kept[1]) == 0:
			kept = kept[1:]
		default:
			return kept
		}
	}
	return nil
}

// hairline returns a triangle one unit wide along a ring that was too thin to survive rounding.
func hairline(ring []vertex) []vertex {
	farthest := func(from vertex) vertex {
		return slices.MaxFunc(ring, func(a, b vertex) int { return cmp.Compare(a.squaredDistance(from), b.squaredDistance(from)) })
	}
	a := farthest(ring[0])
	b := farthest(a)
	beside := vertex{b.x + 1, b.y}
	if dx, dy := b.x-a.x, b.y-a.y; dx*dx > dy*dy {
		beside = vertex{b.x, b.y + 1}
	}
	return []vertex{a, b, beside}
}

func (v vertex) squaredDistance(to vertex) int32 {
	return (v.x-to.x)*(v.x-to.x) + (v.y-to.y)*(v.y-to.y)
}

// turn is twice the signed area of a triangle.
func turn(a, b, c vertex) int64 {
	return int64(b.x-a.x)*int64(c.y-a.y) - int64(c.x-a.x)*int64(b.y-a.y)
}

func twiceArea(ring []vertex) (area int64) {
	for i := 2; i < len(ring); i++ {
		area += turn(ring[0], ring[i-1], ring[i])
	}
	return area
}
