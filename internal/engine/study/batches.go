package study

import (
	"context"
	"fmt"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/support/parallel"
)

// Span is the samples from From up to, but not including, To.
type Span struct{ From, To int }

const (
	// A sample's CPU time is at most about sampleSeconds, plus blockSeconds for each block.
	sampleSeconds = 10e-6
	blockSeconds  = 0.4e-6
	batchSeconds  = 0.3
	// maxBatches bounds the jobs that one study has waiting.
	maxBatches = 256
)

// Batches returns the batches that may run at once when samples [0, done) are known, and none when
// the study is finished. Ask again when they are all done. Results never depend on how they are cut.
func (s *Spec) Batches(done, blocks int) []Span {
	left := s.Samples - done
	if left <= 0 {
		return nil
	}
	size := max(1, int(batchSeconds/(sampleSeconds+blockSeconds*float64(blocks))))
	if s.Method == NSGA2 {
		if end := (done + size) / s.Population * s.Population; end > done {
			return []Span{{done, min(end, s.Samples)}}
		}
		// On a large site one generation is several batches. Its last sample selects among all
		// the others, so it waits for them.
		left = max(1, min(left, s.Population-1-done%s.Population))
	}
	count := (left + size - 1) / size
	if count > 1 {
		count = min(left, count+count%2) // an odd batch would leave the second of two cores idle
	}
	spans := make([]Span, min(count, maxBatches))
	for i := range spans {
		spans[i] = Span{done + left*i/count, done + left*(i+1)/count}
	}
	return spans
}

// Evaluate returns the samples of one batch. If the study is Sequential, earlier must be the samples
// that were known when Batches was asked, or more of those before the span.
func (s *Spec) Evaluate(ctx context.Context, pool *parallel.Pool, pl *plan.Planner, span Span, earlier []Sample) ([]Sample, error) {
	if span.From < 0 || span.From > span.To || span.To > s.Samples {
		return nil, fmt.Errorf("samples %d to %d are not among the study's %d", span.From, span.To, s.Samples)
	}
	crew := newCrew(newSpace(s), pool, pl)
	batch := make([]Sample, span.To-span.From)
	if s.Method == NSGA2 {
		return batch, newEvolution(s, crew, earlier, span.From, batch).run(ctx)
	}
	return batch, crew.evaluate(ctx, span.From, batch)
}

// Run makes the whole study in this process.
func (s *Spec) Run(ctx context.Context, pool *parallel.Pool, pl *plan.Planner) (*Result, error) {
	samples, err := s.Evaluate(ctx, pool, pl, Span{0, s.Samples}, nil)
	if err != nil {
		return nil, err
	}
	return s.Conclude(ctx, pool, pl, samples)
}

// hypercubeSize is the number of samples that are drawn, and not bred.
func (s *Spec) hypercubeSize() int {
	if s.Method == NSGA2 {
		return min(s.Samples, s.Population)
	}
	return s.Samples
}

// crew evaluates samples on a pool, with buffers for each worker.
type crew struct {
	space   *space
	pool    *parallel.Pool
	planner *plan.Planner
	workers []*buffers
	survey  *plan.Survey     // with growth
	whole   map[int]*planned // by sample: those that have been planned in full
}

type buffers struct {
	evaluator *plan.Evaluator
	policy    policy.Policy
}

func newCrew(s *space, pool *parallel.Pool, pl *plan.Planner) *crew {
	return &crew{space: s, pool: pool, planner: pl, workers: make([]*buffers, pool.Size()), whole: map[int]*planned{}}
}

// plan evaluates one sample with the buffers of the given worker.
func (c *crew) plan(worker, index int, genes []byte) (plan.Summary, error) {
	if c.workers[worker] == nil {
		c.workers[worker] = &buffers{evaluator: c.planner.NewEvaluator(), policy: c.space.base.Clone()}
	}
	b := c.workers[worker]
	c.space.decode(&b.policy, index, genes)
	if c.survey != nil {
		return c.survey.Evaluate(&b.policy), nil
	}
	summary, err := b.evaluator.Evaluate(&b.policy)
	if err != nil {
		return summary, fmt.Errorf("sample %d: %w", index, err)
	}
	return summary, nil
}

// evaluate fills in the outcomes of the samples from index first on.
func (c *crew) evaluate(ctx context.Context, first int, samples []Sample) (err error) {
	if c.space.base.Growth != nil && c.survey == nil {
		if c.survey, err = c.planner.Survey(ctx, c.pool, c.space.base); err != nil {
			return err
		}
	}
	return c.pool.Each(ctx, len(samples), func(worker, i int) error {
		summary, err := c.plan(worker, first+i, samples[i].Genes)
		samples[i].Outcome = outcomeOf(&summary)
		return err
	})
}
