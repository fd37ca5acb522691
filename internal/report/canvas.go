package report

import (
	"math"
	"slices"
	"strconv"

	"frontage/internal/engine/geometry/plane"
)

// unitsPerMM is the grain of a map on paper. Whole units keep its paths short.
const unitsPerMM = 20

// view is the part of the site's plane that a map shows.
type view struct {
	box           plane.Box
	Width, Height int // in units
	unitM         float64
}

// viewOf returns the view of a size on paper that just holds a box.
func viewOf(box plane.Box, widthMM, heightMM float64) view {
	width, height := widthMM*unitsPerMM, math.Round(heightMM*unitsPerMM)
	unitM := max((box.Max.X-box.Min.X)/width, (box.Max.Y-box.Min.Y)/height)
	centre := box.Centre()
	dx, dy := width*unitM/2, height*unitM/2
	return view{
		box:   plane.Box{Min: plane.Point{X: centre.X - dx, Y: centre.Y - dy}, Max: plane.Point{X: centre.X + dx, Y: centre.Y + dy}},
		Width: int(width), Height: int(height), unitM: unitM,
	}
}

func (v view) aspect() float64 { return float64(v.Width) / float64(v.Height) }

// IsWide reports whether the map is larger with its legend under it than beside it.
func (v view) IsWide() bool {
	const wideAspect = 1.5
	return v.aspect() > wideAspect
}

type spot struct{ X, Y int }

func (v view) at(p plane.Point) spot {
	return spot{int(math.Round((p.X - v.box.Min.X) / v.unitM)), int(math.Round((v.box.Max.Y - p.Y) / v.unitM))}
}

// path is all that a map draws in one style.
type path struct {
	Fill, Stroke string // either may be empty
	Width        float64
	IsPale       bool

	view view
	data []byte
	last spot
}

// D is the path's data, in SVG's syntax.
func (p *path) D() string { return string(p.data) }

// line adds a line, unless it is out of view or too small to see.
func (p *path) line(line plane.Line) bool {
	if !line.Bounds().Intersects(p.view.box) {
		return false
	}
	start := len(p.data)
	from := p.last
	p.step("m", p.view.at(line[0]))
	moved := len(p.data)
	for _, point := range line.Simplified(p.view.unitM / 2)[1:] {
		if to := p.view.at(point); to != p.last {
			p.step("", to) // after a move, more pairs are lines
		}
	}
	if len(p.data) == moved {
		p.data = p.data[:start]
		p.last = from
	}
	return len(p.data) > start
}

func (p *path) polygons(polygons ...plane.Polygon) {
	for _, polygon := range polygons {
		for i, ring := range polygon {
			// A path's polygons may overlap, so holes are told by their direction and not by parity.
			if isOuter := i == 0; isOuter != (ring.SignedArea() > 0) {
				ring = slices.Clone(ring)
				slices.Reverse(ring)
			}
			if !p.line(ring) && i == 0 {
				break
			}
		}
	}
}

// dot adds a line of no length, which its round ends make a disc.
func (p *path) dot(at plane.Point) {
	p.step("m", p.view.at(at))
	p.data = append(p.data, "h0"...)
}

func (p *path) step(command string, to spot) {
	p.data = append(p.data, command...)
	for i, by := range [...]int{to.X - p.last.X, to.Y - p.last.Y} {
		if by >= 0 && (i > 0 || command == "") {
			p.data = append(p.data, ' ')
		}
		p.data = strconv.AppendInt(p.data, int64(by), 10)
	}
	p.last = to
}

// canvas is paths, from the bottom up.
type canvas struct {
	view
	Paths []*path
}

func (c *canvas) add(style path) *path {
	style.view = c.view
	c.Paths = append(c.Paths, &style)
	return &style
}
