package csv

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"unicode"
	"unicode/utf8"

	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/wellknown"
	"frontage/internal/support/fault"
)

const (
	maxRowCells = 16_384      // the width of a spreadsheet, which may pad every row to it
	maxCells    = 100_000_000 // empty cells take no memory, but they do take time
)

// scanner splits text into rows of cells. Unlike encoding/csv it bounds a row's size, takes a lone CR as a line end,
// allows a stray quote without losing the rows after it, and keeps unquoted WKT in one cell.
type scanner struct {
	in                    *bufio.Reader
	ahead                 []byte // what is left of in's buffer
	separator             byte
	plainEnds, quotedEnds [256]bool // the bytes that may end a run of text, outside quotes and inside

	lines     int // line ends passed
	line      int // where the last row started, from 1
	cellCount int
	text      []byte
	ends      []int
	cells     [][]byte
}

func newScanner(text io.Reader, separator byte) *scanner {
	return &scanner{
		in: bufio.NewReader(text), separator: separator,
		plainEnds: setOf('\r', '\n', '(', ')', separator), quotedEnds: setOf('\r', '\n', '"'),
	}
}

func setOf(members ...byte) (set [256]bool) {
	for _, b := range members {
		set[b] = true
	}
	return set
}

// next returns the trimmed cells of the next row that is not blank, without empty ones at its end, or io.EOF.
// They are valid until the next call.
func (s *scanner) next() ([][]byte, error) {
	for {
		s.line, s.text, s.ends, s.cells = s.lines+1, s.text[:0], s.ends[:0], s.cells[:0]
		err := s.row()
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		s.cellCount += len(s.ends)
		if s.cellCount > maxCells {
			return nil, fault.New(fault.TooLarge,
				"the CSV has more than the limit of 100,000,000 cells, counting empty ones: keep only the rows and columns that you need")
		}
		start, filled := 0, 0
		for _, end := range s.ends {
			cell := s.text[start:end]
			if len(cell) > 0 && (mayBePadding(cell[0]) || mayBePadding(cell[len(cell)-1])) {
				cell = bytes.TrimFunc(bytes.TrimRight(cell, " "), isPadding) // the first is quick on columns of fixed width
			}
			s.cells = append(s.cells, cell)
			start = end
			if len(cell) > 0 {
				filled = len(s.cells)
			}
		}
		if filled > 0 {
			return s.cells[:filled], nil
		}
		if err != nil {
			return nil, err
		}
	}
}

func mayBePadding(b byte) bool { return b <= ' ' || b >= utf8.RuneSelf }

func isPadding(r rune) bool {
	return unicode.IsSpace(r) || r == 0 || r == '\x1A' || r == '\u200B' || r == '\uFEFF'
}

func (s *scanner) row() error {
	for {
		end, err := s.cell()
		s.ends = append(s.ends, len(s.text))
		if err != nil || end != s.separator {
			return err
		}
		if len(s.ends) > maxRowCells {
			return fault.New(fault.TooLarge, "line %d has more than the limit of 16,384 cells", s.line)
		}
	}
}

// read returns the next byte, with every kind of line end as LF.
func (s *scanner) read() (byte, error) {
	if len(s.text) > collect.MaxValueBytes {
		return 0, fault.New(fault.TooLarge,
			"the row at line %d is longer than the limit of 16 MB: look there for a quote that is not closed", s.line)
	}
	if len(s.ahead) == 0 {
		if err := s.fill(); err != nil {
			return 0, err
		}
	}
	b := s.ahead[0]
	s.ahead = s.ahead[1:]
	if b == '\r' {
		s.accept('\n')
		b = '\n'
	}
	if b == '\n' {
		s.lines++
	}
	return b, nil
}

func (s *scanner) fill() error {
	_, _ = s.in.Discard(s.in.Buffered())
	_, err := s.in.Peek(1)
	s.ahead, _ = s.in.Peek(s.in.Buffered())
	return err
}

// peek leaves any error to come again with the next read.
func (s *scanner) peek() (next byte, ok bool) {
	if len(s.ahead) == 0 && s.fill() != nil {
		return 0, false
	}
	return s.ahead[0], true
}

func (s *scanner) accept(b byte) bool {
	if next, ok := s.peek(); !ok || next != b {
		return false
	}
	s.ahead = s.ahead[1:]
	return true
}

// cell appends one cell to the row's text, and returns the byte that ended it.
func (s *scanner) cell() (byte, error) {
	start := len(s.text)
	b, err := s.read()
	for b == ' ' {
		b, err = s.read()
	}
	if b == '"' {
		if err := s.quoted(); err != nil {
			return 0, err
		}
		b, err = s.read()
		start = -1
	}
	for brackets := 0; err == nil && b != '\n'; b, err = s.read() {
		// Only the start of an unquoted cell is looked at again, which keeps this linear.
		isEarly := start >= 0 && len(s.text)-start < 64
		if b == s.separator && brackets == 0 && (b != ';' || !isEarly || !isSRID(s.text[start:])) {
			break
		}
		s.text = append(s.text, b)
		switch {
		case b == '(' && (brackets > 0 || isEarly && wellknown.StartsText(string(s.text[start:]))):
			brackets++
		case b == ')' && brackets > 0:
			brackets--
		}
		s.takeUntil(&s.plainEnds)
	}
	return b, err
}

func isSRID(text []byte) bool {
	return bytes.EqualFold(bytes.TrimRight(text, "0123456789"), []byte("SRID="))
}

// takeUntil appends at once what is buffered before any of some bytes.
func (s *scanner) takeUntil(ends *[256]bool) {
	ahead, n := s.ahead, 0
	for n < len(ahead) && !ends[ahead[n]] {
		n++
	}
	if n > 0 {
		s.text = append(s.text, ahead[:n]...)
		s.ahead = ahead[n:]
	}
}

func (s *scanner) quoted() error {
	for opened := s.lines; ; {
		s.takeUntil(&s.quotedEnds)
		b, err := s.read()
		if err == nil && b == '"' && !s.accept('"') {
			// A quote left open on one line is closed by the quote that opens a cell on a later one.
			if next, ok := s.peek(); s.lines == opened || !ok || next == s.separator || next <= ' ' {
				return nil
			}
			err = io.EOF
		}
		if errors.Is(err, io.EOF) {
			return fault.New(fault.Unreadable,
				"the quote that opens on line %d of the CSV is not closed: close it, or send the whole file if it was cut short", opened+1)
		} else if err != nil {
			return err
		}
		s.text = append(s.text, b)
	}
}
