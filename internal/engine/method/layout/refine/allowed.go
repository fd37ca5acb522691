package refine

import (
	"slices"

	"frontage/internal/engine/use"
)

// allows reports whether the search may give a block a division.
func (s *Search) allows(b int32, d *Division) bool {
	// The lots come out a hair larger than they were asked for, so the rest needs a margin.
	const marginFactor, marginM2 = 1.02, 20
	// A block that is one part in so many of its site must be cut for the shares to be met.
	const siteParts = 100
	block := &s.Blocks[b]
	restM2 := block.FreeM2
	for _, lot := range d.Cuts() {
		if !s.mayCut(lot) || block.Barred.Has(lot.Use) {
			return false
		}
		// A works is not slipped into another use's block, unless the shares need it.
		if s.nuisance.Has(lot.Use) && !s.nuisance.Has(d.Rest) && block.FreeM2 < s.SiteM2/siteParts {
			return false
		}
		restM2 -= lot.AreaM2
	}
	switch {
	case block.Locked || block.FreeM2 == 0 || d.count > s.mostCuts[b] || s.TargetM2[d.Rest] == 0 || block.Barred.Has(d.Rest):
		return false
	case d.count == 0:
		return restM2 >= s.leastWholeM2[d.Rest]
	}
	return restM2 >= marginFactor*s.leastM2[d.Rest]+marginM2
}

func (s *Search) mayCut(lot Lot) bool {
	return lot.AreaM2 >= s.leastM2[lot.Use] && s.TargetM2[lot.Use] != 0
}

// nearestAllowed drops a division's lots, and then its use, until it is allowed.
func (s *Search) nearestAllowed(b int32, d Division) Division {
	for _, lot := range slices.Clone(d.Cuts()) {
		if !s.mayCut(lot) {
			d = d.Without(lot.Use)
		}
	}
	for d.count > 0 && !s.allows(b, &d) {
		d = d.Without(d.cuts[d.count-1].Use)
	}
	for _, u := range append([]use.Use{d.Rest, s.Uses.Remainder()}, s.wanted...) {
		if other := d.withRest(u); s.allows(b, &other) {
			return other
		}
	}
	return d
}
