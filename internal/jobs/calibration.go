package jobs

import (
	"context"

	"frontage/internal/engine/appraisal/calibrate"
	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/store"
)

type calibrationRequest struct{ spec calibrate.Spec }

func parseCalibration(uses use.Table, body []byte) (request, error) {
	spec, err := calibrate.Parse(uses, body)
	return &calibrationRequest{spec}, err
}

func (r *calibrationRequest) name() string                { return r.spec.Name }
func (r *calibrationRequest) document() any               { return &r.spec }
func (r *calibrationRequest) needs() []centrality.Need    { return r.spec.Needs() }
func (r *calibrationRequest) check(today town.Town) error { return r.spec.Check(today) }

func (r *calibrationRequest) effort(blocks int) float64 {
	const fits = 3 // to all blocks, and to each half
	return fits * float64(r.spec.Samples) * float64(blocks) * sampleSecondsPerBlock
}

func (r *calibrationRequest) proceed(ctx context.Context, t *task, _ advanceArgs) error {
	today, err := t.town(ctx, t.job.SiteID, t.job.ObservedRevision)
	if err != nil {
		return err
	}
	b, err := t.brief(ctx, t.job, r.needs())
	if err != nil {
		return err
	}
	end := t.Metrics.Stage("calibration")
	result, err := r.spec.Run(ctx, t.Pool, today, b, t.progressTo(computed))
	end()
	if err != nil {
		return err
	}
	run, err := t.planFound(ctx, b, result.Policy)
	if err != nil {
		return err
	}
	told, err := outcome(result.Warnings, struct {
		*calibrate.Result
		RunID string `json:"run_id"`
	}{result, run.Job.ID})
	if err != nil {
		return err
	}
	return t.succeed(ctx, &store.Success{Job: t.job, Outcome: told, Run: run})
}
