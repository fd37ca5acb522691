package landuse

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// TargetsM2 returns the free land that the last allocation meant each use to have.
func (a *Allocator) TargetsM2(p *policy.Policy) (targets use.Values) {
	rest, freeM2 := p.Uses.Remainder(), a.siteM2-a.protected.SharedM2.Sum()
	for _, u := range p.Uses.All() {
		if u != rest {
			targets[u] = max(a.goalM2[u]-a.protected.SharedM2[u]-a.LockedM2[u], 0)
		}
	}
	roomM2 := freeM2 - a.LockedM2.Sum()
	if wantedM2 := targets.Sum(); wantedM2 > roomM2-plane.NoiseM2 {
		for u := range targets {
			targets[u] *= max(roomM2, 0) / max(wantedM2, plane.NoiseM2)
		}
	} else {
		targets[rest] = roomM2 - wantedM2
	}
	for u := range targets {
		targets[u] += a.LockedM2[u]
	}
	return targets
}

// Replace puts other lots in place of the last allocation's. Its trace stays.
func (a *Allocator) Replace(lots []Lot) {
	trace, lockedM2 := a.Trace, a.LockedM2
	a.reset()
	a.Trace, a.LockedM2, a.ShortfallM2 = nil, lockedM2, use.Values{}
	for _, lot := range lots {
		a.give(Step{Block: lot.Block, Use: lot.Use, AreaM2: lot.AreaM2})
	}
	a.Trace = trace
}
