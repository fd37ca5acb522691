package study

import (
	"cmp"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/policy"
	"frontage/internal/support/document"
	"frontage/internal/support/fault"
)

// LevelSet is the levels that are active together, coarse to fine.
type LevelSet []policy.Level

// UnmarshalJSON reads one or more different levels, in any order.
func (s *LevelSet) UnmarshalJSON(data []byte) error {
	if err := document.Decode(data, (*[]policy.Level)(s)); err != nil {
		return err
	}
	if len(*s) == 0 {
		return fault.At("", "must name at least one level")
	}
	slices.Sort(*s)
	for i, level := range (*s)[1:] {
		if level == (*s)[i] {
			return fault.At("", "%s is listed twice; keep one", level)
		}
	}
	return nil
}

func (s LevelSet) String() string {
	names := make([]string, len(s))
	for i, level := range s {
		names[i] = level.String()
	}
	return strings.Join(names, "+")
}

func levelsOf(p *policy.Policy) LevelSet {
	levels := make(LevelSet, len(p.Tiers))
	for i := range p.Tiers {
		levels[i] = p.Tiers[i].Level
	}
	return levels
}

func unionOf(sets []LevelSet) LevelSet {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(sets...))))
}

// TierSets holds the sets of levels to pick from.
type TierSets struct {
	Sets  []LevelSet
	Range *TierRange // as written; Parse turns it into Sets
}

// TierRange stands for every set of Min to Max levels out of Of.
type TierRange struct {
	Min *int     `json:"min"`
	Max *int     `json:"max"`
	Of  LevelSet `json:"of"`
}

// MarshalJSON writes the list of sets.
func (t TierSets) MarshalJSON() ([]byte, error) { return json.Marshal(t.Sets) }

// UnmarshalJSON reads one set, a list of sets or a range.
func (t *TierSets) UnmarshalJSON(data []byte) error {
	switch kind(data) {
	case '[':
		return decodeOneOrMany(nil, data, &t.Sets)
	case '{':
		return document.Decode(data, &t.Range)
	}
	return fault.At("", `must be a list of levels, a list of such lists, or a range of their number such as {"min": 2, "max": 3}`)
}

func (t *TierSets) resolve(base *policy.Policy, faults *fault.List) {
	if t == nil {
		return
	}
	if t.Range != nil {
		t.Sets, t.Range = t.Range.sets(base, faults), nil
	}
	var distinct []LevelSet
	for _, set := range t.Sets {
		if !slices.ContainsFunc(distinct, func(other LevelSet) bool { return slices.Equal(set, other) }) {
			distinct = append(distinct, set)
		}
	}
	t.Sets = distinct
}

func (t *TierSets) orBase(base *policy.Policy) []LevelSet {
	if t == nil {
		return []LevelSet{levelsOf(base)}
	}
	return t.Sets
}

func (r *TierRange) sets(base *policy.Policy, faults *fault.List) []LevelSet {
	of := r.Of
	if of == nil {
		of = levelsOf(base)
	}
	fewest, most := *cmp.Or(r.Min, new(1)), *cmp.Or(r.Max, new(len(of)))
	if fewest < 1 || fewest > most || most > len(of) {
		faults.Add("/vary/tiers", `needs 1 ≤ min ≤ max ≤ %d, the number of levels in "of" (by default, the base's), but min is %d and max is %d`,
			len(of), fewest, most)
		return []LevelSet{of}
	}
	var sets []LevelSet
	for members := range 1 << len(of) {
		var set LevelSet
		for i, level := range of {
			if members>>i&1 == 1 {
				set = append(set, level)
			}
		}
		if len(set) >= fewest && len(set) <= most {
			sets = append(sets, set)
		}
	}
	slices.SortStableFunc(sets, func(a, b LevelSet) int { return cmp.Compare(len(a), len(b)) })
	return sets
}
