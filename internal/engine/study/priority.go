package study

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/go-json-experiment/json"

	"frontage/internal/document"
	"frontage/internal/engine/use"
	"frontage/internal/fault"
)

const anyWord = "any"

// Orders holds either priority orders to pick from, or the uses that swap places in the base's order.
type Orders struct {
	List    []Order
	Shuffle use.Set
}

// Order is a priority order of all eight uses.
type Order []use.Use

// UnmarshalJSON reads an order as a policy does.
func (o *Order) UnmarshalJSON(data []byte) error {
	p, err := policyField("priority", data)
	*o = p.Priority
	return err
}

func anyOrder() *Orders { return &Orders{Shuffle: 1<<use.Count - 1} }

type writtenShuffle struct {
	Shuffle []use.Use `json:"shuffle"`
}

// MarshalJSON writes "any", the list of orders or the uses to shuffle.
func (o Orders) MarshalJSON() ([]byte, error) {
	switch {
	case o.List != nil:
		return json.Marshal(o.List)
	case o.Shuffle == anyOrder().Shuffle:
		return json.Marshal(anyWord)
	}
	all := use.All()
	return json.Marshal(writtenShuffle{slices.DeleteFunc(all[:], func(u use.Use) bool { return !o.Shuffle.Has(u) })})
}

// UnmarshalJSON reads "any", one order, a list of orders or the uses to shuffle.
func (o *Orders) UnmarshalJSON(data []byte) error {
	switch {
	case kind(data) == '[':
		return decodeOneOrMany(data, &o.List)
	case kind(data) == '{':
		return o.readShuffle(data)
	case isWord(data, anyWord), isWord(data, defaultWord):
		*o = *anyOrder()
		return nil
	}
	return fault.At("", `must be "any", a list of uses, a list of such lists, or {"shuffle": [some uses]}`)
}

func (o *Orders) readShuffle(data []byte) error {
	var written writtenShuffle
	if err := document.Decode(data, &written); err != nil {
		return err
	}
	for _, u := range written.Shuffle {
		o.Shuffle |= use.SetOf(u)
	}
	if bits.OnesCount(uint(o.Shuffle)) < 2 {
		return fault.At("/shuffle", "must name at least two different uses")
	}
	return nil
}

// decode changes the base's order in place. It takes a gene for each use, by which the shuffled uses
// are sorted, and then one for the list.
func (o *Orders) decode(order []use.Use, genes []float64) {
	if o.List != nil {
		copy(order, pick(o.List, genes[use.Count]))
		return
	}
	all := use.All()
	shuffled := slices.DeleteFunc(all[:], func(u use.Use) bool { return !o.Shuffle.Has(u) })
	slices.SortStableFunc(shuffled, func(a, b use.Use) int { return cmp.Compare(genes[a], genes[b]) })
	for place, u := range order {
		if o.Shuffle.Has(u) {
			order[place], shuffled = shuffled[0], shuffled[1:]
		}
	}
}

// places returns the places, from 1, that a use can take.
func (o *Orders) places(of use.Use, base []use.Use) dimension {
	var places []float64
	for _, order := range o.List {
		places = append(places, float64(slices.Index(order, of)+1))
	}
	for place, u := range base {
		if o.List == nil && (u == of || o.Shuffle.Has(u) && o.Shuffle.Has(of)) {
			places = append(places, float64(place+1))
		}
	}
	return oneOf(places)
}
