package centrality

import "math/rand/v2"

// Sampling draws k of the n segments as origins, one from each of k equal stretches of the slots.
// Slots follow a space-filling curve, so the origins are spread as evenly as the streets are.
//
// Choice is the sampled origins' sum times n/k. A segment's node count and total depth are
// estimated from the origins that reach it, as a route costs the same both ways.

// Estimated reports whether a key's values are estimates on a network of so many segments. Asking
// for every origin gives exact ones.
func (k Key) Estimated(segments int) bool { return k.Origins > 0 && k.Origins < segments }

func (g *Graph) samples(key Key) bool { return key.Estimated(len(g.segments)) }

// candidates returns the slots that are a key's origins in the widest scope, rising.
func (g *Graph) candidates(key Key) []int32 {
	n := len(g.segments)
	if !g.samples(key) {
		slots := make([]int32, n)
		for i := range slots {
			slots[i] = int32(i)
		}
		return slots
	}
	random := rand.NewPCG(key.Seed, 0)
	slots := make([]int32, key.Origins)
	for i := range slots {
		// Stretches share the slot that a boundary falls in, so that every slot has the same chance.
		slots[i] = int32((i*n + int(random.Uint64()%uint64(n))) / key.Origins)
	}
	return slots
}

// originWeight returns the number of segments that each origin stands for.
func (g *Graph) originWeight(key Key) float64 {
	if !g.samples(key) {
		return 1
	}
	return float64(len(g.segments)) / float64(key.Origins)
}
