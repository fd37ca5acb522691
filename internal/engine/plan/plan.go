// Package plan takes a site and a policy through every stage after centrality, to a plan.
package plan

import (
	"context"
	"sync"
	"sync/atomic"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/access"
	"frontage/internal/engine/measure/basins"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// Ground is the place that is planned.
type Ground struct {
	Site     *site.Site
	Observed *site.Observed // or nil
	ToPlane  func(lonLat plane.Point) plane.Point
	Local    bool // the site came in plain metres, which are the plane's own
}

// Check finds what is wrong with a valid policy on this site, before any work is done.
func Check(g Ground, p *policy.Policy) error {
	if _, err := steer(g, p); err != nil {
		return err
	}
	if p.Growth != nil {
		_, err := readSiteRules(g, p.Growth)
		return err
	}
	_, err := startOf(g.Site, p)
	return err
}

// Planner plans one site. It is safe to share, and remembers what policies have in common; that
// never changes a result.
type Planner struct {
	ground  Ground
	areas   []float64
	streets *access.Fronts
	anchors *basins.Anchors

	mutex    sync.Mutex
	steering *steering // of the last policy
	survey   atomic.Pointer[Survey]
}

// New returns a planner for the policies whose needs are among the measures.
func New(g Ground, measures centrality.Set) *Planner {
	areas := make([]float64, len(g.Site.Blocks))
	for i := range areas {
		areas[i] = g.Site.Blocks[i].AreaM2
	}
	return &Planner{ground: g, areas: areas, streets: access.NewFronts(g.Site, measures), anchors: basins.NewAnchors(g.Site)}
}

// Accessibility returns each block's score at one tier, which need not be one of the policy's own.
func (pl *Planner) Accessibility(p *policy.Policy, tier *policy.Tier) ([]float64, error) {
	var scores access.Tier
	err := pl.streets.NewScorer().Score(&scores, p, tier)
	return scores.Blocks, err
}

// Evaluator plans one valid policy after another without geometry, in buffers that it reuses.
// Each goroutine needs its own.
type Evaluator struct {
	planner *Planner
	enter   func(stage string)

	scorer   *access.Scorer
	memo     *access.Memo // or nil
	splitter *basins.Splitter

	steering *steering
	scores   [policy.MaxTiers]access.Tier
	splits   [policy.MaxTiers]basins.Split
	land     *landuse.Allocator
	access   []float64
	density  density.Spreader
}

// NewEvaluator returns an evaluator on the planner's site.
func (pl *Planner) NewEvaluator() *Evaluator {
	return &Evaluator{
		planner:  pl,
		enter:    func(string) {},
		scorer:   pl.streets.NewScorer(),
		splitter: pl.anchors.NewSplitter(),
		land:     landuse.NewAllocator(pl.areas),
	}
}

// NewSearchers returns evaluators that remember tiers' scores for one another. That pays where
// policies are put together from short lists of settings.
func (pl *Planner) NewSearchers(count int) []*Evaluator {
	evaluators, memo := make([]*Evaluator, count), pl.streets.NewMemo()
	for i := range evaluators {
		evaluators[i] = pl.NewEvaluator()
		evaluators[i].memo = memo
	}
	return evaluators
}

// Evaluate plans a policy by the paper's rule, and sums the plan up. It does not refine.
func (e *Evaluator) Evaluate(p *policy.Policy) (Summary, error) {
	if err := e.allocate(p); err != nil {
		return Summary{}, err
	}
	e.enter("density")
	target := p.FloorTargetM2(e.land.SiteM2())
	e.access = access.Weigh(e.access, e.scores[:len(p.Tiers)], p)
	e.density.Spread(p, target, e.land.Lots, e.access, e.steering.limits)
	e.enter("objectives")
	return e.summarise(p, target), nil
}

// allocate is the first half of Evaluate.
func (e *Evaluator) allocate(p *policy.Policy) error {
	if err := e.steer(p); err != nil {
		return err
	}
	e.enter("accessibility")
	if err := e.score(p); err != nil {
		return err
	}
	e.enter("basins")
	e.split(p)
	e.enter("land_use")
	e.land.Allocate(p, e.scores[:], e.splits[:], e.steering.locks)
	return nil
}

// Allocate stops after land use, and returns BlockUses.
func (e *Evaluator) Allocate(p *policy.Policy) ([]use.Use, error) {
	if err := e.allocate(p); err != nil {
		return nil, err
	}
	return e.BlockUses(), nil
}

// PlannedM2 returns each use's land in the last plan, less what is protected.
func (e *Evaluator) PlannedM2() (landM2 use.Values) {
	for _, lot := range e.land.Lots {
		landM2[lot.Use] += lot.AreaM2
	}
	return landM2
}

// BlockUses returns each block's largest use in the last plan. The next call reuses the slice.
func (e *Evaluator) BlockUses() []use.Use { return e.land.BlockUses() }

func (e *Evaluator) steer(p *policy.Policy) (err error) {
	pl := e.planner
	if e.steering.serves(pl.ground.Site, p) {
		return nil
	}
	pl.mutex.Lock()
	defer pl.mutex.Unlock()
	if !pl.steering.serves(pl.ground.Site, p) {
		pl.steering, err = steer(pl.ground, p)
	}
	if e.steering = pl.steering; err == nil {
		e.land.Protect(e.steering.protected.land)
		e.density.ProtectedM2 = e.steering.protected.land.SharedM2
	}
	return err
}

func (e *Evaluator) score(p *policy.Policy) (err error) {
	for t := 0; t < len(p.Tiers) && err == nil; t++ {
		if e.memo != nil {
			e.scores[t], err = e.memo.Score(e.scorer, p, &p.Tiers[t])
		} else {
			err = e.scorer.Score(&e.scores[t], p, &p.Tiers[t])
		}
	}
	return err
}

func (e *Evaluator) split(p *policy.Policy) {
	var above *basins.Split
	for t := range p.Tiers {
		e.splitter.Split(&e.splits[t], above, e.scores[t].Ranked, p.Tiers[t].BasinRadiusM)
		above = &e.splits[t]
	}
}

// Watch follows a run. Its functions are never called by two goroutines at once.
type Watch struct {
	Stage    func(name string) // as each starts
	Progress func(done float64)
}

// Run makes a whole plan of a settled policy, with a record of every step. watch may be nil.
func (pl *Planner) Run(ctx context.Context, pool *parallel.Pool, p *policy.Policy, watch *Watch) (*Result, error) {
	e := pl.NewEvaluator()
	e.land.Trace = &landuse.Trace{}
	progress := func(float64) {}
	if watch != nil {
		e.enter, progress = watch.Stage, watch.Progress
	}
	if p.Growth != nil {
		return e.runGrowth(ctx, pool, p, progress)
	}
	if p.Refine.On {
		return e.runRefined(ctx, pool, p, progress)
	}
	var result *Result
	// One item, so that the work holds one of the pool's cores.
	err := pool.Each(ctx, 1, func(_, _ int) error {
		summary, err := e.Evaluate(p)
		if err == nil {
			result, err = e.record(p, summary)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	result.Warnings = e.warnings(p, result)
	e.enter("lots")
	if err := cutLots(ctx, pool, pl.ground.Site, p, result); err != nil {
		return nil, err
	}
	return result, nil
}
