package csv

import (
	"context"
	"errors"
	"io"
	"slices"

	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
)

// Sheet is a small table of text with no geometry, as a spreadsheet saves it.
type Sheet struct {
	Header  []string // with any unnamed columns at its end
	Rows    []Row    // under the header, without those that are blank or repeat it
	Titles  int      // the rows above the header
	Guessed bool     // its encoding

	separator byte
}

// Row has a trimmed cell for each column of the header.
type Row struct {
	Line  int // from 1
	Cells []string
}

// ReadSheet reads a table of at most so many rows. Its header is the row with the most cells that isHeading knows, under any separator.
func ReadSheet(ctx context.Context, file source.File, mostRows int, isHeading func(string) bool) (*Sheet, error) {
	sheet := &Sheet{separator: separators(file.Text(ctx, nil))[0]}
	best := 0
	for _, separator := range separators(file.Text(ctx, nil)) {
		if separator == ' ' {
			break
		}
		rows, _ := sample(file.Text(ctx, nil), separator) // a fault is found again below
		for i, row := range rows[:min(len(rows), mostTitles+1)] {
			if known := len(slices.DeleteFunc(row, func(cell string) bool { return !isHeading(cell) })); known > best {
				best = known
				sheet.separator = separator
				sheet.Titles = i
			}
		}
	}
	text := file.Text(ctx, nil)
	separators(text)
	in := newScanner(text, sheet.separator)
	for count := 0; ; count++ {
		cells, err := in.next()
		if errors.Is(err, io.EOF) {
			sheet.Guessed = text.Guessed()
			return sheet, nil
		}
		if err == nil && count >= sheet.Titles {
			err = sheet.add(in, cells, mostRows)
		}
		if err != nil {
			return nil, err
		}
	}
}

// These are judgements of what a table made by hand can have.
const (
	mostTitles  = 30
	mostColumns = 200
)

func (s *Sheet) add(in *scanner, cells [][]byte, mostRows int) error {
	width := len(s.Header)
	if s.Header == nil {
		width = min(len(in.ends), mostColumns)
	}
	switch {
	case len(cells) > mostColumns:
		return fault.New(fault.TooLarge, "row %d has more than the limit of %d columns", in.line, mostColumns)
	case len(cells) > width:
		return fault.New(fault.Unreadable, "row %d has %d cells, but the header names %d: "+
			"name every column, and put quotes around any value that holds a %q", in.line, len(cells), width, s.separator)
	case len(s.Rows) == mostRows:
		return fault.New(fault.TooLarge, "the table has more than the limit of %d rows", mostRows)
	}
	row := make([]string, width)
	for i, cell := range cells {
		row[i] = string(cell)
	}
	if s.Header == nil {
		s.Header = row
	} else if !slices.Equal(row, s.Header) {
		s.Rows = append(s.Rows, Row{in.line, row})
	}
	return nil
}

// Numbers reads numbers by the decimal mark that a sheet shows.
type Numbers struct {
	mark      marks
	isAssumed bool
}

// Numbers learns the decimal mark from the sheet's numbers, or else from its separator.
func (s *Sheet) Numbers(texts []string) Numbers {
	var shown marks
	for _, text := range texts {
		shown |= shownMark(text)
	}
	switch {
	case shown == point || shown == comma:
		return Numbers{mark: shown}
	case s.separator == ';': // that of spreadsheets that write decimal commas
		return Numbers{mark: comma, isAssumed: true}
	default:
		return Numbers{mark: point, isAssumed: shown != 0 || s.separator != ','}
	}
}

// Parse reads one number. It is a guess if it has a mark that could set apart decimals or thousands, and the sheet does not show which.
func (n Numbers) Parse(text string) (number float64, ok, isGuess bool) {
	number, ok = parseWith(text, n.mark)
	other, otherFits := parseWith(text, (point|comma)&^n.mark)
	if !ok {
		return other, otherFits, false
	}
	return number, true, n.isAssumed && otherFits && other != number
}
