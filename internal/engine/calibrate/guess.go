package calibrate

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"frontage/internal/engine/observed"
	"frontage/internal/engine/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

const (
	nearestInPlace = 8
	nearestInSize  = 16
	// priorVote is the say of all the known blocks together, beside the nearest one's 1.
	priorVote = 0.5
	// sizeStep makes areas within about 1% one size, so that order never picks among equal blocks.
	sizeStep = 0.01
)

// guesser estimates the use of a block that is not known from the known blocks nearest to it in
// place and in size. The two are taken as independent evidence, and the nth nearest has a vote of 1/n.
type guesser struct {
	prior   use.Values
	votes   []use.Values // of each known block
	centres []plane.Point
	index   *plane.Index
	sizes   []size // rising
}

// size is the known blocks of one area.
type size struct {
	step  int
	count int
	votes use.Values
}

func sizeOf(b *site.Block) int { return int(math.Round(math.Log(b.AreaM2) / sizeStep)) }

func newGuesser(s *site.Site, known *site.Observed) *guesser {
	g, sizes := &guesser{}, map[int]size{}
	var boxes []plane.Box
	for i := range s.Blocks {
		largest := observed.Largest(known.Areas[i])
		if len(largest) == 0 {
			continue
		}
		var vote use.Values
		for _, u := range largest {
			vote[u] = 1 / float64(len(largest))
		}
		centre, step := s.Blocks[i].Polygon.Centroid(), sizeOf(&s.Blocks[i])
		g.votes, g.centres, boxes = append(g.votes, vote), append(g.centres, centre), append(boxes, plane.EdgeBox(centre, centre))
		g.prior = plus(g.prior, vote, 1)
		sizes[step] = size{step: step, count: sizes[step].count + 1, votes: plus(sizes[step].votes, vote, 1)}
	}
	g.prior, g.index = normalised(g.prior), plane.NewIndex(boxes)
	g.sizes = slices.SortedFunc(maps.Values(sizes), func(a, b size) int { return cmp.Compare(a.step, b.step) })
	return g
}

// guess returns the chance of each use.
func (g *guesser) guess(b *site.Block) use.Values {
	chances, bySize := g.byPlace(b.Polygon.Centroid()), g.bySize(sizeOf(b))
	for u, prior := range g.prior {
		if prior > 0 {
			chances[u] *= bySize[u] / prior
		}
	}
	return normalised(chances)
}

func (g *guesser) byPlace(p plane.Point) use.Values {
	votes := plus(use.Values{}, g.prior, priorVote)
	heard := make([]int32, 0, nearestInPlace)
	for rank := range min(nearestInPlace, len(g.votes)) {
		next, _ := g.index.Nearest(p, math.Inf(1), func(i int32) float64 {
			if slices.Contains(heard, i) {
				return math.Inf(1)
			}
			return p.Distance(g.centres[i])
		})
		heard, votes = append(heard, next), plus(votes, g.votes[next], 1/float64(rank+1))
	}
	return votes
}

func (g *guesser) bySize(step int) use.Values {
	votes := plus(use.Values{}, g.prior, priorVote)
	above, _ := slices.BinarySearchFunc(g.sizes, step, func(s size, step int) int { return cmp.Compare(s.step, step) })
	for below, rank := above-1, 0; rank < nearestInSize && (below >= 0 || above < len(g.sizes)); {
		var next *size
		if below < 0 || above < len(g.sizes) && g.sizes[above].step-step <= step-g.sizes[below].step {
			next, above = &g.sizes[above], above+1
		} else {
			next, below = &g.sizes[below], below-1
		}
		for end := min(rank+next.count, nearestInSize); rank < end; rank++ {
			votes = plus(votes, next.votes, 1/float64((rank+1)*next.count))
		}
	}
	return votes
}

func plus(sum, values use.Values, weight float64) use.Values {
	for u := range sum {
		sum[u] += weight * values[u]
	}
	return sum
}

func normalised(values use.Values) use.Values { return plus(use.Values{}, values, 1/values.Sum()) }
