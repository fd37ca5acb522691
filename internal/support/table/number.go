package table

import (
	"regexp"
	"strconv"
	"strings"
)

// A lone point before three digits is left to ParseFloat, which takes it for a decimal point.
var (
	groupedWithPoint = regexp.MustCompile(`^[1-9]\d{0,2}(?:[,'’ \x{A0}\x{202F}]\d{3})+(?:\.\d*)?$`)
	groupedWithComma = regexp.MustCompile(`^[1-9]\d{0,2}(?:[.'’ \x{A0}\x{202F}]\d{3})+(?:,\d*)?$`)
)

// ParseNumber reads a number as people type it: 1,250.5, 1.250,5, 1 250 or 1'250.
// It takes 1,250 for a thousand and more, and 1.250 for less.
func ParseNumber(text string) (number float64, ok bool) {
	if number, err := strconv.ParseFloat(text, 64); err == nil {
		return number, true
	}
	switch {
	case groupedWithPoint.MatchString(text):
		text = digitsAnd('.', text)
	case groupedWithComma.MatchString(text):
		text = digitsAnd(',', text)
	}
	number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return number, err == nil
}

func digitsAnd(mark rune, text string) string {
	return strings.Map(func(r rune) rune {
		if r == mark || r >= '0' && r <= '9' {
			return r
		}
		return -1
	}, text)
}
