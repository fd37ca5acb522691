package calibrate

import (
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
)

// priorVote is the say of all the known blocks together, beside the nearest one's 1.
const priorVote = 0.5

// guesser estimates the use of a block that is not known from the known blocks most like it.
// Each feature space is taken as independent evidence.
type guesser struct {
	prior use.Values
	polls []poll
}

// poll is the known blocks, laid out by one feature space.
type poll struct {
	featureSpace
	groups []group
	index  *plane.Index
}

// group is the known blocks at one point. They share their ranks, so that order never picks among them.
type group struct {
	at    plane.Point
	count int
	votes use.Values
}

func newGuesser(spaces []featureSpace, known *site.Observed) *guesser {
	g, votes := &guesser{}, make([]use.Values, len(known.Areas))
	for i, areas := range known.Areas {
		largest := observed.Largest(areas)
		for _, u := range largest {
			votes[i][u] = 1 / float64(len(largest))
		}
		g.prior = plus(g.prior, votes[i], 1)
	}
	g.prior = normalised(g.prior)
	for _, l := range spaces {
		g.polls = append(g.polls, newPoll(l, votes))
	}
	return g
}

func newPoll(l featureSpace, votes []use.Values) poll {
	p, groupAt := poll{featureSpace: l}, map[plane.Point]int{}
	var boxes []plane.Box
	for block, at := range l.points {
		if votes[block].Sum() == 0 {
			continue
		}
		if _, seen := groupAt[at]; !seen {
			groupAt[at] = len(p.groups)
			p.groups = append(p.groups, group{at: at})
			boxes = append(boxes, plane.EdgeBox(at, at))
		}
		g := &p.groups[groupAt[at]]
		g.count++
		g.votes = plus(g.votes, votes[block], 1)
	}
	p.index = plane.NewIndex(boxes)
	return p
}

// guess returns how far each use counts as the block's. The chances are cubed: an even spread would
// leave a fit nearly free on this block, to be sacrificed for the last few known ones.
func (g *guesser) guess(block int) use.Values {
	chances := g.prior
	for i := range g.polls {
		votes := plus(g.polls[i].votes(block), g.prior, priorVote)
		for u, prior := range g.prior {
			if prior > 0 {
				chances[u] *= votes[u] / prior
			}
		}
	}
	for u, chance := range chances {
		chances[u] = chance * chance * chance
	}
	return normalised(chances)
}

// votes gives the nth nearest known block a vote of 1/n.
func (p *poll) votes(block int) (votes use.Values) {
	at, heard := p.points[block], make([]int32, 0, p.voters)
	for rank := 0; rank < p.voters && len(heard) < len(p.groups); {
		next, _ := p.index.Nearest(at, math.Inf(1), func(i int32) float64 {
			if slices.Contains(heard, i) {
				return math.Inf(1)
			}
			return at.Distance(p.groups[i].at)
		})
		g := &p.groups[next]
		for end := min(rank+g.count, p.voters); rank < end; rank++ {
			votes = plus(votes, g.votes, 1/float64((rank+1)*g.count))
		}
		heard = append(heard, next)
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
