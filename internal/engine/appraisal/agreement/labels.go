package agreement

import (
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
)

// certain is how near 1 an expected agreement may come before kappa is only rounding noise.
const certain = 1e-12

// Labels are the observed uses of the blocks that a plan is scored on. They are safe to share.
type Labels struct {
	labels []label
	areaM2 float64
	// accepts is, for each use, the share of that area on which planning it would agree.
	accepts use.Values
}

type label struct {
	block   int32
	largest use.Set
	areaM2  float64
}

// NewLabels takes a label from each block that has observed areas.
func NewLabels(s *site.Site, o *site.Observed) *Labels {
	l := &Labels{}
	for block, areas := range o.Areas {
		largest := observed.Largest(areas)
		if len(largest) == 0 {
			continue
		}
		areaM2 := s.Blocks[block].AreaM2
		l.labels = append(l.labels, label{block: int32(block), largest: use.SetOf(largest...), areaM2: areaM2})
		l.areaM2 += areaM2
		for _, u := range largest {
			l.accepts[u] += areaM2
		}
	}
	for u := range l.accepts {
		if l.accepts[u] > 0 {
			l.accepts[u] /= l.areaM2
		}
	}
	return l
}

// Count returns the number of labelled blocks.
func (l *Labels) Count() int { return len(l.labels) }

// Unanimous returns a use that agrees on every labelled block, if there is one.
func (l *Labels) Unanimous() (use.Use, bool) {
	for u := range use.Use(use.Max) {
		if l.accepts[u] > 1-certain {
			return u, true
		}
	}
	return 0, false
}

// Score is how much land agrees, and how much would if the planned uses were dealt out at random.
type Score struct{ Agreement, Expected float64 }

// Score compares a use for each of the site's blocks with the labels, of which there must be some.
func (l *Labels) Score(planned []use.Use) Score {
	var agreedM2, expectedM2 float64
	for _, label := range l.labels {
		u := planned[label.block]
		if label.largest.Has(u) {
			agreedM2 += label.areaM2
		}
		expectedM2 += label.areaM2 * l.accepts[u]
	}
	return Score{Agreement: agreedM2 / l.areaM2, Expected: expectedM2 / l.areaM2}
}

// Kappa returns that of the Score, or nil if it is undefined or there are no labels.
func (l *Labels) Kappa(planned []use.Use) *float64 {
	if kappa, defined := l.Score(planned).Kappa(); defined && l.Count() > 0 {
		return &kappa
	}
	return nil
}

// Kappa is Cohen's (1960). It is undefined where chance alone would agree everywhere.
func (s Score) Kappa() (kappa float64, defined bool) {
	if s.Expected > 1-certain {
		return 0, false
	}
	return (s.Agreement - s.Expected) / (1 - s.Expected), true
}
