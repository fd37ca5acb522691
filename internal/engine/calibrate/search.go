package calibrate

import (
	"cmp"
	"context"

	"frontage/internal/engine/agreement"
	"frontage/internal/engine/observed"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/study/random"
	"frontage/internal/parallel"
)

type searcher struct {
	pool       *parallel.Pool
	site       *site.Site
	space      space
	samples    int
	evaluators []*plan.Evaluator
	advanced   func(samples int)
}

// fit returns the policy that best reproduces what is known, which is all that it sees of the city.
func (s *searcher) fit(ctx context.Context, start policy.Policy, known *site.Observed, r random.Stream) (policy.Policy, error) {
	labels := agreement.NewLabels(s.site, known)
	best, bestKappa := start.Clone(), -2.0
	best.LandShares = policy.Rescale(observed.Shares(known))
	for i := range s.samples {
		p := best.Clone()
		if i > 0 {
			s.space.nudge(&p, &r)
		}
		uses, err := s.evaluators[0].Allocate(&p)
		if err != nil || ctx.Err() != nil {
			return best, cmp.Or(err, ctx.Err())
		}
		if kappa, _ := labels.Score(uses).Kappa(); kappa >= bestKappa {
			best, bestKappa = p, kappa
		}
	}
	s.advanced(s.samples)
	return best, nil
}
