package policy

import (
	"math"
	"slices"

	"frontage/internal/engine/use"
)

// Setting is a member of a policy that not every method reads.
type Setting struct {
	Name   string
	isSame func(a, b *Policy) bool
}

// GroundFloorShops is read only by a method that puts shops under homes.
var GroundFloorShops = Setting{"ground_floor_shops", func(a, b *Policy) bool { return a.GroundFloorShops == b.GroundFloorShops }}

// AfreshSettings are read only by the methods that share out all the land and floor area.
var AfreshSettings = []Setting{
	{"land_shares", func(a, b *Policy) bool { return sameShares(a.LandShares, b.LandShares) }},
	{"floor_shares", func(a, b *Policy) bool { return sameShares(a.FloorShares, b.FloorShares) }},
	{"floor_area_m2", func(a, b *Policy) bool { return a.FloorAreaM2 == b.FloorAreaM2 }},
	{"mean_far", func(a, b *Policy) bool { return a.MeanFAR == b.MeanFAR }},
	{"anchor_far", func(a, b *Policy) bool { return a.AnchorFAR == b.AnchorFAR }},
	{"far_scope", func(a, b *Policy) bool { return a.FARScope == b.FARScope }},
	{"priority", func(a, b *Policy) bool { return slices.Equal(a.Priority, b.Priority) }},
	{"remote_uses", func(a, b *Policy) bool { return use.SetOf(a.RemoteUses...) == use.SetOf(b.RemoteUses...) }},
	{"basin_integrity", func(a, b *Policy) bool { return a.BasinIntegrity == b.BasinIntegrity }},
	{"fill_shortfall", func(a, b *Policy) bool { return a.FillShortfall == b.FillShortfall }},
	{"rank_weight", ofTiers(func(t Tier) float64 { return t.RankWeight })},
	{"min_parcel_m2", ofTiers(func(t Tier) float64 { return t.MinParcelM2 })},
	{"refine", func(a, b *Policy) bool { return a.Refine == b.Refine }},
}

func sameShares(a, b use.Values) bool {
	const rounding = 1e-9
	return slices.EqualFunc(a[:], b[:], func(x, y float64) bool { return math.Abs(x-y) < rounding })
}

// ofTiers compares each of the first policy's tiers with its level's default.
func ofTiers(member func(Tier) float64) func(a, _ *Policy) bool {
	return func(a, _ *Policy) bool {
		return !slices.ContainsFunc(a.Tiers, func(t Tier) bool { return member(t) != member(DefaultTier(t.Level)) })
	}
}

// Changed returns the names of those settings in which a policy differs from the usual one.
func (p *Policy) Changed(usual *Policy, settings []Setting) (names []string) {
	for _, setting := range settings {
		if !setting.isSame(p, usual) {
			names = append(names, setting.Name)
		}
	}
	return names
}

// Usual returns what the policy would be with its preset's AfreshSettings. Its site has still to settle those.
func (p *Policy) Usual() Policy {
	usual := Default(p.Uses)
	if p.Preset == Practical {
		usual = practicalDefaults(p.Uses)
	}
	usual.noteUnstated()
	usual.LandShares, _ = use.AsShares(usual.LandShares)
	usual.FloorShares, _ = use.AsShares(usual.FloorShares)
	// The defaults follow these.
	usual.Coverage = p.Coverage
	usual.MaxStoreys = p.MaxStoreys
	usual.Unstated.Coverage = p.Unstated.Coverage
	usual.Unstated.MaxStoreys = p.Unstated.MaxStoreys
	usual.KeepProtected = p.KeepProtected
	usual.Growth = p.Growth
	return usual
}

// HasAmounts reports whether any share, FAR, coverage or number of storeys is left to the site.
func (u *Unstated) HasAmounts() bool {
	return u.LandShares || u.FloorShares || u.MeanFAR || u.AnchorFAR || u.Coverage|u.MaxStoreys != 0
}
