package study

import (
	"github.com/go-json-experiment/json"

	"frontage/internal/document"
	"frontage/internal/engine/use"
	"frontage/internal/fault"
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

// MarshalJSON writes all eight uses.
func (m Mix) MarshalJSON() ([]byte, error) { return use.Values(m).MarshalJSON() }

// UnmarshalJSON reads shares as a policy does.
func (m *Mix) UnmarshalJSON(data []byte) error {
	p, err := policyField("land_shares", data)
	*m = Mix(p.LandShares)
	return err
}

// MarshalJSON writes an object by use, or the list of mixes.
func (s Shares) MarshalJSON() ([]byte, error) {
	if s.Mixes != nil {
		return json.Marshal(s.Mixes)
	}
	return marshalInOrder(s.Each)
}

// UnmarshalJSON reads an object by use, a list of mixes or "default".
func (s *Shares) UnmarshalJSON(data []byte) error {
	switch {
	case kind(data) == '[':
		return decodeChoices(data, &s.Mixes)
	case kind(data) == '{':
		if err := document.Decode(data, &s.Each); err != nil || len(s.Each) > 0 {
			return err
		}
	case isWord(data, defaultWord):
		return nil
	}
	return fault.At("", `must give values by use, such as {"green": {"min": 0.05, "max": 0.2}}, or be a list of whole mixes, or "default"`)
}

func (s *Shares) resolve(base *use.Values, pointer string, faults *fault.List) {
	if s == nil || s.Mixes != nil {
		return
	}
	if s.Each == nil {
		s.Each = map[use.Use]*Values{}
		for _, u := range use.All() {
			s.Each[u] = &Values{}
		}
	}
	for _, u := range use.All() {
		if values := s.Each[u]; values != nil && values.isDefault() {
			s.Each[u] = around(base[u], unitLimits)
		} else if values != nil {
			values.check(unitLimits, pointer+"/"+u.String(), faults)
		}
	}
}
