package plan

import "frontage/internal/engine/site"

// ProtectedM2 returns the area of a block's protected land.
func ProtectedM2(b *site.Block) float64 {
	if b.Protected != nil {
		return b.AreaM2
	}
	areaM2 := 0.0
	for i := range b.FixedLots {
		areaM2 += b.FixedLots[i].AreaM2
	}
	return areaM2
}

// MainProtection returns that of a block's largest protected part, or nil unless most of the block is protected.
func MainProtection(b *site.Block) *site.Protection {
	if len(b.FixedLots) == 0 || ProtectedM2(b) <= b.AreaM2/2 {
		return b.Protected
	}
	largest := &b.FixedLots[0]
	for i := range b.FixedLots {
		if b.FixedLots[i].AreaM2 > largest.AreaM2 {
			largest = &b.FixedLots[i]
		}
	}
	return &largest.Protection
}
