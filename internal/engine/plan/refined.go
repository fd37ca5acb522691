package plan

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/access"
	"frontage/internal/engine/method/layout/practical"
	"frontage/internal/engine/method/layout/refine"
	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// runRefined is a run that improves the paper's allocation, and builds on it.
func (e *Evaluator) runRefined(ctx context.Context, pool *parallel.Pool, p *policy.Policy, progress func(float64)) (*Result, error) {
	if err := pool.Each(ctx, 1, func(_, _ int) error { return e.allocate(p) }); err != nil {
		return nil, err
	}
	e.enter("refine")
	e.access = access.Weigh(e.access, e.scores[:len(p.Tiers)], p)
	scores := e.streetScores(p)
	in, err := e.toRefine(p, scores)
	if err != nil {
		return nil, err
	}
	land, err := practical.Lay(ctx, pool, in, progress)
	if err != nil {
		return nil, err
	}

	e.enter("density")
	lots := make([]landuse.Lot, len(land.Lots))
	e.density.LotCaps = make([]float64, len(lots))
	for i := range land.Lots {
		lot := &land.Lots[i]
		lots[i] = landuse.Lot{Block: lot.Block, Use: lot.Use, AreaM2: lot.AreaM2}
		e.density.LotCaps[i] = min(lot.Room.FootprintM2()/lot.AreaM2, p.Coverage[lot.Use]) * float64(e.mostStoreys(p, lot.Block, lot.Use))
	}
	e.land.Replace(lots)
	target := p.FloorTargetM2(e.land.SiteM2())
	e.density.Spread(p, target, e.land.Lots, e.access, e.steering.limits)
	for i := range land.Lots {
		if land.Lots[i].Room.FootprintM2() == 0 { // not even a locked FAR builds on a sliver
			e.density.FAR[i] = 0
		}
	}
	r, err := e.record(p, e.summarise(p, target))
	if err != nil {
		return nil, err
	}
	e.enter("buildings")
	r.Start, r.Summary.Criteria = land.Start.Text(), &Criteria{Before: land.Before, After: land.After}
	e.build(p, r, land.Lots, scores)
	r.Warnings = e.warnings(p, r)
	return r, nil
}

// streetScores weights each segment's scores as for FAR. One that fronts no block has 0.
func (e *Evaluator) streetScores(p *policy.Policy) []float64 {
	scores := make([]float64, len(e.planner.ground.Site.Network.Segments))
	for t := range p.Tiers {
		share := p.FARShare(t)
		for i, segment := range e.planner.streets.Fronting {
			scores[segment] += share * e.scores[t].Segments[i]
		}
	}
	return scores
}

func (e *Evaluator) toRefine(p *policy.Policy, scores []float64) (in practical.Input, err error) {
	s := e.planner.ground.Site
	in = practical.Input{
		Streets: practical.NewStreets(s, scores), Uses: p.Uses, Remote: use.SetOf(p.RemoteUses...),
		Blocks:   make([]practical.Block, len(s.Blocks)),
		TargetM2: e.land.TargetsM2(p), SiteM2: e.land.SiteM2(), Weights: p.Refine.Weights,
	}
	for b := range in.Blocks {
		block, own := &s.Blocks[b], &in.Blocks[b]
		best := slices.MaxFunc(block.Frontage, func(a, b site.Front) int { return compareScores(scores[a.Segment], scores[b.Segment]) })
		own.Steepness = s.Steepness(int32(b))
		own.Access, own.Free, own.Best = e.access[b], []plane.Polygon{block.Polygon},
			nearestOn(s.Network.Segments[best.Segment].Line, block.Polygon.Centroid())
	}
	for _, lot := range e.steering.protected.lots {
		own := &in.Blocks[lot.Block]
		if own.Free, own.Kept = s.Blocks[lot.Block].Free, append(own.Kept, lot.Polygons...); !lot.Protected.Open {
			if own.FixedM2 == nil {
				own.FixedM2 = &use.Values{}
			}
			own.FixedM2[lot.Use] += lot.AreaM2
		}
	}
	for _, lot := range e.land.Lots {
		own := &in.Blocks[lot.Block]
		own.FreeM2, own.Lots = own.FreeM2+lot.AreaM2, append(own.Lots, refine.Lot{Use: lot.Use, AreaM2: lot.AreaM2})
	}
	for _, lock := range e.steering.locks {
		in.Blocks[lock.Block].Locked = true
	}
	in.Start, err = startOf(s, p)
	return in, err
}

func compareScores(a, b float64) int {
	const noise = 1e-12
	if math.Abs(a-b) <= noise {
		return 0
	}
	return int(math.Copysign(1, a-b))
}

func nearestOn(line plane.Line, p plane.Point) plane.Point {
	nearest, _ := line.Nearest(p)
	return nearest
}

// startOf returns what a policy starts from, or nil.
func startOf(s *site.Site, p *policy.Policy) (practical.Start, error) {
	if p.StartLayout == "" {
		return nil, nil
	}
	start, err := practical.ParseStart(p.StartLayout, len(s.Blocks), len(p.Uses))
	if err != nil {
		return nil, fault.At("/start_layout", "%v", err)
	}
	return start, nil
}

// Layout returns the text by which a later policy starts from this plan.
func (r *Result) Layout(s *site.Site) string {
	if r.Start != "" {
		return r.Start
	}
	start := make(practical.Start, len(r.Blocks))
	for b := range start {
		var lots []refine.Lot
		for _, lot := range r.LotsOf(b) {
			if lot.Protected == nil {
				lots = append(lots, refine.Lot{Use: lot.Use, AreaM2: lot.AreaM2})
			}
		}
		if len(lots) > 0 {
			block := &s.Blocks[b]
			start[b] = practical.BlockStart{
				IsPlanned: true, Layout: refine.DivisionOf(lots), Best: nearestOn(s.Network.Segments[block.Anchor].Line, block.Polygon.Centroid()),
			}
		}
	}
	return start.Text()
}
