// Package terrain measures how steep each block is.
package terrain

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
)

// Sampler returns the height in metres at a point of the site's plane, or NaN where it is not known.
type Sampler func(plane.Point) float64

// Surface is a grid of heights.
type Surface interface {
	// Around returns a sampler that holds for one block about a point, and so can skip the map projection.
	Around(plane.Point) Sampler
	// CellM returns a cell's size from west to east, and from south to north.
	CellM() (width, height float64)
}

// Slopes is the steepness of a site's blocks.
type Slopes struct {
	Pct     []float64 // each block's mean; NaN if under half of it has heights
	Unknown int       // how many are NaN
	CellM   float64   // the side of a square as large as a cell
	Coarse  bool      // whether a cell is larger than the median block
}

// Measure returns each block's mean slope, over up to some 200 points spread evenly across it.
func Measure(ctx context.Context, pool *parallel.Pool, blocks []site.Block, surface Surface) (*Slopes, error) {
	width, height := surface.CellM()
	slopes, areas := &Slopes{Pct: make([]float64, len(blocks)), CellM: math.Sqrt(width * height)}, make([]float64, len(blocks))
	err := pool.EachSmall(ctx, len(blocks), func(_, i int) error {
		sampler, points := surface.Around(blocks[i].Polygon.Bounds().Centre()), spread(&blocks[i], slopes.CellM)
		sum, known := 0.0, 0
		for _, p := range points {
			if slope := slopeAt(sampler, p, width, height); !math.IsNaN(slope) {
				sum += slope
				known++
			}
		}
		slopes.Pct[i] = math.NaN()
		if 2*known >= len(points) {
			slopes.Pct[i] = 100 * sum / float64(known)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for i, pct := range slopes.Pct {
		areas[i] = blocks[i].AreaM2
		if math.IsNaN(pct) {
			slopes.Unknown++
		}
	}
	slices.Sort(areas)
	slopes.Coarse = len(areas) > 0 && width*height > areas[len(areas)/2]
	return slopes, nil
}

// spread returns the points of a grid that lie in a block; or its outline, if it slips between them.
func spread(block *site.Block, cellM float64) (points []plane.Point) {
	// A small block still gets several points, and a large or straggling one a bounded number.
	const fewestAcross, mostAcross, mostInBox = 3, 14, 64
	box, sideM := block.Polygon.Bounds(), math.Sqrt(block.AreaM2)
	stepM := min(max(cellM/2, sideM/mostAcross), sideM/fewestAcross)
	width, height := box.Max.X-box.Min.X, box.Max.Y-box.Min.Y
	columns, rows := min(math.Ceil(width/stepM), mostInBox), min(math.Ceil(height/stepM), mostInBox)
	for row := 0.5; row < rows; row++ {
		for column := 0.5; column < columns; column++ {
			if p := (plane.Point{X: box.Min.X + width*column/columns, Y: box.Min.Y + height*row/rows}); block.Polygon.Contains(p) {
				points = append(points, p)
			}
		}
	}
	if len(points) == 0 {
		return block.Polygon[0]
	}
	return points
}

// slopeAt returns rise over run by Horn's method, as gdaldem does: the differences across a window of
// three cells by three, with the middle line counted twice. Those that lack a height are left out.
func slopeAt(sampler Sampler, p plane.Point, width, height float64) float64 {
	var z [3][3]float64
	for i := range 3 {
		for j := range 3 {
			z[i][j] = sampler(plane.Point{X: p.X + float64(i-1)*width, Y: p.Y + float64(j-1)*height})
		}
	}
	if math.IsNaN(z[1][1]) {
		return math.NaN()
	}
	var rise, weights [2]float64
	for line, weight := range [3]float64{1, 2, 1} {
		for step := range 2 {
			for axis, difference := range [2]float64{z[step+1][line] - z[step][line], z[line][step+1] - z[line][step]} {
				if !math.IsNaN(difference) {
					rise[axis] += weight * difference
					weights[axis] += weight
				}
			}
		}
	}
	return math.Hypot(rise[0]/weights[0]/width, rise[1]/weights[1]/height)
}
