package landuse

import (
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// Trace is how an allocation came about.
type Trace struct {
	Steps  []Step
	Basins [policy.MaxTiers][]Basin // by tier, as numbered in its split
}

// Step is one assignment of a block's land to a use.
type Step struct {
	AreaM2    float64
	WantedM2  float64 // what was left of the use's target, in the tier and fill passes
	Block     int32
	Pass      plan.Pass
	Tier      uint8 // whose ranking was followed, in those passes
	Use       use.Use
	MinParcel bool // it took more than was wanted, so as to leave no sliver
}

// Basin is a basin's land as its tier starts. Locked blocks are left out.
type Basin struct {
	AreaM2, FreeM2 float64
	Open           bool
}
