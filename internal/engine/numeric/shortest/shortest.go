// Package shortest is Dijkstra's search for shortest paths, on any graph whose nodes are numbered from 0.
//
// The caller knows the graph, and so follows the edges:
//
//	search.Reach(start, 0, limit)
//	for node, distance := range search.Nearest() {
//		for _, edge := range edges[node] {
//			search.Reach(edge.to, distance+edge.length, limit)
//		}
//	}
//
// A search costs only as much as it reaches, and allocates nothing once its buffers have grown.
package shortest

import (
	"iter"
	"math"
	"slices"

	"frontage/internal/engine/numeric/minheap"
)

// Search holds one goroutine's buffers.
type Search struct {
	distances []float64 // infinite until a node is reached
	reached   []int32
	queue     minheap.Heap
}

// New returns a search of a graph with so many nodes.
func New(nodes int) *Search {
	return &Search{distances: slices.Repeat([]float64{math.Inf(1)}, nodes)}
}

// Reach offers a path to a node, and keeps it if it is within the limit and the shortest so far. No distance is negative.
func (s *Search) Reach(node int32, distance, limit float64) {
	if distance < s.distances[node] && distance <= limit {
		s.keep(node, distance)
	}
}

// keep is apart from Reach so that the compiler inlines the test, which most offers fail.
func (s *Search) keep(node int32, distance float64) {
	s.distances[node] = distance
	s.reached = append(s.reached, node)
	s.queue.Push(key(distance), node)
}

// key relies on floats that are not negative having the same order as their bits.
func key(distance float64) int64 { return int64(math.Float64bits(distance)) }

// Nearest yields the nodes that were reached, each with its distance, nearest first and on a tie the lower.
// If the caller stops early, the nodes that were waiting keep their distances but are never yielded.
func (s *Search) Nearest() iter.Seq2[int32, float64] {
	return func(yield func(node int32, distance float64) bool) {
		for len(s.queue) > 0 {
			queued, node := s.queue.Pop()
			if distance := s.distances[node]; queued == key(distance) && !yield(node, distance) {
				s.queue = s.queue[:0]
			}
		}
	}
}

// Distance returns the length of the shortest path to a node so far, or infinity.
func (s *Search) Distance(node int32) float64 { return s.distances[node] }

// Reset forgets every path.
func (s *Search) Reset() {
	for _, node := range s.reached {
		s.distances[node] = math.Inf(1)
	}
	s.reached = s.reached[:0]
	s.queue = s.queue[:0]
}
