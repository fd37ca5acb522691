package shapefile

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strconv"

	"frontage/internal/geo/read/collect"
	"frontage/internal/support/fault"
)

var (
	errMismatch = fault.New(fault.Unreadable,
		"the .shp and .dbf files hold different numbers of records, so attributes cannot be matched to shapes: export the layer again")
	errDBF = fault.New(fault.Unreadable, "the .dbf file's header is damaged: export the layer again")
)

type dbfField struct {
	column     int
	kind       byte
	start, end int
}

// dbf reads a dBASE table row by row.
type dbf struct {
	in     io.Reader
	out    *collect.Collector
	text   *decoder
	fields []dbfField
	record []byte
	left   uint32
}

func openDBF(file io.Reader, codePage string, out *collect.Collector) (*dbf, error) {
	const entryBytes, endOfFields = 32, '\r'
	d := &dbf{in: bufio.NewReader(file), out: out}
	var header [entryBytes]byte
	if _, err := io.ReadFull(d.in, header[:]); err != nil {
		return nil, cutShort(".dbf", err)
	}
	d.left, d.record = binary.LittleEndian.Uint32(header[4:]), make([]byte, binary.LittleEndian.Uint16(header[10:]))
	d.text = newDecoder(codePage, header[29], out)
	entries := make([]byte, max(0, int(binary.LittleEndian.Uint16(header[8:]))-entryBytes))
	if _, err := io.ReadFull(d.in, entries); err != nil {
		return nil, cutShort(".dbf", err)
	}
	end := 1 // after the mark of deletion
	for ; len(entries) >= entryBytes && entries[0] != endOfFields; entries = entries[entryBytes:] {
		name, _, _ := bytes.Cut(entries[:11], []byte{0})
		column := out.Attributes.NewField(string(d.text.decode(bytes.TrimSpace(name))))
		d.fields = append(d.fields, dbfField{column: column, kind: entries[11], start: end, end: end + int(entries[16])})
		end += int(entries[16])
	}
	// Some writers pad a record a little. Much more means fields wider than a byte can say, and we would misplace the rest.
	if end > len(d.record) || len(d.record)-end > 255 {
		return nil, errDBF
	}
	return d, out.Attributes.Err()
}

// next reads a row into the collector's attributes, unless it is deleted.
func (d *dbf) next() (deleted bool, err error) {
	if d.left == 0 {
		return false, errMismatch
	}
	d.left--
	if _, err := io.ReadFull(d.in, d.record); err != nil {
		return false, cutShort(".dbf", err)
	}
	if d.record[0] == '*' {
		return true, nil
	}
	for _, field := range d.fields {
		d.out.Attributes.Set(field.column, d.value(field.kind, d.record[field.start:field.end]))
	}
	return false, nil
}

func (d *dbf) value(kind byte, raw []byte) any {
	switch {
	case kind == 'I' && len(raw) == 4:
		return int64(int32(binary.LittleEndian.Uint32(raw)))
	case kind == 'B' && len(raw) == 8:
		return float(raw)
	}
	text, _, _ := bytes.Cut(raw, []byte{0})
	if text = bytes.Trim(text, " "); len(text) == 0 {
		return nil
	}
	switch kind {
	case 'C':
		return d.out.Attributes.Text(d.text.decode(text))
	case 'N', 'F':
		return d.number(text)
	case 'L':
		if bytes.ContainsAny(text[:1], "TtYyFfNn") {
			return bytes.ContainsAny(text[:1], "TtYy")
		}
	case 'D':
		if len(text) == len("20060102") && string(text) != "00000000" {
			return d.out.Attributes.Text(bytes.Join([][]byte{text[:4], text[4:6], text[6:]}, []byte("-")))
		}
	default:
		d.out.Note("The .dbf file's memo and binary fields were left empty.")
	}
	return nil
}

// number is null for the asterisks that stand for a missing value.
func (d *dbf) number(text []byte) any {
	if comma := bytes.IndexByte(text, ','); comma >= 0 {
		text[comma] = '.'
	}
	if !bytes.ContainsAny(text, ".eE") {
		integer, err := strconv.ParseInt(string(text), 10, 64)
		if err == nil {
			return integer
		} else if errors.Is(err, strconv.ErrRange) {
			return d.out.Attributes.Text(text)
		}
	}
	if number, err := strconv.ParseFloat(string(text), 64); err == nil {
		return number
	}
	return nil
}
