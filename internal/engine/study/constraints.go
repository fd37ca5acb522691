package study

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"frontage/internal/engine/use"
	"frontage/internal/support/document"
	"frontage/internal/support/fault"
)

// Constraints bound what a sample achieves. One that breaks any is infeasible.
type Constraints struct {
	LandShares  map[use.Use]Bounds `json:"land_shares,omitempty"`
	FloorShares map[use.Use]Bounds `json:"floor_shares,omitempty"`
	Objectives  map[string]Bounds  `json:"objectives,omitempty"`
	MaxHeightM  *float64           `json:"max_height_m,omitzero"`
}

// Bounds has a Min, a Max or both.
type Bounds struct {
	Min *float64 `json:"min,omitzero"`
	Max *float64 `json:"max,omitzero"`
}

// UnmarshalJSON refuses empty and reversed bounds.
func (b *Bounds) UnmarshalJSON(data []byte) error {
	type plain Bounds
	if kind(data) == '{' {
		if err := document.Decode(data, (*plain)(b)); err != nil {
			return err
		}
	}
	if b.Min == nil && b.Max == nil {
		return fault.At("", `must have a "min", a "max" or both, such as {"min": 0.1}`)
	}
	if low, high := b.ends(); b.Min != nil && low > high {
		return reversed(low, high)
	}
	return nil
}

// ends relies on nothing that can be bounded ever being negative.
func (b Bounds) ends() (low, high float64) {
	return *cmp.Or(b.Min, new(0.0)), *cmp.Or(b.Max, new(math.Inf(1)))
}

func (b Bounds) check(allowed limits, pointer string, faults *fault.List) {
	if b.Min != nil {
		allowed.check(*b.Min, pointer+"/min", faults)
	}
	if b.Max != nil {
		allowed.check(*b.Max, pointer+"/max", faults)
	}
}

var (
	objectiveLimits = limits{low: 0, high: 1e30}
	heightLimits    = limits{low: 1, high: 1e9}
)

func (c *Constraints) check(uses use.Table, faults *fault.List) {
	checkShareBounds(uses, c.LandShares, "/constraints/land_shares", faults)
	checkShareBounds(uses, c.FloorShares, "/constraints/floor_shares", faults)
	for _, name := range slices.Sorted(maps.Keys(c.Objectives)) {
		switch slices.Index(objectiveNames[:], name) {
		case -1:
			token := fault.Token(fmt.Sprintf("%.80s", name))
			faults.Add("/constraints/objectives/"+token, "%s", fault.Unknown("objective", name, objectiveNames[:]))
		case utility:
			c.Objectives[name].check(unitLimits, "/constraints/objectives/"+name, faults)
		default:
			c.Objectives[name].check(objectiveLimits, "/constraints/objectives/"+name, faults)
		}
	}
	if c.MaxHeightM != nil {
		heightLimits.check(*c.MaxHeightM, "/constraints/max_height_m", faults)
	}
}

func checkShareBounds(uses use.Table, bounds map[use.Use]Bounds, pointer string, faults *fault.List) {
	least, most, each := 0.0, 0.0, true
	for _, u := range uses.All() {
		bounds[u].check(unitLimits, pointer+"/"+uses[u].Name, faults)
		low, high := bounds[u].ends()
		least += low
		most += high
		each = each && low <= 1 && high >= 0
	}
	if each && least > 1+shareTolerance {
		faults.Add(pointer, "the shares cannot sum to 1: their minimums come to %s; lower some", number(least))
	} else if each && most < 1-shareTolerance {
		faults.Add(pointer, "the shares cannot sum to 1: their maximums come to %s; raise some", number(most))
	}
}

// rule is one constraint, ready to apply.
type rule struct {
	name      string
	low, high float64
	read      func(*Outcome) float64
}

type rules []rule

func (c *Constraints) rules(uses use.Table) rules {
	var all rules
	add := func(name string, bounds Bounds, read func(*Outcome) float64) {
		if bounds != (Bounds{}) {
			low, high := bounds.ends()
			all = append(all, rule{name: name, low: low, high: high, read: read})
		}
	}
	for _, u := range uses.All() {
		add("land_shares/"+uses[u].Name, c.LandShares[u], func(o *Outcome) float64 { return o.LandShares[u] })
		add("floor_shares/"+uses[u].Name, c.FloorShares[u], func(o *Outcome) float64 { return o.FloorShares[u] })
	}
	for i, name := range objectiveNames {
		add("objectives/"+name, c.Objectives[name], func(o *Outcome) float64 { return o.objectives()[i] })
	}
	add("max_height_m", Bounds{Max: c.MaxHeightM}, func(o *Outcome) float64 { return o.MaxHeightM })
	return all
}

// boundTolerance lets a share or a height that was aimed exactly at a bound pass, despite rounding.
const boundTolerance = 1e-9

// violation is how far an outcome lies beyond a bound, as a share of that bound.
func (r *rule) violation(o *Outcome) float64 {
	value := r.read(o)
	bound := max(r.low, min(r.high, value))
	if excess := math.Abs(value - bound); excess > boundTolerance*bound {
		return excess / max(bound, boundTolerance)
	}
	return 0
}

// violation is 0 for a feasible outcome, and infinite for an invalid one.
func (rs rules) violation(o *Outcome) float64 {
	if !o.valid() {
		return math.Inf(1)
	}
	sum := 0.0
	for i := range rs {
		sum += rs[i].violation(o)
	}
	return sum
}

// explain says, of valid samples that are all infeasible, how each constraint fared.
func (rs rules) explain(samples []Sample, valid []int32) error {
	var reasons []string
	for _, r := range rs {
		met, lowest, highest := 0, math.Inf(1), math.Inf(-1)
		for _, i := range valid {
			o := &samples[i].Outcome
			lowest, highest = min(lowest, r.read(o)), max(highest, r.read(o))
			if r.violation(o) == 0 {
				met++
			}
		}
		if met < len(valid) {
			reasons = append(reasons, fmt.Sprintf("%s is met by %d (they range from %.4g to %.4g)", r.name, met, lowest, highest))
		}
	}
	return fault.New(fault.Unusable, "none of the %d valid samples meets every constraint: %s; loosen the constraints, or widen vary",
		len(valid), strings.Join(reasons, "; "))
}
