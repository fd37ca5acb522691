package document

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"frontage/internal/support/fault"
)

// MaxNameLength is in characters.
const MaxNameLength = 200

// CheckName adds a fault at /name unless the name of a site or a job is one short line of text.
func CheckName(name string, faults *fault.List) {
	switch {
	case !utf8.ValidString(name):
		faults.Add("/name", "is not valid UTF-8")
	case utf8.RuneCountInString(name) > MaxNameLength:
		faults.Add("/name", "must be at most %d characters long, but has %d characters", MaxNameLength, utf8.RuneCountInString(name))
	case strings.ContainsFunc(name, unicode.IsControl):
		faults.Add("/name", "may not hold control characters, such as tabs or line breaks")
	}
}
