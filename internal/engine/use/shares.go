package use

import (
	"math"
	"slices"
)

// ShareNoise is how far from 1 the sum of rescaled shares may be.
const ShareNoise = 1e-12

// Rescale scales shares, whose sum must be above 0, to sum to 1. Doing it twice changes nothing.
func Rescale(shares Values) Values {
	sum := shares.Sum()
	if math.Abs(sum-1) <= ShareNoise {
		return shares
	}
	for u, share := range shares.Trimmed() {
		// Rounding makes 5.8 per cent the very same number as 0.058.
		shares[u] = math.Round(share/sum*1e14) / 1e14
	}
	return shares
}

// AsShares rescales numbers that sum to 1 or to 100, within 1%. It returns any others as they are.
func AsShares(numbers Values) (shares Values, ok bool) {
	const tolerance = 0.01 + ShareNoise
	if sum := numbers.Sum(); slices.Min(numbers[:]) >= 0 && min(math.Abs(sum-1), math.Abs(sum/100-1)) <= tolerance {
		return Rescale(numbers), true
	}
	return numbers, false
}
