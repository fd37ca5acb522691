package walks

import (
	"math"
	"slices"

	"frontage/internal/engine/numeric/minheap"
)

// Walker holds one goroutine's buffers.
type Walker struct {
	*Map
	nodeM   []float64 // from the goals; infinite between searches
	isGoal  []bool    // by owner
	isSwept []bool    // by segment
	reached []int32   // nodes
	swept   []int32   // segments
	behindM []float64
	open    minheap.Heap
}

// NewWalker returns a walker of the streets.
func (g *Map) NewWalker() *Walker {
	return &Walker{
		Map: g, nodeM: slices.Repeat([]float64{math.Inf(1)}, len(g.arms)),
		isGoal: make([]bool, len(g.ofOwner)), isSwept: make([]bool, len(g.segments)),
	}
}

// Within appends the doors from which one of the goals, which are owners, is at most limitM away.
// A goal's own doors are among them. It is one Dijkstra search, and costs only as much as it reaches.
func (w *Walker) Within(doors, goals []int32, limitM float64) []int32 {
	limitM += slackM
	for _, goal := range goals {
		w.isGoal[goal] = true
		for _, i := range w.ofOwner[goal] {
			d := &w.Doors[i]
			s := &w.segments[d.segment]
			w.note(d.segment)
			w.reach(s.From, d.pathM+d.alongM, limitM)
			w.reach(s.To, d.pathM+max(s.LengthM-d.alongM, 0), limitM)
		}
	}
	for len(w.open) > 0 {
		if queued, node := w.open.Pop(); queued == w.key(node) {
			for _, segment := range w.arms[node] {
				s := &w.segments[segment]
				w.note(segment)
				w.reach(s.From+s.To-node, w.nodeM[node]+s.LengthM, limitM)
			}
		}
	}
	for _, segment := range w.swept {
		doors, w.isSwept[segment] = w.sweep(doors, segment, limitM), false
	}
	for _, node := range w.reached {
		w.nodeM[node] = math.Inf(1)
	}
	for _, goal := range goals {
		w.isGoal[goal] = false
	}
	w.reached, w.swept = w.reached[:0], w.swept[:0]
	return doors
}

// key's rounding can only make a node leave the queue twice, never change its distance.
func (w *Walker) key(node int32) int64 { return int64(math.Float32bits(float32(w.nodeM[node]))) }

func (w *Walker) reach(node int32, distanceM, limitM float64) {
	if distanceM < w.nodeM[node] && distanceM <= limitM {
		w.nodeM[node], w.reached = distanceM, append(w.reached, node)
		w.open.Push(w.key(node), node)
	}
}

func (w *Walker) note(segment int32) {
	if !w.isSwept[segment] {
		w.isSwept[segment], w.swept = true, append(w.swept, segment)
	}
}

// sweep appends a segment's doors that are near enough. A walk leaves by either end, or meets a goal's door on the way.
func (w *Walker) sweep(found []int32, segment int32, limitM float64) []int32 {
	s, first := &w.segments[segment], w.onSegment[segment]
	doors := w.Doors[first:w.onSegment[segment+1]]
	// The nearest goal each way, counted from the segment's start.
	behindM, aheadM := w.nodeM[s.From], w.nodeM[s.To]+s.LengthM
	w.behindM = w.behindM[:0]
	for i := range doors {
		if d := &doors[i]; w.isGoal[d.Owner] {
			behindM = min(behindM, d.pathM-d.alongM)
		}
		w.behindM = append(w.behindM, behindM)
	}
	for i := len(doors) - 1; i >= 0; i-- {
		d := &doors[i]
		if w.isGoal[d.Owner] {
			aheadM = min(aheadM, d.pathM+d.alongM)
		} else if d.pathM+min(w.behindM[i]+d.alongM, aheadM-d.alongM) > limitM {
			continue
		}
		found = append(found, first+int32(i))
	}
	return found
}
