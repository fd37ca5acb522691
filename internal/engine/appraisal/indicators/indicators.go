// Package indicators measures what a plan would be like to live in, and the observed city beside it.
//
// An observed layer says how much of a block has each use, but not where in the block. So a plan is
// read the same way, block by block, and its lots count only toward capacity.
package indicators

import (
	"context"
	"slices"

	"frontage/internal/engine/geometry/neighbours"
	"frontage/internal/engine/measure/walks"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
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

	FloorM2 use.Values `json:"-"` // that Capacity rests on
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

// Of measures the town after a plan, and today's beside it.
func Of(ctx context.Context, pool *parallel.Pool, today town.Town, r *plan.Result, rates Rates) (*Report, error) {
	after, err := today.After(ctx, pool, r.Changes(today.Site))
	if err != nil {
		return nil, err
	}
	m := newMeter(pool, after, rates)
	report := &Report{Capacity: CapacityOf(after, rates), FloorM2: after.FloorM2(), DwellingsByPTAL: m.byBand(), Rates: rates}
	if err := m.patterns(ctx, report, today.Observed); err != nil {
		return nil, err
	}
	if report.Today, err = newMeter(pool, today, rates).today(ctx); err != nil {
		return nil, err
	}
	if r.KeepsTown() {
		report.Grown, err = m.today(ctx)
	}
	return report, err
}

// meter measures one town.
type meter struct {
	town.Town
	pool  *parallel.Pool
	rates Rates
	walks *walks.Map // made when first needed
}

func newMeter(pool *parallel.Pool, t town.Town, rates Rates) *meter {
	return &meter{Town: t, pool: pool, rates: rates}
}

func (m *meter) findWalks(ctx context.Context) (err error) {
	if m.walks == nil {
		m.walks, err = walks.New(ctx, m.pool, m.Site)
	}
	return err
}

// patterns gives a report the pattern of the town's land use. If another use is observed of some of
// its blocks, it also gives both patterns on just those.
func (m *meter) patterns(ctx context.Context, report *Report, observed *site.Observed) error {
	if err := m.findWalks(ctx); err != nil {
		return err
	}
	beside, err := neighbours.Find(ctx, m.pool, m.Site.Blocks)
	if err != nil {
		return err
	}
	planned := m.landOf(m.Observed)
	planned.addShopfronts(m.Site)
	if report.Plan, err = m.pattern(ctx, planned, beside); err != nil || observed == nil {
		return err
	}
	today := m.landOf(observed)
	if !slices.ContainsFunc(today, func(p plot) bool { return p.areaM2 > 0 }) {
		return nil
	}
	report.Observed = new(Pattern)
	if *report.Observed, err = m.pattern(ctx, today, beside); err != nil {
		return err
	}
	report.PlanWhereObserved = new(Pattern)
	*report.PlanWhereObserved, err = m.pattern(ctx, planned.within(today), beside)
	return err
}

func (m *meter) pattern(ctx context.Context, l land, beside [][]neighbours.Neighbour) (p Pattern, err error) {
	uses := m.Site.Uses()
	var useM2 use.Values
	for i := range l {
		p.AreaM2 += l[i].areaM2
		l[i].addTo(&useM2)
	}
	p.HousingM2 = useM2.Over(uses.With(use.RoleHousing))
	p.HousingNextToIndustryOrTransport = use.Ratio(l.housingNextTo(uses.With(use.RoleIndustry, use.RoleTransport), beside), p.HousingM2)
	p.LandUseMix = entropy(useM2[:len(uses)])
	p.LocalLandUseMix = l.localMix(len(uses), beside)
	p.SameUseAdjacency, p.SameUseAdjacencyByUse = l.sameUseAdjacency(beside)
	p.HousingNear, err = m.nearness(ctx, l, p.HousingM2)
	return p, err
}
