package network

import (
	"context"
	"fmt"

	"frontage/internal/engine/geometry/plane"
)

// snapper joins loose ends to the lines within their reach.
type snapper struct {
	changes
	reachM float64
	taken  []bool // by vertex: a loose end that is already in a group
	walk   walk
	nearby []int32
}

// target is something that a loose end can join: a vertex, or else a point on an edge.
type target struct {
	end, edge, vertex int32
	gap               float64
	otherLevel        bool
}

// beats prefers the end's own level, then a node, which leaves no sliver of a segment, then the nearer.
func (t target) beats(u target) bool {
	switch {
	case u.edge == none:
		return true
	case t.otherLevel != u.otherLevel:
		return u.otherLevel
	case (t.vertex == none) != (u.vertex == none):
		return u.vertex == none
	case t.gap != u.gap:
		return t.gap < u.gap
	}
	return t.edge < u.edge
}

// snapLooseEnds gathers loose ends that are near each other into groups, moves each group onto
// the best line in reach, and trims the stubs that overshoot a junction.
func (g *graph) snapLooseEnds(ctx context.Context) error {
	if g.derived.snapped {
		return nil
	}
	g.derived.snapped = true
	s := snapper{changes: changes{g: g}, reachM: max(g.opts.SnapM, g.noiseM), taken: make([]bool, len(g.points)), walk: newWalk(g)}
	for end := range int32(len(g.points)) {
		if len(g.arms(end)) != 1 || s.taken[end] {
			continue
		}
		group, best, err := s.gather(ctx, end)
		if err != nil {
			return err
		}
		if g.anchored[end] {
			s.bendToward(end, best)
		} else {
			s.snap(group, best)
		}
	}
	s.apply()
	return nil
}

func (s *snapper) isFree(vertex int32) bool {
	return len(s.g.arms(vertex)) == 1 && !s.taken[vertex] && !s.g.anchored[vertex]
}

// gather returns the loose ends that are in reach of first or of each other, and their best target.
func (s *snapper) gather(ctx context.Context, first int32) ([]int32, target, error) {
	g, group := s.g, []int32{first}
	s.taken[first] = true
	s.walk.Reset()
	for i := 0; i < len(group); i++ {
		end := group[i]
		if err := g.spend(ctx, s.walk.from(end, detourFactor*s.reachM)+s.search(end)); err != nil {
			return nil, target{}, err
		}
		for _, e := range s.nearby {
			for _, v := range [2]int32{g.edges[e].from, g.edges[e].to} {
				// Staying near the first stops a row of ends from being drawn into one.
				if !g.anchored[first] && s.isFree(v) && s.reaches(end, v) && g.gap(first, v) <= 2*s.reachM {
					s.taken[v] = true
					group = append(group, v)
				}
			}
		}
	}
	best := target{edge: none}
	for _, end := range group {
		if len(group) > 1 {
			s.search(end)
		}
		for _, e := range s.nearby {
			if t, ok := s.targetOn(e, end); ok && t.beats(best) {
				best = t
			}
		}
	}
	return group, best, nil
}

func (s *snapper) search(end int32) int {
	p := s.g.points[end]
	s.nearby = s.g.index().Search(plane.Box{Min: p, Max: p}.Grow(s.reachM), s.nearby[:0])
	return len(s.nearby)
}

// detourFactor tells a gap from a line that an end is joined to already, such as its own: a gap is
// worth closing only if the way round by the streets is this many times as long.
const detourFactor = 4

func (s *snapper) reaches(end, vertex int32) bool {
	gap := s.g.gap(end, vertex)
	return gap <= s.reachM && s.walk.Distance(vertex) > detourFactor*gap
}

func (s *snapper) targetOn(e, end int32) (target, bool) {
	g, on := s.g, s.g.edges[e]
	foot, _ := g.points[end].NearestOnEdge(g.ends(e))
	t := target{end: end, edge: e, vertex: none, gap: g.points[end].Distance(foot)}
	round := min(s.walk.Distance(on.from)+g.points[on.from].Distance(foot), s.walk.Distance(on.to)+g.points[on.to].Distance(foot))
	// An edge from a member of the group is the group's own, however near it runs to another member.
	own := s.walk.Distance(on.from) == 0 || s.walk.Distance(on.to) == 0
	if own || t.gap > s.reachM || round <= detourFactor*t.gap || g.anchored[end] && g.lineOf(e).fixed {
		return t, false
	}
	t.otherLevel = g.lineOf(e).level != g.lineOf(g.arms(end)[0]).level
	if v := g.nearerEnd(e, end); !g.isBend(v) && s.reaches(end, v) {
		t.vertex, t.gap = v, g.gap(end, v)
	}
	return t, true
}

func (s *snapper) snap(group []int32, best target) {
	g, place := s.g, group[0]
	switch {
	case best.edge == none && len(group) == 1:
		s.trim(place)
		return
	case best.edge == none:
	case best.vertex != none:
		place = best.vertex
	default:
		place = g.addVertex(s.landing(best), false)
		s.attach(best.edge, place)
	}
	for _, end := range group {
		moved := g.gap(end, s.fused.root(place))
		if !s.fuse(place, end) {
			continue
		}
		g.record(EndSnapped, g.lineOf(g.arms(end)[0]), g.points[s.fused.root(place)],
			fmt.Sprintf("a loose end was moved %.2f m to meet another line", moved))
		// Bends that the end has been pulled back past would fold the line.
		for e, v := range g.inwardFrom(end) {
			if g.onward(e, v) == none || g.gap(end, v) > moved {
				break
			}
			s.fuse(place, v)
		}
	}
}

// landing is where an end meets its target edge: straight on or back if that is in reach, so that
// the line keeps its direction, or else at the nearest point.
func (s *snapper) landing(t target) plane.Point {
	g := s.g
	from, to := g.ends(t.edge)
	if along, _, ok := g.meeting(t.edge, g.arms(t.end)[0]); ok && along >= 0 && along <= 1 {
		if p := from.Toward(to, along); p.Distance(g.points[t.end]) <= s.reachM {
			return p
		}
	}
	foot, _ := g.points[t.end].NearestOnEdge(from, to)
	return foot
}

// bendToward brings an added line to a dead end of the network that is being edited, which cannot move.
func (s *snapper) bendToward(end int32, best target) {
	if best.edge == none {
		return
	}
	// An added line that ends in reach comes by itself.
	if best.vertex != none && len(s.g.arms(best.vertex)) == 1 {
		return
	}
	if best.vertex != none && s.fuse(end, best.vertex) || best.vertex == none && s.attach(best.edge, end) {
		s.g.record(EndSnapped, s.g.lineOf(best.edge), s.g.points[end], fmt.Sprintf("the line was moved %.2f m to meet a dead end", best.gap))
	}
}

// trim draws a dead end back into its junction, if it is no longer than the reach.
func (s *snapper) trim(end int32) {
	g, length, junction := s.g, 0.0, none
	for e, v := range g.inwardFrom(end) {
		length += g.length(e)
		if length > s.reachM || g.lineOf(e).fixed {
			return
		}
		junction = v
	}
	if len(g.arms(junction)) < 3 {
		return
	}
	s.fuse(junction, end)
	for _, v := range g.inwardFrom(end) {
		s.fuse(junction, v)
	}
	g.record(OvershootTrimmed, g.lineOf(g.arms(end)[0]), g.points[end], fmt.Sprintf("a stub of %.2f m past a junction was cut off", length))
}
