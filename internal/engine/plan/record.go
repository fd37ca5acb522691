package plan

import (
	"cmp"
	"slices"

	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/policy"
)

// record turns the evaluator's last plan into a result, which takes over the evaluator's buffers.
func (e *Evaluator) record(p *policy.Policy, summary Summary) (*Result, error) {
	r := &Result{Summary: summary, Segments: slices.Clone(e.planner.streets.Fronting)}
	e.recordLots(r, p)
	e.recordBlocks(r)
	for _, g := range e.density.Groups {
		r.Groups = append(r.Groups, Group{Uses: g.Uses, MeanFAR: g.MeanFAR, Slope: g.Slope, MeanAccess: g.MeanAccess, Scale: g.Scale})
	}
	return r, e.recordTiers(r, p)
}

func (e *Evaluator) recordTiers(r *Result, p *policy.Policy) error {
	for t := range p.Tiers {
		choice, integration, err := e.planner.streets.Raw(p, &p.Tiers[t])
		if err != nil {
			return err
		}
		r.Tiers = append(r.Tiers, Tier{
			Level: p.Tiers[t].Level, Choice: choice, Integration: integration,
			Score: e.scores[t].Segments, Access: e.scores[t].Blocks,
		})
		e.recordBasins(r, t)
	}
	return nil
}

func (e *Evaluator) recordLots(r *Result, p *policy.Policy) {
	r.Lots = make([]Lot, len(e.land.Lots), r.Summary.LotCount)
	for i, lot := range e.land.Lots {
		far := e.density.FAR[i]
		r.Lots[i] = Lot{
			Block: lot.Block, Use: lot.Use, AreaM2: lot.AreaM2, Access: e.access[lot.Block],
			FAR: far, FloorAreaM2: far * lot.AreaM2, Rule: e.density.Rules[i],
			HeightM: density.HeightM(p, lot.Use, far), Storeys: density.Storeys(p, lot.Use, far),
		}
		if far > 0 {
			r.Lots[i].FootprintM2 = lot.AreaM2 * p.Coverage[lot.Use]
		}
	}
	for _, lot := range e.steering.protected.lots {
		lot.Access, lot.Rule = e.access[lot.Block], density.Locked
		r.Lots = append(r.Lots, lot)
	}
	slices.SortStableFunc(r.Lots, func(a, b Lot) int { return cmp.Compare(a.Block, b.Block) })
}

func (e *Evaluator) recordBlocks(r *Result) {
	r.Blocks = make([]Block, len(e.access))
	for i, largest := range e.BlockUses() {
		r.Blocks[i] = Block{Use: largest, AreaM2: e.planner.areas[i], Access: e.access[i]}
	}
	for i, lot := range r.Lots {
		b := &r.Blocks[lot.Block]
		if b.LotCount == 0 {
			b.FirstLot, b.FAR = int32(i), lot.FAR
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
	for _, s := range e.land.Trace.Steps {
		b := &r.Blocks[s.Block]
		b.Steps = append(b.Steps, Step{Pass: s.Pass, Tier: s.Tier, Use: s.Use, AreaM2: s.AreaM2, WantedM2: s.WantedM2, MinParcel: s.MinParcel})
	}
}

func (e *Evaluator) recordBasins(r *Result, t int) {
	split, tier, first := &e.splits[t], &r.Tiers[t], int32(len(r.Basins))
	for i, centre := range split.Centre {
		land := e.land.Trace.Basins[t][i]
		basin := Basin{Level: tier.Level, Parent: NoParent, Centre: centre, Open: land.Open, UnlockedM2: land.AreaM2, FreeM2: land.FreeM2}
		if t > 0 {
			basin.Parent = r.Tiers[t-1].Basin[centre]
		}
		r.Basins = append(r.Basins, basin)
	}
	tier.Basin = make([]int32, len(split.Of))
	for _, block := range e.scores[t].Ranked {
		tier.Basin[block] = first + split.Of[block]
		basin := &r.Basins[tier.Basin[block]]
		basin.Blocks = append(basin.Blocks, block)
		basin.AreaM2 += e.planner.areas[block]
	}
}
