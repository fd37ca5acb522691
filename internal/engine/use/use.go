// Package use describes a site's land uses: a Table of them, each with a Role.
package use

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// Use is a place in a site's Table. The order is the default priority, and breaks ties.
type Use uint8

// Max is the most uses that a site may have.
const Max = 16

// Values is a number for each use, such as an area or a share. It is 0 beyond the table's end.
type Values [Max]float64

// Sum returns the total over the uses.
func (v *Values) Sum() float64 {
	sum := 0.0
	for _, value := range v {
		sum += value
	}
	return sum
}

// Over returns the total over some uses.
func (v *Values) Over(uses Set) float64 {
	sum := 0.0
	for u := range uses.All {
		sum += v[u]
	}
	return sum
}

// Trimmed returns the values up to the last that is not 0.
func (v *Values) Trimmed() []float64 {
	end := Max
	for end > 0 && v[end-1] == 0 {
		end--
	}
	return v[:end]
}

// MarshalCBOR writes an array without its last zeros, which reading puts back.
func (v Values) MarshalCBOR() ([]byte, error) {
	const array, double = 0x80, 0xfb
	values := v.Trimmed()
	data := append(make([]byte, 0, 1+9*len(values)), array|byte(len(values)))
	for _, value := range values {
		data = binary.BigEndian.AppendUint64(append(data, double), math.Float64bits(value))
	}
	return data, nil
}

// Set is a set of uses. The zero value is empty.
type Set uint16

// SetOf returns the set of the given uses.
func SetOf(uses ...Use) Set {
	var set Set
	for _, u := range uses {
		set |= 1 << u
	}
	return set
}

// Has reports whether u is in the set.
func (s Set) Has(u Use) bool { return s&(1<<u) != 0 }

// Len returns the number of uses in the set.
func (s Set) Len() int { return bits.OnesCount16(uint16(s)) }

// First returns the earliest use of a set that is not empty.
func (s Set) First() Use { return Use(bits.TrailingZeros16(uint16(s))) }

// All yields the set's uses in order.
func (s Set) All(yield func(Use) bool) {
	for rest := s; rest != 0; rest &= rest - 1 {
		if !yield(rest.First()) {
			return
		}
	}
}
