package network

import (
	"context"

	"frontage/internal/engine/geometry/plane"
)

// overlapSlope is how far two edges may part, for each metre that they share, and still be one
// street drawn twice. It allows for coordinates that were rounded to six decimals.
const overlapSlope = 0.01

// contacts are the places where edges meet without a vertex in common.
type contacts struct {
	coincident []touch // the vertex is, but for noise, an end of the edge
	overlaps   []touch // the vertex bounds a stretch that its own edge shares with this one
	touches    []touch // the vertex lies on the edge
	crossings  [][2]int32
	joined     bool // joinContacts has seen these
}

// touch is a vertex of the edge own that lies on, or beside, another edge.
type touch struct{ vertex, own, edge int32 }

// maxContacts is more than a network within MaxSegments can need.
const maxContacts = 8 * MaxSegments

func (g *graph) contacts(ctx context.Context) (*contacts, error) {
	if g.derived.contacts != nil {
		return g.derived.contacts, nil
	}
	found := &contacts{}
	for i, e := range g.edges {
		if g.gap(e.from, e.to) <= g.noiseM {
			found.coincident = append(found.coincident, touch{vertex: e.to, own: int32(i), edge: int32(i)})
		}
	}
	var err error
	g.index().Pairs(func(e, f int32) bool {
		if !g.leadApart(g.edges[e], g.edges[f]) && !g.lineOf(f).fixed {
			g.compare(e, f, found)
		}
		err = g.spend(ctx, 1)
		if len(found.coincident)+len(found.overlaps)+len(found.touches) > maxContacts {
			err = g.tooTangled()
		}
		return err == nil
	})
	g.derived.contacts = found
	return found, err
}

// leadApart reports whether two edges leave a shared vertex at a right angle or more, as most do.
func (g *graph) leadApart(e, f edge) bool {
	shared := e.from
	if shared != f.from && shared != f.to {
		if shared = e.to; shared != f.from && shared != f.to {
			return false
		}
	}
	o, p, q := g.points[shared], g.points[e.other(shared)], g.points[f.other(shared)]
	return (p.X-o.X)*(q.X-o.X)+(p.Y-o.Y)*(q.Y-o.Y) <= 0
}

// approach is a touch with its distance.
type approach struct {
	touch
	gap float64
}

func (g *graph) compare(e, f int32, found *contacts) {
	var buffer [4]approach
	near := buffer[:0]
	for _, t := range [4]touch{{g.edges[f].from, f, e}, {g.edges[f].to, f, e}, {g.edges[e].from, e, f}, {g.edges[e].to, e, f}} {
		if gap := g.points[t.vertex].DistanceToEdge(g.ends(t.edge)); gap <= g.nearM {
			near = append(near, approach{t, gap})
		}
	}
	level := g.lineOf(e).level == g.lineOf(f).level
	if level && g.collectOverlap(near, found) {
		return
	}
	touching := false
	for _, a := range near {
		if a.gap > g.noiseM {
			continue
		}
		touching = true
		switch end := g.nearerEnd(a.edge, a.vertex); {
		case end == a.vertex:
		case g.gap(end, a.vertex) <= g.noiseM:
			found.coincident = append(found.coincident, a.touch)
		case level:
			found.touches = append(found.touches, a.touch)
		}
	}
	if level && !touching && len(found.crossings) <= MaxSegments {
		if s, t, ok := g.meeting(e, f); ok && s > 0 && s < 1 && t > 0 && t < 1 {
			found.crossings = append(found.crossings, [2]int32{e, f})
		}
	}
}

// collectOverlap reports whether two edges share a stretch: two of their ends, well apart, each lie on the other edge.
func (g *graph) collectOverlap(near []approach, found *contacts) bool {
	for i, a := range near {
		for _, b := range near[i+1:] {
			stretch := g.gap(a.vertex, b.vertex)
			if stretch <= 2*g.noiseM || max(a.gap, b.gap) > max(g.noiseM, stretch*overlapSlope) {
				continue
			}
			for _, c := range near {
				if g.nearerEnd(c.edge, c.vertex) != c.vertex {
					found.overlaps = append(found.overlaps, c.touch)
				}
			}
			return true
		}
	}
	return false
}

func (g *graph) nearerEnd(e, vertex int32) int32 {
	from, to := g.edges[e].from, g.edges[e].to
	if vertex == to || vertex != from && g.gap(vertex, to) < g.gap(vertex, from) {
		return to
	}
	return from
}

// meeting returns how far along each edge, as a fraction, their endless lines meet, if they do.
func (g *graph) meeting(e, f int32) (alongE, alongF float64, ok bool) {
	a, b := g.ends(e)
	c, d := g.ends(f)
	turn := cross(a, b, c, d)
	if turn == 0 {
		return 0, 0, false
	}
	return cross(a, c, c, d) / turn, cross(a, c, a, b) / turn, true
}

// cross is the cross product of the vectors from a to b and from c to d.
func cross(a, b, c, d plane.Point) float64 { return (b.X-a.X)*(d.Y-c.Y) - (b.Y-a.Y)*(d.X-c.X) }

// joinContacts joins what is plainly meant to meet: vertices that differ only by noise, shared
// stretches (which then fall away as duplicates), and lines that were cut just where they meet another.
func (g *graph) joinContacts(ctx context.Context) error {
	found, err := g.contacts(ctx)
	if err != nil || found.joined {
		return err
	}
	found.joined = true
	c := changes{g: g}
	for _, t := range found.overlaps {
		c.attach(t.edge, t.vertex)
	}
	for _, t := range found.coincident {
		same := g.nearerEnd(t.edge, t.vertex)
		if t.own == t.edge {
			same = g.edges[t.edge].from
		}
		if c.fuseWithin(2*g.noiseM, same, t.vertex) {
			g.recordJoin(VertexJoined, t, "vertices that differed only by rounding were joined")
		}
	}
	if g.opts.Crossings != CrossingsKeep {
		recorded := map[int32]bool{}
		for _, t := range found.touches {
			if !g.isBend(t.vertex) && c.attach(t.edge, t.vertex) && !recorded[t.vertex] {
				recorded[t.vertex] = true
				g.recordJoin(VertexJoined, t, "lines that end on another line were joined to it")
			}
		}
	}
	c.apply()
	return nil
}

// recordJoin names the later of the two lines: in an edit, the added one.
func (g *graph) recordJoin(kind string, t touch, detail string) {
	g.record(kind, g.lineOf(max(t.own, t.edge)), g.points[t.vertex], detail)
}
