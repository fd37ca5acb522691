package main

import (
	"math"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// memoryShare leaves room for what the cap counts and the Go runtime does not, such as freed pages
// that are still mapped.
const memoryShare = 0.7

// limitMemory has the garbage collector work harder near a container's or a ulimit's cap, which it
// otherwise knows nothing of. GOMEMLIMIT overrides it.
func limitMemory() {
	// With no cap, or none that can be read, there is nothing to set.
	_, _ = memlimit.Set(memlimit.WithRatio(memoryShare), memlimit.WithProvider(func() (uint64, error) {
		limit := dataLimit()
		if container, err := memlimit.FromCgroup(); err == nil {
			limit = min(limit, container)
		}
		if limit >= math.MaxInt64 {
			return 0, memlimit.ErrNoLimit
		}
		return limit, nil
	}))
}
