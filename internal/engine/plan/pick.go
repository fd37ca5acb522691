package plan

import (
	"fmt"
	"slices"

	"frontage/internal/engine/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/fault"
)

// picker finds the blocks that rules pick. A selector that picks none is a fault.
type picker struct {
	ground Ground
	faults fault.List
	metres bool // a polygon was read as plain metres

	// Made when first needed.
	byValue  map[int]map[string][]int32 // by attribute
	interior []interiorPoint            // from south to north
}

type interiorPoint struct {
	plane.Point
	block int32
}

// blocks returns, in rising order, the blocks that meet all the selectors of the rule at an index.
func (p *picker) blocks(index int, rule *policy.BlockRule) []int32 {
	at := fmt.Sprintf("/blocks/%d", index)
	var selections [][]int32
	if rule.ID != nil {
		selections = append(selections, p.byID(at+"/id", rule.ID))
	}
	for _, name := range rule.Where.Names() {
		selections = append(selections, p.byAttribute(at+"/where/"+fault.Token(name), name, rule.Where.Values(name)))
	}
	if rule.Within != nil {
		selections = append(selections, p.within(at+"/within", rule.Within))
	}

	var picked []int32
	for i, selection := range selections {
		if len(selection) == 0 {
			return nil
		}
		slices.Sort(selection)
		if i == 0 {
			picked = slices.Compact(selection)
			continue
		}
		picked = slices.DeleteFunc(picked, func(block int32) bool {
			_, found := slices.BinarySearch(selection, block)
			return !found
		})
	}
	if len(picked) == 0 {
		p.faults.Add(at, "picks no block: each of its selectors picks some, but no block meets them all; use a rule for each to pick them all")
	}
	return picked
}

func (p *picker) byID(at string, ids policy.IDs) []int32 {
	last := len(p.ground.Site.Blocks)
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
