package today

import (
	"cmp"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/use"
)

const (
	kindRepeated = "repeated_building"
	kindStacked  = "stacked_units"
)

// outline is alike for two buildings with one shape and one lowest floor, wherever their rings start.
type outline struct {
	box          plane.Box
	areaM2, base float64
}

// mergeStacks leaves one building for each outline. A register of property repeats the outline for each flat or shop in it.
func (s *surveyor) mergeStacks(all []building) []building {
	firsts := make(map[outline]int, len(all))
	stacks := map[int][]building{}
	kept := all[:0]
	for _, b := range all {
		key := outline{b.box, math.Round(b.FootprintM2), b.base}
		if first, isSeen := firsts[key]; isSeen {
			stacks[first] = append(stacks[first], b)
			continue
		}
		firsts[key] = len(kept)
		kept = append(kept, b)
	}
	for i := range kept {
		if len(stacks[i]) > 0 {
			kept[i] = s.merge(append([]building{kept[i]}, stacks[i]...))
		}
	}
	return kept
}

func (s *surveyor) merge(stack []building) building {
	best := slices.MinFunc(stack, func(a, b building) int { return a.compareClaim(&b) })
	if areUnits(stack) {
		s.report(kindStacked, buildingsLayer, best.feature, "Added up %d rows with one outline as the units of one building.", len(stack))
		s.addUnits(&best, stack)
		return best
	}
	for i := range stack {
		if b := &stack[i]; b.feature != best.feature {
			s.report(kindRepeated, buildingsLayer, b.feature, "Dropped a building that has the very outline of another.")
			best.inherit(b)
		}
	}
	return best
}

// These are the fields that tell one flat from another, and one floor from another.
var (
	unitNames  = []string{"unit", "unit_id", "unit_no", "unit_number", "flat", "apartment", "apt", "uprn", "addr_unit"}
	floorNames = []string{"floor", "level", "storey"}
)

// areUnits tells rows that each give a share of a building from rows that each give the whole of it.
func areUnits(stack []building) bool {
	const wholeShare = 0.6 // a judgement: of footprint times storeys, no building's floor area is much less
	first := &stack[0]
	all := func(pass func(*building) bool) bool {
		return !slices.ContainsFunc(stack, func(b building) bool { return !pass(&b) })
	}
	differsIn := func(name string) bool {
		return !all(func(b *building) bool { return b.feature.Tags.text(name) == first.feature.Tags.text(name) })
	}
	areNumbered := slices.ContainsFunc(unitNames, differsIn)
	var areasM2 []float64
	for i := range stack {
		if stack[i].FloorAreaM2 > 0 {
			areasM2 = append(areasM2, stack[i].FloorAreaM2)
		}
	}
	if len(areasM2) < 2 {
		return areNumbered && all(func(b *building) bool { return b.Dwellings <= 1 }) ||
			len(stack) > 2 && all(func(b *building) bool { return b.Dwellings == 1 })
	}
	largestM2 := slices.Max(areasM2)
	if slices.Min(areasM2) != largestM2 || largestM2 < wholeShare*first.FootprintM2*max(first.Storeys, 1) {
		return true
	}
	fitsOneFloor := largestM2 <= (1+leastOverlap)*first.FootprintM2
	return fitsOneFloor && (areNumbered || slices.ContainsFunc(floorNames, differsIn))
}

// addUnits gives a building the sums of its units. The use with most floor area is its own, and the others go to its ground floor.
func (s *surveyor) addUnits(whole *building, units []building) {
	var floorM2 use.Values
	var totalM2, homes float64
	isCounted := true
	for i := range units {
		unit := &units[i]
		whole.inherit(unit)
		totalM2 += unit.FloorAreaM2
		if unit.hasUse {
			floorM2[unit.Use] += unit.FloorAreaM2
		}
		isHome := unit.hasUse && s.isHousing(unit.Use) && unit.form < ancillary
		switch {
		case unit.DwellingsStated:
			homes += unit.Dwellings
		case isHome && unit.FloorAreaM2 < mostHouseM2:
			homes++
		case isHome || !unit.hasUse:
			isCounted = false
		}
	}
	whole.FloorAreaM2 = totalM2
	if rows := float64(len(units)); homes == rows*rows { // each row repeats the number of units
		homes = rows
	}
	whole.DwellingsStated = isCounted
	whole.Dwellings = 0
	if isCounted {
		whole.Dwellings = homes
	}
	if floorM2.Sum() == 0 {
		return
	}
	largest := func() use.Use { return use.Use(slices.Index(floorM2[:], slices.Max(floorM2[:]))) }
	whole.Use = largest()
	floorM2[whole.Use] = 0
	whole.GroundUse = largest()
	whole.GroundFloorM2 = floorM2.Sum()
}

// inherit takes what only another drawing of the same building says.
func (b *building) inherit(other *building) {
	b.Lasting = b.Lasting || other.Lasting
	b.Business = cmp.Or(b.Business, other.Business)
	b.addresses = max(b.addresses, other.addresses)
	if !b.hasUse && other.hasUse {
		b.Use = other.Use
		b.hasUse = true
	}
	if !b.DwellingsStated && other.DwellingsStated {
		b.Dwellings = other.Dwellings
		b.DwellingsStated = true
	}
}
