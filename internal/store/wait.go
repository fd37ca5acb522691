package store

import (
	"context"
	"sync"
	"time"
)

// A job that another process ends is noticed by asking: often at first, since most are short.
const (
	firstPoll = 10 * time.Millisecond
	lastPoll  = 250 * time.Millisecond
)

// WaitForJob returns a job once it has ended, or as it is when until is closed.
func (s *Store) WaitForJob(ctx context.Context, kind Kind, id string, until <-chan struct{}) (*Job, error) {
	for poll := firstPoll; ; poll = min(poll*5/4, lastPoll) {
		ended := s.ended.next()
		state, err := s.JobState(ctx, kind, id)
		if err != nil {
			return nil, err
		}
		if state.Status.Ended() {
			return s.Job(ctx, kind, id)
		}
		select {
		case <-ended:
		case <-time.After(poll):
		case <-until:
			return s.Job(ctx, kind, id)
		}
	}
}

// signal wakes everyone who waits. The zero value is ready to use.
type signal struct {
	mu      sync.Mutex
	waiting chan struct{}
}

// next returns a channel that the next notify closes.
func (s *signal) next() <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.waiting == nil {
		s.waiting = make(chan struct{})
	}
	return s.waiting
}

func (s *signal) notify() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.waiting != nil {
		close(s.waiting)
		s.waiting = nil
	}
}
