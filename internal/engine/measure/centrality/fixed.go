package centrality

import (
	"math"
	"math/bits"
	"sync/atomic"
)

// Routes are counted in fixed point, so sums have the same bits in any order. One origin's flow
// (under 2^20 destinations) fits 63 bits, and all origins' together fit a wide.
const (
	fractionBits = 43
	oneRoute     = uint64(1) << fractionBits
)

// wide is an unsigned 128-bit integer.
type wide struct{ low, high uint64 }

func (w *wide) add(x uint64) {
	var carry uint64
	w.low, carry = bits.Add64(w.low, x, 0)
	w.high += carry
}

func (w *wide) addWide(x wide) {
	w.add(x.low)
	w.high += x.high
}

// addShared is add for a sum that other goroutines are adding to.
func (w *wide) addShared(x uint64) {
	if atomic.AddUint64(&w.low, x) < x {
		atomic.AddUint64(&w.high, 1)
	}
}

func (w *wide) routes() float64 {
	return math.Ldexp(float64(w.high), 64-fractionBits) + math.Ldexp(float64(w.low), -fractionBits)
}

// portion returns a share, from 0 to 1, of a flow.
func portion(flow uint64, share float64) uint64 {
	return uint64(int64(float64(float64(int64(flow))*share) + 0.5))
}

// routeCount is a number of equally cheap routes: value × 2^(512·scale). Ties double the count at
// each block of a regular grid, which a float64 alone cannot follow across a city.
type routeCount struct {
	value float64
	scale int32
}

const (
	scaleBits = 512
	scaleStep = 0x1p512
)

func (a routeCount) plus(b routeCount) routeCount {
	if a.scale < b.scale {
		a, b = b, a
	}
	a.value += b.at(a.scale)
	if a.value > scaleStep {
		return routeCount{a.value / scaleStep, a.scale + 1}
	}
	return a
}

// over returns a count's share of a sum that includes it.
func (a routeCount) over(sum routeCount) float64 { return a.at(sum.scale) / sum.value }

func (a routeCount) at(scale int32) float64 {
	if scale == a.scale {
		return a.value
	}
	return math.Ldexp(a.value, scaleBits*int(a.scale-scale))
}
