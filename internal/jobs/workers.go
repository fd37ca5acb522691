package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/rivertype"

	"frontage/internal/store"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

const (
	// drainTime lets short tasks finish at shutdown. The rest go back to their queues.
	drainTime = 5 * time.Second
	// maxAttempts outlasts a database restart, and ends a job that kills its worker every time.
	maxAttempts = 12
	// taskRetention keeps River's table small: the record of a job is its own row.
	taskRetention = 10 * time.Minute
)

// Work starts taking tasks, and returns the function that stops it and waits for them.
func (s *Service) Work(ctx context.Context, riverLog *slog.Logger) (stop func() error, err error) {
	workers := river.NewWorkers()
	addWorker(workers, s, (*task).advance)
	addWorker(workers, s, (*task).measure)
	addWorker(workers, s, (*task).batch)
	queues := make(map[string]river.QueueConfig)
	for _, queue := range Queues() {
		// The pool bounds the computing. The extra slot keeps it busy while a task reads or saves.
		queues[queue] = river.QueueConfig{MaxWorkers: s.Pool.Size() + 1}
	}
	client, err := s.Store.NewWorkers(&river.Config{
		Workers: workers, Queues: queues, Logger: riverLog,
		FetchCooldown:               time.Millisecond, // the default would add 100 ms to every step
		JobTimeout:                  -1,               // leases find dead tasks, so live ones need no limit
		RetryPolicy:                 quickRetries{},
		SoftStopTimeout:             drainTime,
		CompletedJobRetentionPeriod: taskRetention,
		ReindexerSchedule:           river.NeverSchedule(),
	})
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stopping := make(chan struct{})
	var starting, renewing sync.WaitGroup
	starting.Go(func() { s.start(ctx, client, stopping) })
	renewing.Go(func() { s.renewLeases(ctx) })
	return func() error {
		close(stopping)
		// River goes on trying to record results, so a database that is down must not be waited for.
		defer time.AfterFunc(2*drainTime, cancel).Stop()
		starting.Wait()
		err := client.Stop(ctx)
		cancel()
		renewing.Wait()
		return err
	}, nil
}

// start tries until the workers run. They write as they start, and reads must be served even on a full disk.
func (s *Service) start(ctx context.Context, workers store.Workers, stopping <-chan struct{}) {
	for err := workers.Start(ctx); err != nil; err = workers.Start(ctx) {
		s.Log.Warn("the workers could not start, and will try again", "error", err)
		select {
		case <-stopping:
			return
		case <-time.After(time.Second):
		}
	}
}

// quickRetries stays under River's five seconds, past which a retry waits for an elected scheduler.
type quickRetries struct{}

func (quickRetries) NextRetry(row *rivertype.JobRow) time.Time {
	return time.Now().Add(min(time.Duration(row.Attempt)*250*time.Millisecond, 4*time.Second))
}

type stepArgs interface {
	river.JobArgs
	jobStep() target
}

func addWorker[A stepArgs](workers *river.Workers, s *Service, do func(*task, context.Context, A) error) {
	river.AddWorker(workers, river.WorkFunc(func(ctx context.Context, row *river.Job[A]) error {
		defer s.leases.hold(row.ID)()
		return s.attempt(ctx, row.Args.jobStep(), row.Attempt, func(ctx context.Context, t *task) error { return do(t, ctx, row.Args) })
	}))
}

// attempt runs a task unless it is stale. It returns an error only to have the task tried again.
func (s *Service) attempt(ctx context.Context, at target, attempt int, do func(context.Context, *task) error) error {
	job, err := s.Store.Job(ctx, at.JobKind, at.JobID)
	switch {
	case fault.Is(err, fault.NotFound):
		return nil
	case err != nil:
		return err
	case job.Status.Ended() || job.Step != at.Step:
		return nil
	case attempt > maxAttempts+1:
		return s.stop(ctx, job, store.Failed, fmt.Sprintf("the job was cut short %d times, as when its worker runs out of memory: "+
			"give the server more, or make the job smaller", maxAttempts))
	}
	err = s.newTask(job).run(ctx, do)
	if err == nil || ctx.Err() != nil {
		return err
	}
	if problem, ok := fault.As(err); ok {
		return s.stop(ctx, job, store.Failed, problem.Detail)
	}
	if failure, ok := errors.AsType[*store.Error](err); ok {
		s.Log.Warn("the store failed a task", "job", job.ID, "attempt", attempt, "error", err)
		if attempt < maxAttempts {
			return err
		}
		return s.stop(ctx, job, store.Failed, failure.Advice())
	}
	s.Log.Error("job failed", "job", job.ID, "error", err)
	return s.stop(ctx, job, store.Failed, "an internal error stopped this job: the server's log has the details, under the job's id")
}

// run calls do while watching the job, so that it stops soon after the job is cancelled or deleted.
func (t *task) run(ctx context.Context, do func(context.Context, *task) error) (err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	watched := make(chan struct{})
	go func() {
		defer close(watched)
		t.watch(ctx, cancel)
	}()
	defer func() {
		if errors.Is(context.Cause(ctx), errJobEnded) {
			err = nil
		}
		cancel(nil)
		<-watched
	}()
	defer parallel.Recover(&err)
	return do(ctx, t)
}

var errJobEnded = errors.New("the job has ended")

// watchInterval is how stale a job's progress may be, and how long a cancelled job goes on computing.
const watchInterval = 150 * time.Millisecond

func (t *task) watch(ctx context.Context, cancel context.CancelCauseFunc) {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		// A query that is cut short costs its connection, so these are left to finish. Their errors
		// can wait: the task's own next write will meet them too.
		brief, done := context.WithTimeout(context.WithoutCancel(ctx), drainTime)
		job, err := t.Store.JobState(brief, t.job.Kind, t.job.ID)
		switch {
		case fault.Is(err, fault.NotFound), err == nil && job.Status.Ended():
			cancel(errJobEnded)
		case err == nil && t.progress() > job.Progress:
			_ = t.Store.Advance(brief, t.job, t.progress())
		}
		done()
	}
}
