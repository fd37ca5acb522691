package jobs

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"
)

// River has no heartbeat: a task whose process was killed would stay "running" for an hour. So each
// process renews a lease on its tasks, and frees those whose leases have run out.

const renewInterval = time.Second

// leases is the set of River jobs that this process is working on.
type leases struct {
	mu   sync.Mutex
	held map[int64]int // a count, as a task that was taken for dead may come back to the same process
}

func (l *leases) hold(id int64) (release func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.held == nil {
		l.held = make(map[int64]int)
	}
	l.held[id]++
	return func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.held[id]--
		if l.held[id] == 0 {
			delete(l.held, id)
		}
	}
}

func (l *leases) ids() []int64 {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Collect(maps.Keys(l.held))
}

func (s *Service) renewLeases(ctx context.Context) {
	ticker := time.NewTicker(renewInterval)
	defer ticker.Stop()
	for {
		expired, err := s.Store.RenewLeases(ctx, s.leases.ids())
		if err != nil && ctx.Err() == nil {
			s.Log.Warn("could not renew the leases on tasks", "error", err)
		}
		if expired > 0 {
			s.Metrics.ExpiredLeases.Add(float64(expired))
			s.Log.Warn("resuming tasks whose worker went silent", "tasks", expired)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}
