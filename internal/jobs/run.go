package jobs

import (
	"context"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/method"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/store"
)

// sampleSecondsPerBlock is the rough CPU time of one policy with no geometry.
const sampleSecondsPerBlock = 0.3e-6

type runRequest struct{ policy policy.Policy }

func parseRun(uses use.Table, body []byte) (request, error) {
	p, err := policy.Parse(uses, body)
	return &runRequest{p}, err
}

func (r *runRequest) name() string                { return r.policy.Name }
func (r *runRequest) document() any               { return &r.policy }
func (r *runRequest) needs() []centrality.Need    { return r.policy.Needs() }
func (r *runRequest) check(today town.Town) error { return method.Check(today, &r.policy) }

func (r *runRequest) effort(blocks int) float64 {
	return float64(blocks) * method.Of(&r.policy).Traits().SecondsPerBlock
}

func (r *runRequest) proceed(ctx context.Context, t *task, _ advanceArgs) error {
	b, err := t.brief(ctx, t.job, r.needs())
	if err != nil {
		return err
	}
	success, err := t.plan(ctx, t.job, b, &r.policy)
	if err != nil {
		return err
	}
	return t.succeed(ctx, success)
}

// plan makes the result of a run.
func (t *task) plan(ctx context.Context, run *store.Job, b *brief.Brief, p *policy.Policy) (*store.Success, error) {
	place, err := t.Store.Place(ctx, run.SiteID)
	if err != nil {
		return nil, err
	}
	endStage := func() {}
	result, err := method.Plan(ctx, b, p, brief.Work{
		Pool: t.Pool,
		OnStage: func(stage string) {
			endStage()
			endStage = t.Metrics.Stage(stage)
		},
		OnProgress: t.progressTo(computed),
	})
	endStage()
	if err != nil {
		return nil, err
	}
	told, err := outcome(result.Warnings, p.Uses.Naming(struct {
		Summary *plan.Summary `json:"summary"`
	}{&result.Summary}))
	return &store.Success{Job: run, Outcome: told, Place: place, Plan: result}, err
}

// planFound makes an ordinary run of the policy that a search has found.
func (t *task) planFound(ctx context.Context, b *brief.Brief, p policy.Policy) (*store.Success, error) {
	on := &store.Site{ID: t.job.SiteID, ObservedRevision: t.job.ObservedRevision}
	run, err := newJob(store.Run, on, &runRequest{p})
	if err != nil {
		return nil, err
	}
	return t.plan(ctx, run, b, &p)
}
