package fault

import (
	"fmt"
	"strings"
)

// maxQuoted bounds how much of a caller's text an error repeats, and so the cost of comparing it.
const maxQuoted = 80

// Quote returns a caller's text quoted, and cut short if it is long.
func Quote(text string) string {
	if len(text) > maxQuoted {
		text = strings.ToValidUTF8(text[:maxQuoted], "") + "…"
	}
	return fmt.Sprintf("%q", text)
}

// Count words a number of things whose plural ends in s: "1 line", "2 lines".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

// Unknown words the error for a name that is not among the known ones, suggesting the nearest:
// `unknown use "gren": did you mean "green"? Known: food, business, …`.
func Unknown(what, name string, known []string) string {
	text := fmt.Sprintf("unknown %s %s", what, Quote(name))
	if len(known) == 0 {
		return text + ": there are none here"
	}
	list := known
	if len(list) > 40 {
		list = append(list[:40:40], fmt.Sprintf("and %d more", len(known)-40))
	}
	if near, ok := nearest(name, known); ok {
		return fmt.Sprintf("%s: did you mean %s? Known: %s", text, Quote(near), strings.Join(list, ", "))
	}
	return fmt.Sprintf("%s. Known: %s", text, strings.Join(list, ", "))
}

// nearest returns the known name that is fewest edits away, unless even that one is unlike it.
func nearest(name string, known []string) (string, bool) {
	name = strings.ToLower(name[:min(len(name), maxQuoted)])
	best, bestDistance := "", -1
	for _, candidate := range known {
		lower := strings.ToLower(candidate[:min(len(candidate), maxQuoted)])
		distance := EditDistance(name, lower)
		// A dropped or added unit, as in "radius" for "radius_m", is the commonest slip.
		if min(len(name), len(lower)) >= 3 && (strings.Contains(lower, name) || strings.Contains(name, lower)) {
			distance = min(distance, 2)
		}
		if distance <= max(2, len(lower)/2) && (bestDistance < 0 || distance < bestDistance) {
			best, bestDistance = candidate, distance
		}
	}
	return best, bestDistance >= 0
}

// EditDistance counts the bytes to add, drop or change to make one text of another.
func EditDistance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0] = i + 1
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
