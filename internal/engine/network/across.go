package network

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/plane"
)

const (
	// maxDetour is how much longer than a link across a square the way round may be, before the link is made.
	maxDetour = 1.5
	// minSavingM is what a link must save besides, unless it serves a dead end.
	minSavingM = 40
	// maxEntrances bounds the work on one square, which is cubic.
	maxEntrances = 100
	// outlineSlackM is how far a link may stray from a square, whose sides are never quite straight.
	outlineSlackM = 0.5
)

// entrance is a vertex from which people step onto a square.
type entrance struct {
	vertex  int32
	foot    plane.Point // the nearest point of the square
	side    int         // the nearest edge of the outer ring, or -1 if that is out of reach
	isEnd   bool        // of a line; false where one only passes by
	isLoose bool        // a dead end or a gate
}

// crossSquares links the lines that end at each square. Links are tried shortest first, and made only
// where they save a detour and cross nothing: a greedy spanner, with about one link for each entrance.
func (g *graph) crossSquares(ctx context.Context, squares []square) error {
	if len(squares) == 0 || g.opts.AllStreets {
		return nil
	}
	gates, firstLine := g.gates(squares), int32(len(g.lines))
	walk := newWalk(g)
	var links []edge
	for i := range squares {
		c := squareCrosser{g: g, square: &squares[i]}
		if err := c.findEntrances(ctx, gates[i]); err != nil {
			return err
		}
		if len(c.entrances) < 2 {
			continue
		}
		c.measureWalks(&walk)
		if err := c.link(ctx); err != nil {
			return err
		}
		links = append(links, c.links...)
	}
	if len(links) == 0 {
		return nil
	}
	g.setEdges(append(g.edges, links...))
	g.dropDuplicates()
	g.dropLooseLinks(firstLine)
	recorded := map[int32]bool{}
	for i, e := range g.edges {
		if l := g.lines[e.line]; e.line >= firstLine && !recorded[l.source] {
			recorded[l.source] = true
			g.record(SquareCrossed, l, g.middle(int32(i)), "the lines that end at a square were linked across it")
		}
	}
	return nil
}

// gates gives each two squares that share a side a vertex in the middle of it, to pass between them.
func (g *graph) gates(squares []square) [][]int32 {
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
	gates := make([][]int32, len(squares))
	for _, pair := range pairs {
		side := shared[pair]
		p := side[len(side)/2]
		if middle := side[0].Toward(side[1], 0.5); len(side) == 2 && squares[pair[0]].gap(middle) <= roundingM {
			p = middle
		}
		// A line that passes there is an entrance to both already.
		if e, _ := g.index().Nearest(p, g.opts.SnapM, func(e int32) float64 { return p.DistanceToEdge(g.ends(e)) }); e < 0 {
			gate := g.addVertex(p, false)
			gates[pair[0]], gates[pair[1]] = append(gates[pair[0]], gate), append(gates[pair[1]], gate)
		}
	}
	return gates
}

// dropLooseLinks drops the links to gates that lead nowhere.
func (g *graph) dropLooseLinks(firstLine int32) {
	loose := map[int32]bool{}
	for v := range int32(len(g.points)) {
		if arms := g.arms(v); len(arms) == 1 && g.edges[arms[0]].line >= firstLine {
			for e := range g.inwardFrom(v) {
				loose[e] = g.edges[e].line >= firstLine
			}
		}
	}
	g.dropEdges(func(e int32) bool { return loose[e] })
}

// squareCrosser makes the links of one square.
type squareCrosser struct {
	g *graph
	*square
	entrances []entrance
	walks     [][]float64 // between entrances, by the network and the links so far
	inTheWay  []edge      // the lines on the ground near the square
	links     []edge
}

