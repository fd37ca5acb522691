package basins

import "slices"

// search is Dijkstra's algorithm over junctions, with anchors' midpoints as dead ends, so that they
// come off the queue in order. Its cost depends only on what lies within the radius.
type search struct {
	distance []uint32 // of each node, then of each anchor; unlimited between searches
	touched  []int32
	queue    queue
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
		s.queue.push(uint64(distance)<<32 | uint64(place))
	}

	segment := &a.network.Segments[a.segment[origin]]
	reach(nodes+origin, 0)
	reach(segment.From, halfLength(segment))
	reach(segment.To, halfLength(segment))
	s.found = s.found[:0]
	for len(s.queue) > 0 {
		item := s.queue.pop()
		place, distance := int32(item), uint32(item>>32)
		switch {
		case distance > s.distance[place]:
		case place >= nodes:
			s.found = append(s.found, neighbour{anchor: place - nodes, distance: distance})
		default:
			for _, arm := range a.arms[a.start[place]:a.start[place+1]] {
				reach(arm.to, int64(distance)+2*arm.half)
				if arm.anchor != noAnchor {
					reach(nodes+arm.anchor, int64(distance)+arm.half)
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

// queue is a binary heap, least first. container/heap would allocate for every item.
type queue []uint64

func (q *queue) push(item uint64) {
	*q = append(*q, item)
	heap, at := *q, len(*q)-1
	for ; at > 0 && heap[(at-1)/2] > item; at = (at - 1) / 2 {
		heap[at] = heap[(at-1)/2]
	}
	heap[at] = item
}

func (q *queue) pop() uint64 {
	heap, last := *q, len(*q)-1
	least, item, at := heap[0], heap[last], 0
	for child := 1; child < last; child = 2*at + 1 {
		if heap[child+1] < heap[child] {
			child++
		}
		if heap[child] >= item {
			break
		}
		heap[at], at = heap[child], child
	}
	heap[at], *q = item, heap[:last]
	return least
}
