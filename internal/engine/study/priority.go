package study

import (
	"cmp"
	"slices"

	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

const anyWord = "any"

// Orders holds either priority orders to pick from, or the uses that swap places in the base's order.
type Orders struct {
	List    []Order
	Shuffle use.Set
}

// Order is a priority order of every use.
type Order []use.Use

// UnmarshalWith reads an order as a policy does.
func (o *Order) UnmarshalWith(uses use.Table, data []byte) error {
	p, err := policyField(uses, "priority", data)
	*o = p.Priority
	return err
}

type writtenShuffle struct {
	Shuffle []use.Use `json:"shuffle"`
}

// Named gives "any", the list of orders or the uses to shuffle.
func (o Orders) Named(uses use.Table) any {
	switch {
	case o.List != nil:
		return o.List
	case o.Shuffle == uses.Every():
		return anyWord
	}
	return writtenShuffle{slices.Collect(o.Shuffle.All)}
}

// UnmarshalWith reads "any", one order, a list of orders or the uses to shuffle.
func (o *Orders) UnmarshalWith(uses use.Table, data []byte) error {
	switch {
	case kind(data) == '[':
		return decodeOneOrMany(uses, data, &o.List)
	case kind(data) == '{':
		return o.readShuffle(uses, data)
	case isWord(data, anyWord), isWord(data, defaultWord):
		*o = Orders{Shuffle: uses.Every()}
		return nil
	}
	return fault.At("", `must be "any", a list of uses, a list of such lists, or {"shuffle": [some uses]}`)
}

func (o *Orders) readShuffle(uses use.Table, data []byte) error {
	var written writtenShuffle
	if err := uses.Decode(data, &written); err != nil {
		return err
	}
	for _, u := range written.Shuffle {
		o.Shuffle |= use.SetOf(u)
	}
	if o.Shuffle.Len() < 2 {
		return fault.At("/shuffle", "must name at least two different uses")
	}
	return nil
}

// decode changes the base's order in place. The shuffled uses are sorted by their genes.
func (o *Orders) decode(order []use.Use, g *genome) {
	if o.List != nil {
		copy(order, pick(o.List, g[priorityGenes.list()]))
		return
	}
	shuffled := make([]use.Use, 0, use.Max)
	for u := range o.Shuffle.All {
		shuffled = append(shuffled, u)
	}
	slices.SortStableFunc(shuffled, func(a, b use.Use) int { return cmp.Compare(g[priorityGenes.of(a)], g[priorityGenes.of(b)]) })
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
