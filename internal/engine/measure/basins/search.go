package basins

import "frontage/internal/engine/numeric/shortest"

// search walks over junctions, with anchors' midpoints as dead ends, so that they come in order of distance.
// Its cost depends only on what lies within the radius. A float64 holds its whole numbers exactly.
type search struct {
	paths *shortest.Search // to each node, then to each anchor
	found []neighbour
}

func (s *search) run(a *Anchors, origin int32, radius uint32) []neighbour {
	nodes := int32(a.network.NodeCount)
	if s.paths == nil {
		s.paths = shortest.New(int(nodes) + len(a.segment))
	}
	paths := s.paths
	limit := float64(radius)
	segment := &a.network.Segments[a.segment[origin]]
	paths.Reach(nodes+origin, 0, limit)
	paths.Reach(segment.From, halfLength(segment), limit)
	paths.Reach(segment.To, halfLength(segment), limit)
	s.found = s.found[:0]
	for place, distance := range paths.Nearest() {
		if place >= nodes {
			s.found = append(s.found, neighbour{anchor: place - nodes, distance: uint32(distance)})
			continue
		}
		for _, arm := range a.arms[a.start[place]:a.start[place+1]] {
			paths.Reach(arm.to, distance+2*arm.half, limit)
			if arm.anchor != noAnchor {
				paths.Reach(nodes+arm.anchor, distance+arm.half, limit)
			}
		}
	}
	paths.Reset()
	return s.found
}
