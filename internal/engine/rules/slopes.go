package rules

import (
	"slices"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// IsTooSteep reports whether a block's slope is over a policy's limit.
func IsTooSteep(s *site.Site, p *policy.Policy, block int) bool {
	return p.MaxSlopePct != nil && s.SlopePct != nil && s.SlopePct[block] > *p.MaxSlopePct
}

// keepOffSlopes leaves steep blocks unbuilt, and green unless they are locked to another use.
func (r *Rules) keepOffSlopes(p *policy.Policy) error {
	r.Notes.LacksTerrain = p.MaxSlopePct != nil && r.site.SlopePct == nil
	for block := range r.Blocks {
		if !IsTooSteep(r.site, p, block) {
			continue
		}
		limits := &r.Blocks[block]
		limits.lockFAR(0)
		if !limits.IsUseLocked {
			limits.lockUse(p.Uses.For(use.RoleGreen))
		}
		r.LimitDensity = true
		r.Notes.SteepBlocks++
		r.Notes.SteepM2 += r.site.Blocks[block].AreaM2
	}
	if r.Notes.SteepBlocks == len(r.Blocks) {
		return fault.At("/max_slope_pct", "every block is steeper than that, so none is left to plan: the flattest has %.1f%%",
			slices.Min(r.site.SlopePct))
	}
	return nil
}
