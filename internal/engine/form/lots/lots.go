// Package lots cuts a block into one lot for each of its uses.
package lots

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
)

const (
	// thinM is the width under which a lot is a corner of the block rather than a strip across it.
	thinM = 0.02
	// slack is the share of its area by which one cut may miss. Seven cuts stay within 0.01%.
	slack = 1e-5
	// A lot has its area if it misses by no more than this share of it, plus an area that counts as none.
	tolerance = 1e-4
)

// The angles, in radians, by which a cut may lean, in the order tried. A cut leans only where a
// square one would leave a vertex or a sliver so fine that rounding could make a lot invalid.
var (
	stripLeans  = []float64{0, 1e-3, -1e-3, 5e-3, -5e-3, 0.03, -0.03, 0.2, -0.2, 0.7, -0.7, 1.5, -1.5}
	cornerLeans = []float64{0.7, -0.7, 0.4, -0.4, 1.1, -1.1, 0.1, -0.1, 0}
)

// Cut divides a block, as site.Block holds it, by parallel cuts across its long axis. It gives one
// lot for each area, in order, the first at the end nearest toward. The areas are scaled to sum to
// the block's. A lot of a concave block may have several parts, and a lot of no area has none.
// It fails rather than give a lot that misses its area.
func Cut(block plane.Polygon, areas []float64, toward plane.Line) ([][]plane.Polygon, error) {
	return CutParts([]plane.Polygon{block}, areas, toward)
}

// CutParts is Cut for land in several parts, which share one axis.
func CutParts(land []plane.Polygon, areas []float64, toward plane.Line) ([][]plane.Polygon, error) {
	if len(areas) == 1 {
		return [][]plane.Polygon{land}, nil
	}
	// after[i] is the area of the lots from i on. Summing from the end keeps a tiny last lot exact.
	after := make([]float64, len(areas)+1)
	for i, area := range slices.Backward(areas) {
		if !(area >= 0) {
			return nil, fmt.Errorf("lot %d has an area of %v", i, area)
		}
		after[i] = after[i+1] + area
	}
	scale := overlay.Area(land) / after[0]
	if !(scale > 0) || math.IsInf(scale, 0) {
		return nil, errors.New("a block and its lots must have some area")
	}
	var corners plane.Line
	for _, part := range land {
		corners = append(corners, part[0]...)
	}
	axis := longAxis(corners, toward)
	lots, rest := make([][]plane.Polygon, len(areas)), land
	for i, area := range areas {
		switch {
		case area == 0:
		case after[i+1] == 0:
			lots[i] = rest
		case len(rest) == 0:
			return nil, fmt.Errorf("no land is left for lot %d", i)
		default:
			restScale := overlay.Area(rest) / after[i]
			lots[i], rest = divide(rest, axis, area*restScale, after[i+1]*restScale)
		}
		if got, want := overlay.Area(lots[i]), area*scale; !(math.Abs(got-want) <= tolerance*want+plane.NoiseM2) {
			return nil, fmt.Errorf("the best cut gives lot %d an area of %v m², not %v m²", i, got, want)
		}
	}
	return lots, nil
}

// divide cuts land in two, as near to the given areas as it can, the first toward the start of the axis.
func divide(land []plane.Polygon, axis axis, firstM2, secondM2 float64) (first, second []plane.Polygon) {
	// Measuring the smaller piece keeps its relative error small.
	if secondM2 < firstM2 {
		second, first = divide(land, axis.turned(math.Pi), secondM2, firstM2)
		return first, second
	}
	leans := stripLeans
	if firstM2 < thinM*axis.widthM && firstM2 < secondM2/100 {
		leans = cornerLeans
	}
	rings := slices.Concat(land...)
	best, goal := math.Inf(-1), overlay.SafeGapM
	for try, lean := range leans {
		k := newKnife(rings, axis.turned(lean).direction)
		low, high := k.split(k.position(firstM2))
		if quality := qualityOf(low, high, firstM2); quality > best {
			first, second, best = low, high, quality
		}
		if best < goal && try == 0 {
			// No cut can have more clearance than the land has.
			goal = overlay.ClearanceOf(rings).GapM
		}
		if best >= goal {
			break
		}
	}
	return first, second
}

// qualityOf is the clearance of a cut's pieces, or below 0 by as much as the first misses its area.
func qualityOf(first, second []plane.Polygon, firstM2 float64) float64 {
	if miss := math.Abs(overlay.Area(first)-firstM2) / firstM2; miss > slack {
		return -min(miss, math.MaxFloat64)
	}
	return min(overlay.ClearanceOf(slices.Concat(first...)).GapM, overlay.ClearanceOf(slices.Concat(second...)).GapM)
}
