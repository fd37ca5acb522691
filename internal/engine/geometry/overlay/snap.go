package overlay

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// stroke is an input edge on the grid, with from before to. turn is +1 if it was drawn that way,
// and -1 if the other way.
type stroke struct {
	from, to    cell
	shape, turn int32
}

// fragment is a piece of a stroke between two vertices, with from below to.
type fragment struct{ from, to, shape, turn int32 }

// snapper does iterated snap rounding (Halperin and Packer, 2002). Every end and crossing makes its
// cell a vertex, and an edge is bent through each vertex's cell that it passes, until none is passed.
// Fragments then meet only at their ends, and stay half a cell clear of other vertices.
type snapper struct {
	ctx       context.Context
	vertices  []cell       // sorted
	index     *plane.Index // of vertices, when they are many
	fragments []fragment
	passed    []int32 // a stack, shared by the levels of route
	work      int     // comparisons left
	untilPoll int
	err       error
}

func snap(ctx context.Context, strokes []stroke) ([]cell, []fragment, error) {
	most := 50_000_000 + 500*len(strokes)
	s := snapper{ctx: ctx, work: most}
	s.findVertices(strokes)
	s.fragments = make([]fragment, 0, len(strokes)*3/2)
	for i := 0; i < len(strokes) && s.err == nil; i++ {
		s.route(strokes[i].from, strokes[i].to, strokes[i].shape, strokes[i].turn)
	}
	allowanceOf(ctx).spend(strokeCost*len(strokes) + most - s.work)
	return s.vertices, s.fragments, s.err
}

// spend counts work, and reports whether to go on.
func (s *snapper) spend(work int) bool {
	s.work -= work
	s.untilPoll -= work
	if s.untilPoll < 0 && s.err == nil {
		s.untilPoll, s.err = 1<<16, s.ctx.Err()
	}
	if s.work < 0 {
		s.err = ErrTangled
	}
	return s.err == nil
}

func (s *snapper) findVertices(strokes []stroke) {
	boxes := make([]plane.Box, len(strokes))
	s.vertices = make([]cell, 0, len(strokes)*3/2)
	for i, e := range strokes {
		boxes[i] = cellBox(e.from, e.to)
		for _, end := range [...]cell{e.from, e.to} {
			if i == 0 || end != strokes[i-1].from && end != strokes[i-1].to {
				s.vertices = append(s.vertices, end)
			}
		}
	}
	eachPair(boxes, func(a, b int32) bool {
		if at, ok := crossing(strokes[a].from, strokes[a].to, strokes[b].from, strokes[b].to); ok {
			s.vertices = append(s.vertices, at)
			return s.spend(crossingCost)
		}
		return s.spend(1)
	})
	slices.SortFunc(s.vertices, cell.compare)
	s.vertices = slices.Compact(s.vertices)

	const worthIndexing = 1024
	if len(s.vertices) > worthIndexing {
		boxes = boxes[:0]
		for _, v := range s.vertices {
			boxes = append(boxes, cellBox(v, v))
		}
		s.index = plane.NewIndex(boxes)
	}
}

// route adds the fragments of the edge between two vertices.
func (s *snapper) route(a, b cell, shape, turn int32) {
	if a.compare(b) > 0 {
		a, b, turn = b, a, -turn
	}
	base := len(s.passed)
	s.pushPassed(a, b)
	top := len(s.passed)
	if top-base == 2 {
		s.fragments = append(s.fragments, fragment{min(s.passed[base], s.passed[base+1]), max(s.passed[base], s.passed[base+1]), shape, turn})
	} else {
		slices.SortFunc(s.passed[base:], func(i, j int32) int {
			u, v := s.vertices[i], s.vertices[j]
			return cmp.Or(cmp.Compare(u.x, v.x), cmp.Compare(abs(u.y-a.y), abs(v.y-a.y)))
		})
		for i := base + 1; i < top && s.spend(fragmentCost); i++ {
			s.route(s.vertices[s.passed[i-1]], s.vertices[s.passed[i]], shape, turn)
		}
	}
	s.passed = s.passed[:base]
}

// pushPassed stacks the vertices whose cells the edge passes through, its ends included.
func (s *snapper) pushPassed(a, b cell) {
	if s.index != nil {
		base := len(s.passed)
		s.passed = s.index.Search(cellBox(a, b), s.passed)
		s.spend(len(s.passed) - base)
		kept := slices.DeleteFunc(s.passed[base:], func(v int32) bool { return !s.vertices[v].isPassed(a, b) })
		s.passed = s.passed[:base+len(kept)]
		return
	}
	south, north := min(a.y, b.y), max(a.y, b.y)
	first, _ := slices.BinarySearchFunc(s.vertices, cell{a.x, south}, cell.compare)
	for v := first; v < len(s.vertices) && s.vertices[v].x <= b.x; v++ {
		if c := s.vertices[v]; south <= c.y && c.y <= north && c.isPassed(a, b) {
			s.passed = append(s.passed, int32(v))
		}
	}
}
