package walks

import "frontage/internal/engine/numeric/shortest"

// Walker holds one goroutine's buffers.
type Walker struct {
	*Map
	paths   *shortest.Search // from the goals to the nodes
	isGoal  []bool           // by owner
	isSwept []bool           // by segment
	swept   []int32          // segments
	behindM []float64
	walkM   []float64 // by door
}

// NewWalker returns a walker of the streets.
func (g *Map) NewWalker() *Walker {
	return &Walker{
		Map: g, paths: shortest.New(len(g.arms)), walkM: make([]float64, len(g.Doors)),
		isGoal: make([]bool, len(g.ofOwner)), isSwept: make([]bool, len(g.segments)),
	}
}

// Within appends the doors from which one of the goals, which are owners, is at most limitM away.
// A goal's own doors are among them. It is one search, and costs only as much as it reaches.
func (w *Walker) Within(doors, goals []int32, limitM float64) []int32 {
	limitM += slackM
	for _, goal := range goals {
		w.isGoal[goal] = true
		for _, i := range w.ofOwner[goal] {
			d := &w.Doors[i]
			s := &w.segments[d.segment]
			w.note(d.segment)
			w.paths.Reach(s.From, d.pathM+d.alongM, limitM)
			w.paths.Reach(s.To, d.pathM+max(s.LengthM-d.alongM, 0), limitM)
		}
	}
	for node, distanceM := range w.paths.Nearest() {
		for _, segment := range w.arms[node] {
			s := &w.segments[segment]
			w.note(segment)
			w.paths.Reach(s.From+s.To-node, distanceM+s.LengthM, limitM)
		}
	}
	for _, segment := range w.swept {
		doors = w.sweep(doors, segment, limitM)
		w.isSwept[segment] = false
	}
	for _, goal := range goals {
		w.isGoal[goal] = false
	}
	w.swept = w.swept[:0]
	w.paths.Reset()
	return doors
}

// WalkM returns how far the nearest goal is from a door that the last call of Within found.
func (w *Walker) WalkM(door int32) float64 { return w.walkM[door] }

// IsWithin reports whether a door that the last call of Within found is within a shorter limit too.
func (w *Walker) IsWithin(door int32, limitM float64) bool { return w.walkM[door] <= limitM+slackM }

func (w *Walker) note(segment int32) {
	if !w.isSwept[segment] {
		w.isSwept[segment] = true
		w.swept = append(w.swept, segment)
	}
}

// sweep appends a segment's doors that are near enough. A walk leaves by either end, or meets a goal's door on the way.
func (w *Walker) sweep(found []int32, segment int32, limitM float64) []int32 {
	s, first := &w.segments[segment], w.onSegment[segment]
	doors := w.Doors[first:w.onSegment[segment+1]]
	// The nearest goal each way, counted from the segment's start.
	behindM, aheadM := w.paths.Distance(s.From), w.paths.Distance(s.To)+s.LengthM
	w.behindM = w.behindM[:0]
	for i := range doors {
		if d := &doors[i]; w.isGoal[d.Owner] {
			behindM = min(behindM, d.pathM-d.alongM)
		}
		w.behindM = append(w.behindM, behindM)
	}
	for i := len(doors) - 1; i >= 0; i-- {
		d := &doors[i]
		walkM := 0.0
		if w.isGoal[d.Owner] {
			aheadM = min(aheadM, d.pathM+d.alongM)
		} else {
			walkM = d.pathM + min(w.behindM[i]+d.alongM, aheadM-d.alongM)
		}
		if walkM <= limitM {
			door := first + int32(i)
			w.walkM[door] = walkM
			found = append(found, door)
		}
	}
	return found
}
