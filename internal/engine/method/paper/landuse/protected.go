package landuse

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

// Protect sets land aside for every later Allocate, in place of any that was.
func (a *Allocator) Protect(land rules.Protected) {
	a.protected, a.free, a.siteM2 = land, append(a.free[:0], a.areas...), 0
	for _, area := range a.areas {
		a.siteM2 += area
	}
	a.siteM2 -= land.OpenM2
	for _, b := range land.Blocks {
		a.free[b.Block] = b.FreeM2
	}
}

// setGoals gives each use its share of the site. Housing takes what is left, and so pays for
// protected land beyond its use's share; but a town that is half woods must still have homes.
// So housing keeps half of its share, or its part of the free land if that is less, and the other
// uses give way in proportion.
func (a *Allocator) setGoals(p *policy.Policy) {
	var lackM2 use.Values
	for u, protectedM2 := range a.protected.SharedM2[:len(p.Uses)] {
		a.goalM2[u] = p.LandShares[u] * a.siteM2
		lackM2[u] = max(a.goalM2[u]-protectedM2, 0)
	}
	freeM2, housingM2 := a.siteM2-a.protected.SharedM2.Sum(), lackM2[a.remainder]
	if freeM2 == a.siteM2 || housingM2 == 0 {
		return
	}
	othersM2 := lackM2.Sum() - housingM2
	roomM2 := freeM2 - housingM2*min(0.5, freeM2/lackM2.Sum())
	if othersM2 > roomM2 {
		for u, lack := range lackM2 {
			a.goalM2[u] -= lack * (1 - roomM2/othersM2)
		}
	}
}

// largestUse counts a block's protected land with its lots.
func (a *Allocator) largestUse(b *rules.ProtectedBlock) (largest use.Use) {
	useM2 := b.UseM2
	for lot := a.latest[b.Block]; lot != noLot; lot = a.Lots[lot].earlier {
		useM2[a.Lots[lot].Use] += a.Lots[lot].AreaM2
	}
	for u, area := range useM2 {
		if area-useM2[largest] >= plane.NoiseM2 {
			largest = use.Use(u)
		}
	}
	return largest
}
