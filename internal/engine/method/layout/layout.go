// Package layout lays land out afresh, in a way that could be built.
//
//  1. The paper's rule allocates the land.
//  2. A search improves that on a planner's criteria, and each block is cut into lots on the street.
//  3. The paper's rule spreads the floor area, within what each lot can hold.
//  4. Buildings carry it in whole storeys.
package layout

import (
	"cmp"
	"context"
	"math"
	"slices"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/form"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/method/paper"
	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
)

// Method is the fresh layout.
type Method struct{}

// Traits implements method.Method.
func (Method) Traits() brief.Traits {
	const secondsPerBlock = 700e-6
	return brief.Traits{SecondsPerBlock: secondsPerBlock, SamplesAreSketches: true}
}

// Settle implements method.Method.
func (Method) Settle(t town.Town, p *policy.Policy) { brief.SettleAmounts(t, p) }

// Check implements method.Method.
func (Method) Check(t town.Town, p *policy.Policy) error {
	_, err := startOf(t.Site, p)
	return err
}

// Explain implements method.Method.
func (Method) Explain(block explain.Block) explain.Explanation { return block.ByLayout() }

// sketcher hides the evaluator's blocks, which are not those of the refined plan.
type sketcher struct{ brief.Sampler }

// Samplers implements method.Method. A sample is the paper's allocation, since refining costs as much as thousands of those.
func (Method) Samplers(ctx context.Context, b *brief.Brief, base *policy.Policy, work brief.Work) (func() brief.Sampler, error) {
	b, err := b.ByPart(ctx, work.Pool, base)
	return func() brief.Sampler { return sketcher{paper.NewEvaluator(b)} }, err
}

// Plan implements method.Method.
func (Method) Plan(ctx context.Context, b *brief.Brief, p *policy.Policy, work brief.Work) (*plan.Result, error) {
	b, err := b.ByPart(ctx, work.Pool, p)
	if err != nil {
		return nil, err
	}
	e := paper.NewRecorder(b, work)
	if err := work.OnOneCore(ctx, func() error { return e.Allocate(p) }); err != nil {
		return nil, err
	}
	work.Stage("refine")
	scores := e.Accessibility.OfStreets(p)
	d, err := newDraft(b, p, e, scores)
	if err != nil {
		return nil, err
	}
	d.streets = form.NewStreetIndex(b.Site, scores)
	land, err := d.refine(ctx, work)
	if err != nil {
		return nil, err
	}
	spread(e, p, land.lots)
	r, err := e.Record(p, e.Summarise(p))
	if err != nil {
		return nil, err
	}
	r.Start = land.start.text(len(b.Whole.Blocks))
	r.Summary.Criteria = &land.criteria
	work.Stage("buildings")
	build(r, p, e.Rules, land.lots, highStreetScore(p, b.Fronts.Fronting, scores))
	b.Rejoin(p, r)
	var w explain.Warnings
	w.OfAreasAfresh(p, e.QuotaDwellings(p))
	w.OfLayout(p, r, e.Allocation())
	r.Warnings = w
	return r, nil
}

// spread puts the real lots in place of the allocation's, and gives them the floor area.
func spread(e *paper.Evaluator, p *policy.Policy, lots []lot) {
	allocated := make([]landuse.Lot, len(lots))
	fits := make([]float64, len(lots))
	for i := range lots {
		l := &lots[i]
		allocated[i] = landuse.Lot{Block: l.block, Use: l.use, AreaM2: l.areaM2}
		limits := &e.Rules.Blocks[l.block]
		coverage := min(l.envelope.FootprintM2()/l.areaM2, limits.Coverage(p, l.use))
		fits[i] = coverage * float64(limits.MostStoreys(p, l.use))
	}
	e.Land.Replace(allocated)
	e.Spread(p, fits)
	for i := range lots {
		if lots[i].envelope.FootprintM2() == 0 { // not even a locked FAR builds on a sliver
			e.Density.FAR[i] = 0
		}
	}
}

// build puts buildings on a result's lots, and takes all heights from those.
func build(r *plan.Result, p *policy.Policy, limits *rules.Rules, lots []lot, highStreet float64) {
	for b := range r.Blocks {
		r.Blocks[b].HeightM = 0
	}
	for i := range r.Lots {
		planned := &r.Lots[i]
		if planned.Protected != nil {
			continue
		}
		planned.Polygons = lots[0].polygons
		own := &limits.Blocks[planned.Block]
		buildings := lots[0].envelope.Build(planned.FloorAreaM2, own.Coverage(p, planned.Use)*planned.AreaM2, own.MostStoreys(p, planned.Use))
		shopsFrom := highStreet
		if terms := own.Terms(); terms.Has(policy.TermDPH) || terms.Has(policy.TermDwellings) || own.Barred().Has(p.Uses.For(use.RoleShops)) {
			shopsFrom = math.Inf(1) // they are barred, or would take homes that a rule asks for
		}
		r.AddBuildings(p, i, buildings, shopsFrom)
		block := &r.Blocks[planned.Block]
		block.HeightM = max(block.HeightM, planned.HeightM)
		lots = lots[1:]
	}
	r.Summary.HeightM = r.StatisticsOf(func(l *plan.Lot) float64 { return l.HeightM })
}

// highStreetScore returns the score from which a street's homes have shops below them.
func highStreetScore(p *policy.Policy, fronting []int32, scores []float64) float64 {
	ranked := slices.SortedFunc(slices.Values(fronting), func(a, b int32) int { return cmp.Compare(scores[b], scores[a]) })
	count := int(p.GroundFloorShops * float64(len(ranked)))
	if count == 0 || p.Uses.With(use.RoleShops) == 0 || scores[ranked[0]] == 0 {
		return math.Inf(1)
	}
	return scores[ranked[count-1]]
}
