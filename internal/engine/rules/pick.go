package rules

import (
	"slices"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/town"
	"frontage/internal/support/fault"
)

// picker finds the blocks that rules pick. A selector that picks none is a fault.
type picker struct {
	town   town.Town
	faults fault.List
	metres bool // a polygon was read as plain metres

	// Made when first needed.
	indexes   map[attribute]*valueIndex
	interiors *interiors
}

// blocks returns, in rising order, the blocks that meet all the selectors of the rule at a pointer.
func (p *picker) blocks(at string, rule *policy.BlockRule) (picked []int32) {
	var selections []marks
	if rule.ID != nil {
		ids := p.byID(at+"/id", rule.ID)
		if len(rule.Where) == 0 && rule.Within == nil { // such rules may be as many as the blocks
			slices.Sort(ids)
			return slices.Compact(ids)
		}
		selections = append(selections, p.marked(ids))
	}
	for _, name := range rule.Where.Names() {
		selections = append(selections, p.byAttribute(at+"/where/"+fault.Token(name), name, rule.Where.Values(name)))
	}
	if rule.Within != nil {
		selections = append(selections, p.marked(p.within(at+"/within", rule.Within)))
	}
	if slices.ContainsFunc(selections, func(m marks) bool { return m == nil }) {
		return nil
	}
	for _, selection := range selections[1:] {
		selections[0].intersect(selection)
	}
	for block := range selections[0].all {
		picked = append(picked, int32(block))
	}
	if len(picked) == 0 {
		p.faults.Add(at, "picks no block: each of its selectors picks some, but no block meets them all; use a rule for each to pick them all")
	}
	return picked
}

// marked returns nil for no blocks.
func (p *picker) marked(blocks []int32) marks {
	if len(blocks) == 0 {
		return nil
	}
	m := newMarks(len(p.town.Site.Blocks))
	m.set(blocks)
	return m
}

func (p *picker) byID(at string, ids policy.IDs) []int32 {
	last := len(p.town.Site.Blocks)
	blocks := make([]int32, len(ids))
	for i, id := range ids {
		if id < 1 || id > last {
			p.faults.Add(at, "there is no block %d: this site's block ids are 1 to %d", id, last)
			return nil
		}
		blocks[i] = int32(id - 1)
	}
	return blocks
}
