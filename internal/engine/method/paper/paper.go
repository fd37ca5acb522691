// Package paper plans by the rule of Sun et al., "From Accessibility to Allocation": land use and then floor area follow accessibility.
package paper

import (
	"context"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/town"
)

// Method is the paper's rule.
type Method struct{}

// Traits implements method.Method.
func (Method) Traits() brief.Traits {
	const secondsPerBlock = 50e-6
	return brief.Traits{SecondsPerBlock: secondsPerBlock}
}

// Settle implements method.Method.
func (Method) Settle(t town.Town, p *policy.Policy) { brief.SettleAmounts(t, p) }

// Check implements method.Method.
func (Method) Check(town.Town, *policy.Policy) error { return nil }

// Explain implements method.Method.
func (Method) Explain(block explain.Block) explain.Explanation { return block.ByPaper() }

// Samplers implements method.Method.
func (Method) Samplers(ctx context.Context, b *brief.Brief, base *policy.Policy, work brief.Work) (func() brief.Sampler, error) {
	b, err := b.ByPart(ctx, work.Pool, base)
	return func() brief.Sampler { return NewEvaluator(b) }, err
}

// Plan implements method.Method.
func (Method) Plan(ctx context.Context, b *brief.Brief, p *policy.Policy, work brief.Work) (*plan.Result, error) {
	b, err := b.ByPart(ctx, work.Pool, p)
	if err != nil {
		return nil, err
	}
	e := NewRecorder(b, work)
	var r *plan.Result
	err = work.OnOneCore(ctx, func() error {
		summary, err := e.Evaluate(p)
		if err != nil {
			return err
		}
		r, err = e.Record(p, summary)
		return err
	})
	if err != nil {
		return nil, err
	}
	work.Stage("lots")
	if err := cutLots(ctx, work.Pool, b.Site, e.Rules, p, r); err != nil {
		return nil, err
	}
	b.Rejoin(p, r)
	var w explain.Warnings
	w.OfUnusedByPaper(p.Changed(new(p.Usual()), []policy.Setting{policy.GroundFloorShops}))
	w.OfAreasAfresh(p, e.QuotaDwellings(p))
	w.OfPaper(p, r, e.Allocation())
	r.Warnings = w
	return r, nil
}
