package site

import (
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// ProtectedLots returns a block's protected parts: one, if it is protected whole.
func (b *Block) ProtectedLots() []FixedLot {
	if b.Protected != nil {
		return []FixedLot{{Protection: *b.Protected, Polygons: []plane.Polygon{b.Polygon}, AreaM2: b.AreaM2}}
	}
	return b.FixedLots
}

// ProtectedM2 returns the area of a block's protected land.
func (b *Block) ProtectedM2() float64 {
	areaM2 := 0.0
	for _, lot := range b.ProtectedLots() {
		areaM2 += lot.AreaM2
	}
	return areaM2
}

// MainProtection returns that of a block's largest protected part, or nil unless most of the block is protected.
func (b *Block) MainProtection() *Protection {
	if len(b.FixedLots) == 0 || b.ProtectedM2() <= b.AreaM2/2 {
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

// PlacesCleared returns, in rising order, the places that a fresh layout does away with: those on a block, unless on its kept land.
func (s *Site) PlacesCleared(kept func(block int32) []FixedLot) (cleared []int32) {
	// This takes a shop that is mapped on the pavement to be on its block.
	const kerbM = 5
	if len(s.Places) == 0 {
		return nil
	}
	boxes := make([]plane.Box, len(s.Blocks))
	for i := range boxes {
		boxes[i] = s.Blocks[i].Polygon.Bounds()
	}
	index := plane.NewIndex(boxes)
	for i, place := range s.Places {
		holds := func(polygon plane.Polygon) bool { return polygon.Contains(place.At) }
		block, _ := index.Nearest(place.At, kerbM, func(block int32) float64 {
			if holds(s.Blocks[block].Polygon) {
				return 0
			}
			return s.Blocks[block].Polygon[0].Distance(place.At)
		})
		if block >= 0 && !slices.ContainsFunc(kept(block), func(lot FixedLot) bool { return slices.ContainsFunc(lot.Polygons, holds) }) {
			cleared = append(cleared, int32(i))
		}
	}
	return cleared
}
