// Package density spreads a plan's floor area over its lots: FAR rises in a straight line with
// accessibility, within any locks and caps.
package density

import (
	"math"

	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/numeric/buffer"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

// flatAccess is the spread of accessibility up to which a group's lots all get the same FAR.
const flatAccess = 1e-9

// NoAim marks a lot whose FAR is left to its line.
const NoAim = -1

// Group is the lots that share one floor-area target. Those with a locked FAR only count in LockedM2.
type Group struct {
	Uses       use.Set
	TargetM2   float64
	LockedM2   float64 // floor area
	UnplacedM2 float64 // floor area that fits nowhere

	MeanFAR, Slope, MeanAccess float64
	Scale                      float64 // by which uncapped lots rose to take what capped ones could not

	landM2, leastAccess, leastFAR float64
}

// Spreader holds one goroutine's buffers, and the outcome of its last Spread.
type Spreader struct {
	FAR      []float64      // for each lot
	Rules    []plan.FARRule // for each lot
	Groups   []Group
	Landless use.Set // uses that have a floor share and no land

	// ProtectedM2 is each use's land that cannot be built on, and is in no lot. The caller sets it.
	ProtectedM2 use.Values
	Cramped     use.Set // uses that gave up some of their floor share, as most of their land is protected

	// LotCaps, unless it is nil, has the greatest FAR that fits on each lot. The caller sets it.
	LotCaps []float64
	// LotAims, unless it is nil, has the FAR that each lot is held to as if it were locked, or NoAim. The caller sets it.
	LotAims []float64

	groupOf [use.Max]*Group
	free    []freeLot
}

// Spread gives every lot its FAR. Access has a value for each block; so has limits, unless it is nil.
func (s *Spreader) Spread(p *policy.Policy, targetM2 float64, lots []landuse.Lot, access []float64, limits []rules.Limits) {
	s.FAR, s.Rules = buffer.Zeroed(s.FAR, len(lots)), buffer.Zeroed(s.Rules, len(lots))
	totals := s.addUp(p, lots, access, limits)
	s.formGroups(p, targetM2, &totals)
	for i, lot := range lots {
		if s.Rules[i] == plan.OnLine {
			// The same line as mean + slope · (access − mean access), but never below 0 by rounding.
			g := s.groupOf[lot.Use]
			s.FAR[i] = g.leastFAR + g.Slope*(access[lot.Block]-g.leastAccess)
		}
	}
	if limits != nil || p.HasUseCaps() || s.LotCaps != nil {
		for i := range s.Groups {
			s.applyCaps(&s.Groups[i], p, lots, limits)
		}
	}
}

// total is one use's lots added up.
type total struct {
	areaM2                      float64
	lockedM2                    float64 // floor area
	landM2, access, leastAccess float64 // of the lots on the line; access is times area
}

// addUp sorts the lots into those that are locked, unbuilt and on the line, and totals them by use.
func (s *Spreader) addUp(p *policy.Policy, lots []landuse.Lot, access []float64, limits []rules.Limits) (totals [use.Max]total) {
	for u := range p.Uses {
		totals[u].leastAccess = math.Inf(1)
	}
	for i, lot := range lots {
		t := &totals[lot.Use]
		t.areaM2 += lot.AreaM2
		switch {
		case limits != nil && limits[lot.Block].IsFARLocked:
			s.FAR[i], s.Rules[i] = limits[lot.Block].FAR, plan.Locked
			t.lockedM2 += s.FAR[i] * lot.AreaM2
		case s.LotAims != nil && s.LotAims[i] != NoAim:
			s.FAR[i] = s.LotAims[i]
			s.Rules[i] = plan.Locked
			t.lockedM2 += s.FAR[i] * lot.AreaM2
		case p.FloorShares[lot.Use] > 0:
			s.Rules[i] = plan.OnLine
			t.landM2 += lot.AreaM2
			t.access += lot.AreaM2 * access[lot.Block]
			if access[lot.Block] < t.leastAccess {
				t.leastAccess = access[lot.Block]
			}
		}
	}
	return totals
}

func (s *Spreader) formGroups(p *policy.Policy, targetM2 float64, totals *[use.Max]total) {
	var built use.Set
	covered, shares := 0.0, p.FloorShares
	s.Landless, s.Cramped = 0, 0
	for _, u := range p.Uses.All() {
		switch {
		case p.FloorShares[u] == 0:
		case totals[u].areaM2 > 0:
			built |= use.SetOf(u)
			// The land left beside a railway yard must not take all of transport's floor area.
			if freeM2 := totals[u].areaM2; freeM2 < s.ProtectedM2[u] && p.FARScope == policy.PerUse {
				shares[u] *= 2 * freeM2 / (freeM2 + s.ProtectedM2[u])
				s.Cramped |= use.SetOf(u)
			}
			covered += shares[u]
		default:
			s.Landless |= use.SetOf(u)
		}
	}

	// With room for all, no append moves the groups that groupOf points to.
	s.Groups = buffer.Sized(s.Groups, use.Max)[:0]
	if p.FARScope == policy.WholeSite && built != 0 {
		s.addGroup(built, targetM2, p.AnchorFAR, totals)
		return
	}
	for _, u := range p.Uses.All() {
		if built.Has(u) {
			s.addGroup(use.SetOf(u), targetM2*(shares[u]/covered), p.AnchorFAR, totals)
		}
	}
}

func (s *Spreader) addGroup(uses use.Set, targetM2, anchorFAR float64, totals *[use.Max]total) {
	s.Groups = append(s.Groups, Group{Uses: uses, TargetM2: targetM2, Scale: 1, leastAccess: math.Inf(1)})
	g, access := &s.Groups[len(s.Groups)-1], 0.0
	for u := range uses.All {
		t := &totals[u]
		s.groupOf[u] = g
		g.LockedM2 += t.lockedM2
		g.landM2 += t.landM2
		access += t.access
		g.leastAccess = min(g.leastAccess, t.leastAccess)
	}
	if g.landM2 == 0 {
		g.UnplacedM2 = g.toSpreadM2()
		return
	}
	g.MeanFAR, g.MeanAccess = g.toSpreadM2()/g.landM2, access/g.landM2
	g.leastFAR = g.MeanFAR
	if spread := g.MeanAccess - g.leastAccess; spread > flatAccess && g.MeanFAR > anchorFAR {
		g.Slope, g.leastFAR = (g.MeanFAR-anchorFAR)/spread, anchorFAR
	}
}

func (g *Group) toSpreadM2() float64 { return max(g.TargetM2-g.LockedM2, 0) }

// HeightM returns the height of a use's buildings at a FAR.
func HeightM(p *policy.Policy, u use.Use, far float64) float64 {
	return far / p.Coverage[u] * p.StoreyM(u)
}

// Storeys returns the number of floors at a FAR and a coverage, counting a part as one.
func Storeys(far, coverage float64) int {
	// Rounding noise must not add a storey, and no absurd FAR may overflow the count.
	const rounding = 1e-12
	return int(min(math.Ceil(far/coverage*(1-rounding)), math.MaxInt32))
}
