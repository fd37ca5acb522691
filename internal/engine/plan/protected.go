package plan

import (
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

func keepsProtected(s *site.Site, p *policy.Policy) bool {
	if p.KeepProtected != nil {
		return *p.KeepProtected
	}
	return !s.ProtectOnRequest || p.Preset == policy.Practical || p.Growth != nil
}

// keepsStreets reports whether a policy leaves rights of way open. The paper's rule plans every block that it is given.
func keepsStreets(p *policy.Policy) bool { return p.Refine.On || p.Growth != nil }

// Keeps reports whether a policy keeps a block's protected land, if it has any. A square is always kept.
func Keeps(s *site.Site, p *policy.Policy, block int) bool {
	whole := s.Blocks[block].Protected
	return keepsProtected(s, p) || whole != nil && whole.Reason == site.Square
}

// Kept reports whether a block has protected land in the plan.
func (r *Result) Kept(block int) bool {
	return slices.ContainsFunc(r.LotsOf(block), func(lot Lot) bool { return lot.Protected != nil })
}

// KeptLand returns the parts of a block that the plan leaves as they are.
func (r *Result) KeptLand(block int) (land []plane.Polygon) {
	for _, lot := range r.LotsOf(block) {
		if lot.Protected != nil || lot.Status == Kept {
			land = append(land, lot.Polygons...)
		}
	}
	return land
}

// ProtectedLots returns a block's protected parts: one, if it is protected whole.
func ProtectedLots(b *site.Block) []site.FixedLot {
	if b.Protected != nil {
		return []site.FixedLot{{Protection: *b.Protected, Polygons: []plane.Polygon{b.Polygon}, AreaM2: b.AreaM2}}
	}
	return b.FixedLots
}

// ProtectedM2 returns the area of a block's protected land.
func ProtectedM2(b *site.Block) float64 {
	areaM2 := 0.0
	for _, lot := range ProtectedLots(b) {
		areaM2 += lot.AreaM2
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

// protection is the protected land that a policy keeps.
type protection struct {
	land landuse.Protected
	lots []Lot // by block
}

func protect(s *site.Site, by *policy.Policy) (p protection) {
	for block := range s.Blocks {
		fixed := ProtectedLots(&s.Blocks[block])
		if b := &s.Blocks[block]; len(fixed) == 0 && b.RightOfWay && keepsStreets(by) {
			street := site.Protection{Reason: "street", Use: by.Uses.For(use.RoleTransport), Open: true}
			fixed = []site.FixedLot{{Protection: street, Polygons: []plane.Polygon{b.Polygon}, AreaM2: b.AreaM2}}
		} else if len(fixed) == 0 || !Keeps(s, by, block) {
			continue
		}
		kept := landuse.ProtectedBlock{Block: int32(block), FreeM2: overlay.Area(s.Blocks[block].Free)}
		for _, lot := range fixed {
			u := lot.Protection.Use
			kept.UseM2[u] += lot.AreaM2
			if lot.Protection.Open {
				p.land.OpenM2 += lot.AreaM2
			} else {
				p.land.SharedM2[u] += lot.AreaM2
			}
			p.lots = append(p.lots, Lot{Block: kept.Block, Use: u, AreaM2: lot.AreaM2, Polygons: lot.Polygons, Protected: &lot.Protection})
		}
		p.land.Blocks = append(p.land.Blocks, kept)
	}
	return p
}

// coversAll reports whether no land is left on a site of so many blocks.
func (p *protection) coversAll(blocks int) bool {
	return len(p.land.Blocks) == blocks && !slices.ContainsFunc(p.land.Blocks, func(b landuse.ProtectedBlock) bool { return b.FreeM2 > 0 })
}

// overruled returns the blocks whose locks would change protected land, or build on it.
func (s *steering) overruled(uses []lockedUse) (blocks []int32) {
	for _, lot := range s.protected.lots {
		lock := uses[lot.Block]
		if lock.locked && lock.use != lot.Use || s.limits != nil && s.limits[lot.Block].FAR > 0 {
			blocks = append(blocks, lot.Block)
		}
	}
	return slices.Compact(blocks)
}
