package table

import (
	"regexp"
	"strconv"
	"strings"
)

// FootM is a foot in metres.
const FootM = 0.3048

const numberPattern = `(\d+(?:[.,]\d+)?)`

// lengthPattern matches a number, or a range or list of them, then a unit, then inches.
var lengthPattern = regexp.MustCompile(`^(?:[~≈]|ca?\.?|approx\.?)?\s*` + numberPattern +
	`(?:\s*(?:m|ft|')?\s*(?:-|–|;|to)\s*` + numberPattern +
	`)*\s*(m|met(?:er|re)s?|cm|ft\.?|f[eo]{2}t|'|’|′)?\s*(?:` + numberPattern + `\s*(?:"|″|′′|''|in))?$`)

// ParseLength reads a length as people type it. It gives metres, or a bare number as it is, or 0.
// Of a range or list it takes the middle.
func ParseLength(text string) (length float64, bare bool) {
	if text == "" {
		return 0, false
	}
	if length, err := strconv.ParseFloat(text, 64); err == nil {
		return length, true
	}
	match := lengthPattern.FindStringSubmatch(strings.Trim(strings.ToLower(text), "[] "))
	if match == nil {
		return 0, false
	}
	number := func(text string) float64 {
		value, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		return value
	}
	length = number(match[1])
	if match[2] != "" {
		length = (length + number(match[2])) / 2
	}
	switch unit := match[3]; {
	case unit == "" && match[4] != "":
		return 0, false
	case unit == "" || unit[0] == 'm':
		return length, unit == ""
	case unit == "cm":
		return length / 100, false
	}
	return (length + number(match[4])/12) * FootM, false
}
