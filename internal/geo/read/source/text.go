package source

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// GuessedNote is what to tell the caller when Text.Guessed is true.
const GuessedNote = "The file's text is not UTF-8, and was read as Windows-1252. If names look wrong, " +
	"set the option encoding, such as encoding=windows-1251, or save the file as UTF-8."

// LegacyAdvice is what to tell the caller of a file that cannot be read, when Text.SplitCharacter is true.
const LegacyAdvice = "its text is not UTF-8, and may be in an encoding such as Shift JIS, GBK or Big5: " +
	"set the option encoding, such as encoding=shift_jis, or save or export it as UTF-8"

const byteOrderMark = "\uFEFF"

// Text reads a file as UTF-8, without its byte-order mark.
type Text struct {
	*bufio.Reader
	fallback Fallback
}

// Guessed reports whether any byte so far had to be taken for Windows-1252.
func (t *Text) Guessed() bool { return t.fallback.Used }

// SplitCharacter reports whether a backslash or a bar has followed a byte that is not ASCII, in text that is not UTF-8.
// In East Asian encodings it is then half of a character, which a parser takes for syntax.
func (t *Text) SplitCharacter() bool { return t.fallback.Used && t.fallback.split }

// Text opens the file as text. UTF-16 and UTF-32 are recognised by their bytes. Anything else is in the
// declared encoding or, if that is nil, in UTF-8 with Windows-1252 for the bytes that cannot be.
func (f File) Text(ctx context.Context, declared encoding.Encoding) *Text {
	raw := bufio.NewReader(f.Open(ctx))
	head, _ := raw.Peek(512) // an error comes again with the first read
	if f.encoding != nil {
		declared = f.encoding
	}
	text := &Text{}
	var decoder transform.Transformer = &text.fallback
	if wide := wideEncoding(head); wide != nil {
		decoder = wide.NewDecoder()
	} else if declared != nil && !bytes.HasPrefix(head, []byte(byteOrderMark)) {
		decoder = declared.NewDecoder()
	}
	text.Reader = bufio.NewReader(transform.NewReader(raw, decoder))
	for range 2 { // a second mark is left by a tool that did not know of the first
		if mark, _ := text.Peek(len(byteOrderMark)); string(mark) == byteOrderMark {
			_, _ = text.Discard(len(mark))
		}
	}
	return text
}

func wideEncoding(head []byte) encoding.Encoding {
	// The formats' own syntax is ASCII, so UTF-16 without a mark has a zero in every other byte.
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xFF\xFE\x00\x00")):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\x00\x00\xFE\xFF")):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xFF\xFE")), zeros[1] > len(head)/4 && zeros[0] <= zeros[1]/16:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xFE\xFF")), zeros[0] > len(head)/4 && zeros[1] <= zeros[0]/16:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// Fallback is a decoder that passes UTF-8 through, and reads every other byte as Windows-1252.
type Fallback struct {
	transform.NopResetter
	Used bool

	afterHigh, split bool
}

// Transform implements transform.Transformer.
func (f *Fallback) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if n := min(len(src), len(dst)); utf8.Valid(src[:n]) {
		written, read = copy(dst, src[:n]), n
		f.split = f.split || f.afterHigh && n > 0 && isSyntax(src[0])
		f.afterHigh = f.afterHigh && n == 0
	}
	for read < len(src) {
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		r, size := utf8.DecodeRune(src[read:])
		if r == utf8.RuneError && size == 1 {
			r, f.Used = charmap.Windows1252.DecodeByte(src[read]), true
		}
		f.split, f.afterHigh = f.split || f.afterHigh && isSyntax(src[read]), r >= utf8.RuneSelf
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}

func isSyntax(b byte) bool { return b == '\\' || b == '|' }

// Locate returns the line and column, from 1, of a byte offset into text, and the character there (0 at the end).
func Locate(text io.Reader, offset int64) (line, column int, at rune) {
	r := bufio.NewReader(text)
	line, column = 1, 1
	for previous := rune(0); ; previous = at {
		var size int
		if at, size, _ = r.ReadRune(); size == 0 || offset < int64(size) {
			return line, column, at
		}
		offset -= int64(size)
		switch {
		case at == '\r', at == '\n' && previous != '\r':
			line++
			column = 1
		case at != '\n':
			column++
		}
	}
}
