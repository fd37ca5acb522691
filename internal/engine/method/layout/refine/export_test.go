package refine

import (
	"math"

	"frontage/internal/engine/policy"
)

// Change gives a block a division whatever that loses, and returns the loss that the search counted, less that on the shares.
func (s *Search) Change(b int32, d Division) (loss float64) {
	s.stiffness = 0
	before := s.plots[b].serves
	loss = s.replace(b, s.plotOf(b, &d))
	s.Divisions[b] = d
	return loss + s.serve(b, before, s.plots[b].serves)
}

// TryAndTakeBack offers a division at a threshold that nothing passes.
func (s *Search) TryAndTakeBack(b int32, d Division) { s.try(math.Inf(-1), change{b, d}) }

// Worth returns what a square metre, or a metre of edge, counts for on each criterion.
func (s *Search) Worth() policy.Criteria { return s.worth }

// CutCost is what each cut adds to the loss.
const CutCost = cutCost
