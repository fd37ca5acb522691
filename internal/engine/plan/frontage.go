package plan

import (
	"slices"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
)

// ScoreNoise is the difference between two streets' scores that is only rounding.
const ScoreNoise = 1e-12

// BestFrontage returns the position in r.Segments of a block's best street, by StreetScore.
func (r *Result) BestFrontage(p *policy.Policy, block *site.Block) int {
	return r.BestFrontageBy(block, func(position int) float64 { return r.StreetScore(p, position) })
}

// StreetScore weights the scores of the street at a position in r.Segments as for FAR.
func (r *Result) StreetScore(p *policy.Policy, position int) (score float64) {
	for t := range r.Tiers {
		score += p.FARShare(t) * r.Tiers[t].Score[position]
	}
	return score
}

// BestFrontageBy returns the position in r.Segments of the block's frontage with the highest score.
func (r *Result) BestFrontageBy(block *site.Block, score func(position int) float64) int {
	best := -1
	for _, front := range block.Frontage {
		position, _ := slices.BinarySearch(r.Segments, front.Segment)
		if best < 0 || score(position) > score(best)+ScoreNoise {
			best = position
		}
	}
	return best
}
