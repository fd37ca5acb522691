package calibrate

import (
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

const (
	squareM = 500
	// A site too small to put leastColourShare of its observed land on each colour gets smaller squares.
	leastColourShare = 0.2
	leastSquareM     = 1
)

// checkerboard divides the observed blocks in two by where their centroids fall, and by nothing
// that is observed on them.
func checkerboard(s *site.Site, o *site.Observed) (halves [2]*site.Observed, sideM float64) {
	centres := make([]plane.Point, len(s.Blocks))
	for i := range centres {
		centres[i] = s.Blocks[i].Polygon.Centroid()
	}
	sideM = fittingSide(s, o, centres)
	for c := range halves {
		halves[c] = &site.Observed{Areas: make([]use.Values, len(centres))}
	}
	for i, centre := range centres {
		halves[colour(centre, sideM)].Areas[i] = o.Areas[i]
	}
	return halves, sideM
}

// fittingSide halves the squares until both colours have enough, or else takes the most even.
func fittingSide(s *site.Site, o *site.Observed, centres []plane.Point) float64 {
	bestM, bestShare := float64(squareM), 0.0
	for sideM := bestM; sideM >= leastSquareM && bestShare < leastColourShare; sideM /= 2 {
		var areaM2 [2]float64
		for i, centre := range centres {
			if o.Areas[i].Sum() > 0 {
				areaM2[colour(centre, sideM)] += s.Blocks[i].AreaM2
			}
		}
		if share := min(areaM2[0], areaM2[1]) / (areaM2[0] + areaM2[1]); share > bestShare {
			bestM, bestShare = sideM, share
		}
	}
	return bestM
}

func colour(p plane.Point, sideM float64) int {
	return int(math.Floor(p.X/sideM)+math.Floor(p.Y/sideM)) & 1
}
