package transit

import (
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/numeric/minheap"
	"frontage/internal/engine/site"
)

const (
	// stopReachM is the farthest that a stop may lie from a street and be walked to.
	stopReachM = 150
	// slackM keeps a walk of exactly 640 m within 640 m, however its lengths were rounded.
	slackM = 1e-6
)

// spot is a place on a segment, and the straight path to it from off the street.
type spot struct {
	segment       int32 // -1 for none
	alongM, pathM float64
}

// door is where a block opens on one of its frontage segments: the point nearest the block's centre.
type door struct {
	spot
	block int
	share float64 // of the block's frontage
}

type walker struct {
	segments []site.Segment
	arms     [][]int32 // each node's segments
	stops    []spot
	doors    []door
	doorsOn  [][]int   // by segment
	nodeM    []float64 // infinite between searches
}

func newWalker(s *site.Site, stops []Stop) *walker {
	segments, nodes := s.Network.Segments, s.Network.NodeCount
	w := &walker{segments: segments, arms: make([][]int32, nodes), doorsOn: make([][]int, len(segments)),
		nodeM: slices.Repeat([]float64{math.Inf(1)}, nodes)}
	boxes := make([]plane.Box, len(segments))
	for i, segment := range segments {
		boxes[i] = segment.Line.Bounds()
		w.arms[segment.From] = append(w.arms[segment.From], int32(i))
		w.arms[segment.To] = append(w.arms[segment.To], int32(i))
	}
	index := plane.NewIndex(boxes)
	for _, stop := range stops {
		at := spot{segment: -1}
		if segment, _ := index.Nearest(stop.At, stopReachM, func(i int32) float64 { return segments[i].Line.Distance(stop.At) }); segment >= 0 {
			at = w.nearest(segment, stop.At)
		}
		w.stops = append(w.stops, at)
	}
	for i := range s.Blocks {
		w.addDoors(i, &s.Blocks[i])
	}
	return w
}

func (w *walker) addDoors(i int, block *site.Block) {
	centre, frontageM := block.Polygon.Centroid(), 0.0
	for _, front := range block.Frontage {
		frontageM += front.LengthM
	}
	for _, front := range block.Frontage {
		at := w.nearest(front.Segment, centre)
		if !block.Detached {
			at.pathM = 0
		}
		w.doorsOn[front.Segment] = append(w.doorsOn[front.Segment], len(w.doors))
		w.doors = append(w.doors, door{at, i, front.LengthM / frontageM})
	}
}

func (w *walker) nearest(segment int32, p plane.Point) spot {
	on, alongM := w.segments[segment].Line.Nearest(p)
	return spot{segment, alongM, p.Distance(on)}
}

// walk visits the doors within limitM of any of the stops, by Dijkstra's search.
// A door may be visited several times: the least of its distances is the true one.
func (w *walker) walk(stops []int32, limitM float64, visit func(door int, walkM float64)) {
	limitM += slackM
	var open minheap.Heap
	var reached []int32
	key := func(node int32) int64 { return int64(math.Float32bits(float32(w.nodeM[node]))) }
	reach := func(node int32, walkM float64) {
		if walkM < w.nodeM[node] && walkM <= limitM {
			w.nodeM[node], reached = walkM, append(reached, node)
			open.Push(key(node), node)
		}
	}
	spread := func(from spot) {
		for _, i := range w.doorsOn[from.segment] {
			if walkM := from.pathM + math.Abs(w.doors[i].alongM-from.alongM) + w.doors[i].pathM; walkM <= limitM {
				visit(i, walkM)
			}
		}
		s := &w.segments[from.segment]
		reach(s.From, from.pathM+from.alongM)
		reach(s.To, from.pathM+max(s.LengthM-from.alongM, 0))
	}
	for _, stop := range stops {
		if w.stops[stop].segment >= 0 {
			spread(w.stops[stop])
		}
	}
	for len(open) > 0 {
		queued, node := open.Pop()
		if queued != key(node) {
			continue
		}
		for _, arm := range w.arms[node] {
			if w.segments[arm].From == node {
				spread(spot{arm, 0, w.nodeM[node]})
			}
			if w.segments[arm].To == node {
				spread(spot{arm, w.segments[arm].LengthM, w.nodeM[node]})
			}
		}
	}
	for _, node := range reached {
		w.nodeM[node] = math.Inf(1)
	}
}
