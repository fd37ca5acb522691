package csv

import (
	"regexp"
	"strconv"
	"strings"

	"frontage/internal/geo/read/decimal"
)

// marks is a set of the characters that could be a number's decimal mark.
type marks uint8

const (
	point marks = 1 << iota
	comma
)

// grouped matches a number written with either decimal mark and its thousands apart.
var grouped = map[marks]*regexp.Regexp{
	point: regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:[,'’ \x{A0}\x{202F}]\d{3})+(?:\.\d*)?$`),
	comma: regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:[.'’ \x{A0}\x{202F}]\d{3})+(?:,\d*)?$`),
}

// parseWith reads a number whose decimal mark is known.
func parseWith(text string, mark marks) (float64, bool) {
	if number, length := decimal.Prefix(text); length > 0 && length == len(text) && mark == point {
		return number, true
	}
	text = strings.Replace(text, "−", "-", 1)
	plain := "0123456789+-eE."
	if mark == comma {
		plain = "0123456789+-eE,"
	}
	if strings.Trim(text, plain) != "" {
		if !grouped[mark].MatchString(text) {
			return 0, false
		}
		text = strings.Map(func(r rune) rune {
			if !strings.ContainsRune(plain, r) {
				return -1
			}
			return r
		}, text)
	}
	number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return number, err == nil
}

// shownMark returns the decimal mark that a number shows beyond doubt, or none: "1,5" and "1.234,5" do, but not "1,234".
func shownMark(text string) marks {
	_, withPoint := parseWith(text, point)
	_, withComma := parseWith(text, comma)
	switch {
	case withPoint == withComma:
		return 0
	case withPoint:
		return point
	default:
		return comma
	}
}

// parseCoordinate reads a number by the decimal marks that the file shows. A number that could be read two ways is
// doubtful unless the file shows one mark; but with no sign of a decimal comma, a point is a decimal point.
func parseCoordinate(text string, shown marks) (number float64, ok, doubtful bool) {
	withPoint, pointFits := parseWith(text, point)
	if pointFits && (shown == point || shown == 0 && !strings.Contains(text, ",")) {
		return withPoint, true, false
	}
	withComma, commaFits := parseWith(text, comma)
	if commaFits && (shown == comma || !pointFits) {
		return withComma, true, false
	}
	doubtful = pointFits && commaFits && withPoint != withComma
	return withPoint, pointFits && !doubtful, doubtful
}

// isNull reports whether text is one of the ways in which tools write a missing value.
func isNull(text string) bool {
	if len(text) > len("-infinity") {
		return false
	}
	switch strings.ToLower(text) {
	case "", "na", "n/a", "#n/a", "<na>", "nan", "null", "<null>", "none", `\n`, "inf", "-inf", "infinity", "-infinity",
		"#div/0!", "#value!", "#ref!", "#name?", "#num!", "#null!":
		return true
	}
	return false
}

// parseAttribute reads a number or a truth value, unless that would lose something of the text, as with "060014".
func parseAttribute(text string, mark marks) (any, bool) {
	digits := strings.TrimPrefix(text, "-")
	switch {
	case isNull(text):
		return nil, true
	case strings.EqualFold(text, "true"), strings.EqualFold(text, "false"):
		return len(text) == len("true"), true
	case digits == "", digits[0] == '+', digits[0] > '9',
		len(digits) > 1 && digits[0] == '0' && '0' <= digits[1] && digits[1] <= '9':
		return nil, false
	case !strings.ContainsAny(digits, ".,+-"): // so a code such as "2E1" is not a number
		integer, err := strconv.ParseInt(text, 10, 64)
		return integer, err == nil
	case mark == comma && !strings.Contains(text, "."):
		return parseWith(text, comma)
	case mark != comma && !strings.Contains(text, ","):
		return parseWith(text, point)
	}
	// What is left has its thousands apart, or goes against the file's mark: it must speak for itself.
	shown := shownMark(text)
	if shown == 0 || shown == comma && mark != comma {
		return nil, false
	}
	return parseWith(text, shown)
}
