// Package parallel shares a fixed number of cores among all the work in a process.
package parallel

import (
	"context"
	"fmt"
	"runtime/debug"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// leastTurn is long beside handing a core over, which may wake another thread.
const leastTurn = time.Millisecond

// Pool is a number of cores. Callers take turns between items, first come first served, so short
// work is never stuck behind long work as long as items are short (milliseconds, not seconds).
type Pool struct{ cores chan struct{} }

// NewPool returns a pool of the given number of cores, at least one.
func NewPool(cores int) *Pool {
	return &Pool{cores: make(chan struct{}, max(cores, 1))}
}

// Size is the number of cores, and the bound on the worker index that Each hands out.
func (p *Pool) Size() int { return cap(p.cores) }

// Each calls do for items 0 to n-1, started in order, and returns the first error. Calls with the
// same worker index never overlap, so it can index scratch space. A panic in do becomes an error.
// do must not call Each on the same pool: it would wait for the core that it holds.
func (p *Pool) Each(ctx context.Context, n int, do func(worker, item int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	for worker := range min(n, p.Size()) {
		group.Go(func() error {
			for next.Load() < int64(n) {
				err := p.hold(ctx, func() error {
					for began := time.Now(); ; {
						item := int(next.Add(1)) - 1
						if item >= n {
							return nil
						}
						if err := do(worker, item); err != nil || ctx.Err() != nil || time.Since(began) >= leastTurn {
							return err
						}
					}
				})
				if err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// EachSmall is Each for items, such as blocks, that are too quick to be worth a turn each.
func (p *Pool) EachSmall(ctx context.Context, n int, do func(worker, item int) error) error {
	const perTurn = 32
	return p.Each(ctx, (n+perTurn-1)/perTurn, func(worker, turn int) error {
		for item := turn * perTurn; item < min((turn+1)*perTurn, n) && ctx.Err() == nil; item++ {
			if err := do(worker, item); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
}

func (p *Pool) hold(ctx context.Context, do func() error) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	select {
	case p.cores <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	defer func() { <-p.cores }()
	defer Recover(&err)
	return do()
}

// PanicError is a recovered panic.
type PanicError struct {
	Value any
	Stack []byte
}

func (e *PanicError) Error() string { return fmt.Sprintf("panic: %v\n%s", e.Value, e.Stack) }

// Recover turns a panic into a PanicError in *err. It must be deferred.
func Recover(err *error) {
	if value := recover(); value != nil {
		*err = &PanicError{Value: value, Stack: debug.Stack()}
	}
}
