package collect

import (
	"context"

	"frontage/internal/support/fault"
)

// maxBadRows is how many reasons are kept. More would tell nothing new.
const maxBadRows = 1000

type forgivingKey struct{}

// Forgiving lets the collectors under a context pass over rows that cannot be read.
func Forgiving(ctx context.Context) context.Context {
	return context.WithValue(ctx, forgivingKey{}, true)
}

// Keeping is Forgiving for a caller who keeps the bad rows, however many they are, and reports them itself.
func Keeping(ctx context.Context) context.Context {
	return context.WithValue(Forgiving(ctx), keepingKey{}, true)
}

type keepingKey struct{}

// badRows is the rows that were passed over.
type badRows struct {
	count int
	first error
	why   map[int]string
}

// Forgives reports whether the feature being read may be added without geometry, in spite of an error. It is never so past a limit.
func (c *Collector) Forgives(err error) bool {
	if !fault.Is(err, fault.Unusable) && !fault.Is(err, fault.Unreadable) || c.ctx.Value(forgivingKey{}) == nil {
		return false
	}
	if c.bad.count == 0 {
		c.bad = badRows{first: err, why: map[int]string{}}
	}
	c.bad.count++
	if len(c.bad.why) < maxBadRows {
		c.bad.why[c.features] = err.Error()
	}
	return true
}

// checkBadRows refuses a file in which most rows are bad, as the fault is then the file's.
func (c *Collector) checkBadRows() error {
	if c.ctx.Value(keepingKey{}) != nil {
		return nil
	}
	if 2*c.bad.count > c.features {
		return c.bad.first
	}
	if c.bad.count > 0 {
		c.Note("Rows that could not be read were left out: %d. The first: %v.", c.bad.count, c.bad.first)
	}
	return nil
}
