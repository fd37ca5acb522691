// Package allowed says what a policy's rules allow on each block, and where that disagrees with its accessibility.
package allowed

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/form"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/site"
)

// Add gives a plan what the rules allow, by block and in sum. It adds nothing if they limit no block and exclude none.
func Add(r *plan.Result, s *site.Site, p *policy.Policy, areas *rules.Areas) {
	blocks := make([]plan.Allowed, len(s.Blocks))
	isLimited := false
	for b := range blocks {
		blocks[b] = ofBlock(p, areas.Blocks[b], areas.Parts[b])
		isLimited = isLimited || len(areas.Parts[b]) > 0 && (blocks[b].Dwellings != nil || blocks[b].Exclusions != nil)
	}
	if !isLimited {
		return
	}
	support(blocks, r.Blocks)
	r.Allowed = blocks
	r.Summary.Allowed = total(blocks, s)
	r.Summary.Allowed.Zones = zonesOf(blocks, r.Blocks)
}

// ofBlock works each part by itself, and rounds the dwellings down once.
func ofBlock(p *policy.Policy, limits rules.Limits, parts []rules.Part) (a plan.Allowed) {
	// A home that fits but for the rounding of the parcel's corners counts.
	const rounding = 1e-6
	if len(parts) == 0 {
		return plan.Allowed{FloorAreaM2: new(0.0), Dwellings: new(0.0), LimitedBy: "protected"}
	}
	var floorM2, dwellings float64
	main := rules.Allowance{Rule: rules.NoRule}
	for i := range parts {
		limits.Part = &parts[i]
		own, terms := limits.Allowed(p), limits.Terms()
		if terms.IsExcluded() {
			a.Exclusions = append(a.Exclusions, plan.Exclusion{Rule: p.AreaName(int(own.Rule)), AreaM2: parts[i].AreaM2})
			continue
		}
		a.NetM2 += parts[i].AreaM2
		// Zoning maps stray from parcels' lines. A strip outside every zone holds no building, and must not unbound its parcel.
		if i > 0 && math.IsInf(own.Dwellings, 1) && form.IsSliver(parts[i].Polygons) {
			continue
		}
		floorM2 += own.FloorAreaM2
		dwellings += own.Dwellings
		if main.LimitedBy == "" {
			main = own
		}
		if a.Zone == "" && terms.Zone != rules.NoRule {
			a.Zone = p.AreaName(int(terms.Zone))
		}
	}
	if a.NetM2 == 0 {
		limits.Part = &parts[0]
		main = limits.Allowed(p)
	}
	a.FloorAreaM2 = finite(floorM2)
	a.Dwellings = finite(math.Floor(dwellings * (1 + rounding)))
	if a.Dwellings != nil {
		a.LimitedBy = main.LimitedBy
	}
	if a.Dwellings != nil && main.Rule != rules.NoRule {
		a.Rule = p.AreaName(int(main.Rule))
	}
	return a
}

func finite(value float64) *float64 {
	if math.IsInf(value, 1) {
		return nil
	}
	return &value
}

// support places the allowed floor area again, on the same net land, by the paper's line:
//
//	FAR = least + (mean − least) · (access − lowest access) / (mean access − lowest access)
func support(blocks []plan.Allowed, planned []plan.Block) {
	const (
		leastOfMean = 0.8 / policy.DefaultMeanFAR // the paper's least accessible land has this much of its mean FAR
		flatAccess  = 1e-9
	)
	var landM2, floorM2, accessM2 float64
	lowest := math.Inf(1)
	for b := range blocks {
		if a := &blocks[b]; a.FAR() != nil {
			landM2 += a.NetM2
			floorM2 += *a.FloorAreaM2
			accessM2 += a.NetM2 * planned[b].Access
			lowest = min(lowest, planned[b].Access)
		}
	}
	mean := floorM2 / landM2
	spread := accessM2/landM2 - lowest
	for b := range blocks {
		switch a := &blocks[b]; {
		case a.FAR() == nil:
		case spread < flatAccess:
			a.SupportedFAR = mean
		default:
			a.SupportedFAR = mean * (leastOfMean + (1-leastOfMean)*(planned[b].Access-lowest)/spread)
		}
	}
}

func total(blocks []plan.Allowed, s *site.Site) *plan.AllowedSummary {
	sum := &plan.AllowedSummary{}
	var today, headroom float64
	for b := range blocks {
		a := &blocks[b]
		if a.Dwellings == nil {
			sum.UnlimitedBlocks++
			sum.UnlimitedM2 += a.NetM2
			continue
		}
		sum.Dwellings += *a.Dwellings
		if a.FloorAreaM2 != nil {
			sum.FloorAreaM2 += *a.FloorAreaM2
		}
		homes := s.CountOn(b).Dwellings
		today += homes
		headroom += max(*a.Dwellings-homes, 0)
	}
	if s.IsCounted() {
		sum.TodayDwellings = &today
		sum.HeadroomDwellings = &headroom
	}
	return sum
}

func zonesOf(blocks []plan.Allowed, planned []plan.Block) []plan.Zone {
	var zones []plan.Zone
	var boundM2 []float64 // by zone: the net land whose floor area is limited
	indexes := map[string]int{}
	for b := range blocks {
		a := &blocks[b]
		if a.Dwellings == nil || a.NetM2 == 0 {
			continue
		}
		name := cmp.Or(a.Zone, plan.OtherLand)
		if _, isKnown := indexes[name]; !isKnown {
			indexes[name] = len(zones)
			zones = append(zones, plan.Zone{Name: name})
			boundM2 = append(boundM2, 0)
		}
		z := &zones[indexes[name]]
		z.NetM2 += a.NetM2
		z.Dwellings += *a.Dwellings
		if a.FloorAreaM2 != nil {
			boundM2[indexes[name]] += a.NetM2
			z.FloorAreaM2 += *a.FloorAreaM2
			z.Access += a.NetM2 * planned[b].Access
			z.SupportedFAR += a.NetM2 * a.SupportedFAR
			z.HeldDownM2 += max(a.NetM2*a.SupportedFAR-*a.FloorAreaM2, 0)
		}
	}
	for i, landM2 := range boundM2 {
		z := &zones[i]
		if landM2 > 0 {
			z.Access /= landM2
			z.SupportedFAR /= landM2
			z.AllowedFAR = z.FloorAreaM2 / landM2
		}
	}
	slices.SortStableFunc(zones, func(a, b plan.Zone) int { return cmp.Compare(b.HeldDownM2, a.HeldDownM2) })
	return zones
}
