package explain

import (
	"cmp"
	"fmt"
	"slices"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
)

// Warnings says where a plan departs from its policy, and where it is least sure.
type Warnings []string

func (w *Warnings) add(format string, args ...any) { *w = append(*w, fmt.Sprintf(format, args...)) }

// OfRules tells how a policy's locks, caps and selectors were applied.
func (w *Warnings) OfRules(p *policy.Policy, n *rules.Notes) {
	if n.Unkept != 0 {
		w.add("keep_observed keeps nothing for %s: no block has that as its largest observed use. The largest uses there are: %s.",
			listUses(p.Uses, n.Unkept), listUses(p.Uses, n.Largest))
	}
	if n.LacksTerrain {
		w.add("max_slope_pct was not used, because the site has no terrain layer.")
	}
	if n.SteepBlocks > 0 {
		w.add("Nothing new is built on %s (%s) with a slope over %g%%.", fault.Count(n.SteepBlocks, "block"), area(n.SteepM2), *p.MaxSlopePct)
	}
	if len(n.Relocked) > 0 {
		w.add("The policy's rules give different locks to %s; the last rule holds.", someBlocks(n.Relocked))
	}
	if len(n.Overruled) > 0 {
		w.add("The policy's locks leave the protected land of %s as it is. With keep_protected false, all but squares can be planned.",
			someBlocks(n.Overruled))
	}
	if n.ReadMetres {
		w.add("A polygon in within is over %d units across or beyond longitude and latitude, so it was read in the site's own metres.",
			rules.MaxDegreesAcross)
	}
}

// OfUnusedByGrowth names the settings that the user changed, and that have no bearing on growth.
func (w *Warnings) OfUnusedByGrowth(names []string) {
	if len(names) > 0 {
		w.add("The policy sets %s, which growth does not use. To make new buildings denser, set least_far, most_far or storey_step in growth.",
			List(names))
	}
}

// OfUnusedByPaper is OfUnusedByGrowth for the paper's rule.
func (w *Warnings) OfUnusedByPaper(names []string) {
	if len(names) > 0 {
		w.add("The policy sets %s, which is not used without refine, as the paper's rule draws no buildings.", List(names))
	}
}

// OfNetwork tells of what limits the measure of accessibility.
func (w *Warnings) OfNetwork(s *site.Site, p *policy.Policy, r *plan.Result) {
	w.ofEdge(s, p)
	if p.TransitWeight > 0 && s.TransitIndex == nil {
		w.add("transit_weight was not used, because the site has no transit layer.")
	}
	if r.Summary.Approximate {
		w.add("The plan is approximate: centrality was estimated from a sample of origins. " +
			"Set each tier's sample_origins to 0 for the exact plan.")
	}
}

// ofEdge counts the blocks from which the largest radius reaches past the network. An
// unlimited radius always does, so it is passed over.
func (w *Warnings) ofEdge(s *site.Site, p *policy.Policy) {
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
		length(radiusM), near, fault.Count(len(s.Blocks), "block"))
}

// Hardly any building anywhere passes these.
const towerFAR, towerHeightM = 30, 300

// ofTowers names the cause of the most extreme new lot, if any is beyond what is ever built.
func (w *Warnings) ofTowers(p *policy.Policy, r *plan.Result, cause func(*plan.Lot) string) {
	excess := func(lot *plan.Lot) float64 { return max(lot.FAR/towerFAR, lot.HeightM/towerHeightM) }
	var extreme []*plan.Lot
	for i := range r.Lots {
		if lot := &r.Lots[i]; excess(lot) > 1 && lot.Status != plan.Kept {
			extreme = append(extreme, lot)
		}
	}
	if len(extreme) == 0 {
		return
	}
	lot := slices.MaxFunc(extreme, func(a, b *plan.Lot) int { return cmp.Compare(excess(a), excess(b)) })
	w.add("The plan has %s with a FAR over %d or a height over %d m. The %s lot of block %d has a FAR of %.1f and is %s high, "+
		"because %s, or set max_far or max_height_m.",
		fault.Count(len(extreme), "lot"), towerFAR, towerHeightM, p.Uses[lot.Use].Name, lot.Block+1, lot.FAR, length(lot.HeightM), cause(lot))
}
