package observed

import (
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/document"
	"frontage/internal/engine/use"
	"frontage/internal/fault"
)

const (
	pointer     = "/crosswalk"
	maxKeyBytes = 200
)

// Crosswalk maps a layer's codes to shares of uses. The zero value knows only our own use names.
type Crosswalk struct {
	shares map[string]use.Values // by folded key
}

// ParseCrosswalk reads an object whose values are use names, or shares by use that sum to 1 or 100.
// Its faults point below /crosswalk.
func ParseCrosswalk(data []byte) (Crosswalk, error) {
	var entries map[string]jsontext.Value
	if err := document.Decode(data, &entries); err != nil {
		return Crosswalk{}, fault.Under(pointer, err)
	}
	cw := Crosswalk{shares: make(map[string]use.Values, len(entries))}
	var faults fault.List
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		if fold(key) == "" || len(key) > maxKeyBytes {
			faults.Add(pointer, "the key %s must be a code, or its start, of 1 to %d bytes", fault.Quote(key), maxKeyBytes)
			continue
		}
		at := pointer + "/" + fault.Token(key)
		shares := parseShares(entries[key], at, &faults)
		if other, repeated := cw.shares[fold(key)]; repeated && other != shares {
			faults.Add(at, "another key differs from this only in letter case or spaces, which are ignored, and has other uses: keep one")
		}
		cw.shares[fold(key)] = shares
	}
	return cw, faults.Err()
}

func parseShares(value jsontext.Value, at string, faults *fault.List) (shares use.Values) {
	var name string
	if value.Kind() == '"' && document.Decode(value, &name) == nil {
		u, err := use.Parse(fold(name))
		if err != nil {
			faults.Add(at, "%v", err)
		}
		shares[u] = 1
		return shares
	}
	var byName map[string]float64
	if value.Kind() != '{' || document.Decode(value, &byName) != nil {
		faults.Add(at, `must be a use, such as "green", or numbers by use, such as {"business": 0.75, "food": 0.25}`)
		return shares
	}
	sound := true
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		u, err := use.Parse(fold(name))
		switch share := byName[name]; {
		case err != nil:
			faults.Add(at+"/"+fault.Token(name[:min(len(name), maxKeyBytes)]), "%v", err)
		case share < 0 || share > 100:
			faults.Add(at+"/"+fault.Token(name), "must be from 0 to 1, or a percentage, not %g", share)
		default:
			shares[u] += share
			continue
		}
		sound = false
	}
	// Thirds written as 0.33 are near enough.
	const slack = 0.0101
	sum := shares.Sum()
	if math.Abs(sum-1) > slack && math.Abs(sum/100-1) > slack {
		if sound {
			faults.Add(at, "the shares sum to %.6g, and must sum to 1 or 100", sum)
		}
		return shares
	}
	for u := range shares {
		shares[u] /= sum
	}
	return shares
}

func fold(code string) string { return strings.ToLower(strings.TrimSpace(code)) }

// match returns the shares of the code's key.
func (cw Crosswalk) match(code string) (shares use.Values, ok bool) {
	key, ok := cw.keyOf(fold(code))
	return cw.shares[key], ok
}

// keyOf returns the longest key that equals a folded code, or that it continues with something
// other than a letter.
func (cw Crosswalk) keyOf(code string) (key string, ok bool) {
	if _, ok = cw.shares[code]; ok {
		return code, true
	}
	for end, next := range code {
		if end > maxKeyBytes {
			break
		}
		if _, found := cw.shares[code[:end]]; found && !unicode.IsLetter(next) {
			key, ok = code[:end], true
		}
	}
	return key, ok
}

// SplitsNumber reports whether a code's key ends in the middle of one of its numbers, as R1 does
// in R10. That is a match, but often not one that was meant.
func (cw Crosswalk) SplitsNumber(code string) bool {
	code = fold(code)
	key, ok := cw.keyOf(code)
	isDigit := func(i int) bool { return i >= 0 && i < len(code) && '0' <= code[i] && code[i] <= '9' }
	return ok && isDigit(len(key)-1) && isDigit(len(key))
}

// ownNames maps each use's name to itself. It serves for the codes that a crosswalk does not match.
func ownNames() Crosswalk {
	cw := Crosswalk{shares: map[string]use.Values{}}
	for _, u := range use.All() {
		var shares use.Values
		shares[u] = 1
		cw.shares[u.String()] = shares
	}
	return cw
}
