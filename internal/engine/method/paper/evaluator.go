package paper

import (
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

// Evaluator plans one valid policy after another without geometry, in buffers that it reuses, so that
// a sample allocates nothing. Each goroutine needs its own. Its fields are those of the last plan.
type Evaluator struct {
	Rules         *rules.Rules
	Accessibility *brief.Accessibility
	Land          *landuse.Allocator
	Density       density.Spreader

	brief  *brief.Brief
	work   brief.Work
	access []float64 // by block
}

// NewEvaluator returns an evaluator on the brief's town.
func NewEvaluator(b *brief.Brief) *Evaluator {
	return &Evaluator{brief: b, Accessibility: b.NewAccessibility(), Land: landuse.NewAllocator(b.AreasM2)}
}

// NewRecorder returns an evaluator for one plan. It tells of its stages, and keeps each step for Record.
func NewRecorder(b *brief.Brief, work brief.Work) *Evaluator {
	e := NewEvaluator(b)
	e.work = work
	e.Land.Trace = &landuse.Trace{}
	return e
}

// NewSearchers returns evaluators that remember tiers' scores for one another. That pays where
// policies are put together from short lists of settings.
func NewSearchers(b *brief.Brief, count int) []*Evaluator {
	memo := b.Fronts.NewMemo()
	evaluators := make([]*Evaluator, count)
	for i := range evaluators {
		evaluators[i] = NewEvaluator(b)
		evaluators[i].Accessibility.Memo = memo
	}
	return evaluators
}

// Evaluate plans a policy by the paper's rule, and sums the plan up.
func (e *Evaluator) Evaluate(p *policy.Policy) (plan.Summary, error) {
	if err := e.Allocate(p); err != nil {
		return plan.Summary{}, err
	}
	e.Spread(p, nil)
	e.work.Stage("objectives")
	return e.Summarise(p), nil
}

// Allocate gives the land to uses.
func (e *Evaluator) Allocate(p *policy.Policy) error {
	if err := e.follow(p); err != nil {
		return err
	}
	if err := e.Accessibility.Measure(p, e.work); err != nil {
		return err
	}
	e.work.Stage("land_use")
	e.Land.Allocate(p, e.Accessibility.Tiers[:], e.Accessibility.Basins[:], e.Rules.Locks)
	return nil
}

// AllocateUses is Allocate, and returns BlockUses.
func (e *Evaluator) AllocateUses(p *policy.Policy) ([]use.Use, error) {
	if err := e.Allocate(p); err != nil {
		return nil, err
	}
	return e.BlockUses(), nil
}

// follow takes up a policy's rules, unless they are those of the last.
func (e *Evaluator) follow(p *policy.Policy) error {
	if e.Rules.Serves(p) {
		return nil
	}
	limits, err := e.brief.Rules(p)
	if err != nil || limits == e.Rules {
		return err
	}
	e.Rules = limits
	e.Land.Barred = e.Rules.Barred()
	e.Land.Protect(e.Rules.Protected)
	e.Density.ProtectedM2 = e.Rules.Protected.SharedM2
	return nil
}

// Spread gives the floor area to the lots. Unless it is nil, fits has the greatest FAR that each can hold.
func (e *Evaluator) Spread(p *policy.Policy, fits []float64) {
	e.work.Stage("density")
	if e.Rules.HasAreas {
		e.limitByAreas(p, fits)
	} else {
		e.Density.LotCaps = fits
	}
	var limits []rules.Limits
	if e.Rules.LimitDensity {
		limits = e.Rules.Blocks
	}
	e.access = e.Accessibility.OfBlocks(p)
	e.Density.Spread(p, p.FloorTargetM2(e.Land.SiteM2()), e.Land.Lots, e.access, limits)
}

// PlannedM2 returns each use's land in the last plan, less what is protected.
func (e *Evaluator) PlannedM2() (landM2 use.Values) {
	for _, lot := range e.Land.Lots {
		landM2[lot.Use] += lot.AreaM2
	}
	return landM2
}

// BlockUses returns each block's largest use in the last plan, or that of its largest part. The next call reuses the slice.
func (e *Evaluator) BlockUses() []use.Use { return e.Land.BlockUses()[:len(e.brief.Whole.Blocks)] }
