package rules

import (
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// Limits is what a policy says of one block. All but Protected bear on the rest of its land.
type Limits struct {
	Protected          []site.FixedLot
	MaxFAR, MaxHeightM float64 // or policy.NoCap
	FAR                float64 // if IsFARLocked
	Use                use.Use // if IsUseLocked
	IsFARLocked        bool
	IsUseLocked        bool

	isUseByRule bool // and not by keep_observed
}

// None returns the limits of a block that no rule picks.
func None() Limits { return Limits{MaxFAR: policy.NoCap, MaxHeightM: policy.NoCap} }

// IsLocked reports whether the block's use or its FAR is fixed.
func (l *Limits) IsLocked() bool { return l.IsUseLocked || l.IsFARLocked }

// MostFAR returns the lower of the caps on a use's FAR and on the block's.
func (l *Limits) MostFAR(p *policy.Policy, u use.Use) float64 { return min(p.MaxFAR[u], l.MaxFAR) }

// MostStoreys returns the lowest of the caps on a use's storeys, on its height and on the block's height.
func (l *Limits) MostStoreys(p *policy.Policy, u use.Use) int {
	const (
		unlimited = 100_000   // higher than any building, and safe as an int
		rounding  = 1 + 1e-12 // 9.9 m holds three storeys of 3.3 m
	)
	heightM := min(p.MaxHeightM[u], l.MaxHeightM)
	return int(min(p.MaxStoreys[u], heightM/p.StoreyM(u)*rounding, unlimited))
}

func (l *Limits) lockUse(u use.Use) {
	l.Use = u
	l.IsUseLocked = true
}

func (l *Limits) lockFAR(far float64) {
	l.FAR = far
	l.IsFARLocked = true
}

// contradicts reports whether a rule would replace a different lock by an earlier rule.
func (l *Limits) contradicts(rule *policy.BlockRule) bool {
	otherUse := rule.Use != nil && l.isUseByRule && l.Use != *rule.Use
	otherFAR := rule.FAR != nil && l.IsFARLocked && l.FAR != *rule.FAR
	return otherUse || otherFAR
}

func (l *Limits) apply(rule *policy.BlockRule) {
	if rule.Use != nil {
		l.lockUse(*rule.Use)
		l.isUseByRule = true
	}
	if rule.FAR != nil {
		l.lockFAR(*rule.FAR)
	}
	if rule.MaxFAR != nil {
		l.MaxFAR = min(l.MaxFAR, *rule.MaxFAR)
	}
	if rule.MaxHeightM != nil {
		l.MaxHeightM = min(l.MaxHeightM, *rule.MaxHeightM)
	}
}
