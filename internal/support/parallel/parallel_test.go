package parallel

import (
	"context"
	"errors"
	"slices"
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

func TestEachSmallItemIsDoneOnceUntilCancelled(t *testing.T) {
	for _, n := range []int{0, 1, 32, 33, 1000} {
		visits := make([]int, n)
		err := NewPool(3).EachSmall(t.Context(), n, func(_, item int) error { visits[item]++; return nil })
		if err != nil || !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
			t.Errorf("%d items: visited %v, with %v", n, visits, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	done := 0
	err := NewPool(1).EachSmall(ctx, 10, func(int, int) error { done++; cancel(); return nil })
	if done != 1 || !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled by the first item, it did %d and gave %v", done, err)
	}
}
