package source

import (
	"bytes"
	"context"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// codePageNames holds the code pages whose usual name is not made from their number.
var codePageNames = map[string]string{
	"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "10000": "macintosh", "20866": "koi8-r", "65001": "utf-8",
}

// EncodingNamed returns the encoding of a name, or nil: "UTF-8", "1252", "ANSI 1251", "88591" and the like.
func EncodingNamed(name string) encoding.Encoding {
	name = strings.ToLower(strings.TrimSpace(name))
	number := strings.TrimLeft(name, "abcdefghijklmnopqrstuvwxyz -_")
	names := []string{codePageNames[number], name, "windows-" + number, "ibm" + number}
	for _, prefix := range []string{"8859", "2859"} {
		if part, ok := strings.CutPrefix(number, prefix); ok {
			names = append(names, "iso-8859-"+strings.TrimLeft(part, "-_"))
		}
	}
	for _, name := range names {
		if found, err := htmlindex.Get(name); err == nil {
			return found
		}
		if found, _ := ianaindex.IANA.Encoding(name); found != nil {
			return found
		}
	}
	return nil
}

// In returns the file with its text in an encoding, whatever it declares. A file that is valid UTF-8
// stays so, as one upload may mix old files with new.
func (f File) In(ctx context.Context, e encoding.Encoding) File {
	text := f.Text(ctx, nil)
	for !text.Guessed() {
		chunk, err := text.Peek(text.Size())
		if bytes.IndexByte(chunk, '\x1b') >= 0 { // ISO 2022 is all ASCII, and shifts by escapes
			break
		}
		if err != nil && !text.Guessed() {
			return f
		}
		_, _ = text.Discard(len(chunk))
	}
	f.encoding = e
	return f
}
