package network

import (
	"context"

	"frontage/internal/support/fault"
)

// unnodedShare is the ratio of crossings to junctions above which a drawing is taken never to have
// been noded. Noded city networks measure 0.5% to 2%, from their overpasses.
const unnodedShare = 0.05

// joinCrossings joins the lines on one level that cross without a shared vertex, if the options say so.
func (g *graph) joinCrossings(ctx context.Context) error {
	if g.opts.Crossings == CrossingsKeep {
		return nil
	}
	found, err := g.contacts(ctx)
	if err != nil {
		return err
	}
	if g.opts.Crossings == CrossingsAuto && !g.decideToJoin(found) {
		return nil
	}
	if len(found.crossings) > MaxSegments {
		return tooManySegments()
	}
	c := changes{g: g}
	joins := make([]touch, 0, len(found.touches)+len(found.crossings))
	for _, t := range found.touches {
		if c.attach(t.edge, t.vertex) {
			joins = append(joins, t)
		}
	}
	for _, pair := range found.crossings {
		along, _, _ := g.meeting(pair[0], pair[1])
		from, to := g.ends(pair[0])
		vertex := g.addVertex(from.Toward(to, along), false)
		c.attach(pair[0], vertex)
		if c.attach(pair[1], vertex) {
			joins = append(joins, touch{vertex: vertex, own: pair[1], edge: pair[0]})
		}
	}
	g.applyCrossings(&c, joins)
	return g.checkJunctionCount()
}

// applyCrossings leaves one record at each new junction, however many lines cross there.
func (g *graph) applyCrossings(c *changes, joins []touch) {
	lines := make([]line, len(joins))
	for i, t := range joins {
		lines[i] = g.lineOf(max(t.own, t.edge))
	}
	c.apply()
	recorded := make([]bool, len(g.points))
	for i, t := range joins {
		if junction := c.fused.root(t.vertex); !recorded[junction] {
			recorded[junction] = true
			g.record(CrossingJoined, lines[i], g.points[junction], "lines that crossed without a shared vertex were joined")
		}
	}
}

// decideToJoin settles the auto option, once: a later round must not undo the reasons for this one.
func (g *graph) decideToJoin(found *contacts) bool {
	if g.decided {
		return false
	}
	touching := map[int32]bool{}
	for _, t := range found.touches {
		touching[t.vertex] = true
	}
	crossings := len(found.crossings) + len(touching)
	junctions, _ := g.junctions()
	g.decided = true
	if float64(crossings) > unnodedShare*float64(junctions) {
		g.opts.Crossings = CrossingsJoin
		g.warn("Lines cross without a shared vertex at %s, against %s, so the drawing was taken never to have been noded "+
			"and they were joined; send crossings=keep if they are overpasses.", fault.Count(crossings, "place"), fault.Count(junctions, "junction"))
		return true
	}
	if crossings > 0 {
		g.warn("Lines cross without a shared vertex at %s, against %s, so these were taken for overpasses; "+
			"send crossings=join if they are junctions.", fault.Count(crossings, "place"), fault.Count(junctions, "junction"))
	}
	return false
}
