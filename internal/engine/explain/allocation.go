package explain

import (
	"fmt"
	"math"
	"slices"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

const (
	// notableM2 is the least excess of land or floor that is worth a warning.
	notableM2 = 0.5
	// notableHousing is the share of the site by which housing may fall short unremarked, since it
	// pays for every minimum parcel.
	notableHousing = 0.02
)

// Allocation is how the sharing out of a site's land and floor area went.
type Allocation struct {
	SiteM2                float64
	LockedM2, ProtectedM2 use.Values
	FilledM2              use.Values // what the tiers left short, and the last pass placed
	ShortfallM2           use.Values // what is still short
	Landless              use.Set    // uses that have a floor share and no land
	Cramped               use.Set    // uses that gave up floor area, as most of their land is protected
	Targets               []FloorTarget
}

// FloorTarget is the floor area that some uses share.
type FloorTarget struct {
	Uses                           use.Set
	TargetM2, LockedM2, UnplacedM2 float64
}

// OfPaper tells where a plan by the paper's rule misses its shares and its floor area.
func (w *Warnings) OfPaper(p *policy.Policy, r *plan.Result, a *Allocation) {
	isExceeded := w.ofExcess(p, a)
	if areas := listAreas(p.Uses, a.FilledM2); areas != "" {
		w.add("The tiers left a shortfall of %s, which a last pass placed over the whole site.", areas)
	}
	if areas := listAreas(p.Uses, a.ShortfallM2); areas != "" && p.FillShortfall {
		w.add("The plan has a shortfall of %s, as no land was left.", areas)
	} else if areas != "" {
		w.add("The plan has a shortfall of %s, as no open basin had room and fill_shortfall is false.", areas)
	}
	remainder := p.Uses.Remainder()
	short := p.LandShares[remainder] - r.Summary.LandShares[remainder]
	if short > notableHousing || short*a.SiteM2 >= notableM2 && isExceeded {
		w.add("The plan has a shortfall of %s of %s, which takes what locks, the other uses and min_parcel_m2 leave.",
			area(short*a.SiteM2), p.Uses[remainder].Name)
	}
	w.ofFloor(p, r, a, 0)
}

// OfLayout is OfPaper for a refined plan, whose real lots are allowed small misses.
func (w *Warnings) OfLayout(p *policy.Policy, r *plan.Result, a *Allocation) {
	const (
		notableShare = 0.01 // of the land: one point
		floorParts   = 500  // real lots seldom hold all of a small use's floor area, so one part in this many may be missing
	)
	w.ofExcess(p, a)
	var misses []string
	for _, u := range p.Uses.All() {
		if got := r.Summary.LandShares[u]; math.Abs(got-p.LandShares[u]) > notableShare {
			misses = append(misses, fmt.Sprintf("%s has %.1f%% for %.1f%%", p.Uses[u].Name, 100*got, 100*p.LandShares[u]))
		}
	}
	if len(misses) > 0 {
		w.add("Some land shares are missed by over a point, as protected land, locks and the least sizes of lots allow no nearer: %s.",
			List(misses))
	}
	w.ofFloor(p, r, a, r.Summary.TargetFloorAreaM2/floorParts)
}

// ofExcess reports whether land that may not change is more than its uses' shares.
func (w *Warnings) ofExcess(p *policy.Policy, a *Allocation) bool {
	var excess use.Values
	cause := "Locked blocks exceed"
	for u, protectedM2 := range a.ProtectedM2 {
		overM2 := a.LockedM2[u] + protectedM2 - p.LandShares[u]*a.SiteM2
		if overM2 < notableM2 {
			continue
		}
		excess[u] = overM2
		if protectedM2 > 0 {
			cause = "Protected or locked land exceeds"
		}
	}
	areas := listAreas(p.Uses, excess)
	if areas != "" {
		w.add("%s the land shares by %s, which leaves that much less for the other uses.", cause, areas)
	}
	return areas != ""
}

func (w *Warnings) ofFloor(p *policy.Policy, r *plan.Result, a *Allocation, toleratedM2 float64) {
	if p.FloorAreaM2 > 0 && p.MeanFAR != 0 && p.MeanFAR != policy.DefaultMeanFAR {
		w.add("mean_far is not used, because floor_area_m2 sets the floor area.")
	}
	w.ofLandless(p, &r.Summary, a)
	for _, t := range a.Targets {
		if t.UnplacedM2 >= notableM2 && t.UnplacedM2 > toleratedM2 {
			w.add("%s of the %s of floor area for %s fits nowhere under the caps and locks. Raise them, or ask for less floor area.",
				area(t.UnplacedM2), area(t.TargetM2), listUses(p.Uses, t.Uses))
		}
		if overM2 := t.LockedM2 - t.TargetM2; overM2 >= notableM2 {
			w.add("Locked FARs exceed the %s of floor area for %s by %s, so the other lots of that target get FAR 0.",
				area(t.TargetM2), listUses(p.Uses, t.Uses), area(overM2))
		}
	}
	var unshared use.Values
	for _, u := range p.Uses.All() {
		if floorM2 := r.Summary.FloorShares[u] * r.Summary.FloorAreaM2; p.FloorShares[u] == 0 && floorM2 >= notableM2 {
			unshared[u] = floorM2
		}
	}
	if areas := listAreas(p.Uses, unshared); areas != "" {
		w.add("Locked FARs add floor area beyond the target, in uses with no floor share: %s.", areas)
	}
	w.ofTowers(p, r, func(lot *plan.Lot) string { return whyTower(p, r, lot) })
}

func (w *Warnings) ofLandless(p *policy.Policy, summary *plan.Summary, a *Allocation) {
	var protected use.Set
	for _, u := range p.Uses.All() {
		if a.ProtectedM2[u] > 0 {
			protected |= use.SetOf(u)
		}
	}
	if len(a.Targets) == 0 {
		w.add("No use with a floor share (%s) got any land, so %s of floor area fits nowhere.",
			listUses(p.Uses, a.Landless), area(summary.TargetFloorAreaM2))
	} else if bare := a.Landless &^ protected; bare != 0 {
		w.add("No land went to %s, despite a floor share; the other uses take that floor area.", listUses(p.Uses, bare))
	}
	if cramped := a.Cramped | a.Landless&protected; cramped != 0 {
		w.add("Most or all of the land for %s is protected, so the other uses take the floor area that it has no room for.",
			listUses(p.Uses, cramped))
	}
}

func whyTower(p *policy.Policy, r *plan.Result, lot *plan.Lot) string {
	const (
		ordinaryFAR = towerFAR / 3 // under this, only a thin footprint makes a tower
		steepRise   = 4            // a lot with this many times its group's mean owes that to the line's slope
	)
	name, summary := p.Uses[lot.Use].Name, &r.Summary
	meanFAR := 0.0
	if i := slices.IndexFunc(r.Groups, func(g plan.Group) bool { return g.Uses.Has(lot.Use) }); i >= 0 {
		meanFAR = r.Groups[i].MeanFAR
	}
	switch {
	case lot.Rule == plan.Locked:
		return "a rule in blocks locks that FAR: lower it"
	case lot.FAR < ordinaryFAR:
		return fmt.Sprintf("its buildings cover %.0f%% of the lot, with storeys of %g m: raise coverage",
			100*lot.FootprintM2/lot.AreaM2, p.StoreyM(lot.Use))
	case meanFAR <= lot.FAR/steepRise:
		return fmt.Sprintf("FAR rises steeply with accessibility, from an anchor_far of %g to a mean of %.1f: raise anchor_far",
			p.AnchorFAR, meanFAR)
	case summary.FloorShares[lot.Use] > 2*summary.LandShares[lot.Use]:
		return fmt.Sprintf("%s has %.3g%% of the floor area on %.3g%% of the land: bring its floor_shares nearer its land_shares",
			name, 100*summary.FloorShares[lot.Use], 100*summary.LandShares[lot.Use])
	}
	return fmt.Sprintf("the floor area gives %s a mean FAR of %.1f: lower mean_far or floor_area_m2", name, meanFAR)
}
