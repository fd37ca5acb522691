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

	"frontage/internal/support/fault"
)

const maxRows = 200_000

// readCSV reads a code and its uses from each row, as a spreadsheet saves them. A row whose use is blank maps nothing.
func (p *parser) readCSV(data []byte) error {
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(asUTF8(data)))
	if strings.Count(text, "\n") > maxRows {
		return fault.At("", "has more than %d rows", maxRows)
	}
	rows := p.likeliestRows(text)
	if rows == nil {
		return fault.At("", `must be a JSON object such as {"RM": %q}, or a CSV file of two columns such as RM,%[1]s`,
			p.uses[p.uses.Remainder()].Name)
	}
	var header []string
	for len(rows) > 0 && !slices.ContainsFunc(rows[0], p.namesUse) &&
		(isTitle(rows[0]) || slices.ContainsFunc(rows[0], headings.MatchString)) {
		if !isTitle(rows[0]) {
			header = rows[0]
		}
		rows = rows[1:]
	}
	codeAt, useAt := p.columns(header, rows)
	for _, row := range rows {
		if len(row) <= max(codeAt, useAt) {
			p.faults.Add(pointer, "the row %s needs both a code and a use", fault.Quote(strings.Join(row, ",")))
			continue
		}
		parts := textParts(row[useAt])
		// Shares that hold the separator, and lack quotes, run on into the next cells.
		if whole := textParts(strings.Join(row[useAt:], " ")); len(parts) > 0 && len(whole) > len(parts) && codeAt < useAt {
			parts = whole
		}
		if len(parts) > 0 {
			p.add(strings.TrimSpace(row[codeAt]), parts)
		}
	}
	if len(p.shares) == 0 && p.faults.Err() == nil {
		return fault.At("", "has no row that gives a code a use")
	}
	return nil
}

// likeliestRows goes by the separator with which most rows name a use, or else have two cells.
func (p *parser) likeliestRows(text string) (rows [][]string) {
	best := 0
	for _, separator := range ",;\t|" {
		found, score := readRows(text, separator), 0
		for _, row := range found {
			if len(row) > 1 {
				score++
				if slices.ContainsFunc(row, p.namesUse) {
					score += len(found)
				}
			}
		}
		if score > best {
			rows, best = found, score
		}
	}
	return rows
}

var (
	// headings tells a header from a first row whose use is misspelt.
	headings = regexp.MustCompile(`(?i)(^|[^a-z])(land.?)?(uses?|codes?|zones?|zoning|keys?|values?|` +
		`class|category|type|name|from|to|source|target|shares?)([^a-z]|$)`)
	codeHeading = regexp.MustCompile(`(?i)^\s*(code|zone|key)\s*$`)
	useHeading  = regexp.MustCompile(`(?i)^\s*uses?\s*$`)
)

func isTitle(row []string) bool { return strings.TrimSpace(strings.Join(row[1:], "")) == "" }

// columns finds the uses where most are named, and the codes in the first other column that has any. A header outranks both.
func (p *parser) columns(header []string, rows [][]string) (codeAt, useAt int) {
	const mostColumns = 20
	var named, filled [mostColumns]int
	for _, row := range rows {
		for at, cell := range row[:min(len(row), mostColumns)] {
			if p.namesUse(cell) {
				named[at]++
			}
			filled[at] += len(strings.TrimSpace(cell))
		}
	}
	if useAt = slices.IndexFunc(header, useHeading.MatchString); useAt < 0 {
		// Codes may be the names of uses too, so the first column wins no tie.
		useAt = 1 + slices.Index(named[1:], slices.Max(named[:]))
	}
	if codeAt = slices.IndexFunc(header, codeHeading.MatchString); codeAt < 0 || codeAt == useAt {
		codeAt = 0
		for codeAt == useAt || codeAt < useAt-1 && codeAt < mostColumns && filled[codeAt] == 0 {
			codeAt++
		}
	}
	return codeAt, useAt
}

// readRows drops blank rows, and comments.
func readRows(text string, separator rune) [][]string {
	in := csv.NewReader(strings.NewReader(text))
	in.Comma, in.FieldsPerRecord, in.LazyQuotes, in.TrimLeadingSpace = separator, -1, true, separator != '\t'
	rows, _ := in.ReadAll() // with lazy quotes, any text can be read
	return slices.DeleteFunc(rows, func(row []string) bool {
		return strings.TrimSpace(strings.Join(row, "")) == "" || strings.HasPrefix(row[0], "# ") || strings.HasPrefix(row[0], "```")
	})
}

func (p *parser) namesUse(cell string) bool {
	return slices.ContainsFunc(textParts(cell), func(part part) bool {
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
