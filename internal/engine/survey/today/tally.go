package today

import (
	"cmp"
	"fmt"
	"slices"

	"frontage/internal/support/fault"
)

// tally counts the values that were not understood.
type tally map[string]int

// commonest lists a few, quoted.
func (t tally) commonest() (list string, total int) {
	const listed = 8 // as many as a sentence can bear
	var values []string
	for value, count := range t {
		values = append(values, value)
		total += count
	}
	slices.SortFunc(values, func(a, b string) int { return cmp.Or(t[b]-t[a], cmp.Compare(a, b)) })
	for i, value := range values[:min(len(values), listed)] {
		if i > 0 {
			list += ", "
		}
		list += fault.Quote(value)
	}
	if len(values) > listed {
		list += fmt.Sprintf(" and %d more", len(values)-listed)
	}
	return list, total
}
