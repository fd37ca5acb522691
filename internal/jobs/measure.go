package jobs

import (
	"cmp"
	"context"
	"errors"
	"math"
	"sync"

	"github.com/riverqueue/river"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/store"
)

const (
	// defaultShardSeconds is long beside a task's few milliseconds of overhead, and short enough
	// that the workers end together.
	defaultShardSeconds = 0.4
	// minShards is the least work that is worth splitting.
	minShards = 5
	// maxShards bounds the partial sums in the store, each of which may cover the whole network.
	maxShards = 128
)

// ensureMeasures computes the centrality that the store lacks, or splits the job to have that done.
func (t *task) ensureMeasures(ctx context.Context, work request) (ready bool, err error) {
	missing, err := t.Store.MissingMeasures(ctx, t.job.SiteID, work.needs())
	if err != nil || len(missing) == 0 {
		return true, err
	}
	// Jobs that arrive together mostly want the same measures: the first computes them for all.
	defer t.measuring.lock(t.job.SiteID)()
	if missing, err = t.Store.MissingMeasures(ctx, t.job.SiteID, missing); err != nil || len(missing) == 0 {
		return true, err
	}
	place, err := t.Store.Place(ctx, t.job.SiteID)
	if err != nil {
		return false, err
	}
	graph, err := t.graph(ctx, t.job.SiteID)
	if err != nil {
		return false, err
	}
	effort := graph.Effort(missing)
	share := computed * effort / max(effort+work.effort(len(place.Site.Blocks)), 1e-9)
	if shards := math.Ceil(effort / cmp.Or(t.ShardSeconds, defaultShardSeconds)); shards >= minShards {
		return false, t.splitMeasures(ctx, missing, int(min(shards, maxShards)), share)
	}
	end := t.Metrics.Stage("centrality")
	set, err := graph.Compute(ctx, t.Pool, missing, t.progressTo(share))
	end()
	if err != nil {
		return false, err
	}
	t.reach(share)
	return true, t.Store.SaveMeasures(ctx, t.job.SiteID, set)
}

func (t *task) splitMeasures(ctx context.Context, needs []centrality.Need, count int, progress float64) error {
	step := targetOf(t.job).next()
	shards := make([]river.InsertManyParams, count)
	for index := range shards {
		shard := shardArgs{target: step, Index: index, Progress: progress / float64(count), Then: advanceArgs{target: step, Measured: needs}}
		shards[index] = step.insert(measureArgs{shardArgs: shard, Count: count}, shardsQueue)
	}
	return t.Store.Split(ctx, t.job, 0, shards)
}

func (t *task) measure(ctx context.Context, args measureArgs) error {
	missing, err := t.Store.MissingMeasures(ctx, t.job.SiteID, args.Then.Measured)
	if err != nil {
		return err
	}
	// If another job has stored the same measures meanwhile, the shard stays empty and is never read.
	partial := &centrality.Partial{}
	if len(missing) > 0 {
		graph, err := t.graph(ctx, t.job.SiteID)
		if err != nil {
			return err
		}
		end := t.Metrics.Stage("centrality")
		partial, err = graph.Shard(ctx, t.Pool, args.Then.Measured, args.Index, args.Count)
		end()
		if err != nil {
			return err
		}
	}
	return t.saveShard(ctx, args.shardArgs, partial)
}

func (t *task) saveShard(ctx context.Context, args shardArgs, value any) error {
	return t.Store.SaveShard(ctx, t.job, store.Shard{Index: args.Index, Value: value, Progress: args.Progress}, args.Then.task())
}

// sumShards adds up the shards of the job's step, and stores the measures that they make.
func (t *task) sumShards(ctx context.Context, needs []centrality.Need) error {
	missing, err := t.Store.MissingMeasures(ctx, t.job.SiteID, needs)
	if err != nil || len(missing) == 0 {
		return err
	}
	graph, err := t.graph(ctx, t.job.SiteID)
	if err != nil {
		return err
	}
	defer t.Metrics.Stage("centrality_sum")()
	sum := graph.NewSum(needs)
	if err := store.EachShard(ctx, t.Store, t.job.ID, t.job.Step, sum.Add); err != nil {
		return err
	}
	if !sum.Complete() {
		return errShardsGone
	}
	return t.Store.SaveMeasures(ctx, t.job.SiteID, sum.Set())
}

// errShardsGone is met when a job is cancelled under its last task, which then has nothing to fail.
var errShardsGone = errors.New("some of the job's shards are not in the store")

// keyedMutex is a mutex for each key. The zero value is ready to use.
type keyedMutex struct{ held sync.Map }

func (m *keyedMutex) lock(key string) (unlock func()) {
	released := make(chan struct{})
	for {
		other, taken := m.held.LoadOrStore(key, released)
		if !taken {
			return func() {
				m.held.Delete(key)
				close(released)
			}
		}
		<-other.(chan struct{})
	}
}
