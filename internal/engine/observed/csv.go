package observed

import (
	"encoding/csv"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"frontage/internal/fault"
)

const maxRows = 200_000

// readCSV reads a code and its uses from each row, as a spreadsheet saves them. A row whose second cell is blank maps nothing.
func (p *parser) readCSV(data []byte) error {
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(asUTF8(data)))
	if strings.Count(text, "\n") > maxRows {
		return fault.At("", "has more than %d rows", maxRows)
	}
	// The separator is the one with which most rows name a use, or else have two cells.
	var rows [][]string
	best := 0
	for _, separator := range ",;\t|" {
		found, score := readRows(text, separator), 0
		for _, row := range found {
			if p.namesUse(row) {
				score += len(found)
			} else if len(row) > 1 {
				score++
			}
		}
		if score > best {
			rows, best = found, score
		}
	}
	if rows == nil {
		return fault.At("", `must be a JSON object such as {"RM": %q}, or a CSV file of two columns such as RM,%[1]s`, p.uses[p.uses.Remainder()].Name)
	}
	if !p.namesUse(rows[0]) && slices.ContainsFunc(rows[0], headings.MatchString) {
		rows = rows[1:]
	}
	for _, row := range rows {
		if len(row) == 1 {
			p.faults.Add(pointer, "the row %s has no second column", fault.Quote(row[0]))
		} else if parts := partsOfRow(row); len(parts) > 0 {
			p.add(strings.TrimSpace(row[0]), parts)
		}
	}
	if len(p.shares) == 0 && p.faults.Err() == nil {
		return fault.At("", "has no row that gives a code a use")
	}
	return nil
}

// headings tells a header from a first row whose use is misspelt.
var headings = regexp.MustCompile(`(?i)(^|[^a-z])(land.?)?(uses?|codes?|zones?|zoning|keys?|values?|class|category|type|name|from|to|source|target|shares?)([^a-z]|$)`)

// readRows drops blank rows, and comments.
func readRows(text string, separator rune) [][]string {
	in := csv.NewReader(strings.NewReader(text))
	in.Comma, in.FieldsPerRecord, in.LazyQuotes, in.TrimLeadingSpace = separator, -1, true, separator != '\t'
	rows, _ := in.ReadAll() // with lazy quotes, any text can be read
	return slices.DeleteFunc(rows, func(row []string) bool {
		return strings.TrimSpace(strings.Join(row, "")) == "" || strings.HasPrefix(row[0], "# ") || strings.HasPrefix(row[0], "sep=")
	})
}

// partsOfRow joins the cells after the code, since shares may hold the separator and lack quotes.
func partsOfRow(row []string) []part { return textParts(strings.TrimSpace(strings.Join(row[1:], " "))) }

func (p *parser) namesUse(row []string) bool {
	return slices.ContainsFunc(partsOfRow(row), func(part part) bool {
		_, ok := p.findUse(part.name)
		return ok
	})
}

// asUTF8 follows a byte order mark, and takes text that is not UTF-8 for Windows-1252.
func asUTF8(data []byte) []byte {
	unmarked := transform.Transformer(transform.Nop)
	if !utf8.Valid(data) {
		unmarked = charmap.Windows1252.NewDecoder()
	}
	text, _, _ := transform.Bytes(unicode.BOMOverride(unmarked), data) // what cannot be decoded is replaced
	return text
}
