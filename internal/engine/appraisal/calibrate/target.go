package calibrate

import (
	"context"

	"frontage/internal/engine/appraisal/agreement"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
)

// target is what a fit aims at: the known blocks' uses, and guesses at the rest. Without the guesses
// a search learns to dump whatever it cannot place on the blocks that it is not scored on.
type target struct {
	weights []float64    // by block; they sum to 1
	chances []use.Values // by block: the chance that each use agrees
	accepts use.Values   // their weighted mean
}

func newTarget(ctx context.Context, s *site.Site, spaces []featureSpace, known *site.Observed) (*target, error) {
	t := &target{weights: make([]float64, len(s.Blocks)), chances: make([]use.Values, len(s.Blocks))}
	var knownM2, guessedM2 float64
	for i := range s.Blocks {
		if known.Areas[i].Sum() > 0 {
			knownM2 += s.Blocks[i].AreaM2
		} else {
			guessedM2 += s.Blocks[i].AreaM2
		}
	}
	// Guesses never outweigh what is known.
	guessWeight := knownM2 / max(knownM2, guessedM2)
	guesser := newGuesser(spaces, known)
	for i := range s.Blocks {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.weights[i] = s.Blocks[i].AreaM2 / (knownM2 + guessWeight*guessedM2)
		largest := observed.Largest(known.Areas[i])
		for _, u := range largest {
			t.chances[i][u] = 1
		}
		if len(largest) == 0 {
			t.weights[i] *= guessWeight
			t.chances[i] = guesser.guess(i)
		}
		t.accepts = plus(t.accepts, t.chances[i], t.weights[i])
	}
	return t, nil
}

// kappa is the agreement report's, where every block is known.
func (t *target) kappa(planned []use.Use) float64 {
	var score agreement.Score
	for i, u := range planned {
		score.Agreement += t.weights[i] * t.chances[i][u]
		score.Expected += t.weights[i] * t.accepts[u]
	}
	kappa, _ := score.Kappa()
	return kappa
}
