package study

import (
	"maps"
	"slices"

	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// shareTolerance forgives the rounding in a sum of shares.
const shareTolerance = 1e-9

// Shares holds either the values of some uses' shares, or whole mixes to pick from.
type Shares struct {
	Each  map[use.Use]*Values
	Mixes []Mix
}

// Mix is a share for every use, summing to 1.
type Mix use.Values

// Named gives every use.
func (m Mix) Named(use.Table) any { return use.Values(m) }

// UnmarshalWith reads shares as a policy does.
func (m *Mix) UnmarshalWith(uses use.Table, data []byte) error {
	p, err := policyField(uses, "land_shares", data)
	*m = Mix(p.LandShares)
	return err
}

// Named gives an object by use, or the list of mixes.
func (s Shares) Named(uses use.Table) any {
	if s.Mixes != nil {
		return s.Mixes
	}
	return uses.Object(use.SetOf(slices.Collect(maps.Keys(s.Each))...), func(u use.Use) any { return s.Each[u] })
}

// UnmarshalWith reads an object by use, a list of mixes or "default".
func (s *Shares) UnmarshalWith(uses use.Table, data []byte) error {
	switch {
	case kind(data) == '[':
		return decodeChoices(uses, data, &s.Mixes)
	case kind(data) == '{':
		if err := uses.Decode(data, &s.Each); err != nil || len(s.Each) > 0 {
			return err
		}
	case isWord(data, defaultWord):
		return nil
	}
	return fault.At("", `must give values by use, such as {%q: {"min": 0.05, "max": 0.2}}, or be a list of whole mixes, or "default"`,
		uses[uses.For(use.RoleGreen)].Name)
}

func (s *Shares) resolve(uses use.Table, base *use.Values, pointer string, faults *fault.List) {
	if s == nil || s.Mixes != nil {
		return
	}
	if s.Each == nil {
		s.Each = map[use.Use]*Values{}
		for _, u := range uses.All() {
			s.Each[u] = &Values{}
		}
	}
	for _, u := range uses.All() {
		if values := s.Each[u]; values != nil && values.isDefault() {
			s.Each[u] = around(base[u], unitLimits)
		} else if values != nil {
			values.check(unitLimits, pointer+"/"+uses[u].Name, faults)
		}
	}
}
