package tile

import (
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/layer/spatial"
)

// projector takes points of a site's plane to a tile's units. Within a small square of the plane
// that is as good as linear, so it projects three corners of each square, and not every point.
type projector struct {
	index   *spatial.Index
	at      Address
	sideM   float64
	patches map[vertex]*patch
	last    *patch
}

// patch is where a square's south-west corner lands, and how far its two sides reach from there.
type patch struct {
	square              vertex
	corner, east, north plane.Point
}

func newProjector(index *spatial.Index, at Address, unitM, latitude float64) *projector {
	// The error grows as the square of the side, over the distance to the earth's axis.
	const errorUnits = 0.02
	toAxisM := equatorM / (2 * math.Pi) * math.Cos(latitude*degree)
	return &projector{index: index, at: at, sideM: math.Sqrt(errorUnits * unitM * toAxisM), patches: make(map[vertex]*patch)}
}

func (p *projector) units(point plane.Point) plane.Point {
	x, y := point.X/p.sideM, point.Y/p.sideM
	column, row := math.Floor(x), math.Floor(y)
	if square := (vertex{int32(column), int32(row)}); p.last == nil || p.last.square != square {
		if p.last = p.patches[square]; p.last == nil {
			corner := p.exactly(column, row)
			east, north := p.exactly(column+1, row), p.exactly(column, row+1)
			p.last = &patch{
				square, corner, plane.Point{X: east.X - corner.X, Y: east.Y - corner.Y}, plane.Point{X: north.X - corner.X, Y: north.Y - corner.Y},
			}
			p.patches[square] = p.last
		}
	}
	x, y, in := x-column, y-row, p.last
	return plane.Point{X: in.corner.X + x*in.east.X + y*in.north.X, Y: in.corner.Y + x*in.east.Y + y*in.north.Y}
}

func (p *projector) exactly(column, row float64) plane.Point {
	return p.at.units(p.index.LonLat(plane.Point{X: column * p.sideM, Y: row * p.sideM}))
}
