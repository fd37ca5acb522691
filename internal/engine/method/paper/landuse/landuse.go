// Package landuse gives each block's land to uses, tier by tier and basin by basin: Algorithm 1 of
// Sun et al., "From Accessibility to Allocation", with locks and a last pass for shortfalls.
package landuse

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/access"
	"frontage/internal/engine/measure/basins"
	"frontage/internal/engine/numeric/buffer"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

const noLot = -1

// Lot is all the land that one block gives to one use.
type Lot struct {
	AreaM2  float64
	Block   int32
	earlier int32 // the block's lot before this one, or noLot
	Use     use.Use
}

// Allocator holds one goroutine's buffers, and the outcome of its last Allocate.
type Allocator struct {
	Lots []Lot // in the order in which they were first assigned

	LockedM2    use.Values
	FilledM2    use.Values // what the tiers left short, and the last pass placed
	ShortfallM2 use.Values // what is still short of its target, the remainder's aside

	// Barred, unless it is nil, has the uses that may not go on each block. The caller sets it.
	Barred []use.Set

	// Trace, unless it is nil, is filled in by Allocate.
	Trace *Trace

	areas     []float64
	protected rules.Protected
	free      []float64 // each block's area that is not protected
	siteM2    float64

	remainder use.Use
	goalM2    use.Values
	givenM2   use.Values
	unlocked  []float64 // each block's free area, or 0 if it is locked
	left      []float64
	latest    []int32 // each block's last lot, or noLot

	basins          []basin
	members, rising []int32
	largest         []float64
	uses            []use.Use
}

// NewAllocator returns an allocator of blocks with the given areas, which it does not change.
func NewAllocator(areas []float64) *Allocator {
	a := &Allocator{areas: areas}
	a.Protect(rules.Protected{})
	return a
}

// SiteM2 returns the blocks' total area, less open land.
func (a *Allocator) SiteM2() float64 { return a.siteM2 }

// Allocate assigns all land. Scores and splits have one element for each of the policy's tiers.
func (a *Allocator) Allocate(p *policy.Policy, scores []access.Tier, splits []basins.Split, locks []rules.Lock) {
	a.reset()
	a.remainder = p.Uses.Remainder()
	a.setGoals(p)
	for _, lock := range locks {
		area := a.free[lock.Block]
		if area == 0 {
			continue
		}
		a.unlocked[lock.Block] = 0
		a.LockedM2[lock.Use] += area
		a.give(Step{Pass: plan.LockPass, Block: lock.Block, Use: lock.Use, AreaM2: area})
	}
	for t := range p.Tiers {
		a.allocateTier(p, t, &scores[t], &splits[t])
	}
	finest := len(p.Tiers) - 1
	if p.FillShortfall {
		before, shortfall := a.givenM2, a.shortfall(p)
		a.place(p, plan.FillPass, finest, &shortfall, scores[finest].Ranked, scores[finest].Blocks)
		for u := range p.Uses {
			a.FilledM2[u] = min(a.givenM2[u]-before[u], shortfall[u])
		}
	}
	a.ShortfallM2 = a.shortfall(p)
	for block, left := range a.left {
		if left >= plane.NoiseM2 {
			a.give(Step{Pass: plan.RemainderPass, Block: int32(block), Use: a.remainderOn(p, block), AreaM2: left})
		}
	}
}

// remainderOn returns the first housing use or, where that is barred, the first in priority that is not.
func (a *Allocator) remainderOn(p *policy.Policy, block int) use.Use {
	if a.Barred == nil || !a.Barred[block].Has(a.remainder) {
		return a.remainder
	}
	for _, u := range p.Priority {
		if !a.Barred[block].Has(u) {
			return u
		}
	}
	return a.remainder
}

func (a *Allocator) reset() {
	a.Lots = a.Lots[:0]
	a.givenM2, a.LockedM2, a.FilledM2 = a.protected.SharedM2, use.Values{}, use.Values{}
	a.unlocked = append(a.unlocked[:0], a.free...)
	a.left = append(a.left[:0], a.free...)
	a.latest = buffer.Filled(a.latest, len(a.areas), noLot)
}

// shortfall returns how far each use that is placed stands below its goal.
func (a *Allocator) shortfall(p *policy.Policy) (short use.Values) {
	// On a large site the rounding of the sums alone passes plane.NoiseM2.
	const rounding = 1e-12
	noise := max(plane.NoiseM2, rounding*a.siteM2)
	for u := range p.Uses {
		if missing := a.goalM2[u] - a.givenM2[u]; missing >= noise {
			short[u] = missing
		}
	}
	short[a.remainder] = 0
	return short
}

func (a *Allocator) give(step Step) {
	a.left[step.Block] -= step.AreaM2
	a.givenM2[step.Use] += step.AreaM2
	if a.Trace != nil {
		a.Trace.Steps = append(a.Trace.Steps, step)
	}
	for lot := a.latest[step.Block]; lot != noLot; lot = a.Lots[lot].earlier {
		if a.Lots[lot].Use == step.Use {
			a.Lots[lot].AreaM2 += step.AreaM2
			return
		}
	}
	a.Lots = append(a.Lots, Lot{AreaM2: step.AreaM2, Block: step.Block, Use: step.Use, earlier: a.latest[step.Block]})
	a.latest[step.Block] = int32(len(a.Lots) - 1)
}

// BlockUses returns each block's largest use. The slice is reused by the next call.
func (a *Allocator) BlockUses() []use.Use {
	a.largest, a.uses = buffer.Zeroed(a.largest, len(a.areas)), buffer.Sized(a.uses, len(a.areas))
	for _, lot := range a.Lots {
		// Two uses with one share tie but for rounding, which must not decide between them.
		lead := lot.AreaM2 - a.largest[lot.Block]
		if lead >= plane.NoiseM2 || lead > -plane.NoiseM2 && lot.Use < a.uses[lot.Block] {
			a.largest[lot.Block], a.uses[lot.Block] = lot.AreaM2, lot.Use
		}
	}
	for i := range a.protected.Blocks {
		b := &a.protected.Blocks[i]
		a.uses[b.Block] = a.largestUse(b)
	}
	return a.uses
}
