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
	unitM, centre := max((box.Max.X-box.Min.X)/width, (box.Max.Y-box.Min.Y)/height), box.Centre()
	dx, dy := width*unitM/2, height*unitM/2
	return view{
		box:   plane.Box{Min: plane.Point{X: centre.X - dx, Y: centre.Y - dy}, Max: plane.Point{X: centre.X + dx, Y: centre.Y + dy}},
		Width: int(width), Height: int(height), unitM: unitM,
	}
}

func (v view) aspect() float64 { return float64(v.Width) / float64(v.Height) }

// IsWide reports whether the map is larger with its legend under it than beside it.
func (v view) IsWide() bool { return v.aspect() > 1.5 }

type spot struct{ X, Y int }

func (v view) at(p plane.Point) spot {
	return spot{int(math.Round((p.X - v.box.Min.X) / v.unitM)), int(math.Round((v.box.Max.Y - p.Y) / v.unitM))}
}

// width is a width on the ground in units, but never too thin to print.
func (v view) width(groundM, leastMM float64) float64 {
	return math.Round(10*max(groundM/v.unitM, leastMM*unitsPerMM)) / 10
}

// path is all that a map draws in one style.
type path struct {
	Fill, Stroke string // either may be empty
	Width        float64
	IsPale       bool

	view view
	data []byte
	pen  spot
}

// D is the path's data, in SVG's syntax.
func (p *path) D() string { return string(p.data) }

// line adds a line, unless it is out of view or too small to see.
func (p *path) line(line plane.Line) bool {
	if !line.Bounds().Intersects(p.view.box) {
		return false
	}
	start, pen := len(p.data), p.pen
	p.step("m", p.view.at(line[0]))
	moved := len(p.data)
	for _, point := range line.Simplified(p.view.unitM / 2)[1:] {
		if to := p.view.at(point); to != p.pen {
			p.step("", to) // after a move, more pairs are lines
		}
	}
	if len(p.data) == moved {
		p.data, p.pen = p.data[:start], pen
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
	for i, by := range [...]int{to.X - p.pen.X, to.Y - p.pen.Y} {
		if by >= 0 && (i > 0 || command == "") {
			p.data = append(p.data, ' ')
		}
		p.data = strconv.AppendInt(p.data, int64(by), 10)
	}
	p.pen = to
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

// scaleBar is a round length that is near a fifth of a view's width.
type scaleBar struct {
	Length int // in units
	Text   string
}

func (v view) ScaleBar() scaleBar {
	lengthM := roundBelow(float64(v.Width) * v.unitM / 4)
	if lengthM >= 1000 {
		return scaleBar{int(math.Round(lengthM / v.unitM)), whole(lengthM/1000) + " km"}
	}
	return scaleBar{int(math.Round(lengthM / v.unitM)), whole(lengthM) + " m"}
}

// roundBelow returns the largest of 1, 2 or 5 times a power of ten that is not above a value.
func roundBelow(value float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(value)))
	for _, step := range [...]float64{5, 2} {
		if step*power <= value {
			return step * power
		}
	}
	return power
}
