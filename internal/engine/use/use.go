// Package use names the eight land uses.
package use

import (
	"errors"
	"math/bits"
	"slices"
	"strconv"

	"frontage/internal/document"
	"frontage/internal/fault"
)

// Use is a land use. The order is the default priority, and breaks ties. The numbers are stored.
type Use uint8

// Max is the most uses that a site may have.
const Max = 16

// Count is the number of uses.
const Count = 8

var names = [Count]string{"food", "business", "education", "green", "office", "residential", "industrial", "transport"}

// All returns every use in order.
func All() [Count]Use {
	return [Count]Use{Food, Business, Education, Green, Office, Residential, Industrial, Transport}
}

// Names returns every use's name in order.
func Names() []string { return slices.Clone(names[:]) }

func (u Use) String() string { return names[u] }

// Parse returns the use with the given name.
func Parse(name string) (Use, error) {
	if i := slices.Index(names[:], name); i >= 0 {
		return Use(i), nil
	}
	return 0, errors.New(fault.Unknown("use", name, names[:]))
}

// MarshalText gives the use's name.
func (u Use) MarshalText() ([]byte, error) { return []byte(u.String()), nil }

// UnmarshalText reads a use's name.
func (u *Use) UnmarshalText(text []byte) (err error) {
	*u, err = Parse(string(text))
	return err
}

// Values is a number for each use, such as an area or a share. In JSON it is an object by name.
type Values [Count]float64

// Sum returns the total over the uses.
func (v *Values) Sum() float64 {
	sum := 0.0
	for _, value := range v {
		sum += value
	}
	return sum
}

// MarshalJSON writes all eight uses in order.
func (v Values) MarshalJSON() ([]byte, error) {
	data := []byte{'{'}
	for u, value := range v {
		data = append(strconv.AppendQuote(data, names[u]), ':')
		data = append(strconv.AppendFloat(data, value, 'f', -1, 64), ',')
	}
	data[len(data)-1] = '}'
	return data, nil
}

// UnmarshalJSON reads an object of numbers by use. A use that is left out gets 0.
func (v *Values) UnmarshalJSON(data []byte) error {
	var given map[Use]float64
	if err := document.Decode(data, &given); err != nil {
		return err
	}
	for _, u := range All() {
		v[u] = given[u]
	}
	return nil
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

// First returns the earliest use of a set that is not empty.
func (s Set) First() Use { return Use(bits.TrailingZeros16(uint16(s))) }

// All yields the set's uses in order.
func (s Set) All(yield func(Use) bool) {
	for ; s != 0 && yield(s.First()); s &= s - 1 {
	}
}

// Over returns the total over some uses.
func (v *Values) Over(uses Set) float64 {
	sum := 0.0
	for u := range uses.All {
		sum += v[u]
	}
	return sum
}
