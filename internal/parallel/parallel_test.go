package parallel

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

func TestCallersTogetherStayWithinThePool(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := NewPool(3)
		var busy, done atomic.Int32
		var callers sync.WaitGroup
		for range 4 {
			callers.Go(func() {
				err := pool.Each(t.Context(), 30, func(int, int) error {
					if busy.Add(1) > 3 {
						return errors.New("more than three at once")
					}
					time.Sleep(time.Second)
					busy.Add(-1)
					done.Add(1)
					return nil
				})
				if err != nil {
					t.Error(err)
				}
			})
		}
		callers.Wait()
		if done.Load() != 120 {
			t.Errorf("%d items done, want 120", done.Load())
		}
	})
}

func TestShortWorkDoesNotWaitForLongWork(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := NewPool(1)
		long, stop := context.WithCancel(t.Context())
		stopped := make(chan error)
		go func() {
			stopped <- pool.Each(long, 1000, func(int, int) error { time.Sleep(time.Second); return nil })
		}()
		synctest.Wait()
		started := time.Now() // on the bubble's clock
		if err := pool.Each(t.Context(), 1, func(int, int) error { return nil }); err != nil || time.Since(started) > time.Second {
			t.Errorf("waited for %v of the long work: %v", time.Since(started), err)
		}
		stop()
		if err := <-stopped; !errors.Is(err, context.Canceled) {
			t.Errorf("the long work ended with %v", err)
		}
	})
}

func TestAPanicBecomesAnErrorAndFreesItsCore(t *testing.T) {
	pool := NewPool(1)
	err := pool.Each(t.Context(), 3, func(int, int) error { panic("broken") })
	if recovered, ok := errors.AsType[*PanicError](err); !ok || recovered.Value != "broken" {
		t.Fatalf("got %v", err)
	}
	if err := pool.Each(t.Context(), 1, func(int, int) error { return nil }); err != nil {
		t.Error(err)
	}
}
