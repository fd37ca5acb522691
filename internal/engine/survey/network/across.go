package network

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

const (
	// maxDetour is how much longer than a link across a square the way round may be, before the link is made.
	maxDetour = 1.5
	// minSavingM is what a link must save besides, unless it serves a dead end.
	minSavingM = 40
	// outlineSlackM is how far a link may stray from a square, whose sides are never quite straight.
	outlineSlackM = 0.5
)

// crossSquares links the lines that end at each square. Links are tried shortest first, and made only
// where they save a detour and cross nothing: a greedy spanner, with about one link for each entrance.
func (g *graph) crossSquares(ctx context.Context, squares []square) error {
	if len(squares) == 0 || g.opts.AllStreets {
		return nil
	}
	openings := g.openings(squares)
	walk := newWalk(g)
	var links []squareLink
	for i := range squares {
		c := squareCrosser{g: g, square: &squares[i]}
		if err := c.findEntrances(ctx, openings[i]); err != nil {
			return err
		}
		if len(c.entrances) < 2 {
			continue
		}
		if err := g.spend(ctx, c.measureWalks(&walk)/4); err != nil {
			return err
		}
		if err := c.link(ctx); err != nil {
			return err
		}
		links = append(links, c.links...)
	}
	links, err := g.withoutUnusedOpenings(ctx, links)
	if err != nil || len(links) == 0 {
		return err
	}
	var previous *square
	for _, l := range links {
		for i, v := range l.vertices[1:] {
			g.edges = append(g.edges, edge{from: l.vertices[i], to: v, line: int32(len(g.lines))})
		}
		g.lines = append(g.lines, line{source: l.square.source, path: true})
		last := int32(len(g.edges) - 1)
		if l.square != previous {
			g.record(SquareCrossed, g.lineOf(last), g.middle(last), "the lines that end at a square were linked across it")
		}
		previous = l.square
	}
	g.setEdges(g.edges)
	g.dropDuplicates()
	return nil
}

type squareLink struct {
	square   *square
	vertices []int32
}

func (l squareLink) ends() [2]int32 { return [2]int32{l.vertices[0], l.vertices[len(l.vertices)-1]} }

// squareCrosser makes the links of one square.
type squareCrosser struct {
	g *graph
	*square
	entrances []entrance
	walks     [][]float64 // between entrances, by the network and the links so far
	inTheWay  []edge      // the lines on the ground near the square, and the links so far
	links     []squareLink
}

// passage is a possible link between two entrances.
type passage struct {
	from, to int
	bends    plane.Line // none if it is straight, and then it may leave the square
	lengthM  float64
	toGate   bool
}

// passages returns the straight line between each two entrances, and the way round from each to the next,
// shortest first. Those to openings come last, since an opening may turn out to lead nowhere.
func (c *squareCrosser) passages(ctx context.Context) ([]passage, error) {
	var all []passage
	add := func(i, j int, bends plane.Line) {
		if a, b := c.entrances[i], c.entrances[j]; a.isEnd || b.isEnd {
			points := slices.Concat(plane.Line{c.g.points[a.vertex]}, bends, plane.Line{c.g.points[b.vertex]})
			all = append(all, passage{from: i, to: j, bends: bends, lengthM: points.Length(), toGate: a.isGate || b.isGate})
		}
	}
	for i, from := range c.entrances {
		for j := range i {
			add(j, i, nil)
		}
		for step := 1; step < len(c.entrances) && from.side >= 0; step++ {
			j := (i + step) % len(c.entrances)
			if c.entrances[j].side < 0 {
				continue
			}
			bends, err := c.wayRound(ctx, from, c.entrances[j])
			if err != nil {
				return nil, err
			}
			if len(bends) > 0 {
				add(i, j, bends)
			}
			if from.isGate || !c.entrances[j].isGate {
				break
			}
		}
	}
	slices.SortStableFunc(all, func(a, b passage) int {
		switch {
		case a.toGate == b.toGate:
			return cmp.Compare(a.lengthM, b.lengthM)
		case a.toGate:
			return 1
		}
		return -1
	})
	return all, nil
}

// wayRound follows the outer ring between two entrances, cutting every corner that it can, and returns its bends.
func (c *squareCrosser) wayRound(ctx context.Context, from, to entrance) (plane.Line, error) {
	ring, around := c.polygon[0], plane.Line{from.foot}
	for side := from.side; side != to.side; {
		side = (side + 1) % (len(ring) - 1)
		around = append(around, ring[side])
	}
	around = append(around, to.foot).Simplified(outlineSlackM / 2)
	var bends plane.Line
	for i := 0; ; {
		j := len(around) - 1
		for ; j > i+1 && !c.covers(around[i], around[j]); j-- {
			if err := c.g.spend(ctx, c.cost()); err != nil {
				return nil, err
			}
		}
		if j == len(around)-1 {
			return bends, nil
		}
		i = j
		bends = append(bends, around[j])
	}
}

func (c *squareCrosser) link(ctx context.Context) error {
	passages, err := c.passages(ctx)
	if err != nil {
		return err
	}
	g := c.g
	for _, p := range passages {
		from, to := c.entrances[p.from], c.entrances[p.to]
		walkM := min(c.walks[p.from][p.to], c.walks[p.to][p.from])
		if p.lengthM == 0 || walkM <= maxDetour*p.lengthM || walkM < p.lengthM+minSavingM && !from.isLoose && !to.isLoose {
			continue
		}
		if err := g.spend(ctx, c.cost()+len(c.inTheWay)/4); err != nil {
			return err
		}
		if p.bends == nil && !c.covers(from.foot, to.foot) ||
			c.crossesALine(slices.Concat(plane.Line{g.points[from.vertex]}, p.bends, plane.Line{g.points[to.vertex]})) {
			continue
		}
		vertices := []int32{from.vertex}
		for _, bend := range p.bends {
			vertices = append(vertices, g.addVertex(bend, false))
		}
		vertices = append(vertices, to.vertex)
		for i, v := range vertices[1:] {
			c.inTheWay = append(c.inTheWay, edge{from: vertices[i], to: v})
		}
		c.links = append(c.links, squareLink{c.square, vertices})
		for _, row := range c.walks {
			for j := range row {
				row[j] = min(row[j], row[p.from]+p.lengthM+c.walks[p.to][j], row[p.to]+p.lengthM+c.walks[p.from][j])
			}
		}
	}
	return nil
}

func (c *squareCrosser) crossesALine(points plane.Line) bool {
	for _, e := range c.inTheWay {
		p, q := c.g.points[e.from], c.g.points[e.to]
		for i := 1; i < len(points); i++ {
			if a, b := points[i-1], points[i]; p.Side(a, b)*q.Side(a, b) < 0 && a.Side(p, q)*b.Side(p, q) < 0 {
				return true
			}
		}
	}
	return false
}
