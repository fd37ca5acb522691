package growth

import (
	"cmp"
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// record returns the whole plan, but for its warnings.
func (ch *choice) record(ctx context.Context) (*plan.Result, error) {
	r := new(*ch.measured)
	r.Summary = ch.summary()
	for i, verdict := range ch.verdicts() {
		c := &ch.candidates[i]
		r.Opportunities = append(r.Opportunities, plan.Opportunity{
			Kind: c.kind, Block: c.block, Polygons: c.gross, AreaM2: c.grossM2(), CapacityDwellings: ch.dwellings(c),
			Lot: plan.NoLot, Reason: verdict.Reason(ch.policy.Growth.Weights), Demolished: c.demolished,
			Constraints: ch.constraints(c), ExcludedM2: c.excludedM2,
		})
	}
	byBlock := make([][]scheme, len(ch.land))
	for _, s := range slices.SortedFunc(slices.Values(ch.schemes), func(a, b scheme) int { return cmp.Compare(a.candidate, b.candidate) }) {
		block := ch.candidates[s.candidate].block
		byBlock[block] = append(byBlock[block], s)
	}
	r.Blocks = make([]plan.Block, len(ch.land))
	for b, schemes := range byBlock {
		if err := ch.recordBlock(ctx, r, int32(b), schemes); err != nil {
			return nil, err
		}
	}
	r.Summary.LotCount = len(r.Lots)
	return r, ctx.Err()
}

// recordBlock gives a block its changed lots, and then those that it keeps.
func (a *assessment) recordBlock(ctx context.Context, r *plan.Result, b int32, schemes []scheme) error {
	block, today := &r.Blocks[b], &a.Site.Blocks[b]
	*block = plan.Block{AreaM2: today.AreaM2, Access: a.land[b].access, FirstLot: int32(len(r.Lots))}
	keptM2 := today.Built.FloorAreaM2()
	var taken []plane.Polygon
	for i := range schemes {
		s := &schemes[i]
		c := &a.candidates[s.candidate]
		r.Opportunities[s.candidate].Lot = int32(len(r.Lots))
		a.addLot(r, s)
		block.UseM2[s.use] += c.areaM2
		taken = append(taken, c.land...)
		keptM2 -= c.clearedM2
	}
	shares := a.landShares(b)
	kept, err := a.keptLots(ctx, b, largestOf(&shares), taken)
	if err != nil {
		return err
	}
	if len(kept) > 0 && keptM2 > 0 {
		keepBuildings(&kept[0], today.Built, keptM2)
	}
	for _, lot := range kept {
		if lot.Protected != nil {
			block.UseM2[lot.Use] += lot.AreaM2
			continue
		}
		for u, share := range shares {
			block.UseM2[u] += share * lot.AreaM2
		}
	}
	r.Lots = append(r.Lots, kept...)
	block.LotCount = int32(len(r.Lots)) - block.FirstLot
	for _, lot := range r.LotsOf(int(b)) {
		block.FloorAreaM2 += lot.FloorAreaM2
		block.HeightM = max(block.HeightM, lot.HeightM)
	}
	block.FAR = block.FloorAreaM2 / block.AreaM2
	block.Use = largestOf(&block.UseM2)
	return nil
}

func largestOf(values *use.Values) use.Use {
	return use.Use(slices.Index(values[:], slices.Max(values[:])))
}

// addLot adds a scheme's lot and its buildings to a result.
func (a *assessment) addLot(r *plan.Result, s *scheme) {
	c := &a.candidates[s.candidate]
	lot := plan.Lot{
		Block: c.block, Use: s.use, AreaM2: c.areaM2, Access: c.access, FAR: s.floorM2 / c.areaM2, FloorAreaM2: s.floorM2, Polygons: c.land,
		Rule: plan.Capped, Status: plan.Infill, Phase: s.phase, AddedM2: s.floorM2 - c.clearedM2,
	}
	if len(c.demolished) > 0 {
		lot.Status = plan.Redeveloped
	}
	r.Lots = append(r.Lots, lot)
	buildings, tallest, far := a.build(s)
	noHighStreet := math.Inf(1)
	r.AddBuildings(a.policy, len(r.Lots)-1, buildings, noHighStreet)
	if tallest != nil {
		brief.NameLimit(a.policy, &r.Lots[len(r.Lots)-1], &tallest.Limits, far)
	}
}

func (c *candidate) grossM2() float64 {
	if len(c.parts) == 0 {
		return c.areaM2
	}
	return c.areaM2 + c.excludedM2
}

// constraints names the rules of areas that touch a candidate.
func (a *assessment) constraints(c *candidate) (names []string) {
	for _, overlap := range c.overlaps {
		if name := a.policy.AreaName(int(overlap.Rule)); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// keptLots returns what the taken land leaves of a block's free land, and then of its protected lots.
func (a *assessment) keptLots(ctx context.Context, b int32, today use.Use, taken []plane.Polygon) (kept []plan.Lot, err error) {
	access := a.land[b].access
	whole := []plan.Lot{{Block: b, Use: today, Access: access, Rule: plan.Locked, Polygons: a.rules.FreeLand(b)}}
	for _, fixed := range a.rules.Blocks[b].Protected {
		whole = append(whole, plan.ProtectedLot(b, fixed, access))
	}
	atlas := overlay.NewAtlas(ctx, taken)
	for _, lot := range whole {
		var left []plane.Polygon
		for _, polygon := range lot.Polygons {
			rest, _, err := atlas.Subtract(ctx, polygon, len(taken))
			if err != nil {
				return nil, err
			}
			left = append(left, rest...)
		}
		if len(left) > 0 {
			lot.Polygons = left
			lot.AreaM2 = overlay.Area(left)
			lot.Status = plan.Kept
			kept = append(kept, lot)
		}
	}
	return kept, nil
}

// keepBuildings gives a lot so much of the floor area that stands on its block.
func keepBuildings(lot *plan.Lot, built *site.Built, floorM2 float64) {
	lot.FloorAreaM2 = floorM2
	lot.FAR = floorM2 / lot.AreaM2
	lot.HeightM = built.HeightM
	lot.FootprintM2 = min(built.FootprintM2*floorM2/built.FloorAreaM2(), lot.AreaM2)
	lot.Storeys = max(int(math.Round(floorM2/lot.FootprintM2)), 1)
}
