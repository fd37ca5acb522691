package jobs

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/store"
)

// request is a job's document, parsed.
type request interface {
	name() string
	// document is what is stored and echoed: parsing its JSON gives the same request.
	document() any
	needs() []centrality.Need
	// check refuses what cannot work on this site.
	check(today town.Town) error
	// effort estimates the CPU-seconds of all but centrality, to share out the job's progress.
	effort(blocks int) float64
	// proceed goes on from centrality, to the job's end or its next split.
	proceed(ctx context.Context, t *task, args advanceArgs) error
}

func parse(kind store.Kind, uses use.Table, body []byte) (request, error) {
	switch kind {
	case store.Run:
		return parseRun(uses, body)
	case store.Analysis:
		return parseAnalysis(body)
	case store.Study:
		return parseStudy(uses, body)
	case store.Calibration:
		return parseCalibration(uses, body)
	}
	return nil, fmt.Errorf("no kind of job is called %q", kind)
}

// task is one attempt at one part of a job.
type task struct {
	*Service
	job     *store.Job
	reached atomic.Uint64 // the job's progress, as the bits of a float64
}

func (s *Service) newTask(job *store.Job) *task {
	t := &task{Service: s, job: job}
	t.reach(job.Progress)
	return t
}

func (t *task) progress() float64      { return math.Float64frombits(t.reached.Load()) }
func (t *task) reach(progress float64) { t.reached.Store(math.Float64bits(progress)) }

// computed is a job's progress when only concluding and saving are left.
const computed = 0.95

// progressTo returns a callback that moves the job from where it is now to end, as its fraction goes to 1.
func (t *task) progressTo(end float64) func(fraction float64) {
	start := t.progress()
	return func(fraction float64) { t.reach(start + (end-start)*fraction) }
}

func (t *task) advance(ctx context.Context, args advanceArgs) error {
	on, err := t.Store.Site(ctx, t.job.SiteID)
	if err != nil {
		return err
	}
	work, err := parse(t.job.Kind, on.Uses, t.job.Request)
	if err != nil {
		return err
	}
	if t.job.Status == store.Queued {
		if err := t.Store.Advance(ctx, t.job, 0); err != nil {
			return err
		}
	}
	if len(args.Measured) > 0 {
		if err := t.sumShards(ctx, args.Measured); err != nil {
			return err
		}
	}
	if ready, err := t.ensureMeasures(ctx, work); !ready || err != nil {
		return err
	}
	return work.proceed(ctx, t, args)
}

func (t *task) succeed(ctx context.Context, success *store.Success) error {
	defer t.Metrics.Stage("save")()
	ended, err := t.Store.Succeed(ctx, success)
	for ; ended && success != nil; success = success.Run {
		t.ended(success.Job, store.Succeeded)
	}
	return err
}

func outcome(warnings []string, fields any) (store.Outcome, error) {
	data, err := json.Marshal(fields, json.Deterministic(true))
	return store.Outcome{Warnings: warnings, Fields: data}, err
}
