package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"frontage/internal/engine/numeric/random"
	"frontage/internal/engine/study/pareto"
)

const (
	minPopulation = 4
	maxPopulation = 1000
)

// defaultPopulation grows with the budget, but slowly: more generations do more good than more variety.
func defaultPopulation(samples int) int {
	population := 16
	for population*population < min(samples, MaxSamples) {
		population += 8
	}
	return population
}

// Selection is all that the next generation needs to know of the past. It is stored.
type Selection struct {
	Parents []int32 `cbor:"1,keyasint"` // sample indexes, the fittest first
	Scale   Scale   `cbor:"2,keyasint"` // over all the samples so far; its Deviation is left unset, and so scales nothing
}

// evolution runs NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002) through one batch. Generation g
// is the samples from g·size on. The first is a hypercube; each later sample follows from the seed,
// its index and the Selection that ends the generation before.
type evolution struct {
	evaluator *evaluator
	rules     rules
	size      int
	stream    random.Stream
	earlier   []Sample
	first     int // the index of batch[0]
	batch     []Sample
}

func newEvolution(s *Spec, e *evaluator, earlier []Sample, first int, batch []Sample) *evolution {
	return &evolution{
		evaluator: e, rules: s.Constraints.rules(s.Base.Uses), size: s.Population, stream: s.Seed.stream(breedingStream),
		earlier: earlier, first: first, batch: batch,
	}
}

func (e *evolution) sample(index int) *Sample {
	if index < e.first {
		return &e.earlier[index]
	}
	return &e.batch[index-e.first]
}

func (e *evolution) run(ctx context.Context) error {
	end, start := e.first+len(e.batch), e.first/e.size*e.size
	if selects := end >= start+e.size; len(e.earlier) < start || selects && len(e.earlier) < e.first {
		return fmt.Errorf("samples %d to %d cannot follow from the first %d", e.first, end, len(e.earlier))
	}
	for ; start < end; start += e.size {
		from, to := max(start, e.first), min(start+e.size, end)
		previous := &Selection{Scale: emptyScale()}
		if start > 0 {
			previous = e.sample(start - 1).Selection
			e.breed(previous.Parents, from, to)
		}
		if err := e.evaluator.evaluate(ctx, from, e.batch[from-e.first:to-e.first]); err != nil {
			return err
		}
		if to == start+e.size {
			e.sample(to - 1).Selection = e.choose(previous, start)
		}
	}
	return nil
}

func (e *evolution) breed(parents []int32, from, to int) {
	space := e.evaluator.space
	genomes := make([]genome, len(parents))
	for i, parent := range parents {
		genomes[i] = space.genome(int(parent), e.sample(int(parent)).Genes)
	}
	for index := from; index < to; index++ {
		child := offspring(genomes, space.genes, e.stream.Fork(uint64(index)))
		e.sample(index).Genes = space.pack(&child)
	}
}

// candidate is a sample that may become a parent.
type candidate struct {
	index     int32
	violation float64
	costs     pareto.Point
	rank      int32
	crowding  float64
}

// choose keeps the fittest of the parents and of the generation from start on: feasible samples by
// rank and then by how alone they stand, and after them the others by how far they miss.
func (e *evolution) choose(previous *Selection, start int) *Selection {
	next := &Selection{Scale: previous.Scale}
	indexes := slices.Clone(previous.Parents)
	for index := start; index < start+e.size; index++ {
		next.Scale.include(&e.sample(index).Outcome)
		indexes = append(indexes, int32(index))
	}
	var feasible, others []candidate
	for _, index := range indexes {
		outcome := &e.sample(int(index)).Outcome
		if violation := e.rules.violation(outcome); violation > 0 {
			others = append(others, candidate{index: index, violation: violation})
		} else {
			feasible = append(feasible, candidate{index: index, costs: next.Scale.Costs(outcome)})
		}
	}
	rankAndCrowd(feasible)
	all := slices.Concat(feasible, others)
	// The newer sample wins a tie, so that the search drifts across a plateau.
	slices.SortFunc(all, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(a.violation, b.violation), cmp.Compare(a.rank, b.rank),
			cmp.Compare(b.crowding, a.crowding), cmp.Compare(b.index, a.index))
	})
	for _, c := range all[:e.size] {
		next.Parents = append(next.Parents, c.index)
	}
	return next
}

func rankAndCrowd(candidates []candidate) {
	costs := make([]pareto.Point, len(candidates))
	for i := range candidates {
		costs[i] = candidates[i].costs
	}
	for i, rank := range pareto.Ranks(costs) {
		candidates[i].rank = rank
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(a.rank, b.rank) })
	for len(candidates) > 0 {
		layer := costs[:0]
		for len(layer) < len(candidates) && candidates[len(layer)].rank == candidates[0].rank {
			layer = append(layer, candidates[len(layer)].costs)
		}
		for i, distance := range pareto.Crowding(layer) {
			candidates[i].crowding = distance
		}
		candidates = candidates[len(layer):]
	}
}
