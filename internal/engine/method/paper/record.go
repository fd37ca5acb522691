package paper

import (
	"cmp"
	"slices"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
)

// Record turns a recorder's plan into a result, which takes over its buffers. Only the protected lots have their shapes.
func (e *Evaluator) Record(p *policy.Policy, summary plan.Summary) (*plan.Result, error) {
	r, err := e.Accessibility.Record(p)
	if err != nil {
		return nil, err
	}
	r.Summary = summary
	e.recordLots(r, p)
	e.recordBlocks(r)
	for i, land := range slices.Concat(e.Land.Trace.Basins[:len(p.Tiers)]...) {
		r.Basins[i].Open = land.Open
		r.Basins[i].UnlockedM2 = land.AreaM2
		r.Basins[i].FreeM2 = land.FreeM2
	}
	for _, g := range e.Density.Groups {
		r.Groups = append(r.Groups, plan.Group{Uses: g.Uses, MeanFAR: g.MeanFAR, Slope: g.Slope, MeanAccess: g.MeanAccess, Scale: g.Scale})
	}
	return r, nil
}

// Allocation returns the facts that the last plan's warnings rest on.
func (e *Evaluator) Allocation() *explain.Allocation {
	a := &explain.Allocation{
		SiteM2: e.Land.SiteM2(), LockedM2: e.Land.LockedM2, ProtectedM2: e.Rules.Protected.SharedM2,
		FilledM2: e.Land.FilledM2, ShortfallM2: e.Land.ShortfallM2, Landless: e.Density.Landless, Cramped: e.Density.Cramped,
	}
	for _, g := range e.Density.Groups {
		a.Targets = append(a.Targets, explain.FloorTarget{Uses: g.Uses, TargetM2: g.TargetM2, LockedM2: g.LockedM2, UnplacedM2: g.UnplacedM2})
	}
	return a
}

func (e *Evaluator) recordLots(r *plan.Result, p *policy.Policy) {
	r.Lots = make([]plan.Lot, len(e.Land.Lots), r.Summary.LotCount)
	for i, lot := range e.Land.Lots {
		far, coverage := e.Density.FAR[i], e.coverage(p, i)
		r.Lots[i] = plan.Lot{
			Block: lot.Block, Use: lot.Use, AreaM2: lot.AreaM2, Access: e.access[lot.Block],
			FAR: far, FloorAreaM2: far * lot.AreaM2, Rule: e.Density.Rules[i],
			HeightM: far / coverage * p.StoreyM(lot.Use), Storeys: density.Storeys(far, coverage),
		}
		if far > 0 {
			r.Lots[i].FootprintM2 = lot.AreaM2 * coverage
		}
	}
	for _, b := range e.Rules.Protected.Blocks {
		for _, fixed := range e.Rules.Blocks[b.Block].Protected {
			r.Lots = append(r.Lots, plan.ProtectedLot(b.Block, fixed, e.access[b.Block]))
		}
	}
	slices.SortStableFunc(r.Lots, func(a, b plan.Lot) int { return cmp.Compare(a.Block, b.Block) })
}

func (e *Evaluator) recordBlocks(r *plan.Result) {
	r.Blocks = make([]plan.Block, len(e.access))
	for i, largest := range e.Land.BlockUses() {
		r.Blocks[i] = plan.Block{Use: largest, AreaM2: e.brief.AreasM2[i], Access: e.access[i]}
	}
	for i, lot := range r.Lots {
		b := &r.Blocks[lot.Block]
		if b.LotCount == 0 {
			b.FirstLot = int32(i)
			b.FAR = lot.FAR
		}
		b.LotCount++
		b.UseM2[lot.Use] += lot.AreaM2
		b.FloorAreaM2 += lot.FloorAreaM2
		b.HeightM = max(b.HeightM, lot.HeightM)
	}
	// A block whose lots are alike keeps their very FAR, so that a lock or a cap shows unrounded.
	for _, lot := range r.Lots {
		if b := &r.Blocks[lot.Block]; lot.FAR != r.Lots[b.FirstLot].FAR {
			b.FAR = b.FloorAreaM2 / b.AreaM2
		}
	}
	for _, s := range e.Land.Trace.Steps {
		step := plan.Step{Pass: s.Pass, Tier: s.Tier, Use: s.Use, AreaM2: s.AreaM2, WantedM2: s.WantedM2, MinParcel: s.MinParcel}
		r.Blocks[s.Block].Steps = append(r.Blocks[s.Block].Steps, step)
	}
}
