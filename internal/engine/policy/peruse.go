package policy

import (
	"bytes"
	"math"

	"github.com/go-json-experiment/json"

	"frontage/internal/document"
	"frontage/internal/engine/use"
)

const (
	defaultCoverage = 0.5

	// NoCap stands for a use or a block that is not capped. It is above any FAR or height.
	NoCap = math.MaxFloat64

	// shareNoise is how far from 1 the sum of rescaled shares may be.
	shareNoise = 1e-12
)

// Rescale scales shares, whose sum must be above 0, to sum to 1. Doing it twice changes nothing.
func Rescale(shares use.Values) use.Values {
	sum := shares.Sum()
	if math.Abs(sum-1) <= shareNoise {
		return shares
	}
	for u := range shares {
		// Rounding makes 5.8 per cent the very same number as 0.058.
		shares[u] = math.Round(shares[u]/sum*1e14) / 1e14
	}
	return shares
}

// Coverage is each use's footprint over its lot area. In JSON it may also be one number for all.
type Coverage use.Values

// MarshalJSON writes all eight uses.
func (c Coverage) MarshalJSON() ([]byte, error) { return use.Values(c).MarshalJSON() }

// UnmarshalJSON reads one number, or an object whose missing uses keep the default.
func (c *Coverage) UnmarshalJSON(data []byte) error {
	return readPerUse(data, (*use.Values)(c), defaultCoverage)
}

// Caps is an upper limit for each use, or NoCap. In JSON it may also be one number for all.
type Caps use.Values

// MarshalJSON writes the uses that are capped.
func (c Caps) MarshalJSON() ([]byte, error) {
	capped := map[use.Use]float64{}
	for _, u := range use.All() {
		if c[u] != NoCap {
			capped[u] = c[u]
		}
	}
	return json.Marshal(capped, json.Deterministic(true))
}

// UnmarshalJSON reads one number, or an object whose missing uses are not capped.
func (c *Caps) UnmarshalJSON(data []byte) error { return readPerUse(data, (*use.Values)(c), NoCap) }

func readPerUse(data []byte, values *use.Values, fallback float64) error {
	if !bytes.HasPrefix(data, []byte("{")) {
		err := document.Decode(data, &fallback)
		*values = uniform(fallback)
		return err
	}
	var given map[use.Use]float64
	err := document.Decode(data, &given)
	*values = uniform(fallback)
	for u, value := range given {
		values[u] = value
	}
	return err
}

func uniform(value float64) (values use.Values) {
	for u := range values {
		values[u] = value
	}
	return values
}

// HasUseCaps reports whether any use has a greatest FAR or height.
func (p *Policy) HasUseCaps() bool {
	none := Caps(uniform(NoCap))
	return p.MaxFAR != none || p.MaxHeightM != none
}
