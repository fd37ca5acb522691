package study

import (
	"slices"
)

// dimension is Values ready for sampling: distinct choices in rising order, or none for a continuum.
type dimension struct {
	choices   []float64
	low, high float64
}

func (v *Values) dimension() dimension {
	r := v.Range
	switch {
	case r == nil:
		return oneOf(v.List)
	case r.Min == r.Max:
		return oneOf([]float64{r.Min})
	case r.Step == 0:
		return dimension{low: r.Min, high: r.Max}
	}
	choices := make([]float64, int(r.steps())+1)
	for i := range choices {
		choices[i] = max(r.Min, min(r.Max, tidy(r.Min+float64(float64(i)*r.Step))))
	}
	return oneOf(choices)
}

func oneOf(values []float64) dimension {
	choices := slices.Compact(slices.Sorted(slices.Values(values)))
	if zero := slices.Index(choices, 0); zero >= 0 {
		choices[zero] = 0 // it may have been −0
	}
	return dimension{choices: choices, low: choices[0], high: choices[len(choices)-1]}
}

func (d *dimension) varies() bool { return d != nil && d.low < d.high }

// at returns the value for a gene in [0, 1]. Here and throughout the package, a product is converted
// before it is added, or some processors would fuse the two and round differently.
func (d *dimension) at(gene float64) float64 {
	if d.choices != nil {
		return pick(d.choices, gene)
	}
	return min(d.high, d.low+float64(gene*(d.high-d.low)))
}

// pick gives each choice an equal part of the genes in [0, 1].
func pick[T any](choices []T, gene float64) T {
	return choices[min(int(gene*float64(len(choices))), len(choices)-1)]
}
