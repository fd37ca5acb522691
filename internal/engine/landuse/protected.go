package landuse

import "frontage/internal/engine/use"

// Protected is the land that keeps its use. It is never allocated, and is in none of the Lots.
type Protected struct {
	Blocks   []ProtectedBlock
	SharedM2 use.Values // what counts toward its use's share
	OpenM2   float64    // the rest, which is no part of the site's area
}

// ProtectedBlock is a block with some protected land.
type ProtectedBlock struct {
	Block  int32
	UseM2  use.Values // of that land, open or not
	FreeM2 float64    // of the rest
}

// Protect sets land aside for every later Allocate, in place of any that was.
func (a *Allocator) Protect(land Protected) {
	a.protected, a.free, a.siteM2 = land, append(a.free[:0], a.areas...), 0
	for _, area := range a.areas {
		a.siteM2 += area
	}
	a.siteM2 -= land.OpenM2
	for _, b := range land.Blocks {
		a.free[b.Block] = b.FreeM2
	}
}

// largestUse counts a block's protected land with its lots.
func (a *Allocator) largestUse(b *ProtectedBlock) (largest use.Use) {
	useM2 := b.UseM2
	for lot := a.latest[b.Block]; lot != noLot; lot = a.Lots[lot].earlier {
		useM2[a.Lots[lot].Use] += a.Lots[lot].AreaM2
	}
	for u, area := range useM2 {
		if area-useM2[largest] >= noiseM2 {
			largest = use.Use(u)
		}
	}
	return largest
}
