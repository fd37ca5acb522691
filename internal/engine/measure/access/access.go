// Package access turns the centrality of streets into the accessibility of the blocks that face them.
package access

import (
	"math"

	"frontage/internal/engine/numeric/buffer"
	"frontage/internal/engine/policy"
)

const (
	// steps is the number of values, less one, that a rounded score can take: nine decimals.
	steps = 1e9
	// flatRange is the share of the largest value up to which a range is only noise.
	flatRange = 1e-12
)

// Tier is accessibility at one level. Its slices are reused by the next Score into it.
type Tier struct {
	Segments []float64 // a score for each of Fronts.Fronting
	Blocks   []float64 // from 0 to 1, to nine decimals
	Ranked   []int32   // blocks from the highest down; on a tie, the lower first
}

// Scorer holds one goroutine's scratch space.
type Scorer struct {
	fronts *Fronts
	ranker ranker
	order  []int32
}

// NewScorer returns a scorer of the blocks behind these fronts.
func (s *Fronts) NewScorer() *Scorer { return &Scorer{fronts: s} }

// Score fills out with the accessibility of one of a policy's tiers.
func (s *Scorer) Score(out *Tier, p *policy.Policy, tier *policy.Tier) error {
	choice, err := s.fronts.normalised(measure{key: tier.ChoiceKey()})
	if err != nil {
		return err
	}
	integration, err := s.fronts.normalised(measure{key: tier.IntegrationKey(), form: p.IntegrationForm})
	if err != nil {
		return err
	}
	out.Segments = buffer.Sized(out.Segments, len(choice))
	for i, c := range choice {
		out.Segments[i] = tier.ChoiceWeight*c + (1-tier.ChoiceWeight)*integration[i]
	}

	out.Blocks = buffer.Sized(out.Blocks, len(s.fronts.start)-1)
	s.scoreBlocks(out, p.Frontage)
	normalise(out.Blocks)
	for i := 0; i < len(s.fronts.transit) && p.TransitWeight > 0; i++ {
		out.Blocks[i] = float64((1-p.TransitWeight)*out.Blocks[i]) + float64(p.TransitWeight*s.fronts.transit[i])
	}
	for i, score := range out.Blocks {
		out.Blocks[i] = float64(step(score)) / steps
	}
	out.Ranked = s.ranker.rank(out.Ranked, out.Blocks)
	return nil
}

func (s *Scorer) scoreBlocks(out *Tier, rule policy.Frontage) {
	switch rule {
	case policy.FrontageMax:
		for block := range out.Blocks {
			out.Blocks[block] = best(s.fronts.frontage(block), out.Segments)
		}
	case policy.FrontageMean:
		for block := range out.Blocks {
			out.Blocks[block] = mean(s.fronts.frontage(block), out.Segments)
		}
	case policy.FrontageHybrid:
		// Of two middle scores the higher serves, since no score lies between them.
		s.order = s.ranker.rank(s.order, out.Segments)
		median := step(out.Segments[s.order[(len(s.order)-1)/2]])
		for block := range out.Blocks {
			fronts := s.fronts.frontage(block)
			out.Blocks[block] = best(fronts, out.Segments) * (1 + shareFrom(median, fronts, out.Segments)) / 2
		}
	}
}

// best compares bits, which order scores as they are never negative, and which need no branch.
func best(fronts []front, scores []float64) float64 {
	var highest uint64
	for _, f := range fronts {
		highest = max(highest, math.Float64bits(scores[f.segment]))
	}
	return math.Float64frombits(highest)
}

func mean(fronts []front, scores []float64) float64 {
	sum := 0.0
	for _, f := range fronts {
		sum += f.share * scores[f.segment]
	}
	return sum
}

// shareFrom returns the share of a frontage whose rounded score is at least the given one.
func shareFrom(least uint32, fronts []front, scores []float64) float64 {
	sum := 0.0
	for _, f := range fronts {
		if step(scores[f.segment]) >= least {
			sum += f.share
		}
	}
	return sum
}

// step rounds a score from 0 to 1 to a whole number of steps.
func step(score float64) uint32 { return uint32(float64(score*steps) + 0.5) }

// normalise stretches values, which are never negative, to run from 0 to 1.
func normalise(values []float64) {
	lowBits, highBits := uint64(math.MaxUint64), uint64(0)
	for _, value := range values {
		bits := math.Float64bits(value)
		lowBits, highBits = min(lowBits, bits), max(highBits, bits)
	}
	low, high := math.Float64frombits(lowBits), math.Float64frombits(highBits)
	if high-low <= flatRange*high {
		clear(values)
		return
	}
	for i, value := range values {
		values[i] = (value - low) / (high - low)
	}
}

// Weigh returns each block's accessibility over all tiers, by their FAR weights, reusing out.
func Weigh(out []float64, tiers []Tier, p *policy.Policy) []float64 {
	out = buffer.Zeroed(out, len(tiers[0].Blocks))
	for t := range tiers {
		weight := p.FARShare(t)
		for block, score := range tiers[t].Blocks {
			out[block] += weight * score
		}
	}
	return out
}
