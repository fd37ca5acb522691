package study

import (
	"math"

	"frontage/internal/engine/numeric/random"
)

// offspring crosses two parents, which are listed fittest first, and mutates the child.
func offspring(parents []genome, genes []int, stream random.Stream) genome {
	tournament := func() *genome { return &parents[min(stream.Below(len(parents)), stream.Below(len(parents)))] }
	child, other := *tournament(), tournament()
	for _, gene := range genes {
		value := child[gene]
		if stream.Below(2) == 0 {
			value = cross(value, other[gene], &stream)
		}
		if stream.Below(len(genes)) == 0 {
			value += mutation(&stream)
		}
		child[gene] = max(0, min(1, value))
	}
	return child
}

// cross is simulated binary crossover: a value near one parent's, on the scale of their difference.
func cross(a, b float64, stream *random.Stream) float64 {
	spread := root(1-stream.Float(), 2)
	if stream.Below(2) == 0 {
		spread = 1 / spread
	}
	if stream.Below(2) == 0 {
		spread = -spread
	}
	return (a + b + float64(spread*(a-b))) / 2
}

// mutation is polynomial mutation: a step in (−1, 1) that is usually small.
func mutation(stream *random.Stream) float64 {
	step := 1 - root(1-stream.Float(), 2)
	if stream.Below(2) == 0 {
		return -step
	}
	return step
}

// root takes the square root a number of times. Unlike math.Pow, that is the same on every processor.
func root(x float64, times int) float64 {
	for range times {
		x = math.Sqrt(x)
	}
	return x
}
