package brief

import (
	"math"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
)

// moderate is a town of no special kind: round figures, from no survey. least is what a place has even if its map shows none.
var moderate = [...]struct{ share, least float64 }{
	use.RoleHousing: {0.56, 0.05}, use.RoleShops: {0.07, 0.02}, use.RoleOffices: {0.04, 0}, use.RoleIndustry: {0.10, 0},
	use.RoleSchool: {0.05, 0.015}, use.RoleCivic: {0.03, 0}, use.RoleGreen: {0.12, 0.03}, use.RoleTransport: {0.03, 0},
}

// The moderate town's mean FAR, and the share of its land that is built on.
const moderateFAR, moderateBuiltShare = 0.9, 0.88

// UsualFAR is that of the blocks which are built on today, or a moderate town's.
func UsualFAR(t town.Town) float64 {
	if far := t.BuiltFAR(); far > 0 {
		return min(far, policy.MaxFAR)
	}
	return moderateFAR / moderateBuiltShare
}

// SettleAmounts gives a policy the shares, floor area, coverage and storeys that it leaves to its town.
func SettleAmounts(t town.Town, p *policy.Policy) {
	const (
		leastFAR  = 0.01 // the least that shows in two decimals
		anchorPct = 60   // the least accessible land gets this much of the mean FAR
	)
	unstated := &p.Unstated
	if !unstated.HasAmounts() {
		return
	}
	protected := rules.ProtectedBy(t.Site, p)
	siteM2 := max(t.Site.AreaM2()-protected.OpenM2, 1)
	if unstated.LandShares {
		p.LandShares = rounded(landSharesOf(t, p.Uses, siteM2))
	}
	var builtM2 use.Values // the land of each use that could be built on
	for _, u := range p.Uses.All() {
		if p.FloorShares[u] > 0 {
			builtM2[u] = max(p.LandShares[u]*siteM2-protected.SharedM2[u], 0)
		}
	}
	if unstated.MeanFAR && p.FloorAreaM2 == 0 {
		p.MeanFAR = max(math.Round(100*UsualFAR(t)*builtM2.Sum()/siteM2)/100, leastFAR)
	}
	floorM2 := p.FloorTargetM2(siteM2)
	if unstated.AnchorFAR {
		p.AnchorFAR = min(math.Round(anchorPct*floorM2/max(builtM2.Sum(), 1))/100, policy.MaxFAR)
	}
	raiseLimits(p, floorM2, &builtM2)
	if capacityM2 := capacityOf(p, &builtM2); unstated.FloorShares && capacityM2.Sum() > 0 {
		p.FloorShares = rounded(capacityM2)
	}
}

// capacityOf returns the floor area that each use's land holds at its coverage and its most storeys.
func capacityOf(p *policy.Policy, landM2 *use.Values) (floorM2 use.Values) {
	for _, u := range p.Uses.All() {
		floorM2[u] = landM2[u] * p.Coverage[u] * p.MaxStoreys[u]
	}
	return floorM2
}

// raiseLimits lets a dense place hold its floor area: by coverage first, and then by the storeys of all but schools and sheds.
func raiseLimits(p *policy.Policy, floorM2 float64, landM2 *use.Values) {
	const (
		fill         = 0.5 // of the limits, which leaves the best land space to be denser than the rest
		mostCoverage = 0.8 // leaves a light well
		mostSpread   = 1.5 // past this, a town builds up and not out
	)
	lack := func() float64 {
		capacityM2 := capacityOf(p, landM2)
		return max(floorM2/fill/max(capacityM2.Sum(), 1), 1)
	}
	spread := min(lack(), mostSpread)
	for u := range p.Unstated.Coverage.All {
		p.Coverage[u] = min(math.Round(100*p.Coverage[u]*spread)/100, mostCoverage)
	}
	rise := lack()
	tall := p.Uses.With(use.RoleHousing, use.RoleShops, use.RoleOffices, use.RoleCivic)
	for u := range (p.Unstated.MaxStoreys & tall).All {
		p.MaxStoreys[u] = min(math.Round(p.MaxStoreys[u]*rise), use.MostStoreys)
	}
}

// landSharesOf returns the table's own shares if it states any. Otherwise they are today's where
// those are known, and a moderate town's for the rest.
func landSharesOf(t town.Town, uses use.Table, siteM2 float64) use.Values {
	shares := uses.Values(func(e *use.Entry) float64 { return e.LandShare })
	if uses.HasOwnShares() {
		return shares
	}
	// Land that half is known of is taken to be like that half.
	known := 0.0
	if t.Observed != nil {
		for b := range t.Observed.Areas {
			known += 2 * t.Observed.Areas[b].Sum() / siteM2
		}
	}
	known = min(known, 1)
	var usual, least use.Values
	for _, u := range uses.All() {
		role := uses[u].Role
		if shares[u] > 0 {
			part := shares[u] / shares.Over(uses.With(role))
			usual[u] = part * moderate[role].share
			least[u] = part * moderate[role].least
		}
	}
	today := observed.Shares(t.Observed)
	for _, u := range uses.All() {
		shares[u] = max(known*today[u]+(1-known)*usual[u]/usual.Sum(), least[u])
	}
	return shares
}

// rounded returns shares in tenths of a per cent. The largest takes up the rounding.
func rounded(amounts use.Values) (shares use.Values) {
	const parts = 1000
	largest := 0
	left := float64(parts)
	for u, amount := range amounts {
		if amount > 0 {
			shares[u] = max(math.Round(parts*amount/amounts.Sum()), 1)
		}
		left -= shares[u]
		if amount > amounts[largest] {
			largest = u
		}
	}
	shares[largest] += left
	for u := range shares {
		shares[u] /= parts
	}
	return shares
}
