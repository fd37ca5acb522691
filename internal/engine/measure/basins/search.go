package basins

import (
	"slices"

	"frontage/internal/engine/numeric/minheap"
)

// search is Dijkstra's algorithm over junctions, with anchors' midpoints as dead ends, so that they
// come off the queue in order. Its cost depends only on what lies within the radius.
type search struct {
	distance []uint32 // of each node, then of each anchor; unlimited between searches
	touched  []int32
	queue    minheap.Heap
	found    []neighbour
}

func (s *search) run(a *Anchors, origin int32, radius uint32) []neighbour {
	nodes := int32(a.network.NodeCount)
	if s.distance == nil {
		s.distance = slices.Repeat([]uint32{unlimited}, int(nodes)+len(a.segment))
	}
	reach := func(place int32, distance int64) {
		if distance > int64(radius) || uint32(distance) >= s.distance[place] {
			return
		}
		if s.distance[place] == unlimited {
			s.touched = append(s.touched, place)
		}
		s.distance[place] = uint32(distance)
		s.queue.Push(distance, place)
	}

	segment := &a.network.Segments[a.segment[origin]]
	reach(nodes+origin, 0)
	reach(segment.From, halfLength(segment))
	reach(segment.To, halfLength(segment))
	s.found = s.found[:0]
	for len(s.queue) > 0 {
		distance, place := s.queue.Pop()
		switch {
		case distance > int64(s.distance[place]):
		case place >= nodes:
			s.found = append(s.found, neighbour{anchor: place - nodes, distance: uint32(distance)})
		default:
			for _, arm := range a.arms[a.start[place]:a.start[place+1]] {
				reach(arm.to, distance+2*arm.half)
				if arm.anchor != noAnchor {
					reach(nodes+arm.anchor, distance+arm.half)
				}
			}
		}
	}

	for _, place := range s.touched {
		s.distance[place] = unlimited
	}
	s.touched = s.touched[:0]
	return s.found
}
