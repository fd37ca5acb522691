package network

import (
	"iter"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// LinesBeforeCheck is as many lines as pass MaxSegments if they are noded, with room for dead ends.
const LinesBeforeCheck = MaxSegments + MaxSegments/8

// CheckSize refuses lines, in any coordinates, whose ends alone make too many junctions, so that the rest
// of their file need not be read. It passes those with a field that could say that some are not streets.
func CheckSize(lines iter.Seq[plane.Line], fields []string) error {
	harmless := []tag{tagIgnored, tagName, tagWidth, tagWidthM, tagWidthFt, tagLanes, tagOneway}
	if slices.ContainsFunc(fields, func(field string) bool { return !slices.Contains(harmless, tagNamed(field)) }) {
		return nil
	}
	numbers := map[plane.Point]uint32{}
	number := func(p plane.Point) uint64 {
		n, seen := numbers[p]
		if !seen {
			n = uint32(len(numbers))
			numbers[p] = n
		}
		return uint64(n)
	}
	var edges []uint64 // the first and last of each line, as two numbers
	add := func(from, to plane.Point) {
		if a, b := number(from), number(to); a != b {
			edges = append(edges, min(a, b)<<32|max(a, b))
		}
	}
	for line := range lines {
		if len(line) > 1 {
			add(line[0], line[1])
		}
		if len(line) > 2 {
			add(line[len(line)-2], line[len(line)-1])
		}
	}
	slices.Sort(edges)
	degrees, arms := make([]int32, len(numbers)), 0
	for _, e := range slices.Compact(edges) {
		degrees[e>>32]++
		degrees[uint32(e)]++
	}
	for _, degree := range degrees {
		if degree >= 3 {
			arms += int(degree)
		}
	}
	if arms/2 > MaxSegments {
		return tooManySegments()
	}
	return nil
}
