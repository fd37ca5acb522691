package plan

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/density"
	"frontage/internal/engine/growth"
	"frontage/internal/engine/objectives"
	"frontage/internal/engine/overlay"
	"frontage/internal/engine/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/parallel"
)

// What becomes of a lot in a plan with growth. They are public.
const (
	Kept        = "kept"
	Infill      = "infill"
	Redeveloped = "redeveloped"
)

// Added is what a plan, or one of its phases, adds to the town. It is net of what is demolished.
type Added struct {
	Dwellings         float64 `json:"dwellings" cbor:"1,keyasint"`
	Jobs              float64 `json:"jobs" cbor:"2,keyasint"`
	CapacityDwellings float64 `json:"capacity_dwellings" cbor:"3,keyasint"` // of all sites; for a phase, of its own
	DemolishedM2      float64 `json:"demolished_m2" cbor:"4,keyasint"`
	LandM2            float64 `json:"land_m2" cbor:"5,keyasint"`
	OpenLandM2        float64 `json:"open_land_m2" cbor:"6,keyasint"`
}

// GrowthSummary is a plan's growth in figures.
type GrowthSummary struct {
	Added              `cbor:"1,keyasint"`
	Phases             []Added `json:"phases" cbor:"2,keyasint"`
	CommittedDwellings float64 `json:"committed_dwellings" cbor:"3,keyasint"`
	Access             float64 `json:"access" cbor:"4,keyasint"` // the mean over the new dwellings, or over the jobs if there are none
	UnmappedShare      float64 `json:"unmapped_share" cbor:"5,keyasint"`
}

// Opportunity is a site that was considered for growth.
type Opportunity struct {
	Kind              string          `cbor:"1,keyasint"`
	Block             int32           `cbor:"2,keyasint"`
	Polygons          []plane.Polygon `cbor:"3,keyasint"`
	AreaM2            float64         `cbor:"4,keyasint"`
	CapacityDwellings float64         `cbor:"5,keyasint"`
	Lot               int32           `cbor:"6,keyasint"` // NoLot unless it is chosen
	Reason            string          `cbor:"7,keyasint"`
	Demolished        []int32         `cbor:"8,keyasint,omitempty"` // the site's buildings that go if it is
}

// NoLot marks an opportunity that is passed over.
const NoLot = -1

// SummariseGrowth adds up some choices.
func SummariseGrowth(t *growth.Town, chosen *growth.Plan) *GrowthSummary {
	sum := &GrowthSummary{Phases: make([]Added, t.Policy.Growth.Phases), UnmappedShare: t.UnmappedM2 / max(t.FreeM2, 1)}
	var access, weight [2]float64 // over dwellings, and over jobs
	for _, c := range chosen.Choices {
		s := &t.Sites[c.Site]
		for _, a := range [...]*Added{&sum.Added, &sum.Phases[c.Phase-1]} {
			a.Dwellings, a.Jobs, a.DemolishedM2, a.LandM2 = a.Dwellings+c.Dwellings, a.Jobs+c.Jobs, a.DemolishedM2+s.ClearedM2, a.LandM2+s.AreaM2
			if s.IsOpenLand() && t.Policy.Uses[c.Use].Role != use.RoleGreen {
				a.OpenLandM2 += s.AreaM2
			}
			if c.Purpose == growth.ForHomes {
				a.CapacityDwellings += t.Dwellings(s)
			}
		}
		if s.Kind == policy.Committed {
			sum.CommittedDwellings += c.Dwellings
		}
		for i, count := range [...]float64{c.Dwellings, max(c.Jobs, 0)} {
			access[i], weight[i] = access[i]+count*s.Access, weight[i]+count
		}
	}
	if sum.CapacityDwellings = chosen.CapacityDwellings; weight[0] > 0 {
		sum.Access = access[0] / weight[0]
	} else if weight[1] > 0 {
		sum.Access = access[1] / weight[1]
	}
	return sum
}

