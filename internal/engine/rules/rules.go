// Package rules answers one question: under a policy, what are the limits on this piece of land?
//
// Selectors, locks, caps, protection and slope all end in a block's Limits, and every method reads only those.
package rules

import (
	"fmt"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// maxFailedRules is where checking stops, since each fault lists what the site holds.
const maxFailedRules = 20

// Rules is a policy's limits on a town's land. It is safe to share.
type Rules struct {
	Blocks []Limits
	Notes  Notes

	// These repeat parts of Blocks, in the form that a study's many samples need.
	Protected    Protected
	Locks        []Lock
	LimitDensity bool // some block has a locked FAR or a cap of its own

	site   *site.Site
	source source
}

// Lock gives all of a block that is not protected to a use.
type Lock struct {
	Block int32
	Use   use.Use
}

// Notes is what the user should know of how the rules were applied.
type Notes struct {
	// Unkept is the uses of keep_observed that are no block's largest, and Largest those that are some block's.
	Unkept, Largest use.Set
	LacksTerrain    bool // for max_slope_pct
	SteepBlocks     int
	SteepM2         float64
	Relocked        []int32 // blocks to which rules give different locks
	Overruled       []int32 // blocks whose locks would have changed protected land
	ReadMetres      bool    // a polygon was read as plain metres
}

// source is all of a policy that its limits depend on.
type source struct {
	firstRule                    *policy.BlockRule
	ruleCount                    int
	keepObserved                 use.Set
	keepsProtected, keepsStreets bool
	maxSlopePct                  *float64
}

func sourceOf(s *site.Site, p *policy.Policy) source {
	of := source{
		ruleCount: len(p.Blocks), keepObserved: use.SetOf(p.KeepObserved...), maxSlopePct: p.MaxSlopePct,
		keepsProtected: p.KeepsProtected(s.ProtectOnRequest), keepsStreets: p.KeepsStreets(),
	}
	if len(p.Blocks) > 0 {
		of.firstRule = &p.Blocks[0]
	}
	return of
}

// Serves reports whether the rules, which may be nil, are those of a policy or of its clone.
func (r *Rules) Serves(p *policy.Policy) bool { return r != nil && r.source == sourceOf(r.site, p) }

// FreeLand returns the part of a block that is not protected.
func (r *Rules) FreeLand(block int32) []plane.Polygon {
	if len(r.Blocks[block].Protected) > 0 {
		return r.site.Blocks[block].Free
	}
	return []plane.Polygon{r.site.Blocks[block].Polygon}
}

// Of applies a policy to a town.
//
//  1. Protected land is set aside, and no later step touches it.
//  2. keep_observed locks blocks to today's use.
//  3. Each rule follows in turn. A later lock replaces an earlier one, and of several caps the lowest holds.
//  4. Steep blocks are left unbuilt.
func Of(t town.Town, p *policy.Policy) (*Rules, error) {
	if len(t.Site.Blocks) == 0 {
		return nil, fault.New(fault.Unusable,
			"the site has no blocks to plan: make one with a blocks layer, or with streets that enclose land; analyses work without blocks")
	}
	r := &Rules{Blocks: slices.Repeat([]Limits{None()}, len(t.Site.Blocks)), site: t.Site, source: sourceOf(t.Site, p)}
	if err := r.protect(p); err != nil {
		return nil, err
	}
	pick := picker{town: t}
	r.keepObserved(t.Observed, &pick.faults)
	r.applyAll(p.Blocks, &pick)
	if err := pick.faults.Err(); err != nil {
		return nil, err
	}
	r.Notes.ReadMetres = pick.metres
	r.noteOverruled()
	if err := r.keepOffSlopes(p); err != nil {
		return nil, err
	}
	for block := range r.Blocks {
		if limits := &r.Blocks[block]; limits.IsUseLocked {
			r.Locks = append(r.Locks, Lock{Block: int32(block), Use: limits.Use})
		}
	}
	return r, nil
}

func (r *Rules) keepObserved(today *site.Observed, faults *fault.List) {
	kept := r.source.keepObserved
	if kept == 0 {
		return
	}
	if today == nil {
		faults.Add("/keep_observed", "the site has no observed layer: add one, or lock blocks with the blocks field")
		return
	}
	for block, areas := range today.Areas {
		largest := observed.Largest(areas)
		r.Notes.Largest |= use.SetOf(largest...)
		if i := slices.IndexFunc(largest, kept.Has); i >= 0 {
			r.Blocks[block].lockUse(largest[i])
		}
	}
	r.Notes.Unkept = kept &^ r.Notes.Largest
}

func (r *Rules) applyAll(rules []policy.BlockRule, pick *picker) {
	isRelocked := make([]bool, len(r.Blocks))
	failed := 0
	for i := 0; i < len(rules) && failed < maxFailedRules; i++ {
		rule := &rules[i]
		picked := pick.blocks(fmt.Sprintf("/blocks/%d", i), rule)
		if len(picked) == 0 {
			failed++
		}
		for _, block := range picked {
			isRelocked[block] = isRelocked[block] || r.Blocks[block].contradicts(rule)
			r.Blocks[block].apply(rule)
		}
		r.LimitDensity = r.LimitDensity || rule.FAR != nil || rule.MaxFAR != nil || rule.MaxHeightM != nil
	}
	for block, is := range isRelocked {
		if is {
			r.Notes.Relocked = append(r.Notes.Relocked, int32(block))
		}
	}
}
