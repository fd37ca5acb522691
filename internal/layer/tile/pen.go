package tile

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"

	"frontage/internal/engine/geometry/plane"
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
	rings     [][]vertex // of one feature, in vertices
	vertices  []vertex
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
		p.polygons(shape)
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
