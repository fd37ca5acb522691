// Package observed lays the existing city's land use over a site's blocks.
package observed

import (
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// tie is how near, relatively, an area must be to the largest to tie with it.
const tie = 1e-6

// Largest returns a block's largest observed use, or all that tie, in order. It returns none for
// a block that is left out.
func Largest(areas use.Values) []use.Use {
	most := slices.Max(areas[:])
	var largest []use.Use
	for u := range use.Use(use.Max) {
		if areas[u] > 0 && areas[u] >= most*(1-tie) {
			largest = append(largest, u)
		}
	}
	return largest
}

// Shares returns each use's share of the observed land. They are all 0 if there is none.
func Shares(o *site.Observed) use.Values {
	var shares use.Values
	if o == nil {
		return shares
	}
	for _, areas := range o.Areas {
		for u, area := range areas {
			shares[u] += area
		}
	}
	if total := shares.Sum(); total > 0 {
		for u := range shares {
			shares[u] /= total
		}
	}
	return shares
}
