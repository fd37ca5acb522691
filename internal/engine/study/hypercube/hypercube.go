// Package hypercube draws Latin hypercube samples: each axis is cut into as many equal strata as
// there are points, and each stratum holds one point.
//
// An axis is a keyed permutation, not a shuffled table, so any one point costs O(1) time and no
// memory, and processes share a sample without sharing state.
package hypercube

import (
	"math/bits"

	"frontage/internal/engine/numeric/random"
)

const (
	rounds = 6
	// A Feistel network on fewer bits than this reaches too few permutations to look random.
	minHalfBits = 4
)

// Axis is one dimension of a sample. Axes made from different streams are independent.
type Axis struct {
	points   uint64
	halfBits int
	keys     [rounds]uint64
	jitter   random.Stream
}

// NewAxis returns an axis for a sample of at least one point.
func NewAxis(points int, stream random.Stream) Axis {
	axis := Axis{points: uint64(points), halfBits: max((bits.Len(uint(points-1))+1)/2, minHalfBits)}
	for round := range axis.keys {
		axis.keys[round] = stream.Uint64()
	}
	axis.jitter = random.Stream(stream.Uint64())
	return axis
}

// At returns the coordinate, in (0, 1), of a point below the sample's size.
func (a *Axis) At(point int) float64 {
	// With 20 bits, and off the stratum's edges, rounding cannot carry a point into the next one.
	within := (float64(a.jitter.Fork(uint64(point))>>44) + 0.5) / (1 << 20)
	return (float64(a.stratum(uint64(point))) + within) / float64(a.points)
}

// stratum permutes [0, points): it follows a permutation of a larger range until that leads back in.
func (a *Axis) stratum(x uint64) uint64 {
	mask := uint64(1)<<a.halfBits - 1
	for {
		left, right := x>>a.halfBits, x&mask
		for _, key := range a.keys {
			left, right = right, left^random.Mix(right+key)&mask
		}
		if x = left<<a.halfBits | right; x < a.points {
			return x
		}
	}
}
