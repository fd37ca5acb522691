package shapefile

import (
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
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

// decoder turns a .dbf file's text into UTF-8.
type decoder struct {
	out      *collect.Collector
	declared encoding.Encoding // or nil
}

func newDecoder(codePage string, languageDriver byte, out *collect.Collector) *decoder {
	d := &decoder{out: out, declared: source.EncodingNamed(codePage)}
	if d.declared == nil {
		if codePage != "" {
			out.Note("The .cpg file names an unknown encoding, %s, and was ignored.", fault.Quote(codePage))
		}
		d.declared = source.EncodingNamed(languageDrivers[languageDriver])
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
