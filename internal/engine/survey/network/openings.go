package network

import (
	"context"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// openings gives each two squares that share a side a vertex in the middle of it, to pass between them.
func (g *graph) openings(squares []square) [][]int32 {
	owners, shared := map[plane.Point]int{}, map[[2]int]plane.Line{}
	var pairs [][2]int
	for i, s := range squares {
		if s.isStrip() {
			continue
		}
		for _, ring := range s.polygon {
			for _, p := range ring[1:] {
				if other, seen := owners[p]; seen && other != i {
					pair := [2]int{other, i}
					if shared[pair] = append(shared[pair], p); len(shared[pair]) == 2 {
						pairs = append(pairs, pair)
					}
				}
				owners[p] = i
			}
		}
	}
	openings := make([][]int32, len(squares))
	for _, pair := range pairs {
		side := shared[pair]
		p := side[len(side)/2]
		if middle := side[0].Toward(side[1], 0.5); len(side) == 2 && squares[pair[0]].gap(middle) <= roundingM {
			p = middle
		}
		// A line that passes there is an entrance to both already.
		if e, _ := g.index().Nearest(p, g.opts.SnapM, func(e int32) float64 { return p.DistanceToEdge(g.ends(e)) }); e < 0 {
			opening := g.addVertex(p, false)
			openings[pair[0]] = append(openings[pair[0]], opening)
			openings[pair[1]] = append(openings[pair[1]], opening)
		}
	}
	return openings
}

// withoutUnusedOpenings drops the links to openings that are reached from only one of their squares.
func (g *graph) withoutUnusedOpenings(ctx context.Context, links []squareLink) ([]squareLink, error) {
	for before := -1; len(links) != before; {
		before = len(links)
		if err := g.spend(ctx, len(links)); err != nil {
			return nil, err
		}
		reachedFrom, passed := map[int32]*square{}, map[int32]bool{}
		for _, l := range links {
			for _, v := range l.ends() {
				passed[v] = passed[v] || len(g.arms(v)) > 0 || reachedFrom[v] != nil && reachedFrom[v] != l.square
				reachedFrom[v] = l.square
			}
		}
		links = slices.DeleteFunc(links, func(l squareLink) bool { return !passed[l.ends()[0]] || !passed[l.ends()[1]] })
	}
	return links, nil
}
