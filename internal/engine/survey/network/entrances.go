package network

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/geometry/plane"
)

// maxEntrances bounds the work on one square, which is cubic.
const maxEntrances = 100

// entrance is a vertex from which people step onto a square.
type entrance struct {
	vertex  int32
	foot    plane.Point // the nearest point of the square
	side    int         // the nearest edge of the outer ring, or -1 if that is out of reach
	isEnd   bool        // of a line; false where one only passes by
	isLoose bool        // a dead end or an opening
	isGate  bool
}

func (c *squareCrosser) findEntrances(ctx context.Context, openings []int32) error {
	g, reachM := c.g, max(c.g.opts.SnapM, c.g.noiseM)
	box := c.polygon.Bounds().Grow(reachM)
	vertices := slices.Clone(openings)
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
		at := entrance{vertex: v, foot: p, side: -1, isEnd: !g.isBend(v), isLoose: isLoose, isGate: len(g.arms(v)) == 0}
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

// measureWalks returns the number of edges that it looked at.
func (c *squareCrosser) measureWalks(w *walk) (steps int) {
	limitM := minSavingM + maxDetour*c.polygon[0].Length()/2
	for _, from := range c.entrances {
		w.Reset()
		steps += w.from(from.vertex, limitM)
		row := make([]float64, len(c.entrances))
		for j, to := range c.entrances {
			row[j] = w.Distance(to.vertex)
		}
		c.walks = append(c.walks, row)
	}
	return steps
}
