package overlay

import (
	"context"

	"frontage/internal/parallel"
)

// Each is pool.Each for polygons, most of which take too little time to be worth a turn of their own.
func Each(ctx context.Context, pool *parallel.Pool, n int, do func(worker, item int) error) error {
	const chunk = 32
	return pool.Each(ctx, (n+chunk-1)/chunk, func(worker, c int) error {
		for item := c * chunk; item < min((c+1)*chunk, n) && ctx.Err() == nil; item++ {
			if err := do(worker, item); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
}
