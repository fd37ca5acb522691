package policy

import (
	"bytes"
	"cmp"
	"math"

	"frontage/internal/engine/use"
)

const (
	defaultCoverage = 0.5

	// NoCap stands for a use or a block that is not capped. It is above any FAR or height.
	NoCap = math.MaxFloat64
)

// Coverage is each use's footprint over its lot area. In JSON it may also be one number for all.
type Coverage use.Values

// Named gives all the table's uses.
func (c Coverage) Named(use.Table) any { return use.Values(c) }

// UnmarshalWith reads one number, or an object whose missing uses keep their defaults.
func (c *Coverage) UnmarshalWith(t use.Table, data []byte) error {
	return readPerUse(t, data, (*use.Values)(c))
}

// Caps is a number for some uses, and NoCap for the others. In JSON it may also be one number for all.
type Caps use.Values

var noCaps = func() (caps Caps) {
	for u := range caps {
		caps[u] = NoCap
	}
	return caps
}()

// capsOf returns a number from each entry, or NoCap where that is 0.
func capsOf(t use.Table, of func(*use.Entry) float64) (caps Caps) {
	for u, value := range t.Values(of) {
		caps[u] = cmp.Or(value, NoCap)
	}
	return caps
}

// IsZero reports whether no use has a number.
func (c Caps) IsZero() bool { return c == noCaps }

// Named gives the uses that have a number.
func (c Caps) Named(t use.Table) any {
	capped := map[string]float64{}
	for u := range t {
		if c[u] != NoCap {
			capped[t[u].Name] = c[u]
		}
	}
	return capped
}

// UnmarshalWith reads one number, or an object whose missing uses keep their defaults.
func (c *Caps) UnmarshalWith(t use.Table, data []byte) error {
	return readPerUse(t, data, (*use.Values)(c))
}

func readPerUse(t use.Table, data []byte, values *use.Values) error {
	if !bytes.HasPrefix(data, []byte("{")) {
		var all float64
		err := t.Decode(data, &all)
		for u := range t {
			values[u] = all
		}
		return err
	}
	var given map[use.Use]float64
	err := t.Decode(data, &given)
	for u, value := range given {
		values[u] = value
	}
	return err
}

// HasUseCaps reports whether any use has a greatest FAR, height or number of storeys.
func (p *Policy) HasUseCaps() bool {
	return p.MaxFAR != noCaps || p.MaxHeightM != noCaps || p.MaxStoreys != noCaps
}

// StoreyM returns the height of a use's storeys.
func (p *Policy) StoreyM(u use.Use) float64 {
	if own := p.UseStoreyHeightM[u]; own != NoCap {
		return own
	}
	return p.StoreyHeightM
}
