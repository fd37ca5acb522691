package network

import (
	"cmp"
	"container/heap"
	"context"
	"fmt"
	"math"
	"slices"
)

// spare is a sidewalk, a crossing or a square's outline.
type spare struct {
	landLine
	repair int // the record of its being dropped
}

// minLinkedPathM is the least length of a part made only of paths that is worth a link. Shorter ones lead to doors.
const minLinkedPathM = 100

// keepOnlyLinks takes back the stretches of spare lines without which streets would be cut off.
// They are chosen on a copy, so that the others leave no trace.
func (g *graph) keepOnlyLinks(ctx context.Context) error {
	if len(g.spares) == 0 {
		return nil
	}
	trial := newGraph(g.layer, g.opts)
	trial.points, trial.anchored = slices.Clone(g.points), slices.Clone(g.anchored)
	trial.edges, trial.lines, trial.decided = slices.Clone(g.edges), slices.Clone(g.lines), true
	lines := make([]landLine, len(g.spares))
	for i, s := range g.spares {
		lines[i] = s.landLine
		lines[i].source = int32(i)
	}
	if err := trial.join(ctx, lines); err != nil {
		return err
	}
	if err := trial.separate(ctx); err != nil {
		return err
	}
	chosen := trial.shortestLinks(int32(len(g.lines)))
	links := slices.Collect(trial.stretches(func(e int32) bool { return chosen[e] }))
	for i, link := range links {
		s, lengthM := g.spares[link.source], link.points.Length()
		if repair := &g.repairs[s.repair]; repair.Kind != OnlyLinkKept {
			repair.Kind, repair.At = OnlyLinkKept, link.points.PointAt(lengthM/2)
			repair.Detail = fmt.Sprintf("%s was kept where it is the only link between streets", repair.Detail)
		}
		links[i].line = s.line
	}
	return g.join(ctx, links)
}

// join adds lines to a graph that is already connected.
func (g *graph) join(ctx context.Context, lines []landLine) error {
	if len(lines) == 0 {
		return nil
	}
	l := g.newLoader(len(lines))
	for _, added := range lines {
		l.add(added.points, added.line)
	}
	g.setEdges(l.edges)
	return g.connect(ctx)
}

// shortestLinks marks the spare edges that join the parts made by the lines before firstSpare. It is
// Mehlhorn's Steiner tree: grow all the parts at once, and take the places where two meet, shortest first.
func (g *graph) shortestLinks(firstSpare int32) []bool {
	joined, queue := g.partsToLink(firstSpare)
	distances := slices.Repeat([]float64{math.Inf(1)}, len(g.points))
	origins, via := slices.Repeat([]int32{none}, len(g.points)), slices.Repeat([]int32{none}, len(g.points))
	for _, start := range queue {
		distances[start.vertex], origins[start.vertex] = 0, start.vertex
	}
	for len(queue) > 0 {
		at, _ := heap.Pop(&queue).(visit)
		if at.distance > distances[at.vertex] {
			continue
		}
		for _, e := range g.arms(at.vertex) {
			if next, d := g.edges[e].other(at.vertex), at.distance+g.length(e); d < distances[next] {
				distances[next], origins[next], via[next] = d, origins[at.vertex], e
				heap.Push(&queue, visit{next, d})
			}
		}
	}

	isGap := func(e edge) bool {
		return origins[e.from] != none && joined.root(origins[e.from]) != joined.root(origins[e.to])
	}
	var gaps []int32
	for i, e := range g.edges {
		if isGap(e) {
			gaps = append(gaps, int32(i))
		}
	}
	span := func(e int32) float64 { return distances[g.edges[e].from] + g.length(e) + distances[g.edges[e].to] }
	slices.SortStableFunc(gaps, func(e, f int32) int { return cmp.Compare(span(e), span(f)) })
	chosen := make([]bool, len(g.edges))
	for _, gap := range gaps {
		e := g.edges[gap]
		if !isGap(e) {
			continue
		}
		joined.unite(origins[e.from], origins[e.to])
		chosen[gap] = e.line >= firstSpare
		for _, v := range [2]int32{e.from, e.to} {
			for ; via[v] != none; v = g.edges[via[v]].other(v) {
				chosen[via[v]] = g.edges[via[v]].line >= firstSpare
			}
		}
	}
	return chosen
}

// partsToLink returns the parts without the spare lines, and the vertices of those that are worth a link.
func (g *graph) partsToLink(firstSpare int32) (joined sets, starts visits) {
	for _, e := range g.edges {
		if e.line < firstSpare {
			joined.unite(e.from, e.to)
		}
	}
	worth := make([]float64, len(g.points)) // by root
	for i, e := range g.edges {
		switch {
		case e.line >= firstSpare:
		case g.lines[e.line].path:
			worth[joined.root(e.from)] += g.length(int32(i))
		default:
			worth[joined.root(e.from)] += minLinkedPathM
		}
	}
	for v := range int32(len(g.points)) {
		if worth[joined.root(v)] >= minLinkedPathM {
			starts = append(starts, visit{vertex: v})
		}
	}
	return joined, starts
}

type visit struct {
	vertex   int32
	distance float64
}

// visits is a heap with the nearest on top.
type visits []visit

func (v visits) Len() int           { return len(v) }
func (v visits) Less(i, j int) bool { return v[i].distance < v[j].distance }
func (v visits) Swap(i, j int)      { v[i], v[j] = v[j], v[i] }

func (v *visits) Push(x any) {
	next, _ := x.(visit)
	*v = append(*v, next)
}

func (v *visits) Pop() any {
	last := (*v)[len(*v)-1]
	*v = (*v)[:len(*v)-1]
	return last
}
