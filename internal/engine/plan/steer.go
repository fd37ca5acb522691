package plan

import (
	"fmt"
	"slices"

	"frontage/internal/engine/method/paper/density"
	"frontage/internal/engine/method/paper/landuse"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// maxFailedRules is where checking stops, since each fault lists what the site holds.
const maxFailedRules = 20

// steering is a policy's protected land, locks and caps, block by block.
type steering struct {
	rules                  []policy.BlockRule
	kept                   use.Set
	protects, keepsStreets bool
	maxSlope               *float64

	protected protection
	locks     []landuse.Lock
	limits    []density.Limit // nil if no rule bears on density
	warnings  []string
}

// serves reports whether the steering, which may be nil, was made from these very rules.
func (s *steering) serves(on *site.Site, p *policy.Policy) bool {
	return s != nil && s.protects == keepsProtected(on, p) && s.keepsStreets == keepsStreets(p) && s.maxSlope == p.MaxSlopePct &&
		s.kept == use.SetOf(p.KeepObserved...) && len(s.rules) == len(p.Blocks) && (len(s.rules) == 0 || &s.rules[0] == &p.Blocks[0])
}

// lockedUse is a block's lock while rules are being applied.
type lockedUse struct {
	use            use.Use
	locked, byRule bool
}

// steer applies keep_observed and then each rule in turn. A later lock replaces an earlier one;
// of several caps the lowest holds.
func steer(g Ground, p *policy.Policy) (*steering, error) {
	if len(g.Site.Blocks) == 0 {
		return nil, fault.New(fault.Unusable,
			"the site has no blocks to plan: make one with a blocks layer, or with streets that enclose land; analyses work without blocks")
	}
	s := &steering{
		rules: p.Blocks, kept: use.SetOf(p.KeepObserved...), maxSlope: p.MaxSlopePct,
		protects: keepsProtected(g.Site, p), keepsStreets: keepsStreets(p), protected: protect(g.Site, p),
	}
	if s.protected.coversAll(len(g.Site.Blocks)) {
		return nil, fault.At("/keep_protected",
			"all of the site's land is protected, so none is left to plan: set it to false, or use a wider site")
	}
	uses := make([]lockedUse, len(g.Site.Blocks))
	pick := picker{ground: g}
	if s.kept != 0 && g.Observed == nil {
		pick.faults.Add("/keep_observed", "the site has no observed layer: add one, or lock blocks with the blocks field")
	} else if s.kept != 0 {
		s.keepObserved(g, uses)
	}
	relocked, failed := make([]bool, len(uses)), 0
	for i := 0; i < len(p.Blocks) && failed < maxFailedRules; i++ {
		picked := pick.blocks(fmt.Sprintf("/blocks/%d", i), &p.Blocks[i])
		if len(picked) == 0 {
			failed++
		}
		for _, block := range picked {
			if s.apply(&p.Blocks[i], block, uses) {
				relocked[block] = true
			}
		}
	}
	if err := pick.faults.Err(); err != nil {
		return nil, err
	}

	overruled := s.overruled(uses)
	if err := s.keepOffSlopes(g.Site, p, uses); err != nil {
		return nil, err
	}
	var replaced []int32
	for block, lock := range uses {
		if relocked[block] {
			replaced = append(replaced, int32(block))
		}
		if lock.locked {
			s.locks = append(s.locks, landuse.Lock{Block: int32(block), Use: lock.use})
		}
	}
	if len(replaced) > 0 {
		s.warn("The policy's rules give different locks to %s (%s); the last rule holds.",
			count(len(replaced), "block"), someIDs(replaced))
	}
	if len(overruled) > 0 {
		s.warn("The policy's locks leave the protected land of %s (%s) as it is. With keep_protected false, all but squares can be planned.",
			count(len(overruled), "block"), someIDs(overruled))
	}
	if pick.metres {
		s.warn("A polygon in within is over %d units across or beyond longitude and latitude, so it was read in the site's own metres.",
			maxDegreesAcross)
	}
	return s, nil
}

func (s *steering) warn(format string, args ...any) {
	s.warnings = append(s.warnings, fmt.Sprintf(format, args...))
}

func (s *steering) keepObserved(g Ground, uses []lockedUse) {
	var found use.Set
	for block, areas := range g.Observed.Areas {
		largest := observed.Largest(areas)
		found |= use.SetOf(largest...)
		if i := slices.IndexFunc(largest, s.kept.Has); i >= 0 {
			uses[block] = lockedUse{use: largest[i], locked: true}
		}
	}
	if missing := s.kept &^ found; missing != 0 {
		s.warn("keep_observed keeps nothing for %s: no block has that as its largest observed use. The largest uses there are: %s.",
			listUses(g.Site.Uses(), missing), listUses(g.Site.Uses(), found))
	}
}

// apply reports whether the rule replaced a different lock by an earlier rule.
func (s *steering) apply(rule *policy.BlockRule, block int32, uses []lockedUse) (replaced bool) {
	if rule.Use != nil {
		replaced = uses[block].byRule && uses[block].use != *rule.Use
		uses[block] = lockedUse{use: *rule.Use, locked: true, byRule: true}
	}
	if rule.FAR == nil && rule.MaxFAR == nil && rule.MaxHeightM == nil {
		return replaced
	}
	if s.limits == nil {
		s.limits = slices.Repeat([]density.Limit{density.NoLimit()}, len(uses))
	}
	limit := &s.limits[block]
	if rule.FAR != nil {
		replaced = replaced || limit.Locked && limit.FAR != *rule.FAR
		limit.FAR, limit.Locked = *rule.FAR, true
	}
	if rule.MaxFAR != nil {
		limit.MaxFAR = min(limit.MaxFAR, *rule.MaxFAR)
	}
	if rule.MaxHeightM != nil {
		limit.MaxHeightM = min(limit.MaxHeightM, *rule.MaxHeightM)
	}
	return replaced
}
