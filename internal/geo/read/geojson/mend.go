package geojson

import "bufio"

// mendable holds the characters at which the decoder stops on what a mender would replace.
const mendable = "NI\x1e\x1a\x00\uFEFF"

// repairs lists what is not JSON, but is written by common tools and has one meaning: Python's
// spellings of a missing number, the separator of RFC 8142, and the marks left by joining or padding files.
var repairs = []struct{ from, to string }{
	{"NaN", "null"}, {"Infinity", "null"}, {"-Infinity", "null"},
	{"\x1e", " "}, {"\x1a", " "}, {"\x00", " "}, {"\uFEFF", " "},
}

// mender makes the repairs wherever they lie outside a string.
type mender struct {
	text              *bufio.Reader
	pending           string
	inString, escaped bool
}

func (m *mender) Read(p []byte) (n int, err error) {
	for n < len(p) {
		if m.pending != "" {
			copied := copy(p[n:], m.pending)
			n += copied
			m.pending = m.pending[copied:]
			continue
		}
		if p[n], err = m.text.ReadByte(); err != nil {
			return n, err
		}
		switch b := p[n]; {
		case m.escaped:
			m.escaped = false
		case b == '"':
			m.inString = !m.inString
		case m.inString:
			m.escaped = b == '\\'
		case m.repair(b):
			continue
		}
		n++
	}
	return n, nil
}

// repair queues the replacement of what starts with the byte just read, if it has one.
func (m *mender) repair(first byte) bool {
	for _, r := range repairs {
		if r.from[0] != first {
			continue
		}
		if rest, _ := m.text.Peek(len(r.from) - 1); string(rest) == r.from[1:] {
			_, _ = m.text.Discard(len(rest))
			m.pending = r.to
			return true
		}
	}
	return false
}
