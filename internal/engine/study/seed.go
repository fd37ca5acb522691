package study

import (
	"math/big"
	"strconv"
	"strings"

	"frontage/internal/engine/numeric/random"
	"frontage/internal/support/fault"
)

// Seed is an integer of any size, in decimal. In JSON it is a number.
type Seed string

const (
	defaultSeed Seed = "1"
	// maxSeedDigits is past the largest double, so no client's integer is refused.
	maxSeedDigits = 400
)

// MarshalJSON writes every digit.
func (s Seed) MarshalJSON() ([]byte, error) { return []byte(s), nil }

// UnmarshalJSON reads an integer however it is spelt: 1000, 1000.0 and 1e3 are one seed.
func (s *Seed) UnmarshalJSON(raw []byte) error {
	text := strings.ToLower(strings.TrimSpace(string(raw)))
	mantissa, exponent, _ := strings.Cut(text, "e")
	power, _ := strconv.Atoi(exponent) // 0 if there is none, and the nearest int if it is too large
	if kind(raw) == '0' && len(mantissa) <= maxSeedDigits && power <= maxSeedDigits && power >= -maxSeedDigits {
		if whole, ok := new(big.Rat).SetString(text); ok && whole.IsInt() && len(whole.RatString()) <= maxSeedDigits {
			*s = Seed(whole.RatString())
			return nil
		}
	}
	return fault.At("", "must be a whole number of at most %d digits, such as 42, not %s", maxSeedDigits, fault.Quote(string(raw)))
}

// The purposes for which a seed's stream is forked. The numbers are stored.
const (
	hypercubeStream = 1
	breedingStream  = 2
)

func (s Seed) stream(purpose uint64) random.Stream {
	var stream random.Stream
	for _, digit := range []byte(s) {
		stream = stream.Fork(uint64(digit))
	}
	return stream.Fork(purpose)
}
