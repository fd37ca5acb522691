// Package random is a SplitMix64 generator (Steele, Lea and Flood, 2014). Stored studies are
// decoded from their seeds, so the stream must not change with Go's releases, or ever.
package random

import "math/bits"

// golden is 2⁶⁴ over the golden ratio: stepping by it visits every state before any repeats.
const golden = 0x9e3779b97f4a7c15

// Stream is a sequence of random numbers. Any value is a good seed.
type Stream uint64

// Fork returns an independent stream for each label, and leaves s as it is.
func (s Stream) Fork(label uint64) Stream {
	return Stream(Mix(Mix(uint64(s)+golden) ^ label))
}

// Uint64 returns the next number.
func (s *Stream) Uint64() uint64 {
	*s += golden
	return Mix(uint64(*s))
}

// Float returns a number in [0, 1).
func (s *Stream) Float() float64 { return float64(float64(s.Uint64()>>11) * 0x1p-53) }

// Below returns a number in [0, n).
func (s *Stream) Below(n int) int {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(high)
}

// Mix scrambles x, one to one.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
