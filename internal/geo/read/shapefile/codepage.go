package shapefile

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"frontage/internal/fault"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/source"
)

// languageDrivers gives the code page that a .dbf header's language byte stands for.
var languageDrivers = map[byte]string{
	0x01: "437", 0x02: "850", 0x03: "1252", 0x04: "10000", 0x08: "865", 0x09: "437", 0x0A: "850", 0x0B: "437", 0x0D: "437",
	0x0E: "850", 0x0F: "437", 0x10: "850", 0x11: "437", 0x12: "850", 0x13: "932", 0x14: "850", 0x15: "437", 0x16: "850",
	0x17: "865", 0x18: "437", 0x19: "437", 0x1A: "850", 0x1B: "437", 0x1C: "863", 0x1D: "850", 0x1F: "852", 0x22: "852",
	0x23: "852", 0x24: "860", 0x25: "850", 0x26: "866", 0x37: "850", 0x40: "852", 0x4D: "936", 0x4E: "949", 0x4F: "950",
	0x50: "874", 0x57: "1252", 0x58: "1252", 0x59: "1252", 0x64: "852", 0x65: "866", 0x66: "865", 0x6C: "863", 0x78: "950",
	0x79: "949", 0x7A: "936", 0x7B: "932", 0x7C: "874", 0x7D: "1255", 0x7E: "1256", 0x87: "852", 0xC8: "1250", 0xC9: "1251",
	0xCA: "1254", 0xCB: "1253", 0xCC: "1257",
}

// codePageNames holds the code pages whose usual name is not made from their number.
var codePageNames = map[string]string{
	"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "10000": "macintosh", "20866": "koi8-r", "65001": "utf-8",
}

// encodingNamed returns the encoding that a .cpg file names, or nil: "UTF-8", "1252", "ANSI 1251", "88591" and the like.
func encodingNamed(name string) encoding.Encoding {
	name = strings.ToLower(name)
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

// decoder turns a .dbf file's text into UTF-8.
type decoder struct {
	out      *collect.Collector
	declared encoding.Encoding // or nil
}

func newDecoder(codePage string, languageDriver byte, out *collect.Collector) *decoder {
	d := &decoder{out: out, declared: encodingNamed(codePage)}
	if d.declared == nil {
		if codePage != "" {
			out.Note("The .cpg file names an unknown encoding, %s, and was ignored.", fault.Quote(codePage))
		}
		d.declared = encodingNamed(languageDrivers[languageDriver])
	}
	return d
}

func (d *decoder) decode(text []byte) []byte {
	switch d.declared {
	case nil, unicode.UTF8, charmap.Windows1252:
	default:
		decoded, _ := d.declared.NewDecoder().Bytes(text) // what cannot be decoded is replaced
		return decoded
	}
	// Many writers declare Windows-1252 whatever they write, so text that is valid UTF-8 is taken as that.
	if utf8.Valid(text) {
		return text
	}
	// A field of fixed width can end in the middle of a character.
	var fallback source.Fallback
	decoded := make([]byte, utf8.UTFMax*(len(text)+1))
	n, _, err := fallback.Transform(decoded, text, d.declared != unicode.UTF8)
	if err != nil && fallback.Used { // it is not UTF-8 after all
		decoded, _, _ = transform.Bytes(&fallback, text)
		n = len(decoded)
	}
	if fallback.Used && d.declared != charmap.Windows1252 {
		d.out.Note(source.GuessedNote)
	}
	return decoded[:n]
}
