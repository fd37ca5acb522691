package plan

import "math/bits"

// marks is a set of positions, a bit for each.
type marks []uint64

// newMarks has room for positions 0 to last.
func newMarks(last int) marks { return make(marks, last/64+1) }

func (m marks) flip(position int) { m[position>>6] ^= 1 << (position & 63) }

func (m marks) set(positions []int32) {
	for _, position := range positions {
		m[position>>6] |= 1 << (position & 63)
	}
}

func (m marks) intersect(other marks) {
	for w, word := range other {
		m[w] &= word
	}
}

// addRuns adds the positions from each odd mark of ends up to the next.
func (m marks) addRuns(ends marks) {
	var carry uint64
	for w, word := range ends {
		for shift := 1; shift < 64; shift *= 2 {
			word ^= word << shift
		}
		word ^= carry
		m[w], carry = m[w]|word, -(word >> 63)
	}
}

func (m marks) all(yield func(position int) bool) {
	for w, word := range m {
		for ; word != 0; word &= word - 1 {
			if !yield(64*w + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
