package layer

import (
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
)

// Staying says of each of today's buildings whether it still stands in a plan. Growth demolishes only
// on its chosen sites. Any other plan clears all blocks, but for their protected land.
func Staying(s *site.Site, result *plan.Result) []bool {
	stays := make([]bool, len(s.Buildings))
	for i := range s.Buildings {
		b := &s.Buildings[i]
		stays[i] = result.Summary.Growth != nil || b.Block == site.NoBlock ||
			isProtected(result.LotsOf(int(b.Block)), b.Polygons[0].Centroid())
	}
	for _, opportunity := range result.Opportunities {
		for _, building := range opportunity.Demolished {
			stays[building] = stays[building] && opportunity.Lot == plan.NoLot
		}
	}
	return stays
}

func isProtected(lots []plan.Lot, at plane.Point) bool {
	return slices.ContainsFunc(lots, func(lot plan.Lot) bool {
		return lot.Protected != nil && slices.ContainsFunc(lot.Polygons, func(p plane.Polygon) bool { return p.Contains(at) })
	})
}