// runGrowth is a run that keeps today's city.
func (e *Evaluator) runGrowth(ctx context.Context, pool *parallel.Pool, p *policy.Policy, progress func(float64)) (*Result, error) {
	town, err := e.survey(ctx, pool, p)
	if err != nil {
		return nil, err
	}
	progress(0.7)
	e.enter("choice")
	var chosen *growth.Plan
	if err := pool.Each(ctx, 1, func(_, _ int) error { chosen = town.Choose(p.Growth.Weights); return nil }); err != nil {
		return nil, err
	}
	r := &Result{Segments: slices.Clone(e.planner.streets.Fronting), Blocks: make([]Block, len(town.Blocks)), HomesM2: make([]float64, len(town.Blocks))}
	if err := e.recordTiers(r, p); err != nil {
		return nil, err
	}
	for i, reason := range town.Reasons(chosen) {
		s := &town.Sites[i]
		r.Opportunities = append(r.Opportunities, Opportunity{
			Kind: s.Kind, Block: s.Block, Polygons: s.Land, AreaM2: s.AreaM2, CapacityDwellings: town.Dwellings(s), Lot: NoLot, Reason: reason, Demolished: s.Demolished,
		})
	}
	e.enter("lots")
	if err := e.recordGrowth(ctx, p, r, town, chosen); err != nil {
		return nil, err
	}
	r.summariseLots(p)
	r.Summary.Growth, r.Summary.Approximate = SummariseGrowth(town, chosen), p.Approximate(len(town.Site.Network.Segments))
	w := warnings(slices.Clone(e.steering.warnings))
	warnOfGrowth(&w, p, town, chosen, r.Summary.Growth)
	warnOfTowers(&w, p, r)
	warnOfNetwork(&w, town.Site, p, r)
	r.Warnings = w
	return r, nil
}

// recordGrowth gives each block its changed lots, and then those that it keeps.
func (e *Evaluator) recordGrowth(ctx context.Context, p *policy.Policy, r *Result, town *growth.Town, chosen *growth.Plan) error {
	choices := slices.Clone(chosen.Choices)
	slices.SortFunc(choices, func(a, b growth.Choice) int { return int(a.Site - b.Site) })
	protected, housing := e.steering.protected.lots, p.Uses.With(use.RoleHousing)
	r.StandingM2 = &use.Values{}
	for b := range int32(len(r.Blocks)) {
		block, today := &r.Blocks[b], &town.Site.Blocks[b]
		*block = Block{AreaM2: today.AreaM2, Access: e.access[b], FirstLot: int32(len(r.Lots))}
		var floorM2 use.Values
		keptM2 := today.Built.FloorAreaM2()
		if today.Built != nil {
			floorM2 = today.Built.FloorM2
		}
		var taken []plane.Polygon
		for ; len(choices) > 0 && town.Sites[choices[0].Site].Block == b; choices = choices[1:] {
			c, s := &choices[0], &town.Sites[choices[0].Site]
			r.addChange(p, town, c)
			taken, keptM2, floorM2[c.Use] = append(taken, s.Land...), keptM2-s.ClearedM2, floorM2[c.Use]+c.FloorM2
			for u := range floorM2 {
				floorM2[u] -= s.LostM2[u]
			}
		}
		own := 0
		for own < len(protected) && protected[own].Block == b {
			own++
		}
		if err := e.addKept(ctx, r, b, protected[:own], taken, max(keptM2, 0)); err != nil {
			return err
		}
		protected, r.HomesM2[b] = protected[own:], max(floorM2.Over(housing), 0)
		for u := range floorM2 {
			r.StandingM2[u] += floorM2[u]
		}
		block.LotCount = int32(len(r.Lots)) - block.FirstLot
		for _, lot := range r.LotsOf(int(b)) {
			block.FloorAreaM2, block.HeightM = block.FloorAreaM2+lot.FloorAreaM2, max(block.HeightM, lot.HeightM)
		}
		block.FAR, block.Use = block.FloorAreaM2/block.AreaM2, largestOf(&block.UseM2)
	}
	return ctx.Err()
}

func largestOf(values *use.Values) use.Use {
	return use.Use(slices.Index(values[:], slices.Max(values[:])))
}

func (r *Result) addChange(p *policy.Policy, town *growth.Town, c *growth.Choice) {
	s := &town.Sites[c.Site]
	lot := Lot{
		Block: s.Block, Use: c.Use, AreaM2: s.AreaM2, Access: s.Access, FAR: c.FloorM2 / s.AreaM2, FloorAreaM2: c.FloorM2, Polygons: s.Land,
		Rule: density.Capped, Status: Infill, Phase: c.Phase, AddedM2: c.FloorM2 - s.ClearedM2,
	}
	if len(s.Demolished) > 0 {
		lot.Status = Redeveloped
	}
	r.Opportunities[c.Site].Lot, r.Lots = int32(len(r.Lots)), append(r.Lots, lot)
	r.Blocks[s.Block].UseM2[c.Use] += s.AreaM2
	r.raise(p, len(r.Lots)-1, town.Build(c), math.Inf(1))
}

