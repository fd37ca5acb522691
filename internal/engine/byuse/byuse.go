// Package byuse holds the figures that reports give use by use, beyond a plain use.Values.
package byuse

import (
	"strconv"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/use"
)

// Matrix is a number for each pair of uses. In JSON it is an object of objects, by name.
type Matrix [use.Count]use.Values

// MarshalJSON writes all eight rows in order.
func (m Matrix) MarshalJSON() ([]byte, error) { return marshal(m) }

// Ratios is a number for each use, or nil where it is undefined. In JSON it is an object by name.
type Ratios [use.Count]*float64

// MarshalJSON writes all eight uses in order.
func (r Ratios) MarshalJSON() ([]byte, error) { return marshal(r) }

// Ratio returns part over whole, or nil if there is no whole.
func Ratio(part, whole float64) *float64 {
	if whole <= 0 {
		return nil
	}
	return new(part / whole)
}

func marshal[T any](values [use.Count]T) ([]byte, error) {
	data := []byte{'{'}
	for _, u := range use.All() {
		value, err := json.Marshal(values[u])
		if err != nil {
			return nil, err
		}
		data = append(strconv.AppendQuote(data, u.String()), ':')
		data = append(append(data, value...), ',')
	}
	data[len(data)-1] = '}'
	return data, nil
}
