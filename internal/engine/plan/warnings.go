package plan

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

const (
	// notableM2 is the least excess of land or floor that is worth a warning.
	notableM2 = 0.5
	// notableHousing is the share of the site by which housing may fall short unremarked, since it
	// pays for every minimum parcel.
	notableHousing = 0.02
)

type warnings []string

func (w *warnings) add(format string, args ...any) { *w = append(*w, fmt.Sprintf(format, args...)) }

// warnings says where the last plan departs from its policy, and where it is least sure.
func (e *Evaluator) warnings(p *policy.Policy, r *Result) []string {
	w := warnings(slices.Clone(e.steering.warnings))
	e.warnOfLand(&w, p, &r.Summary)
	e.warnOfFloor(&w, p, &r.Summary)
	warnOfTowers(&w, p, r)
	warnOfNetwork(&w, e.planner.ground.Site, p, r)
	return w
}

func warnOfNetwork(w *warnings, s *site.Site, p *policy.Policy, r *Result) {
	warnOfEdge(w, s, p)
	if p.TransitWeight > 0 && s.TransitIndex == nil {
		w.add("transit_weight was not used, because the site has no transit layer.")
	}
	if r.Summary.Approximate {
		w.add("The plan is approximate: centrality was estimated from a sample of origins. " +
			"Set each tier's sample_origins to 0 for the exact plan.")
	}
}

func (e *Evaluator) warnOfLand(w *warnings, p *policy.Policy, summary *Summary) {
	siteM2 := e.land.SiteM2()
	var excess use.Values
	cause := "Locked blocks exceed"
	for u, protected := range e.steering.protected.land.SharedM2 {
		if over := e.land.LockedM2[u] + protected - p.LandShares[u]*siteM2; over >= notableM2 {
			if excess[u] = over; protected > 0 {
				cause = "Protected or locked land exceeds"
			}
		}
	}
	if areas := listAreas(p.Uses, excess); areas != "" {
		w.add("%s the land shares by %s, which leaves that much less for the other uses.", cause, areas)
	}
	if p.Refine.On {
		e.warnOfMissedShares(w, p, summary)
		return
	}
	if areas := listAreas(p.Uses, e.land.FilledM2); areas != "" {
		w.add("The tiers left a shortfall of %s, which a last pass placed over the whole site.", areas)
	}
	if areas := listAreas(p.Uses, e.land.ShortfallM2); areas != "" && p.FillShortfall {
		w.add("The plan has a shortfall of %s, as no land was left.", areas)
	} else if areas != "" {
		w.add("The plan has a shortfall of %s, as no open basin had room and fill_shortfall is false.", areas)
	}
	remainder := p.Uses.Remainder()
	short := p.LandShares[remainder] - summary.LandShares[remainder]
	if short > notableHousing || short*siteM2 >= notableM2 && excess.Sum() > 0 {
		w.add("The plan has a shortfall of %s of %s, which takes what locks, the other uses and min_parcel_m2 leave.",
			area(short*siteM2), p.Uses[remainder].Name)
	}
}

func (e *Evaluator) warnOfMissedShares(w *warnings, p *policy.Policy, summary *Summary) {
	const notableShare = 0.01
	var misses []string
	for _, u := range p.Uses.All() {
		if math.Abs(summary.LandShares[u]-p.LandShares[u]) > notableShare {
			misses = append(misses, fmt.Sprintf("%s has %.1f%% for %.1f%%", p.Uses[u].Name, 100*summary.LandShares[u], 100*p.LandShares[u]))
		}
	}
	if len(misses) > 0 {
		w.add("Some land shares are missed by over a point, as protected land, locks and the least sizes of lots allow no nearer: %s.",
			list(misses))
	}
}

