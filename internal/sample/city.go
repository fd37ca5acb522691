package sample

import (
	"math"
	"math/rand/v2"

	"frontage/internal/engine/geometry/plane"
)

const (
	cityCellM   = 140.0
	cityJitterM = 20.0
	// citySetback is half a street's width, as a share of a cell.
	citySetback = 6 / cityCellM
)

// City returns a jittered square grid of about the given number of segments. Each cell is a block
// with a dead end cut into it, which makes four segments to a block.
func City(segments int, seed uint64) Files {
	random := rand.New(rand.NewPCG(seed, 0))
	jitter := func() float64 { return cityJitterM * (2*random.Float64() - 1) }
	// A grid of n by n cells has 4n² + 2n lines.
	n := max(int(math.Round(math.Sqrt(float64(max(segments, 0)))/2-0.25)), 1)
	corners := make([][]plane.Point, n+1)
	for row := range corners {
		for column := range n + 1 {
			corners[row] = append(corners[row], plane.Point{X: float64(column)*cityCellM + jitter(), Y: float64(row)*cityCellM + jitter()})
		}
	}
	var streets, blocks collection
	for row := range n {
		for column := range n {
			c := cell{corners[row][column], corners[row][column+1], corners[row+1][column], corners[row+1][column+1]}
			mouth, depth := 0.35+0.3*random.Float64(), 0.3+0.25*random.Float64()
			streets.addLine(plane.Line{c.southWest, c.northWest})
			streets.addLine(plane.Line{c.southWest, c.at(mouth, 0), c.southEast})
			streets.addLine(plane.Line{c.at(mouth, 0), c.at(mouth, depth)})
			blocks.addPolygon(c.block(mouth, depth))
		}
		streets.addLine(plane.Line{corners[row][n], corners[row+1][n]})
	}
	streets.addLine(corners[n])
	return Files{Network: streets.bytes(), Blocks: blocks.bytes()}
}

type cell struct{ southWest, southEast, northWest, northEast plane.Point }

// at returns the point some fractions of the way east and north across the cell.
func (c cell) at(east, north float64) plane.Point {
	return c.southWest.Toward(c.southEast, east).Toward(c.northWest.Toward(c.northEast, east), north)
}

// block is the cell set back from its streets, with a notch for the dead end.
func (c cell) block(mouth, depth float64) plane.Polygon {
	const s = citySetback
	return plane.Polygon{{
		c.at(s, s), c.at(mouth-s, s), c.at(mouth-s, depth+s), c.at(mouth+s, depth+s), c.at(mouth+s, s),
		c.at(1-s, s), c.at(1-s, 1-s), c.at(s, 1-s), c.at(s, s),
	}}
}
