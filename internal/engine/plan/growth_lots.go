package plan

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/objectives"
	"frontage/internal/engine/method/growth"
	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// What becomes of a lot in a plan with growth. They are public.
const (
	Kept        = "kept"
	Infill      = "infill"
	Redeveloped = "redeveloped"
)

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

// runGrowth is a run that keeps today's city.
func (e *Evaluator) runGrowth(ctx context.Context, pool *parallel.Pool, p *policy.Policy, progress func(float64)) (*Result, error) {
	survey, err := e.survey(ctx, pool, p)
	if err != nil {
		return nil, err
	}
	progress(0.7)
	e.enter("choice")
	town := survey.town.For(p)
	var chosen *growth.Plan
	if err := pool.Each(ctx, 1, func(_, _ int) error { chosen = town.Choose(); return nil }); err != nil {
		return nil, err
	}
	r := new(survey.measured)
	r.Blocks, r.HomesM2, r.StandingM2 = make([]Block, len(town.Blocks)), make([]float64, len(town.Blocks)), &use.Values{}
	r.Summary, *r.StandingM2 = survey.summarise(town, chosen)
	for i, reason := range town.Reasons(chosen) {
		s := &town.Sites[i]
		r.Opportunities = append(r.Opportunities, Opportunity{
			Kind: s.Kind, Block: s.Block, Polygons: s.Land, AreaM2: s.AreaM2, CapacityDwellings: town.Dwellings(s),
			Lot: NoLot, Reason: reason, Demolished: s.Demolished,
		})
	}
	e.enter("lots")
	if err := survey.record(ctx, r, town, chosen); err != nil {
		return nil, err
	}
	r.Summary.LotCount = len(r.Lots)
	w := warnings(slices.Clone(survey.steering.warnings))
	warnOfGrowth(&w, p, town, chosen, r.Summary.Growth)
	warnOfTowers(&w, p, r)
	warnOfNetwork(&w, town.Site, p, r)
	r.Warnings = w
	return r, nil
}

// record gives each block its changed lots, and then those that it keeps.
func (s *Survey) record(ctx context.Context, r *Result, town *growth.Town, chosen *growth.Plan) error {
	choices := slices.Clone(chosen.Choices)
	slices.SortFunc(choices, func(a, b growth.Choice) int { return int(a.Site - b.Site) })
	protected, housing := s.steering.protected.lots, town.Policy.Uses.With(use.RoleHousing)
	for b := range int32(len(r.Blocks)) {
		block, today := &r.Blocks[b], &town.Site.Blocks[b]
		*block = Block{AreaM2: today.AreaM2, Access: town.Blocks[b].Access, FirstLot: int32(len(r.Lots))}
		var floorM2 use.Values
		keptM2 := today.Built.FloorAreaM2()
		if today.Built != nil {
			floorM2 = today.Built.FloorM2
		}
		var taken []plane.Polygon
		for ; len(choices) > 0 && town.Sites[choices[0].Site].Block == b; choices = choices[1:] {
			c, at := &choices[0], &town.Sites[choices[0].Site]
			r.Opportunities[c.Site].Lot, block.UseM2[c.Use] = int32(len(r.Lots)), block.UseM2[c.Use]+at.AreaM2
			r.addChange(town, c)
			taken, keptM2, floorM2[c.Use] = append(taken, at.Land...), keptM2-at.ClearedM2, floorM2[c.Use]+c.FloorM2
			for u := range floorM2 {
				floorM2[u] -= at.LostM2[u]
			}
		}
		own := 0
		for own < len(protected) && protected[own].Block == b {
			own++
		}
		if err := r.addKept(ctx, s.ground, b, protected[:own], taken, max(keptM2, 0)); err != nil {
			return err
		}
		protected, r.HomesM2[b] = protected[own:], max(floorM2.Over(housing), 0)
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

func (r *Result) addChange(town *growth.Town, c *growth.Choice) {
	s := &town.Sites[c.Site]
	lot := Lot{
		Block: s.Block, Use: c.Use, AreaM2: s.AreaM2, Access: s.Access, FAR: c.FloorM2 / s.AreaM2, FloorAreaM2: c.FloorM2, Polygons: s.Land,
		Rule: density.Capped, Status: Infill, Phase: c.Phase, AddedM2: c.FloorM2 - s.ClearedM2,
	}
	if len(s.Demolished) > 0 {
		lot.Status = Redeveloped
	}
	r.Lots = append(r.Lots, lot)
	r.raise(town.Policy, len(r.Lots)-1, town.Build(c), math.Inf(1))
}

// addKept adds what is left of a block's free land and of its protected lots. The first has the buildings that stay.
func (r *Result) addKept(ctx context.Context, g Ground, b int32, protected []Lot, taken []plane.Polygon, floorM2 float64) error {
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
		lot.Polygons, lot.AreaM2, lot.Access, lot.Rule, lot.Status = left, overlay.Area(left), r.Blocks[b].Access, density.Locked, Kept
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