// warnOfTowers names the cause of the most extreme lot, if any is beyond what is ever built.
func warnOfTowers(w *warnings, p *policy.Policy, r *Result) {
	const mostFAR, mostHeightM = 30, 300
	excess := func(lot Lot) float64 { return max(lot.FAR/mostFAR, lot.HeightM/mostHeightM) }
	extreme := slices.DeleteFunc(slices.Clone(r.Lots), func(lot Lot) bool { return excess(lot) <= 1 || lot.Status == Kept })
	if len(extreme) == 0 {
		return
	}
	lot := slices.MaxFunc(extreme, func(a, b Lot) int { return cmp.Compare(excess(a), excess(b)) })
	name, summary := p.Uses[lot.Use].Name, &r.Summary
	meanFAR := 0.0
	if i := slices.IndexFunc(r.Groups, func(g Group) bool { return g.Uses.Has(lot.Use) }); i >= 0 {
		meanFAR = r.Groups[i].MeanFAR
	}
	cause := fmt.Sprintf("FAR rises steeply with accessibility, from an anchor_far of %g to a mean of %.1f: raise anchor_far",
		p.AnchorFAR, meanFAR)
	switch {
	case p.Growth != nil:
		cause = "growth allows that much: lower its most_far or storey_step"
	case lot.Rule == density.Locked:
		cause = "a rule in blocks locks that FAR: lower it"
	case lot.FAR < mostFAR/3:
		cause = fmt.Sprintf("its buildings cover %.0f%% of the lot, with storeys of %g m: raise coverage",
			100*lot.FootprintM2/lot.AreaM2, p.StoreyM(lot.Use))
	case meanFAR > lot.FAR/4 && summary.FloorShares[lot.Use] > 2*summary.LandShares[lot.Use]:
		cause = fmt.Sprintf("%s has %.3g%% of the floor area on %.3g%% of the land: bring its floor_shares nearer its land_shares",
			name, 100*summary.FloorShares[lot.Use], 100*summary.LandShares[lot.Use])
	case meanFAR > lot.FAR/4:
		cause = fmt.Sprintf("the floor area gives %s a mean FAR of %.1f: lower mean_far or floor_area_m2", name, meanFAR)
	}
	w.add("The plan has %s with a FAR over %d or a height over %d m. The %s lot of block %d has a FAR of %.1f and is %s high, "+
		"because %s, or set max_far or max_height_m.",
		count(len(extreme), "lot"), mostFAR, mostHeightM, name, lot.Block+1, lot.FAR, length(lot.HeightM), cause)
}

func (e *Evaluator) warnOfFloor(w *warnings, p *policy.Policy, summary *Summary) {
	if p.FloorAreaM2 > 0 && p.MeanFAR != 0 && p.MeanFAR != policy.DefaultMeanFAR {
		w.add("mean_far is not used, because floor_area_m2 sets the floor area.")
	}
	var protected use.Set
	for _, u := range p.Uses.All() {
		if e.density.ProtectedM2[u] > 0 {
			protected |= use.SetOf(u)
		}
	}
	if landless := listUses(p.Uses, e.density.Landless); len(e.density.Groups) == 0 {
		w.add("No use with a floor share (%s) got any land, so %s of floor area fits nowhere.", landless, area(summary.TargetFloorAreaM2))
	} else if bare := e.density.Landless &^ protected; bare != 0 {
		w.add("No land went to %s, despite a floor share; the other uses take that floor area.", listUses(p.Uses, bare))
	}
	if cramped := e.density.Cramped | e.density.Landless&protected; cramped != 0 {
		w.add("Most or all of the land for %s is protected, so the other uses take the floor area that it has no room for.",
			listUses(p.Uses, cramped))
	}
	for _, g := range e.density.Groups {
		// Real lots seldom hold all of a small use's floor area.
		if g.UnplacedM2 >= notableM2 && (!p.Refine.On || g.UnplacedM2 > summary.TargetFloorAreaM2/500) {
			w.add("%s of the %s of floor area for %s fits nowhere under the caps and locks. Raise them, or ask for less floor area.",
				area(g.UnplacedM2), area(g.TargetM2), listUses(p.Uses, g.Uses))
		}
		if over := g.LockedM2 - g.TargetM2; over >= notableM2 {
			w.add("Locked FARs exceed the %s of floor area for %s by %s, so the other lots of that target get FAR 0.",
				area(g.TargetM2), listUses(p.Uses, g.Uses), area(over))
		}
	}
	var unshared use.Values
	for _, u := range p.Uses.All() {
		if floor := summary.FloorShares[u] * summary.FloorAreaM2; p.FloorShares[u] == 0 && floor >= notableM2 {
			unshared[u] = floor
		}
	}
	if areas := listAreas(p.Uses, unshared); areas != "" {
		w.add("Locked FARs add floor area beyond the target, in uses with no floor share: %s.", areas)
	}
}

// warnOfEdge counts the blocks from which the largest radius reaches past the network. An
// unlimited radius always does, so it is passed over.
func warnOfEdge(w *warnings, s *site.Site, p *policy.Policy) {
	radiusM := 0.0
	for _, tier := range p.Tiers {
		radiusM = max(radiusM, tier.RadiusM)
	}
	near := 0
	for i := range s.Blocks {
		if s.Blocks[i].EdgeDistanceM < radiusM {
			near++
		}
	}
	if near == 0 {
		return
	}
	w.add("The network ends within %s, the largest radius, of %d of the site's %s. If the real streets end there too, all is well; "+
		"if they go on, upload those within that distance as well, or the outer blocks will look less accessible than they are.",
		length(radiusM), near, count(len(s.Blocks), "block"))
}
