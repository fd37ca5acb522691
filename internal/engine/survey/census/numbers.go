package census

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"frontage/internal/support/table"
)

// MaxCount is the most that an area or a site may count. No city has more, so a larger number is a code.
const MaxCount = 50_000_000

// ParseTotal reads a count as people type it: "1234", "1,234", "1.234" or "1 234". Nobody means a total to three decimals.
func ParseTotal(text string) (count float64, ok bool) {
	if threeDecimals.MatchString(text) {
		text = strings.Replace(text, ".", "", 1)
	}
	count, ok = table.ParseNumber(text)
	return count, ok && isCount(count)
}

var threeDecimals = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)

func isCount(number float64) bool { return number >= 0 && number <= MaxCount }

// countIn returns nil for a cell that is empty, negative, or a mark such as "c", ".." or "<5".
func countIn(cell any) *float64 {
	count, ok := 0.0, false
	switch value := cell.(type) {
	case int64:
		count, ok = float64(value), true
	case float64:
		count, ok = value, true
	case string:
		count, ok = table.ParseNumber(strings.TrimSpace(value))
	}
	if !ok || !isCount(count) {
		return nil
	}
	return &count
}

// regroup mends a column in which 1.234 means 1234, and reports whether it is one. There, no whole number reaches a
// thousand, every other number has at most three decimals and is smaller than most whole ones, and the land has room.
// A modelled count, which is a true fraction, fails one of those.
func regroup(counts []*float64, areasM2 []float64) bool {
	const (
		thousand = 1000
		leastM2  = 5 // of land for each one counted, which is denser than any district
		noise    = 1e-6
	)
	hasDecimals := func(number float64) bool { return math.Abs(number-math.Round(number)) > noise }
	var wholes []float64
	largest := 0.0
	for i, count := range counts {
		switch {
		case count == nil || *count == 0:
		case *count >= thousand:
			return false
		case !hasDecimals(*count):
			wholes = append(wholes, *count)
		case *count < 1 || hasDecimals(*count*thousand) || *count*thousand*leastM2 > areasM2[i]:
			return false
		default:
			largest = max(largest, *count)
		}
	}
	slices.Sort(wholes)
	hasThird := slices.ContainsFunc(counts, func(count *float64) bool { return count != nil && hasDecimals(*count*thousand/10) })
	if !hasThird || len(wholes) > 0 && wholes[len(wholes)/2] <= largest {
		return false
	}
	for _, count := range counts {
		if count != nil && hasDecimals(*count) {
			*count = math.Round(*count * thousand)
		}
	}
	return true
}
