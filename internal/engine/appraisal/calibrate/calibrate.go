// Package calibrate searches for the policy that best reproduces the observed city, and measures
// how well such a search does on blocks that it has not seen.
package calibrate

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/appraisal/agreement"
	"frontage/internal/engine/method/brief"
	"frontage/internal/engine/method/paper"
	"frontage/internal/engine/numeric/random"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/support/parallel"
)

// fits is one on all blocks, and one on each colour of the checkerboard.
const fits = 3

// Result is a calibrated policy with its scores. A kappa that is undefined is nil.
type Result struct {
	Policy       policy.Policy `json:"policy"`
	FittedKappa  float64       `json:"fitted_kappa"`   // what a run of Policy gives
	HeldOutKappa *float64      `json:"held_out_kappa"` // the mean over Folds
	BaseKappa    *float64      `json:"base_kappa"`     // what a run of the base gives
	Folds        []Fold        `json:"folds"`
	SquareM      float64       `json:"square_m"`
	Note         string        `json:"note"`

	Warnings []string `json:"-"`
}

// Fold is a fit to one colour of the checkerboard, scored on the other.
type Fold struct {
	FittedBlockCount  int      `json:"fitted_block_count"`
	HeldOutBlockCount int      `json:"held_out_block_count"`
	FittedKappa       *float64 `json:"fitted_kappa"`
	HeldOutKappa      *float64 `json:"held_out_kappa"`
}

// Run calibrates on a brief that has the spec's Needs. Unless it is nil, progress is called from
// Run's own goroutine. The result does not depend on the pool's size.
func (s *Spec) Run(ctx context.Context, pool *parallel.Pool, g town.Town, from *brief.Brief,
	progress func(fraction float64)) (*Result, error) {
	if err := s.Check(g); err != nil {
		return nil, err
	}
	search := s.newSearcher(pool, g.Site, from, progress)
	err := pool.Each(ctx, 1, func(_, _ int) (err error) {
		search.spaces, err = featureSpaces(g.Site, from, &s.Base)
		return err
	})
	if err != nil {
		return nil, err
	}
	seed := random.Stream(s.Seed)
	taught := agreement.WithoutOpen(g.Site, g.Observed, s.keeps(g.Site)) // as the fit copies the observed shares
	fitted, err := search.fit(ctx, s.Base, true, taught, seed.Fork(0))
	if err != nil {
		return nil, err
	}
	fitted.Name = cmp.Or(s.Name, s.Base.Name, "calibrated")
	result := &Result{Policy: fitted}
	kappa, err := search.kappa(&fitted, g.Observed)
	if err != nil {
		return nil, err
	}
	result.Policy.FloorShares = s.Base.FloorSharesOn(search.evaluators[0].PlannedM2())
	// Check has made sure that no use agrees everywhere, so kappa is defined.
	result.FittedKappa = *kappa
	if result.BaseKappa, err = search.kappa(&s.Base, g.Observed); err != nil {
		return nil, err
	}

	var halves [2]*site.Observed
	halves, result.SquareM = checkerboard(g.Site, taught)
	for i, known := range halves {
		fold, err := search.fold(ctx, withoutLocks(&s.Base), known, s.scored(g.Site, halves[1-i]), seed.Fork(uint64(1+i)))
		if err != nil {
			return nil, err
		}
		result.Folds = append(result.Folds, fold)
	}
	result.HeldOutKappa = meanHeldOut(result.Folds)
	result.Note, result.Warnings = result.note(), s.warnings(g, result)
	return result, nil
}

// scored leaves out the protected blocks that the base keeps, which match whatever is fitted.
func (s *Spec) scored(place *site.Site, o *site.Observed) *site.Observed {
	return agreement.WithoutProtected(place, o, s.keeps(place))
}

func (s *Spec) keeps(place *site.Site) func(block int) bool {
	return func(block int) bool { return rules.Keeps(place, &s.Base, block) }
}

func (s *Spec) newSearcher(pool *parallel.Pool, place *site.Site, from *brief.Brief, progress func(float64)) *searcher {
	search := &searcher{pool: pool, site: place, space: newSpace(&s.Base), samples: s.Samples,
		evaluators: paper.NewSearchers(from, pool.Size())}
	done := 0
	search.advanced = func(samples int) {
		done += samples
		if progress != nil {
			progress(float64(done) / float64(fits*s.Samples))
		}
	}
	return search
}

// withoutLocks is the base of a fold. A lock may well be copied from the map that is held out.
func withoutLocks(base *policy.Policy) policy.Policy {
	p := base.Clone()
	p.Blocks, p.KeepObserved = nil, nil
	return p
}

func (s *searcher) fold(ctx context.Context, base policy.Policy, known, heldOut *site.Observed, r random.Stream) (Fold, error) {
	fold := Fold{
		FittedBlockCount:  agreement.NewLabels(s.site, known).Count(),
		HeldOutBlockCount: agreement.NewLabels(s.site, heldOut).Count(),
	}
	if min(fold.FittedBlockCount, fold.HeldOutBlockCount) == 0 {
		s.advanced(s.samples)
		return fold, nil
	}
	p, err := s.fit(ctx, base, false, known, r)
	if err != nil {
		return fold, err
	}
	if fold.FittedKappa, err = s.kappa(&p, known); err != nil {
		return fold, err
	}
	fold.HeldOutKappa, err = s.kappa(&p, heldOut)
	return fold, err
}

func (s *searcher) kappa(p *policy.Policy, o *site.Observed) (*float64, error) {
	uses, err := s.evaluators[0].AllocateUses(p)
	if err != nil {
		return nil, err
	}
	return agreement.NewLabels(s.site, o).Kappa(uses), nil
}

func meanHeldOut(folds []Fold) *float64 {
	if slices.ContainsFunc(folds, func(f Fold) bool { return f.HeldOutKappa == nil }) {
		return nil
	}
	return new((*folds[0].HeldOutKappa + *folds[1].HeldOutKappa) / 2)
}
