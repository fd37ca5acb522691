package tile

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"frontage/internal/engine/plane"
	"frontage/internal/layer"
)

// The commands of a tile's geometry.
const (
	moveTo    = 1
	lineTo    = 2
	closePath = 7
)

var drawn = orb.Bound{Min: orb.Point{-buffer, -buffer}, Max: orb.Point{extent + buffer, extent + buffer}}

// vertex is a position in whole units.
type vertex struct{ x, y int32 }

// pen turns one feature after another into commands, reusing its buffers.
type pen struct {
	toleranceM float64
	window     plane.Box // on the site's plane; nothing outside it shows

	to       *projector
	cursor   vertex
	commands []byte

	apart     plane.Line
	projected orb.LineString
	rounded   []vertex
}

func (p *pen) start(to *projector) { p.to, p.cursor, p.commands = to, vertex{}, p.commands[:0] }

func (p *pen) shape(geometry layer.Geometry, shape layer.Shape) {
	switch geometry {
	case layer.Point:
		points, _ := p.project(shape[0][0])
		p.command(moveTo, p.round(points))
	case layer.LineString:
		p.line(shape[0][0])
	default:
		for _, polygon := range shape {
			p.polygon(polygon)
		}
	}
}

// polygon draws nothing if, within the tile, its holes leave nothing.
func (p *pen) polygon(polygon plane.Polygon) {
	length, cursor := len(p.commands), p.cursor
	area := p.ring(polygon[0], true)
	if area == 0 {
		return
	}
	for _, hole := range polygon[1:] {
		area -= p.ring(hole, false)
	}
	if area <= 0 {
		p.commands, p.cursor = p.commands[:length], cursor
	}
}

// speck stands in for all that is too small to see in one square of a grid.
func (p *pen) speck(geometry layer.Geometry, corner vertex, grain float64) {
	far := vertex{corner.x + int32(grain), corner.y + int32(grain)}
	if geometry == layer.LineString {
		p.path([]vertex{corner, far})
		return
	}
	p.closedPath([]vertex{corner, {far.x, corner.y}, far, {corner.x, far.y}})
}

func (p *pen) line(line plane.Line) {
	points, inside := p.project(line)
	pieces := orb.MultiLineString{points}
	if !inside {
		pieces = clip.LineString(drawn, points)
	}
	for _, piece := range pieces {
		if vertices := p.round(piece); len(vertices) > 1 {
			p.path(vertices)
		}
	}
}

// ring returns twice the area that it drew. The format knows an outer ring by its positive area.
func (p *pen) ring(ring plane.Line, outer bool) int64 {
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
	p.closedPath(vertices)
	return max(area, -area)
}

// shortLine is a number of points too few to be worth saving work on.
const shortLine = 8

// project simplifies and projects a line, and reports whether it needs no clipping.
func (p *pen) project(line plane.Line) (points orb.LineString, inside bool) {
	if line = p.spaced(line); len(line) > shortLine {
		line = line.Simplified(p.toleranceM)
	}
	p.projected, inside = p.projected[:0], true
	for _, point := range line {
		point = p.to.units(point)
		p.projected = append(p.projected, orb.Point{point.X, point.Y})
		inside = inside && drawn.Contains(orb.Point{point.X, point.Y})
	}
	return p.projected, inside
}

// spaced drops the points that crowd the one before, which at low zooms leaves little to simplify.
func (p *pen) spaced(line plane.Line) plane.Line {
	kept := p.apart[:0]
	kept = append(kept, line[0])
	for i := 1; i < len(line); i++ {
		last := kept[len(kept)-1]
		if dx, dy := line[i].X-last.X, line[i].Y-last.Y; i == len(line)-1 || dx*dx+dy*dy > p.toleranceM*p.toleranceM/4 {
			kept = append(kept, line[i])
		}
	}
	p.apart = kept
	return kept
}

func (p *pen) round(points orb.LineString) []vertex {
	p.rounded = p.rounded[:0]
	for _, point := range points {
		p.rounded = append(p.rounded, vertex{int32(math.Round(point[0])), int32(math.Round(point[1]))})
	}
	return slices.Compact(p.rounded)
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

func (p *pen) path(vertices []vertex) {
	p.command(moveTo, vertices[:1])
	p.command(lineTo, vertices[1:])
}

func (p *pen) closedPath(vertices []vertex) {
	p.path(vertices)
	p.commands = append(p.commands, 1<<3|closePath)
}

func (p *pen) command(id int, vertices []vertex) {
	p.commands = binary.AppendUvarint(p.commands, uint64(len(vertices)<<3|id))
	for _, v := range vertices {
		p.commands = binary.AppendVarint(p.commands, int64(v.x-p.cursor.x))
		p.commands = binary.AppendVarint(p.commands, int64(v.y-p.cursor.y))
		p.cursor = v
	}
}
