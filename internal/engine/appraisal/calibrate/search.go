package calibrate

import (
	"cmp"
	"context"
	"math"
	"slices"

	"frontage/internal/engine/method/paper"
	"frontage/internal/engine/numeric/random"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// A fit is simulated annealing in two phases. Many chains explore, since kappa has many peaks and a
// lone climb stops on a low one. The winner is the chain that kept highest while still warm, not the
// one that touched the highest point: a broad peak carries over to unseen blocks better than a spike.
// A few copies of it then spend the last fifth of the samples settling.
const (
	explorers       = 8
	settlers        = 2
	leastChainSteps = 100

	// anotherNudge is the chance of each further change in one step, which gets off plateaus.
	anotherNudge = 0.3

	// blocksPerTurn keeps a chain's turn on a core to some milliseconds. It has no bearing on results.
	blocksPerTurn = 100_000
)

// cooling runs from one temperature, in units of kappa, down to another.
type cooling struct{ from, to float64 }

var exploring, settling = cooling{0.03, 0.01}, cooling{0.005, 0}

type searcher struct {
	pool       *parallel.Pool
	site       *site.Site
	spaces     []featureSpace
	space      space
	samples    int
	evaluators []*paper.Evaluator // by worker
	advanced   func(samples int)
}

type scored struct {
	policy policy.Policy
	kappa  float64
}

// chain is one walk through the space. Its policies are replaced, and never changed in place.
type chain struct {
	random      random.Stream
	at, best    scored
	step, steps int
	level       float64 // the mean kappa over the later half of its steps
}

// fit returns the policy that best reproduces what is known, which is all that it sees of the city.
// The first chain starts at the base if fromBase is set, and all others at random.
func (s *searcher) fit(ctx context.Context, base policy.Policy, fromBase bool,
	known *site.Observed, seed random.Stream) (policy.Policy, error) {
	var goal *target
	err := s.pool.Each(ctx, 1, func(_, _ int) (err error) {
		goal, err = newTarget(ctx, s.site, s.spaces, known)
		return err
	})
	if err != nil {
		return policy.Policy{}, err
	}
	base.LandShares = use.Rescale(observed.Shares(known))
	chains := make([]*chain, min(explorers, max(s.samples/leastChainSteps, 1)))
	for i := range chains {
		c := &chain{random: seed.Fork(uint64(i)), best: scored{base.Clone(), math.Inf(-1)}}
		if i > 0 || !fromBase {
			s.space.draw(&c.best.policy, &c.random)
		}
		chains[i] = c
	}
	if err := s.anneal(ctx, chains, goal, s.samples-s.samples/5, exploring); err != nil {
		return policy.Policy{}, err
	}
	winner := slices.MaxFunc(chains, func(a, b *chain) int { return cmp.Compare(a.level, b.level) })
	chains = make([]*chain, settlers)
	for i := range chains {
		chains[i] = &chain{random: winner.random.Fork(uint64(i)), best: winner.best}
	}
	err = s.anneal(ctx, chains, goal, s.samples/5, settling)
	return slices.MaxFunc(chains, func(a, b *chain) int { return cmp.Compare(a.best.kappa, b.best.kappa) }).best.policy, err
}

// anneal shares the samples among new chains, and walks each on from its best.
func (s *searcher) anneal(ctx context.Context, chains []*chain, goal *target, samples int, cool cooling) error {
	for i, c := range chains {
		c.at, c.steps = c.best, (samples+i)/len(chains)
	}
	turn := max(blocksPerTurn/len(s.site.Blocks), 1)
	for done := 0; done < samples; {
		err := s.pool.Each(ctx, len(chains), func(worker, i int) error {
			c := chains[i]
			for end := min(c.step+turn, c.steps); c.step < end; c.step++ {
				if err := s.try(c, s.evaluators[worker], goal, cool); err != nil {
					return err
				}
			}
			return nil
		})
		if err != nil {
			return err
		}
		before := done
		done = min(done+turn*len(chains), samples)
		s.advanced(done - before)
	}
	return nil
}

// try takes one step, by the Metropolis rule. A chain's very first scores its start.
func (s *searcher) try(c *chain, evaluator *paper.Evaluator, goal *target, cool cooling) error {
	next := c.at.policy.Clone()
	for more := !math.IsInf(c.at.kappa, -1); more; more = c.random.Float() < anotherNudge {
		s.space.nudge(&next, &c.random)
	}
	uses, err := evaluator.AllocateUses(&next)
	if err != nil {
		return err
	}
	temperature := cool.from + (cool.to-cool.from)*float64(c.step)/float64(c.steps)
	if kappa := goal.kappa(uses); kappa >= c.at.kappa+temperature*math.Log(1-c.random.Float()) {
		c.at = scored{next, kappa}
	}
	if c.at.kappa > c.best.kappa {
		c.best = c.at
	}
	if half := c.steps / 2; c.step >= half {
		c.level += c.at.kappa / float64(c.steps-half)
	}
	return nil
}
