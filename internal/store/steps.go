package store

import (
	"context"
	"errors"
	"fmt"

	"github.com/riverqueue/river"
)

// A task may be run twice, or late, after a crash. So every write here checks that its job is
// unended and still at the writer's step, and does nothing otherwise.

// shardPrefix starts the names of the artifacts that a job needs only while it runs.
const shardPrefix = "shard/"

func shardName(step, index int) string { return fmt.Sprintf("%s%09d/%09d", shardPrefix, step, index) }

// Advance marks a job as running, and raises its progress to at least the given one.
func (s *Store) Advance(ctx context.Context, job *Job, progress float64) error {
	return s.write(ctx, func(tx Tx) error {
		_, err := tx.Exec(ctx, `
			UPDATE jobs SET status = 'running', started_at = coalesce(started_at, $3),
				progress = CASE WHEN progress < $4 THEN $4 ELSE progress END
			WHERE id = $1 AND step = $2 AND `+unended, job.ID, job.Step, now(), progress)
		return err
	})
}

// Split takes a job to its next step, which is done when each of the shards has been saved.
func (s *Store) Split(ctx context.Context, job *Job, progress float64, shards []river.InsertManyParams) error {
	return s.write(ctx, func(tx Tx) error {
		changed, err := tx.Exec(ctx, `
			UPDATE jobs SET step = step + 1, pending = $3, progress = CASE WHEN progress < $4 THEN $4 ELSE progress END
			WHERE id = $1 AND step = $2 AND `+unended, job.ID, job.Step, len(shards), progress)
		if err != nil || changed == 0 {
			return err
		}
		return tx.Enqueue(ctx, shards)
	})
}

// Shard is one part of a step's work, done.
type Shard struct {
	Index    int
	Value    any     // a pointer
	Progress float64 // its share of the whole job
}

// SaveShard keeps a shard of the job's step. With the last of them, the task then is queued.
func (s *Store) SaveShard(ctx context.Context, job *Job, shard Shard, then river.InsertManyParams) error {
	a, err := newArtifact(ofJob, job.ID, shardName(job.Step, shard.Index), shard.Value)
	if err != nil {
		return err
	}
	err = s.write(ctx, func(tx Tx) error {
		pending := -1
		err := tx.Query(ctx, func(r Row) error { return r.Scan(&pending) },
			`UPDATE jobs SET pending = pending - 1, progress = progress + $3 WHERE id = $1 AND step = $2 AND `+unended+` RETURNING pending`,
			job.ID, job.Step, shard.Progress)
		if err != nil {
			return err
		}
		if pending < 0 {
			return errOvertaken
		}
		added, err := a.insert(ctx, tx)
		switch {
		case err != nil:
			return err
		case !added:
			return errOvertaken
		case pending > 0:
			return nil
		}
		return tx.Enqueue(ctx, []river.InsertManyParams{then})
	})
	if errors.Is(err, errOvertaken) {
		return nil
	}
	return err
}

// EachShard reads the saved shards of one step of a job, in order and one at a time.
func EachShard[T any](ctx context.Context, s *Store, jobID string, step int, do func(*T) error) error {
	names, err := s.names(ctx, ofJob, jobID, fmt.Sprintf("%s%09d/", shardPrefix, step))
	if err != nil {
		return err
	}
	for index := range names {
		value, _, err := read[T](ctx, s, ofJob, jobID, shardName(step, index))
		if err != nil {
			return err
		}
		if err := do(value); err != nil {
			return err
		}
	}
	return nil
}
