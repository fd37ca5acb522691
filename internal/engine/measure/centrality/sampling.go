package centrality

import (
	"math"
	"math/rand/v2"
	"slices"

	"frontage/internal/engine/site"
)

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

// EnoughOrigins returns how many origins rank a site's blocks as all would, with a Spearman of 0.99 or more on
// the real towns tried. It returns 0 where sampling would save little.
func EnoughOrigins(s *site.Site, radiusM float64) int {
	const (
		leastOrigins   = 1000
		originsInReach = 250 // of a usual segment
		leastRadiusM   = 2000
		leastSaving    = 4
	)
	origins, exact := leastOrigins, len(s.Network.Segments)
	if (Key{RadiusM: radiusM}).limit() != unlimited {
		// A small site in a large network has a narrow range of values, in which the error would show.
		fronting := s.Fronting()
		if exact = len(fronting); radiusM < leastRadiusM || exact < leastSaving*leastOrigins {
			return 0
		}
		origins = max(origins, 100*int(math.Ceil(originsInReach/usualReach(s.Network.Segments, fronting, radiusM)/100)))
	}
	if leastSaving*origins > exact {
		return 0
	}
	return origins
}

// usualReach estimates the share of the segments that lie within a radius of one of those given.
func usualReach(segments []site.Segment, from []int32, radiusM float64) float64 {
	const probes, detour = 31, 1.35
	var counts [probes]int
	for i := range counts {
		centre := segments[from[i*len(from)/probes]].Line[0]
		for j := range segments {
			if segments[j].Line[0].Distance(centre) <= radiusM/detour {
				counts[i]++
			}
		}
	}
	slices.Sort(counts[:])
	return float64(counts[probes/2]) / float64(len(segments))
}
