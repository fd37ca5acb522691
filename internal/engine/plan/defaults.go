package plan

import (
	"math"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
)

// moderate is a town of no special kind: round figures, from no survey. least is what a place has even if its map shows none.
var moderate = [...]struct{ share, least float64 }{
	use.RoleHousing: {0.56, 0.05}, use.RoleShops: {0.07, 0.02}, use.RoleOffices: {0.04, 0}, use.RoleIndustry: {0.10, 0},
	use.RoleSchool: {0.05, 0.015}, use.RoleCivic: {0.03, 0}, use.RoleGreen: {0.12, 0.03}, use.RoleTransport: {0.03, 0},
}

const moderateFAR, usualTransitWeight = 0.9, 0.3

// Settle fills in the defaults of a policy that depend on its site.
func Settle(g Ground, p *policy.Policy) {
	p.KeepProtected = new(keepsProtected(g.Site, p))
	if p.Growth != nil {
		settleGrowth(g, p)
	}
	unstated := p.Unstated
	if p.Unstated = (policy.Unstated{}); unstated == p.Unstated {
		return
	}
	for i := range p.Tiers {
		if tier := &p.Tiers[i]; unstated.SampleOrigins[tier.Level] {
			tier.SampleOrigins = centrality.EnoughOrigins(g.Site, tier.RadiusM)
		}
	}
	if unstated.TransitWeight && g.Site.TransitIndex != nil {
		p.TransitWeight = usualTransitWeight
	}
	kept := protect(g.Site, p).land
	siteM2 := max(g.Site.AreaM2()-kept.OpenM2, 1)
	if unstated.LandShares {
		p.LandShares = rounded(landSharesOf(g, p.Uses, siteM2))
	}
	var builtM2 use.Values // the land of each use that could be built on
	for _, u := range p.Uses.All() {
		if p.FloorShares[u] > 0 {
			builtM2[u] = max(p.LandShares[u]*siteM2-kept.SharedM2[u], 0)
		}
	}
	if unstated.MeanFAR && p.FloorAreaM2 == 0 {
		p.MeanFAR = max(math.Round(100*builtFAR(g)*builtM2.Sum()/siteM2)/100, 0.01)
	}
	floorM2 := p.FloorTargetM2(siteM2)
	if unstated.AnchorFAR {
		p.AnchorFAR = min(math.Round(60*floorM2/max(builtM2.Sum(), 1))/100, policy.MaxFAR)
	}
	room := func() (roomM2 use.Values) {
		for _, u := range p.Uses.All() {
			roomM2[u] = builtM2[u] * p.Coverage[u] * p.MaxStoreys[u]
		}
		return roomM2
	}
	makeRoom(p, unstated, floorM2, room)
	if roomM2 := room(); unstated.FloorShares && roomM2.Sum() > 0 {
		p.FloorShares = rounded(roomM2)
	}
}

// SettleBase is Settle for the base of a search, which samples origins only if asked to: a number that
// suits the base's radius would be too few for the shorter ones that are tried.
func SettleBase(g Ground, p *policy.Policy) {
	clear(p.Unstated.SampleOrigins[:])
	Settle(g, p)
}

// makeRoom raises the limits of a dense place until its floor area would half fill them: coverage
// first, and then the storeys of all but schools and sheds.
func makeRoom(p *policy.Policy, unstated policy.Unstated, floorM2 float64, room func() use.Values) {
	const fill, mostCoverage, mostSpread = 0.5, 0.8, 1.5
	lack := func() float64 {
		roomM2 := room()
		return max(floorM2/fill/max(roomM2.Sum(), 1), 1)
	}
	tall, spread := p.Uses.With(use.RoleHousing, use.RoleShops, use.RoleOffices, use.RoleCivic), min(lack(), mostSpread)
	for u := range unstated.Coverage.All {
		p.Coverage[u] = min(math.Round(100*p.Coverage[u]*spread)/100, mostCoverage)
	}
	rise := lack()
	for u := range (unstated.MaxStoreys & tall).All {
		p.MaxStoreys[u] = min(math.Round(p.MaxStoreys[u]*rise), use.MostStoreys)
	}
}

// landSharesOf returns the table's own shares if it states any. Otherwise they are today's where
// those are known, and a moderate town's for the rest.
func landSharesOf(g Ground, uses use.Table, siteM2 float64) use.Values {
	shares := uses.Values(func(e *use.Entry) float64 { return e.LandShare })
	if uses.HasOwnShares() {
		return shares
	}
	// Land that half is known of is taken to be like that half.
	today, known := observed.Shares(g.Observed), 0.0
	if g.Observed != nil {
		for b := range g.Observed.Areas {
			known += 2 * g.Observed.Areas[b].Sum() / siteM2
		}
	}
	known = min(known, 1)
	var usual, least use.Values
	for _, u := range uses.All() {
		role := uses[u].Role
		if shares[u] > 0 {
			part := shares[u] / shares.Over(uses.With(role))
			usual[u], least[u] = part*moderate[role].share, part*moderate[role].least
		}
	}
	for _, u := range uses.All() {
		shares[u] = max(known*today[u]+(1-known)*usual[u]/usual.Sum(), least[u])
	}
	return shares
}

// builtFAR is that of the blocks which are built on today, or a moderate town's.
func builtFAR(g Ground) float64 {
	const leastCoverage, builtShare = 0.05, 0.88 // of a moderate town
	var floorM2, landM2 float64
	for i := range g.Site.Blocks {
		b := &g.Site.Blocks[i]
		if freeM2 := b.AreaM2 - ProtectedM2(b); b.Built != nil && freeM2 > 0 && b.Built.FootprintM2 >= leastCoverage*freeM2 {
			floorM2, landM2 = floorM2+b.Built.FloorAreaM2(), landM2+freeM2
		}
	}
	if floorM2 == 0 {
		return moderateFAR / builtShare
	}
	return min(floorM2/landM2, policy.MaxFAR)
}

// rounded returns shares in tenths of a per cent. The largest takes up the rounding.
func rounded(amounts use.Values) (shares use.Values) {
	const parts = 1000
	largest, left := 0, float64(parts)
	for u, amount := range amounts {
		if shares[u] = math.Round(parts * amount / amounts.Sum()); amount > 0 {
			shares[u] = max(shares[u], 1)
		}
		if left -= shares[u]; amount > amounts[largest] {
			largest = u
		}
	}
	shares[largest] += left
	for u := range shares {
		shares[u] /= parts
	}
	return shares
}
