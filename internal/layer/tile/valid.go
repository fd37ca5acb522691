package tile

import (
	"context"
	"math"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
)

// valid returns rings that neither cross nor overlap, as simplifying, clipping and rounding may have left them doing.
// Each outer ring is followed by its holes.
func valid(rings [][]vertex) [][]vertex {
	if len(rings) == 1 && isPlainlySimple(rings[0]) {
		return rings
	}
	const unitM = 0.001 // the overlay's grid is then the tile's
	lines := make([]plane.Line, len(rings))
	for r, ring := range rings {
		lines[r] = make(plane.Line, len(ring)+1)
		for i := range lines[r] {
			v := ring[i%len(ring)]
			lines[r][i] = plane.Point{X: float64(v.x) * unitM, Y: float64(v.y) * unitM}
		}
	}
	arranged, err := overlay.Arrange(context.Background(), lines) // it bounds its own work
	if err != nil {
		return [][]vertex{hairline(rings[0])}
	}
	var mended [][]vertex
	for _, polygon := range arranged.Polygons(func(windings []overlay.Winding) bool { return windings[0].Count > 0 }) {
		for _, line := range polygon {
			ring := make([]vertex, len(line)-1)
			for i := range ring {
				ring[i] = vertex{int32(math.Round(line[i].X / unitM)), int32(math.Round(line[i].Y / unitM))}
			}
			mended = append(mended, ring)
		}
	}
	if len(mended) == 0 {
		return [][]vertex{hairline(rings[0])}
	}
	return mended
}

// isPlainlySimple compares all the edges of a short ring that has no spikes, which most rings are.
func isPlainlySimple(ring []vertex) bool {
	const mostVertices = 64
	n := len(ring)
	if n > mostVertices {
		return false
	}
	for i := range n - 2 {
		for j := i + 2; j < min(n, n-1+i); j++ {
			if meet(ring[i], ring[i+1], ring[j], ring[(j+1)%n]) {
				return false
			}
		}
	}
	return true
}

// meet reports whether the edges ab and cd have a point in common.
func meet(a, b, c, d vertex) bool {
	return max(a.x, b.x) >= min(c.x, d.x) && max(c.x, d.x) >= min(a.x, b.x) &&
		max(a.y, b.y) >= min(c.y, d.y) && max(c.y, d.y) >= min(a.y, b.y) &&
		turn(a, b, c)*turn(a, b, d) <= 0 && turn(c, d, a)*turn(c, d, b) <= 0
}
