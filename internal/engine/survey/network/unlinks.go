package network

import (
	"context"
	"fmt"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
)

// unlinkReachM is how far an unlink may lie from its crossing. It is placed by eye.
const unlinkReachM = 10

// separate undoes the joins that are no junctions. Nothing may be connected after it.
func (g *graph) separate(ctx context.Context) error {
	if err := g.unlink(ctx); err != nil {
		return err
	}
	g.separateLevels()
	return nil
}

// unlink parts the lines at the crossing nearest to each unlink.
func (g *graph) unlink(ctx context.Context) error {
	if len(g.opts.Unlinks) == 0 {
		return nil
	}
	parted, unused := map[plane.Point]bool{}, 0
	var junctions []int32
	for i, p := range g.opts.Unlinks {
		at, vertex, found, err := g.nearestCrossing(ctx, p)
		if err != nil {
			return err
		}
		repair := site.Repair{Kind: Unlinked, Layer: unlinksLayer, Source: int32(i), At: at, Detail: "the lines that cross here were not joined"}
		if !found {
			unused++
			repair.Kind, repair.At, repair.Detail = UnlinkUnused, p, fmt.Sprintf("no lines cross within %d m", unlinkReachM)
		} else if vertex != none && !parted[at] {
			parted[at] = true
			junctions = append(junctions, vertex)
		}
		g.repairs = append(g.repairs, repair)
	}
	for _, vertex := range junctions {
		arms := len(g.arms(vertex))
		if err := g.spend(ctx, arms*arms*arms/8); err != nil {
			return err
		}
		g.part(vertex)
	}
	g.setEdges(g.edges)
	g.repairs = slices.DeleteFunc(g.repairs, func(r site.Repair) bool { return r.Kind == CrossingJoined && parted[r.At] })
	if unused > 0 {
		g.warn("No lines cross within %d m of %s, which changed nothing. The repairs layer shows where.",
			unlinkReachM, fault.Count(unused, "unlink"))
	}
	return nil
}

// nearestCrossing returns a junction's vertex, or none for lines that cross and are apart already.
func (g *graph) nearestCrossing(ctx context.Context, p plane.Point) (at plane.Point, vertex int32, found bool, err error) {
	nearest := float64(unlinkReachM)
	consider := func(q plane.Point, v int32) {
		if gap := p.Distance(q); gap <= nearest {
			at, vertex, found, nearest = q, v, true, gap
		}
	}
	nearby := g.index().Search(plane.Box{Min: p, Max: p}.Grow(unlinkReachM), nil)
	if err := g.spend(ctx, len(nearby)*len(nearby)/2); err != nil {
		return at, none, false, err
	}
	for i, e := range nearby {
		own := g.edges[e]
		for _, v := range [2]int32{own.from, own.to} {
			if len(g.arms(v)) >= 3 {
				consider(g.points[v], v)
			}
		}
		for _, f := range nearby[:i] {
			other := g.edges[f]
			if own.from == other.from || own.from == other.to || own.to == other.from || own.to == other.to {
				continue
			}
			if s, t, ok := g.meeting(e, f); ok && s >= 0 && s <= 1 && t >= 0 && t <= 1 {
				consider(g.points[own.from].Toward(g.points[own.to], s), none)
			}
		}
	}
	return at, vertex, found, nil
}

// part gives each line through a junction a vertex of its own. Lines that were cut there go straight on.
func (g *graph) part(vertex int32) {
	arms, o := slices.Clone(g.arms(vertex)), g.points[vertex]
	for len(arms) > 2 {
		var pair [2]int32
		least := math.Inf(1)
		for i, e := range arms {
			for _, f := range arms[:i] {
				p, q := g.points[g.edges[e].other(vertex)], g.points[g.edges[f].other(vertex)]
				bend := ((p.X-o.X)*(q.X-o.X) + (p.Y-o.Y)*(q.Y-o.Y)) / (o.Distance(p) * o.Distance(q)) // -1 if straight
				if e == f+1 && g.edges[e].line == g.edges[f].line {
					bend -= 2
				}
				if bend < least {
					pair, least = [2]int32{e, f}, bend
				}
			}
		}
		own := g.addVertex(o, false)
		g.moveArm(pair[0], vertex, own)
		g.moveArm(pair[1], vertex, own)
		arms = slices.DeleteFunc(arms, func(e int32) bool { return e == pair[0] || e == pair[1] })
	}
}

func (g *graph) moveArm(e, from, to int32) {
	if g.edges[e].from == from {
		g.edges[e].from = to
	} else {
		g.edges[e].to = to
	}
}
