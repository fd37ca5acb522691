// Package rules answers one question: under a policy, what are the limits on this piece of land?
//
// Selectors, locks, caps, protection, slope and the rules of areas all end in Limits, and every method reads only those.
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
	HasAreas     bool // the blocks are parts; see Areas.AsBlocks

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
	firstArea                    *policy.AreaRule
	ruleCount, areaCount         int
	keepObserved                 use.Set
	keepsProtected, keepsStreets bool
	maxSlopePct                  *float64
}

func sourceOf(s *site.Site, p *policy.Policy) source {
	of := source{
		ruleCount: len(p.Blocks), areaCount: len(p.Areas), keepObserved: use.SetOf(p.KeepObserved...), maxSlopePct: p.MaxSlopePct,
		keepsProtected: p.KeepsProtected(s.ProtectOnRequest), keepsStreets: p.KeepsStreets(),
	}
	if len(p.Blocks) > 0 {
		of.firstRule = &p.Blocks[0]
	}
	if len(p.Areas) > 0 {
		of.firstArea = &p.Areas[0]
	}
	return of
}

// Serves reports whether the rules, which may be nil, are those of a policy or of its clone.
func (r *Rules) Serves(p *policy.Policy) bool { return r != nil && r.source == sourceOf(r.site, p) }

// Barred returns the uses that may not go on each block, or nil if all may go anywhere.
func (r *Rules) Barred() (barred []use.Set) {
	for b := 0; b < len(r.Blocks) && r.HasAreas; b++ {
		barred = append(barred, r.Blocks[b].Barred())
	}
	if !slices.ContainsFunc(barred, func(uses use.Set) bool { return uses != 0 }) {
		return nil
	}
	return barred
}

// FreeLand returns the part of a block that is not protected.
func (r *Rules) FreeLand(block int32) []plane.Polygon {
	if part := r.Blocks[block].Part; part != nil {
		return part.Polygons
	}
	if len(r.Blocks[block].Protected) > 0 {
		return r.site.Blocks[block].Free
	}
	return []plane.Polygon{r.site.Blocks[block].Polygon}
}

// Of applies a policy to a town's whole blocks. It only checks the rules of areas, which AreasOf then lays over those.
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
	for block := range r.Blocks {
		r.Blocks[block].Protected = protectedLots(t.Site, p, block)
	}
	pick := picker{town: t}
	r.keepObserved(t.Observed, &pick.faults)
	r.applyAll(p.Blocks, &pick)
	pick.areas(p.Areas)
	if err := pick.faults.Err(); err != nil {
		return nil, err
	}
	r.Notes.ReadMetres = pick.metres
	r.noteOverruled()
	if err := r.keepOffSlopes(p); err != nil {
		return nil, err
	}
	if !r.sumUp() {
		return nil, fault.At("/keep_protected",
			"all of the site's land is protected, so none is left to plan: set it to false, or use a wider site")
	}
	return r, nil
}

// sumUp fills in Protected and Locks, and reports whether any land is free.
func (r *Rules) sumUp() bool {
	for block := range r.Blocks {
		limits := &r.Blocks[block]
		r.Protected.add(r.site, block, limits.Protected)
		if limits.IsUseLocked {
			r.Locks = append(r.Locks, Lock{Block: int32(block), Use: limits.Use})
		}
	}
	hasFreeLand := func(b ProtectedBlock) bool { return b.FreeM2 > 0 }
	return len(r.Protected.Blocks) < len(r.Blocks) || slices.ContainsFunc(r.Protected.Blocks, hasFreeLand)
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
		r.LimitDensity = r.LimitDensity || rule.FAR != nil || rule.IsCap()
	}
	for block, is := range isRelocked {
		if is {
			r.Notes.Relocked = append(r.Notes.Relocked, int32(block))
		}
	}
}
