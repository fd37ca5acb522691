package osm

import (
	"encoding/binary"
	"errors"
)

// This file is the little of Protocol Buffers that a PBF needs. It never allocates, so no count in a file can make it.

var errMalformed = errors.New("malformed protocol buffer")

// field is one value: a number, or bytes.
type field struct {
	number uint64
	bytes  []byte
}

// message holds the last value of each field, up to the highest that is read.
type message [21]field

func parse(data []byte) (m message, err error) {
	err = eachField(data, func(number int, f field) error {
		if number < len(m) {
			m[number] = f
		}
		return nil
	})
	return m, err
}

func eachField(data []byte, use func(number int, f field) error) error {
	const varint, fixed64, delimited, fixed32, maxNumber = 0, 1, 2, 5, 1 << 29
	for l := (list{rest: data}); l.more(); {
		var f field
		var length uint64
		key := l.next()
		switch key & 7 {
		case varint:
			f.number = l.next()
		case delimited:
			length = l.next()
		case fixed64:
			length = 8
		case fixed32:
			length = 4
		default:
			return errMalformed
		}
		if l.broken || length > uint64(len(l.rest)) || key>>3 == 0 || key>>3 >= maxNumber {
			return errMalformed
		}
		f.bytes, l.rest = l.rest[:length], l.rest[length:]
		if err := use(int(key>>3), f); err != nil {
			return err
		}
	}
	return nil
}

// list reads packed numbers. Past its end, or at a bad number, it is broken and gives zeros.
type list struct {
	rest   []byte
	sum    int64
	broken bool
}

func (f field) list() list { return list{rest: f.bytes} }

func (l *list) more() bool { return len(l.rest) > 0 }

func (l *list) next() uint64 {
	number, n := binary.Uvarint(l.rest)
	if n <= 0 {
		l.rest, l.broken = nil, true
		return 0
	}
	l.rest = l.rest[n:]
	return number
}

// nextSum reads a list that is stored as differences.
func (l *list) nextSum() int64 {
	l.sum += signed(l.next())
	return l.sum
}

func signed(zigzag uint64) int64 { return int64(zigzag>>1) ^ -int64(zigzag&1) }
