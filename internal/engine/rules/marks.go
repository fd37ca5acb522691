package rules

import "math/bits"

// marks is a set of positions, a bit for each.
type marks []uint64

const (
	wordBits  = 64
	wordShift = 6
	lastBit   = wordBits - 1
)

// newMarks has room for positions 0 to last.
func newMarks(last int) marks { return make(marks, last/wordBits+1) }

func (m marks) flip(position int) { m[position>>wordShift] ^= 1 << (position & lastBit) }

func (m marks) set(positions []int32) {
	for _, position := range positions {
		m[position>>wordShift] |= 1 << (position & lastBit)
	}
}

// fill sets the first count positions.
func (m marks) fill(count int) {
	for position := range count {
		m[position>>wordShift] |= 1 << (position & lastBit)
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
		for shift := 1; shift < wordBits; shift *= 2 {
			word ^= word << shift
		}
		word ^= carry
		m[w] |= word
		carry = -(word >> lastBit)
	}
}

func (m marks) all(yield func(position int) bool) {
	for w, word := range m {
		for ; word != 0; word &= word - 1 {
			if !yield(wordBits*w + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
