package landuse

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/measure/access"
	"frontage/internal/engine/measure/basins"
	"frontage/internal/engine/numeric/buffer"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

type basin struct {
	Basin
	end int32 // of its members
}

func (a *Allocator) allocateTier(p *policy.Policy, tier int, scores *access.Tier, split *basins.Split) {
	a.gather(scores.Ranked, split)
	openM2 := 0.0
	for i := range a.basins {
		b := &a.basins[i]
		if b.Open = b.AreaM2 > 0 && b.FreeM2 >= p.BasinIntegrity*b.AreaM2-plane.NoiseM2; b.Open {
			openM2 += b.AreaM2
		}
		if a.Trace != nil {
			a.Trace.Basins[tier] = append(a.Trace.Basins[tier], b.Basin)
		}
	}

	var wanted use.Values
	targets, start := a.targets(p, tier), int32(0)
	for i := range a.basins {
		b := &a.basins[i]
		if b.Open {
			share := b.AreaM2 / openM2
			for u := range p.Uses {
				wanted[u] = targets[u] * share
			}
			a.place(p, plan.TierPass, tier, &wanted, a.members[start:b.end], scores.Blocks)
		}
		start = b.end
	}
}

// gather adds up each basin's land, and lists its members together, in ranked order.
func (a *Allocator) gather(ranked []int32, split *basins.Split) {
	a.basins, a.members = buffer.Zeroed(a.basins, len(split.Centre)), buffer.Sized(a.members, len(ranked))
	all, members, unlocked, left := a.basins, a.members, a.unlocked, a.left
	for block, i := range split.Of {
		b := &all[i]
		b.AreaM2 += unlocked[block]
		b.FreeM2 += left[block]
		b.end++
	}
	start := int32(0)
	for i := range all {
		count := all[i].end
		all[i].end = start
		start += count
	}
	for _, block := range ranked {
		b := &all[split.Of[block]]
		members[b.end] = block
		b.end++
	}
}

// targets returns the area of each use that a tier is to place.
func (a *Allocator) targets(p *policy.Policy, tier int) (targets use.Values) {
	remote, share := use.SetOf(p.RemoteUses...), p.RankShare(tier)
	for _, u := range p.Uses.All() {
		whole := max(a.goalM2[u]-a.LockedM2[u]-a.protected.SharedM2[u], 0)
		switch {
		case u == a.remainder:
		case !remote.Has(u):
			targets[u] = whole * share
		case tier == 0:
			targets[u] = whole
		}
	}
	return targets
}

// place gives each use its wanted area from blocks, which are ranked from the highest score down.
func (a *Allocator) place(p *policy.Policy, pass plan.Pass, tier int, wanted *use.Values, blocks []int32, scores []float64) {
	remote, minParcel := use.SetOf(p.RemoteUses...), p.Tiers[tier].MinParcelM2
	// Blocks are used up from each end, so a use goes on where the last one from its end stopped.
	falling, rising, reversed := blocks, []int32(nil), false
	for _, u := range p.Priority {
		step := Step{Pass: pass, Tier: uint8(tier), Use: u, WantedM2: wanted[u]}
		switch {
		case step.WantedM2 < plane.NoiseM2:
		case !remote.Has(u):
			falling = a.take(step, falling, minParcel)
		default:
			if !reversed {
				rising, reversed = a.reverse(falling, scores), true
			}
			rising = a.take(step, rising, minParcel)
		}
	}
}

// take serves one use from the first of blocks on, and returns those that may still have land.
func (a *Allocator) take(step Step, blocks []int32, minParcel float64) []int32 {
	var passed []int32 // from the first block that bars the use, which a later use may take
	for ; len(blocks) > 0; blocks = blocks[1:] {
		left := a.left[blocks[0]]
		if left < plane.NoiseM2 {
			continue
		}
		if a.Barred != nil && a.Barred[blocks[0]].Has(step.Use) {
			if passed == nil {
				passed = blocks
			}
			continue
		}
		step.Block, step.AreaM2 = blocks[0], min(left, step.WantedM2)
		rest := left - step.AreaM2
		step.MinParcel = rest >= plane.NoiseM2 && rest < minParcel && left >= minParcel
		if step.MinParcel || rest < plane.NoiseM2 {
			step.AreaM2 = left
		}
		a.give(step)
		step.WantedM2 -= step.AreaM2
		if step.WantedM2 < plane.NoiseM2 {
			break
		}
	}
	if passed != nil {
		return passed
	}
	return blocks
}

// reverse ranks blocks from the lowest score up. Ties still go to the lower block.
func (a *Allocator) reverse(falling []int32, scores []float64) []int32 {
	a.rising = buffer.Sized(a.rising, len(falling))
	rising := a.rising[:0]
	for end := len(falling); end > 0; {
		start := end - 1
		for start > 0 && scores[falling[start-1]] == scores[falling[start]] {
			start--
		}
		for i := start; i < end; i++ {
			rising = append(rising, falling[i])
		}
		end = start
	}
	return rising
}
