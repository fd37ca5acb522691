package plan

import (
	"fmt"
	"slices"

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
	warnOfEdge(&w, e.planner.ground.Site, p)
	if r.Summary.Approximate {
		w.add("The plan is approximate: centrality was estimated from a sample of origins. Leave out sample_origins for the exact plan.")
	}
	return w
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
		w.add("The plan has a shortfall of %s of %s, which takes what locks, the other uses and min_parcel_m2 leave.", area(short*siteM2), p.Uses[remainder].Name)
	}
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
		w.add("Most or all of the land for %s is protected, so the other uses take the floor area that it has no room for.", listUses(p.Uses, cramped))
	}
	for _, g := range e.density.Groups {
		if g.UnplacedM2 >= notableM2 {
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
