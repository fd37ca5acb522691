package landuse

import (
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// Trace is how an allocation came about.
type Trace struct {
	Steps  []Step
	Basins [policy.MaxTiers][]Basin // by tier, as numbered in its split
}

// Pass is a part of the allocation. The numbers are stored.
type Pass uint8

// The passes, in order.
const (
	Locked    Pass = iota // the policy gives the block its use
	Tiered                // a tier places its targets in its open basins
	Fill                  // uses that are still short are placed over the whole site
	Remainder             // what is left is the first housing use
)

func (p Pass) String() string { return [...]string{"lock", "tier", "shortfall", "remainder"}[p] }

// Step is one assignment of a block's land to a use.
type Step struct {
	AreaM2    float64
	WantedM2  float64 // what was left of the use's target, in the Tiered and Fill passes
	Block     int32
	Pass      Pass
	Tier      uint8 // whose ranking was followed, in those passes
	Use       use.Use
	MinParcel bool // it took more than was wanted, so as to leave no sliver
}

// Basin is a basin's land as its tier starts. Locked blocks are left out.
type Basin struct {
	AreaM2, FreeM2 float64
	Open           bool
}