// addKept adds what is left of a block's free land and of its protected lots. The first has the buildings that stay.
func (e *Evaluator) addKept(ctx context.Context, r *Result, b int32, protected []Lot, taken []plane.Polygon, floorM2 float64) error {
	g := e.planner.ground
	today, shares := &g.Site.Blocks[b], usesToday(g, b)
	free := Lot{Block: b, Use: largestOf(&shares), Polygons: []plane.Polygon{today.Polygon}}
	if len(protected) > 0 {
		free.Polygons = today.Free
	}
	atlas, isFirst := overlay.NewAtlas(ctx, taken), true
	for _, lot := range append([]Lot{free}, protected...) {
		var left []plane.Polygon
		for _, polygon := range lot.Polygons {
			kept, _, err := atlas.Subtract(ctx, polygon, len(taken))
			if err != nil {
				return err
			}
			left = append(left, kept...)
		}
		if len(left) == 0 {
			continue
		}
		lot.Polygons, lot.AreaM2, lot.Access, lot.Rule, lot.Status = left, overlay.Area(left), e.access[b], density.Locked, Kept
		if built := today.Built; isFirst && floorM2 > 0 {
			lot.FloorAreaM2, lot.FAR, lot.HeightM = floorM2, floorM2/lot.AreaM2, built.HeightM
			lot.FootprintM2 = min(built.FootprintM2*floorM2/built.FloorAreaM2(), lot.AreaM2)
			lot.Storeys = max(int(math.Round(floorM2/lot.FootprintM2)), 1)
		}
		if isFirst, r.Lots = false, append(r.Lots, lot); lot.Protected != nil {
			r.Blocks[b].UseM2[lot.Use] += lot.AreaM2
			continue
		}
		for u, share := range shares {
			r.Blocks[b].UseM2[u] += share * lot.AreaM2
		}
	}
	return nil
}

// usesToday returns a block's shares of land: as observed, else as its floor area has them, else all housing.
func usesToday(g Ground, block int32) (shares use.Values) {
	if g.Observed != nil {
		shares = g.Observed.Areas[block]
	}
	if built := g.Site.Blocks[block].Built; shares.Sum() == 0 && built != nil {
		shares = built.FloorM2
	}
	if shares.Sum() == 0 {
		shares[g.Site.Uses().Remainder()] = 1
	}
	return objectives.Shares(&shares)
}

// summariseLots sums up a plan that has no targets but its own figures.
func (r *Result) summariseLots(p *policy.Policy) {
	totals, s := objectives.Totals{}, &r.Summary
	for i := range r.Blocks {
		for u, m2 := range r.Blocks[i].UseM2 {
			totals.LandM2[u] += m2
		}
	}
	for i := range r.Lots {
		lot := &r.Lots[i]
		totals.FloorM2[lot.Use], totals.Access[lot.Use] = totals.FloorM2[lot.Use]+lot.FloorAreaM2, totals.Access[lot.Use]+lot.FloorAreaM2*lot.Access
		if lot.Protected == nil {
			continue
		}
		if s.ProtectedM2 += lot.AreaM2; lot.Protected.Open {
			s.OpenM2, totals.LandM2[lot.Use] = s.OpenM2+lot.AreaM2, max(totals.LandM2[lot.Use]-lot.AreaM2, 0)
		}
	}
	s.LandShares, s.FloorShares, s.LotCount = objectives.Shares(&totals.LandM2), objectives.Shares(r.StandingM2), len(r.Lots)
	s.FloorAreaM2, s.TargetFloorAreaM2 = totals.FloorM2.Sum(), totals.FloorM2.Sum()
	s.Objectives = objectives.Of(&totals, p, s.FloorAreaM2)
	s.FAR, s.HeightM = r.statisticsOf(func(lot *Lot) float64 { return lot.FAR }), r.statisticsOf(func(lot *Lot) float64 { return lot.HeightM })
}
