package layer

import (
	"slices"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
)

// Staying says of each of today's buildings whether it still stands in a plan.
func Staying(s *site.Site, result *plan.Result) []bool {
	stays := slices.Repeat([]bool{true}, len(s.Buildings))
	for _, building := range result.Demolished(s) {
		stays[building] = false
	}
	return stays
}
