package plan

import (
	"fmt"
	"slices"

	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

func isTooSteep(s *site.Site, p *policy.Policy, block int) bool {
	return p.MaxSlopePct != nil && s.SlopePct != nil && s.SlopePct[block] > *p.MaxSlopePct
}

// keepOffSlopes leaves steep blocks unbuilt, and green unless they are locked to another use.
func (s *steering) keepOffSlopes(on *site.Site, p *policy.Policy, uses []lockedUse) error {
	if p.MaxSlopePct != nil && on.SlopePct == nil {
		s.warn("max_slope_pct was not used, because the site has no terrain layer.")
	}
	steep, steepM2 := 0, 0.0
	for block := range uses {
		if !isTooSteep(on, p, block) {
			continue
		}
		if s.limits == nil {
			s.limits = slices.Repeat([]density.Limit{density.NoLimit()}, len(uses))
		}
		s.limits[block].FAR, s.limits[block].Locked = 0, true
		if steep, steepM2 = steep+1, steepM2+on.Blocks[block].AreaM2; !uses[block].locked {
			uses[block] = lockedUse{use: p.Uses.For(use.RoleGreen), locked: true}
		}
	}
	if steep == len(uses) {
		return fault.At("/max_slope_pct", "every block is steeper than that, so none is left to plan: the flattest has %.1f%%",
			slices.Min(on.SlopePct))
	}
	if steep > 0 {
		s.warn("Nothing new is built on %s (%s) with a slope over %g%%.", count(steep, "block"), area(steepM2), *p.MaxSlopePct)
	}
	return nil
}

func whySteep(s *site.Site, p *policy.Policy, block int) string {
	return fmt.Sprintf("its slope of %.1f%% is over the policy's limit of %g%%", s.SlopePct[block], *p.MaxSlopePct)
}
