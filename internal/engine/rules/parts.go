package rules

import (
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// Excluded is the Reason of land that a rule keeps clear. It is public.
const Excluded = "excluded"

// AsBlocks returns a site in which each part is a block, with its rules, for the methods that share out whole blocks.
// A block's largest part keeps its index and its protected land, which the excluded parts join. The other parts are
// appended, with their block's frontage. parents gives each new block's index in the site.
func (a *Areas) AsBlocks() (s *site.Site, r *Rules, parents []int32, err error) {
	s = new(*a.site)
	s.Blocks = slices.Clone(s.Blocks)
	r = &Rules{Blocks: slices.Clone(a.Blocks), Notes: a.Notes, LimitDensity: a.LimitDensity, HasAreas: true, site: s}
	for b := range int32(len(a.Parts)) {
		parents = append(parents, b)
	}
	for b := range a.Parts {
		built := r.setAsideExcluded(a.policy, b, a.Parts[b])
		for i := len(built) - 1; i > 0; i-- {
			s.Blocks[b].AreaM2 -= built[i].AreaM2
			r.appendPart(b, built[i])
			parents = append(parents, int32(b))
		}
		if len(built) > 1 {
			s.Blocks[b].Polygon = overlay.Widest(built[0].Polygons)
		}
		if len(built) > 0 {
			r.Blocks[b].Part = built[0]
		}
	}
	s.SlopePct = site.Inherited(s.SlopePct, parents)
	s.TransitIndex = site.Inherited(s.TransitIndex, parents)
	if !r.sumUp() {
		return nil, nil, nil, fault.At("/areas", "excludes all of the site's land, so none is left to plan")
	}
	return s, r, parents, nil
}

// setAsideExcluded protects a block's excluded parts, and returns the others.
func (r *Rules) setAsideExcluded(p *policy.Policy, b int, parts []Part) (built []*Part) {
	limits := &r.Blocks[b]
	r.site.Blocks[b].Free = nil
	for i := range parts {
		part := &parts[i]
		if !part.Terms.IsExcluded() {
			built = append(built, part)
			continue
		}
		kept := site.Protection{Reason: Excluded, Use: p.Uses.For(use.RoleGreen), Open: true, Rule: p.AreaName(int(part.Terms.ExcludedBy))}
		limits.Protected = append(slices.Clip(limits.Protected), site.FixedLot{Protection: kept, Polygons: part.Polygons, AreaM2: part.AreaM2})
	}
	if len(built) > 0 {
		r.site.Blocks[b].Free = built[0].Polygons
	}
	return built
}

func (r *Rules) appendPart(parent int, part *Part) {
	whole := &r.site.Blocks[parent]
	r.site.Blocks = append(r.site.Blocks, site.Block{
		Polygon: overlay.Widest(part.Polygons), AreaM2: part.AreaM2, Source: whole.Source,
		Frontage: whole.Frontage, Anchor: whole.Anchor, Detached: whole.Detached, EdgeDistanceM: whole.EdgeDistanceM,
	})
	limits := r.Blocks[parent]
	limits.Protected = nil
	limits.Part = part
	r.Blocks = append(r.Blocks, limits)
}
