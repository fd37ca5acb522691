// Package cache keeps immutable values in memory, within a budget of bytes.
package cache

import (
	"context"
	"math"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
	"golang.org/x/sync/singleflight"

	"frontage/internal/support/parallel"
)

// Cache drops what was least recently used once it is over its budget.
type Cache struct {
	budget  int64
	loading singleflight.Group

	mu      sync.Mutex
	entries *simplelru.LRU[string, entry]
	used    int64
}

type entry struct {
	value any
	bytes int64
}

// entryOverhead stands for an entry's key and bookkeeping, so that tiny entries are bounded too.
const entryOverhead = 256

// New returns a cache of about budget bytes.
func New(budget int64) *Cache {
	c := &Cache{budget: budget}
	// The error is only for a size that is not positive.
	c.entries, _ = simplelru.NewLRU(math.MaxInt, func(_ string, e entry) { c.used -= e.bytes })
	return c
}

// Get returns the value under key, calling load for it and its size in bytes if it is absent.
// Callers that arrive meanwhile share that one load, so it goes on even if the first caller leaves.
func Get[T any](ctx context.Context, c *Cache, key string, load func(context.Context) (T, int64, error)) (T, error) {
	var none T
	if value, ok := c.peek(key); ok {
		return value.(T), nil
	}
	loaded := c.loading.DoChan(key, func() (_ any, err error) {
		defer parallel.Recover(&err)
		if value, ok := c.peek(key); ok {
			return value, nil
		}
		value, bytes, err := load(context.WithoutCancel(ctx))
		if err == nil {
			c.Put(key, value, bytes)
		}
		return value, err
	})
	select {
	case <-ctx.Done():
		return none, ctx.Err()
	case result := <-loaded:
		if result.Err != nil {
			return none, result.Err
		}
		return result.Val.(T), nil
	}
}

func (c *Cache) peek(key string) (any, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	e, ok := c.entries.Get(key)
	return e.value, ok
}

// Put keeps a value. The newest is kept even if it alone is over the budget: it is in memory
// anyway, and loading it again for every use would cost more.
func (c *Cache) Put(key string, value any, bytes int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries.Remove(key)
	c.entries.Add(key, entry{value: value, bytes: bytes + entryOverhead})
	c.used += bytes + entryOverhead
	for c.used > c.budget && c.entries.Len() > 1 {
		c.entries.RemoveOldest()
	}
}

// Bytes returns the size of what is kept.
func (c *Cache) Bytes() int64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.used
}
