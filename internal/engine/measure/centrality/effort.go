package centrality

import (
	"iter"
	"slices"

	"frontage/internal/engine/numeric/minheap"
)

// What an origin costs, in seconds on one core of a current server.
const (
	secondsPerOrigin          = 1e-6
	secondsPerMetricJunction  = 36e-9
	secondsPerMetricRadius    = 24e-9 // for each junction within each radius
	secondsPerAngularJunction = 100e-9
	// A junction costs this much more, as a share, if its chains have several segments.
	longChainSurcharge = 1.3
	hierarchyShare     = 0.5
	crossroadsTurns    = linkLanes * turnLanes
)

// An estimate looks around a few origins, and only so far.
const (
	probeCount     = 16
	probeJunctions = 1024
)

// Effort estimates the CPU-seconds that Compute would take, on real streets to within a factor of two.
// The same needs always give the same estimate.
func (g *Graph) Effort(needs []Need) float64 {
	seconds := 0.0
	for _, p := range g.passes(Merge(needs)) {
		seconds += float64(float64(len(p.origins)) * g.originEffort(p.needs, p.origins))
	}
	return seconds
}

// originEffort estimates the mean seconds for one of a pass's origins.
func (g *Graph) originEffort(needs []Need, origins []int32) float64 {
	probes := min(probeCount, len(origins))
	visited := make([]bool, len(g.junctions))
	seconds := 0.0
	for i := range probes {
		distances := g.probe(origins[(2*i+1)*len(origins)/(2*probes)], needs[len(needs)-1].Key.limit(), visited)
		for j, need := range needs {
			rate := secondsPerMetricRadius
			if need.Key.Cost == Angular {
				rate = secondsPerAngularJunction
			} else if j == len(needs)-1 {
				rate += secondsPerMetricJunction
			}
			seconds += rate * g.junctionsWithin(need.Key.limit(), distances) / float64(probes)
		}
	}
	if g.suitsHierarchy(needs[0]) {
		seconds *= hierarchyShare
	}
	return secondsPerOrigin + float64(seconds*g.surcharge(needs[0].Key.Cost))
}

// surcharge returns how many times more a junction costs here than in a grid of lone segments.
func (g *Graph) surcharge(cost Cost) float64 {
	long := 0
	for chain := range g.chainCount() {
		long += int(min(g.arcs[2*chain].count-1, 1))
	}
	factor := 1 + longChainSurcharge*float64(long)/float64(max(g.chainCount(), 1))
	if cost == Angular {
		turns, _ := g.countTurns()
		factor *= max(float64(turns)/float64(max(crossroadsTurns*len(g.junctions), 1)), 1)
	}
	return factor
}

// probe returns the rising distances of the junctions nearest an origin, and leaves visited as it was.
func (g *Graph) probe(slot int32, limit int64, visited []bool) []int64 {
	var starts minheap.Heap
	for _, d := range g.departures(slot) {
		starts.Push(g.lengthLeft(d), g.arcs[d.arc].to)
	}
	var distances []int64
	var junctions []int32
	for junction, distance := range g.nearestFirst(starts, visited) {
		junctions = append(junctions, junction)
		distances = append(distances, distance)
		if distance > limit || len(junctions) == probeJunctions {
			break
		}
	}
	for _, junction := range junctions {
		visited[junction] = false
	}
	return distances
}

// junctionsWithin counts a probe's junctions. Beyond the probe, they grow with the radius squared.
func (g *Graph) junctionsWithin(limit int64, distances []int64) float64 {
	within, _ := slices.BinarySearch(distances, limit+1)
	if within < probeJunctions {
		return float64(within)
	}
	ratio := float64(limit) / float64(distances[within-1])
	return min(probeJunctions*ratio*ratio, float64(len(g.junctions)))
}

// nearestFirst yields junctions and their distances from the nearest of those queued, marking them visited. It uses up the queue.
func (g *Graph) nearestFirst(queue minheap.Heap, visited []bool) iter.Seq2[int32, int64] {
	return func(yield func(int32, int64) bool) {
		for len(queue) > 0 {
			distance, junction := queue.Pop()
			if visited[junction] {
				continue
			}
			visited[junction] = true
			if !yield(junction, distance) {
				return
			}
			for _, a := range g.exitsOf(junction) {
				if next := &g.arcs[a]; !visited[next.to] {
					queue.Push(distance+next.extent[along], next.to)
				}
			}
		}
	}
}
