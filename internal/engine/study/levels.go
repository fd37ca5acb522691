package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/go-json-experiment/json"

	"frontage/internal/document"
	"frontage/internal/engine/policy"
	"frontage/internal/fault"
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
		return decodeOneOrMany(data, &t.Sets)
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

// tierTemplates returns the tier that each level starts from: the base's, or else the level's
// default, with its radius moved as far as it must be to nest among the base's.
func tierTemplates(base *policy.Policy, sets []LevelSet) (templates [policy.MaxTiers]policy.Tier) {
	active := unionOf(sets)
	for _, level := range policy.Levels() {
		tier := policy.DefaultTier(level, active...)
		for _, own := range base.Tiers {
			if !slices.Contains(active, own.Level) {
				continue
			}
			longer := cmp.Compare(policy.Reach(tier.RadiusM), policy.Reach(own.RadiusM))
			if own.Level < level && longer > 0 || own.Level > level && longer < 0 {
				tier.RadiusM, tier.BasinRadiusM = own.RadiusM, own.RadiusM
			}
		}
		templates[level] = tier
	}
	for _, own := range base.Tiers {
		templates[own.Level] = own
	}
	return templates
}

var paperRadii = map[policy.Level][]float64{
	policy.District:         {1200, 1400, 1600},
	policy.CommunityCluster: {600, 700, 800, 900},
	policy.Community:        {250, 300, 350, 400},
}

// defaultRadii are the paper's if the base has the default tiers, and else a step either side of the tier's own.
func defaultRadii(base *policy.Policy, tier *policy.Tier) *Values {
	asDefault := slices.EqualFunc(base.Tiers, policy.Default().Tiers, func(a, b policy.Tier) bool {
		return a.Level == b.Level && a.RadiusM == b.RadiusM
	})
	if radii, ok := paperRadii[tier.Level]; ok && asDefault {
		return &Values{List: slices.Clone(radii)}
	}
	if tier.RadiusM == 0 {
		return fixed(0)
	}
	step := roundStep(tier.RadiusM / 5)
	return &Values{List: slices.DeleteFunc(
		[]float64{tidy(tier.RadiusM - step), tier.RadiusM, tidy(tier.RadiusM + step)},
		func(radius float64) bool { return radius < policy.MinRadiusM || radius > policy.MaxRadiusM },
	)}
}

// roundStep returns the largest of 1, 2, 5, 10, 20, … that is at most limit, or else 1.
func roundStep(limit float64) float64 {
	step := 1.0
	for power := 0; math.Pow10(power) <= limit; power++ {
		for _, digit := range []float64{1, 2, 5} {
			if candidate := digit * math.Pow10(power); candidate <= limit {
				step = candidate
			}
		}
	}
	return step
}
