// Package store keeps sites, jobs and their results, on PostGIS or SQLite.
//
// What is listed or changes is a row. What is computed is an artifact: an immutable, compressed
// value under a name, which holds the engine's exact numbers, so that both stores give the same bits.
package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"github.com/riverqueue/river"

	"frontage/internal/support/cache"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// Store is safe for concurrent use, also by several processes.
type Store struct {
	db    Database
	cache *cache.Cache
	ended signal
	full  atomic.Bool
}

// New returns the store on db, which keeps the artifacts that it has read in memory.
func New(db Database, memory *cache.Cache) *Store {
	return &Store{db: db, cache: memory}
}

// Close closes the database.
func (s *Store) Close() error { return s.db.Close() }

// Ping checks that the database answers, and that a write could begin.
func (s *Store) Ping(ctx context.Context) error {
	return s.classify(ctx, s.db.Write(ctx, func(tx Tx) error {
		return tx.Query(ctx, func(Row) error { return nil }, `SELECT 1 FROM sites LIMIT 1`)
	}))
}

// NewWorkers returns a River client on the store's queues.
func (s *Store) NewWorkers(config *river.Config) (Workers, error) { return s.db.NewWorkers(config) }

// RenewLeases is as Database.RenewLeases.
func (s *Store) RenewLeases(ctx context.Context, working []int64) (int64, error) {
	expired, err := s.db.RenewLeases(ctx, working)
	return expired, s.classify(ctx, err)
}

// Full reports whether this process has found the disk full, and has written nothing since. That
// is kept in memory, as there may be no room even to note it on a job.
func (s *Store) Full() bool { return s.full.Load() }

// QueueDepths returns the number of tasks that wait in each queue that has any.
func (s *Store) QueueDepths(ctx context.Context) (map[string]int, error) {
	depths := make(map[string]int)
	err := s.query(ctx, func(row Row) error {
		var queue string
		var depth int
		err := row.Scan(&queue, &depth)
		depths[queue] = depth
		return err
	}, `SELECT queue, count(*) FROM river_job WHERE state IN ('available', 'retryable', 'scheduled') GROUP BY queue`)
	return depths, err
}

// Error is a failure of the database, not of the request: nothing was saved, and trying again may work.
type Error struct {
	Full bool // the disk is full
	Err  error
}

func (e *Error) Error() string { return "store: " + e.Err.Error() }
func (e *Error) Unwrap() error { return e.Err }

// Advice says what happened in words for a caller, who should not see the database's own.
func (e *Error) Advice() string {
	if e.Full {
		return "the store's disk is full, so nothing was saved: free some space on it, and try again"
	}
	return "the database is not answering or another program has locked it, so nothing was saved: try again shortly"
}

// errOvertaken rolls back a write that another has made needless.
var errOvertaken = errors.New("overtaken by another write")

func (s *Store) query(ctx context.Context, each RowFunc, sql string, args ...any) error {
	return s.classify(ctx, s.db.Query(ctx, each, sql, args...))
}

func (s *Store) write(ctx context.Context, do func(Tx) error) error {
	err := s.db.Write(ctx, do)
	if err == nil {
		s.full.Store(false)
	}
	return s.classify(ctx, err)
}

func (s *Store) classify(ctx context.Context, err error) error {
	_, isFault := fault.As(err)
	_, isPanic := errors.AsType[*parallel.PanicError](err)
	switch {
	case err == nil, isFault, isPanic, errors.Is(err, errOvertaken):
		return err
	case ctx.Err() != nil:
		return ctx.Err()
	case s.db.Diagnose(err) == Refusal:
		return err
	case s.db.Diagnose(err) == DiskFull:
		s.full.Store(true)
		return &Error{Full: true, Err: err}
	default:
		return &Error{Err: err}
	}
}

// Page picks a part of a list, which runs from the newest to the oldest.
type Page struct {
	Before int64 // the Seq of the last item already seen, or 0
	Limit  int
}

// filter builds a WHERE clause. A condition writes its one parameter as %d after a $.
type filter struct {
	conditions []string
	args       []any
}

func (f *filter) add(condition string, arg any) {
	f.args = append(f.args, arg)
	f.conditions = append(f.conditions, fmt.Sprintf(condition, len(f.args)))
}

func (f *filter) clause(page Page) string {
	if page.Before > 0 {
		f.add("seq < $%d", page.Before)
	}
	return fmt.Sprintf("WHERE %s ORDER BY seq DESC LIMIT %d", strings.Join(append(f.conditions, "true"), " AND "), page.Limit)
}

// Idempotency makes a creation safe to repeat. The zero value asks for none.
type Idempotency struct {
	Key  string // chosen by the caller
	Hash string // of the request, to notice a key that is reused for another
}

func (i Idempotency) key() any {
	if i.Key == "" {
		return nil
	}
	return i.Key
}

func (i Idempotency) check(stored string) error {
	if stored != i.Hash {
		return fault.New(fault.Unusable, "the Idempotency-Key %s was already used for a different request: send a new key", fault.Quote(i.Key))
	}
	return nil
}

// idLength is 80 random bits in base 32.
const idLength = 16

func newID(prefix string) string { return prefix + "_" + strings.ToLower(rand.Text()[:idLength]) }

// isID keeps text that no id looks like, such as a NUL that PostgreSQL refuses, out of queries.
func isID(id string) bool {
	return len(id) <= 2*idLength && strings.Trim(id, "abcdefghijklmnopqrstuvwxyz234567_") == ""
}

// now is cut to milliseconds, which both databases keep exactly.
func now() time.Time { return time.Now().UTC().Truncate(time.Millisecond) }
