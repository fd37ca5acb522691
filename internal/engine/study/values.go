package study

import (
	"cmp"
	"math"
	"strconv"

	"github.com/go-json-experiment/json"

	"frontage/internal/support/document"
	"frontage/internal/support/fault"
)

const (
	// defaultWord asks for what an empty vary would give.
	defaultWord = "default"
	// maxChoices bounds any list to pick from. It lets a step of 0.001 run from 0 to 1.
	maxChoices = 1001
	tidyDigits = 13
	// defaultSpread is how far a share or a floor area strays from the base's by default.
	defaultSpread = 0.25
)

// Values are what one number may be: one of a List, or anything in a Range. In JSON a list of one
// is a plain number.
type Values struct {
	List  []float64
	Range *Range
}

// Range runs from Min to Max. With a Step it holds Min, Min + Step, and so on.
type Range struct {
	Min  float64 `json:"min"`
	Max  float64 `json:"max"`
	Step float64 `json:"step,omitzero"`
}

func fixed(value float64) *Values { return &Values{List: []float64{value}} }

func between(low, high float64) *Values { return &Values{Range: &Range{Min: low, Max: high}} }

// around is the default range about a base's value, kept within what a policy allows.
func around(value float64, allowed limits) *Values {
	return between(max(tidy(value*(1-defaultSpread)), allowed.low), min(tidy(value*(1+defaultSpread)), allowed.high))
}

// tidy makes 0.1 + 0.2 the 0.3 that was meant.
func tidy(value float64) float64 {
	value, _ = strconv.ParseFloat(number(value), 64)
	return value
}

// isDefault reports whether v was written as "default", and is yet to be filled in.
func (v *Values) isDefault() bool { return v.List == nil && v.Range == nil }

// MarshalJSON writes a number, a list or a range.
func (v Values) MarshalJSON() ([]byte, error) {
	switch {
	case v.Range != nil:
		return json.Marshal(v.Range)
	case len(v.List) == 1:
		return json.Marshal(v.List[0])
	}
	return json.Marshal(v.List)
}

// UnmarshalJSON reads a number, a list, a range or "default".
func (v *Values) UnmarshalJSON(data []byte) error {
	switch {
	case kind(data) == '0':
		v.List = make([]float64, 1)
		return document.Decode(data, &v.List[0])
	case kind(data) == '[':
		return decodeChoices(nil, data, &v.List)
	case kind(data) == '{':
		return v.readRange(data)
	case isWord(data, defaultWord):
		return nil
	}
	return fault.At("", `must be a number, a list of numbers, a range such as {"min": 0, "max": 1}, or "default"`)
}

func (v *Values) readRange(data []byte) error {
	var written struct {
		Min  *float64 `json:"min"`
		Max  *float64 `json:"max"`
		Step *float64 `json:"step"`
	}
	if err := document.Decode(data, &written); err != nil {
		return err
	}
	switch {
	case written.Min == nil || written.Max == nil:
		return fault.At("", `a range needs both "min" and "max"`)
	case *written.Min > *written.Max:
		return reversed(*written.Min, *written.Max)
	case written.Step != nil && *written.Step <= 0:
		return fault.At("/step", "must be above 0, not %s", number(*written.Step))
	}
	v.Range = &Range{Min: *written.Min, Max: *written.Max, Step: *cmp.Or(written.Step, new(0.0))}
	if v.Range.Step > 0 && v.Range.steps() >= maxChoices {
		return fault.At("/step", "gives more than %d values; use a larger step", maxChoices)
	}
	return nil
}

func reversed(low, high float64) error {
	return fault.At("", "the range is reversed: min, %s, is above max, %s; swap them", number(low), number(high))
}

// steps is the number of whole steps that fit, forgiving the rounding in a step such as 0.1.
func (r *Range) steps() float64 { return math.Floor((r.Max-r.Min)/r.Step + 1e-9) }

// limits are the values that a policy allows for one number.
type limits struct {
	low, high float64
	radius    bool // 0 is allowed too, for unlimited, and a range needs a step
}

func (l limits) check(value float64, pointer string, faults *fault.List) {
	if value >= l.low && value <= l.high || l.radius && value == 0 {
		return
	}
	hint := ""
	if l.radius {
		hint = "; a list may also hold 0, for unlimited"
	} else if l.high == 1 && value > 1 && value <= 100 {
		hint = "; for " + number(value) + "%, write " + number(value/100)
	}
	faults.Add(pointer, "must be from %s to %s, not %s%s", number(l.low), number(l.high), number(value), hint)
}

func (v *Values) check(allowed limits, pointer string, faults *fault.List) {
	switch {
	case v.Range != nil:
		if allowed.radius && v.Range.Min == 0 {
			faults.Add(pointer+"/min", "0 means unlimited, so it cannot start a range; give a list instead")
		} else if allowed.radius && v.Range.Step == 0 && v.Range.Min < v.Range.Max {
			faults.Add(pointer, `a range of radii needs a "step", such as 100, since each radius costs a centrality analysis`)
		}
		allowed.check(v.Range.Min, pointer+"/min", faults)
		allowed.check(v.Range.Max, pointer+"/max", faults)
	case len(v.List) == 1:
		allowed.check(v.List[0], pointer, faults)
	default:
		for i, value := range v.List {
			allowed.check(value, pointer+"/"+strconv.Itoa(i), faults)
		}
	}
}