func (c *squareCrosser) findEntrances(ctx context.Context, gates []int32) error {
	g, reachM := c.g, max(c.g.opts.SnapM, c.g.noiseM)
	box := c.polygon.Bounds().Grow(reachM)
	vertices := slices.Clone(gates)
	for _, e := range g.index().Search(box, nil) {
		onGround := g.lineOf(e).level == 0
		if onGround {
			c.inTheWay = append(c.inTheWay, g.edges[e])
		}
		for _, v := range [2]int32{g.edges[e].from, g.edges[e].to} {
			// A bridge or a subway's stair may end on the square.
			if box.Distance(g.points[v]) == 0 && (onGround || len(g.arms(v)) == 1 && c.gap(g.points[v]) <= g.noiseM) {
				vertices = append(vertices, v)
			}
		}
	}
	slices.Sort(vertices)
	vertices = slices.Compact(vertices)
	if err := g.spend(ctx, len(vertices)*c.cost()); err != nil {
		return err
	}
	isStrip := c.isStrip()
	for _, v := range vertices {
		p, isLoose := g.points[v], len(g.arms(v)) <= 1
		at := entrance{vertex: v, foot: p, side: -1, isEnd: !g.isBend(v), isLoose: isLoose}
		if gap := c.gap(p); gap > reachM && (!isLoose || !c.polygon.Contains(p)) {
			continue
		}
		if isStrip && !isLoose {
			continue
		}
		ring, nearest := c.polygon[0], reachM
		for i := range len(ring) - 1 {
			if foot, _ := p.NearestOnEdge(ring[i], ring[i+1]); p.Distance(foot) <= nearest {
				at.foot, at.side, nearest = foot, i, p.Distance(foot)
			}
		}
		c.entrances = append(c.entrances, at)
	}
	if len(c.entrances) > maxEntrances {
		rank := func(e entrance) int {
			if !e.isEnd {
				return maxEntrances
			}
			return len(g.arms(e.vertex))
		}
		slices.SortStableFunc(c.entrances, func(a, b entrance) int { return rank(a) - rank(b) })
		c.entrances = c.entrances[:maxEntrances]
	}
	slices.SortStableFunc(c.entrances, func(a, b entrance) int {
		start := c.polygon[0][max(a.side, 0)]
		return cmp.Or(a.side-b.side, cmp.Compare(start.Distance(a.foot), start.Distance(b.foot)))
	})
	return nil
}

func (c *squareCrosser) measureWalks(w *walk) {
	limitM := minSavingM + maxDetour*c.polygon[0].Length()/2
	for _, from := range c.entrances {
		w.reset()
		w.from(from.vertex, limitM)
		row := make([]float64, len(c.entrances))
		for j, to := range c.entrances {
			row[j] = w.distance(to.vertex)
		}
		c.walks = append(c.walks, row)
	}
}

// passage is a possible link between two entrances.
type passage struct {
	from, to int
	bends    plane.Line // none if it is straight, and then it may leave the square
	lengthM  float64
}

// passages returns the straight line between each two entrances, and the way round from each to the next, shortest first.
func (c *squareCrosser) passages(ctx context.Context) ([]passage, error) {
	var all []passage
	add := func(i, j int, bends plane.Line) {
		if a, b := c.entrances[i], c.entrances[j]; a.isEnd || b.isEnd {
			all = append(all, passage{i, j, bends, slices.Concat(plane.Line{c.g.points[a.vertex]}, bends, plane.Line{c.g.points[b.vertex]}).Length()})
		}
	}
	first := slices.IndexFunc(c.entrances, func(e entrance) bool { return e.side >= 0 })
	for i, from := range c.entrances {
		for j := range i {
			add(j, i, nil)
		}
		next := i + 1
		if next == len(c.entrances) {
			next = first
		}
		if from.side < 0 || next == i {
			continue
		}
		bends, err := c.wayRound(ctx, from, c.entrances[next])
		if err != nil {
			return nil, err
		}
		if len(bends) > 0 {
			add(i, next, bends)
		}
	}
	slices.SortStableFunc(all, func(a, b passage) int { return cmp.Compare(a.lengthM, b.lengthM) })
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
		i, bends = j, append(bends, around[j])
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
		if err := g.spend(ctx, c.cost()+(len(c.inTheWay)+len(c.links))/4); err != nil {
			return err
		}
		if p.bends == nil && !c.covers(from.foot, to.foot) ||
			c.crossesALine(slices.Concat(plane.Line{g.points[from.vertex]}, p.bends, plane.Line{g.points[to.vertex]})) {
			continue
		}
		previous, number := from.vertex, int32(len(g.lines))
		for _, bend := range p.bends {
			vertex := g.addVertex(bend, false)
			c.links, previous = append(c.links, edge{previous, vertex, number}), vertex
		}
		c.links = append(c.links, edge{previous, to.vertex, number})
		g.lines = append(g.lines, line{source: c.source, path: true})
		for _, row := range c.walks {
			for j := range row {
				row[j] = min(row[j], row[p.from]+p.lengthM+c.walks[p.to][j], row[p.to]+p.lengthM+c.walks[p.from][j])
			}
		}
	}
	return nil
}

func (c *squareCrosser) crossesALine(points plane.Line) bool {
	for _, edges := range [2][]edge{c.links, c.inTheWay} {
		for _, e := range edges {
			p, q := c.g.points[e.from], c.g.points[e.to]
			for i := 1; i < len(points); i++ {
				if a, b := points[i-1], points[i]; p.Side(a, b)*q.Side(a, b) < 0 && a.Side(p, q)*b.Side(p, q) < 0 {
					return true
				}
			}
		}
	}
	return false
}
