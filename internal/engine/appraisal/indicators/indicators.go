// Package indicators measures what a plan would be like to live in, and the observed city beside it.
//
// An observed layer says how much of a block has each use, but not where in the block. So a plan is
// read the same way, block by block, and its lots count only toward capacity.
package indicators

import (
	"context"

	"frontage/internal/engine/geometry/neighbours"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/walks"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

const (
	// notableShare of a block makes a use count even below Rates.MinUseM2, as a shop on a small parcel.
	notableShare = 0.2
)

// Report holds a plan's indicators. Observed and PlanWhereObserved cover the same blocks, and are
// nil if none is observed.
type Report struct {
	Plan              Pattern  `json:"plan"`
	Observed          *Pattern `json:"observed"`
	PlanWhereObserved *Pattern `json:"plan_where_observed"`
	Capacity          Capacity `json:"capacity"`
	DwellingsByPTAL   ByBand   `json:"dwellings_by_ptal"`
	Today             *Today   `json:"today"`
	Grown             *Today   `json:"grown"` // the same figures after a plan with growth, or nil
	Rates             Rates    `json:"rates"`
}

// Pattern is how uses lie on some blocks. A share of nothing is nil.
type Pattern struct {
	AreaM2    float64 `json:"area_m2"`
	HousingM2 float64 `json:"housing_m2"`

	HousingNear                      Nearness `json:"housing_near"`
	HousingNextToIndustryOrTransport *float64 `json:"housing_next_to_industry_or_transport"`

	LandUseMix      float64 `json:"land_use_mix"`
	LocalLandUseMix float64 `json:"local_land_use_mix"`

	SameUseAdjacency      *float64   `json:"same_use_adjacency"`
	SameUseAdjacencyByUse use.Ratios `json:"same_use_adjacency_by_use"`
}

// Of measures a plan, and the observed city too unless o is nil.
func Of(ctx context.Context, pool *parallel.Pool, s *site.Site, o *site.Observed, r *plan.Result, rates Rates) (*Report, error) {
	streets, err := walks.New(ctx, pool, s)
	if err != nil {
		return nil, err
	}
	beside, err := neighbours.Find(ctx, pool, s.Blocks)
	if err != nil {
		return nil, err
	}
	lands := landsOf(s, o, r, rates.MinUseM2)
	lasting := walks.LastingPlaces(s, r.KeptLand)
	if r.Summary.Growth != nil {
		lasting = placesLeft(s, r)
	}
	patterns := make([]Pattern, len(lands))
	for i, l := range lands {
		if patterns[i], err = l.pattern(ctx, pool, s.Uses(), streets, beside, lasting); err != nil {
			return nil, err
		}
	}
	report := &Report{Plan: patterns[0], Capacity: CapacityIn(s.Uses(), new(r.FloorM2()), rates), Rates: rates}
	report.DwellingsByPTAL = byBand(s, r.HousingM2(s.Uses()), rates)
	if len(patterns) > 1 {
		report.Observed, report.PlanWhereObserved = &patterns[1], &patterns[2]
	}
	if report.Today, err = todayOf(ctx, pool, streets, s, o, rates); err == nil && r.Summary.Growth != nil {
		report.Grown, err = grownOf(ctx, pool, streets, s, r, lasting, rates)
	}
	return report, err
}

// land has a plot for each of the site's blocks. A block that takes no part has the zero plot.
type land []plot

type plot struct {
	areaM2    float64
	shares    use.Values // sum to 1
	housingM2 float64
	holds     use.Set // the uses that there is enough of to walk to, or to be bothered by
}

// landsOf returns the plan and, if any block is observed, the observed city and the plan on those blocks.
func landsOf(s *site.Site, o *site.Observed, r *plan.Result, minUseM2 float64) []land {
	// Open land takes no part: a field is no park.
	plotOf := func(block int, useM2 use.Values) plot {
		areaM2 := s.Blocks[block].AreaM2
		for _, lot := range r.LotsOf(block) {
			if lot.Protected != nil && lot.Protected.Open {
				areaM2, useM2[lot.Use] = areaM2-lot.AreaM2, max(useM2[lot.Use]-lot.AreaM2, 0)
			}
		}
		return newPlot(s.Uses(), areaM2, &useM2, minUseM2)
	}
	planned := make(land, len(s.Blocks))
	for i := range planned {
		planned[i] = plotOf(i, r.Blocks[i].UseM2)
	}
	for i := range r.Buildings {
		if b := &r.Buildings[i]; b.GroundUse != b.Use {
			planned[r.Lots[b.Lot].Block].holds |= use.SetOf(b.GroundUse)
		}
	}
	if o == nil {
		return []land{planned}
	}
	observed, alike, found := make(land, len(planned)), make(land, len(planned)), false
	for i := range planned {
		if observed[i] = plotOf(i, o.Areas[i]); observed[i].areaM2 > 0 {
			alike[i], found = planned[i], true
		}
	}
	if !found {
		return []land{planned}
	}
	return []land{planned, observed, alike}
}

// newPlot spreads the uses over the whole block, as an observed layer may leave part of it bare.
func newPlot(uses use.Table, areaM2 float64, useM2 *use.Values, minUseM2 float64) plot {
	sum := useM2.Sum()
	if sum <= 0 || areaM2 < plane.NoiseM2 {
		return plot{}
	}
	p := plot{areaM2: areaM2}
	for _, u := range uses.All() {
		p.shares[u] = useM2[u] / sum
		if p.shares[u]*areaM2 >= min(minUseM2, notableShare*areaM2)-plane.NoiseM2 {
			p.holds |= use.SetOf(u)
		}
	}
	p.housingM2 = p.shares.Over(uses.With(use.RoleHousing)) * areaM2
	return p
}

func (l land) pattern(ctx context.Context, pool *parallel.Pool, uses use.Table, streets *walks.Map,
	neighbours [][]neighbours.Neighbour, lasting map[string][]int32) (Pattern, error) {
	var p Pattern
	var useM2 use.Values
	for i := range l {
		p.AreaM2 += l[i].areaM2
		l[i].addTo(&useM2)
	}
	p.HousingM2 = useM2.Over(uses.With(use.RoleHousing))
	p.HousingNextToIndustryOrTransport = use.Ratio(l.housingNextTo(uses.With(use.RoleIndustry, use.RoleTransport), neighbours), p.HousingM2)
	p.LandUseMix, p.LocalLandUseMix = entropy(useM2[:len(uses)]), l.localMix(len(uses), neighbours)
	p.SameUseAdjacency, p.SameUseAdjacencyByUse = l.sameUseAdjacency(neighbours)
	var err error
	p.HousingNear, err = l.nearness(ctx, pool, uses, streets, lasting, p.HousingM2)
	return p, err
}

func (p *plot) addTo(useM2 *use.Values) {
	for u, share := range p.shares {
		useM2[u] += share * p.areaM2
	}
}
