package frontage

import (
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// edgeIndex is the straight edges of a network's segments, for look-up by place.
type edgeIndex struct {
	edges []edge
	index *plane.Index
}

type edge struct {
	from, to plane.Point
	segment  int32
}

func (e *edge) distance(p plane.Point) float64 { return p.DistanceToEdge(e.from, e.to) }

func newEdgeIndex(net *site.Network) *edgeIndex {
	count := 0
	for i := range net.Segments {
		count += len(net.Segments[i].Line) - 1
	}
	s, boxes := &edgeIndex{edges: make([]edge, 0, count)}, make([]plane.Box, 0, count)
	for segment := range net.Segments {
		line := net.Segments[segment].Line
		for i := 1; i < len(line); i++ {
			s.edges = append(s.edges, edge{line[i-1], line[i], int32(segment)})
			boxes = append(boxes, plane.EdgeBox(line[i-1], line[i]))
		}
	}
	s.index = plane.NewIndex(boxes)
	return s
}

// contenders keeps the edges that could be the nearest to some point of the box. It uses distances
// as scratch space, and returns it.
func (s *edgeIndex) contenders(edges []int32, distances []float64, box plane.Box) ([]int32, []float64) {
	_, least, distances := s.nearestAmong(edges, distances, box.Centre())
	limit := least + box.Min.Distance(box.Max) + 2*tieM
	kept := edges[:0]
	for i, e := range edges {
		if distances[i] <= limit {
			kept = append(kept, e)
		}
	}
	return kept, distances
}

// nearestAmong returns the segment of the edge nearest p, the lowest of those that tie, with its
// distance. It fills the buffer with the distance of each edge.
func (s *edgeIndex) nearestAmong(edges []int32, buffer []float64, p plane.Point) (segment int32, least float64, distances []float64) {
	segment, least, distances = math.MaxInt32, math.Inf(1), buffer[:0]
	for _, e := range edges {
		distance := s.edges[e].distance(p)
		distances = append(distances, distance)
		if distance < least {
			least = distance
		}
	}
	for i, e := range edges {
		if distances[i] <= least+tieM {
			segment = min(segment, s.edges[e].segment)
		}
	}
	return segment, least, distances
}

// nearestTo returns the segment nearest to the outer ring of a block that no street comes close to,
// and its distance from the block: 0 if it lies inside.
func (s *edgeIndex) nearestTo(polygon plane.Polygon) (int32, float64) {
	search := ringSearch{edgeIndex: s, segment: math.MaxInt32, distance: math.Inf(1)}
	ring := polygon[0]
	gaps := make([]float64, len(ring))
	for i, p := range ring {
		gaps[i] = search.probe(p)
	}
	for i := 1; i < len(ring); i++ {
		search.between(ring[i-1], ring[i], gaps[i-1], gaps[i])
	}
	if polygon.Contains(search.at) {
		return search.segment, 0
	}
	return search.segment, search.distance
}

// ringSearch is the nearest segment found so far.
type ringSearch struct {
	*edgeIndex
	segment  int32
	distance float64
	at       plane.Point // a vertex of the segment
}

// probe tries the segments nearest p, and returns their distance.
func (r *ringSearch) probe(p plane.Point) float64 {
	_, gap := r.index.Nearest(p, math.Inf(1), func(e int32) float64 { return r.edges[e].distance(p) })
	if gap > r.distance+tieM {
		return gap
	}
	r.index.Nearest(p, gap+tieM, func(e int32) float64 {
		distance, segment := r.edges[e].distance(p), r.edges[e].segment
		if distance <= gap+tieM && (distance < r.distance-tieM || distance <= r.distance+tieM && segment < r.segment) {
			r.segment, r.distance, r.at = segment, min(r.distance, distance), r.edges[e].from
		}
		// Passing every edge over keeps the limit wide enough for ties.
		return math.Inf(1)
	})
	return gap
}

// between probes along an edge of the ring, wherever its ends' distances leave room for a nearer point.
func (r *ringSearch) between(a, b plane.Point, gapA, gapB float64) {
	length := a.Distance(b)
	if length < max(1, r.distance/100) || (gapA+gapB-length)/2 > r.distance+tieM {
		return
	}
	middle := a.Toward(b, 0.5)
	gap := r.probe(middle)
	r.between(a, middle, gapA, gap)
	r.between(middle, b, gap, gapB)
}
