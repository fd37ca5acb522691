package lots

import (
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// AppendHalves halves a polygon across its length until no piece is over mostM2, or there are over mostPieces in all.
func AppendHalves(pieces []plane.Polygon, polygon plane.Polygon, mostM2 float64, mostPieces int) []plane.Polygon {
	count := math.Ceil(polygon.Area() / mostM2)
	if count <= 1 || len(pieces) > mostPieces {
		return append(pieces, polygon)
	}
	halves, err := Cut(polygon, []float64{math.Floor(count / 2), math.Ceil(count / 2)}, polygon[0][:1])
	if err != nil { // better a piece that is too large than none
		return append(pieces, polygon)
	}
	for _, half := range slices.Concat(halves...) {
		pieces = AppendHalves(pieces, half, mostM2, mostPieces)
	}
	return pieces
}
