package refine

import (
	"context"
	"math"
	"slices"
)

// The schedule's figures are judgements, which trade a plan's scores against the time to find it.
const (
	sweeps = 300
	// A small site can afford to look harder, and has fewer good plans. It gets extraOffers more moves,
	// in as many sweeps as a site of fewestBlocks at most.
	extraOffers, fewestBlocks = 50_000, 25
	// polishSweeps offers each block every kind of move about once.
	polishSweeps = 15
	// firstHeat is the loss that a move may bring at first, for each square metre of a typical block.
	firstHeat = 2.5
	// Stiffness is the penalty on the square of a missed share. It starts low, so that uses can move about.
	firstStiffness, lastStiffness = 20, 600
	// priceStep is what a use's price rises by in a sweep, for each share of the site that it has too much.
	priceStep = 5
)

// Anneal searches widely. progress is called with the share that is done.
func (s *Search) Anneal(ctx context.Context, progress func(done float64)) error {
	all := sweeps + extraOffers/max(len(s.Blocks), fewestBlocks)
	for sweep := range all {
		done := float64(sweep+1) / float64(all)
		s.stiffness = firstStiffness + (lastStiffness-firstStiffness)*done*done*done
		if err := s.sweep(ctx, firstHeat*(1-done)*(1-done)); err != nil {
			return err
		}
		progress(done)
	}
	return nil
}

// Adjust changes only what pays for its change.
func (s *Search) Adjust(ctx context.Context, progress func(done float64)) error {
	const rounds = 5 // few moves gain, so each needs several chances to be offered
	s.start = slices.Clone(s.Divisions)
	for round := range rounds {
		if err := s.Polish(ctx); err != nil {
			return err
		}
		progress(float64(round+1) / rounds)
	}
	return nil
}

// Polish makes only moves that gain.
func (s *Search) Polish(ctx context.Context) error {
	for range polishSweeps {
		if err := s.sweep(ctx, 0); err != nil {
			return err
		}
	}
	return nil
}

// sweep offers each block one move. A move is made if it loses less than a random share of the heat.
func (s *Search) sweep(ctx context.Context, heat float64) error {
	const blocksPerCheck = 1024 // asking the context takes a lock
	for b := range int32(len(s.Blocks)) {
		if b%blocksPerCheck == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		if block := &s.Blocks[b]; !block.Locked && block.FreeM2 > 0 && len(s.wanted) > 0 {
			// Between a block's own size and the typical one, so that neither large nor small ones freeze early.
			s.offer(b, heat*s.random.Float()*s.typicalRootM*math.Sqrt(block.FreeM2))
		}
	}
	if heat > 0 {
		for _, u := range s.Uses.All() {
			over := (s.haveM2[u] - s.goalM2[u]) / s.SiteM2
			s.price[u] += priceStep * over
		}
	}
	return nil
}
