// Package refine improves an allocation of land on the criteria that a planner would state.
//
// It is simulated annealing by threshold accepting (Dueck and Scheuer, 1990) over the divisions of
// blocks. Land shares are a constraint, kept by a penalty and a price for each use, as in the method
// of multipliers. One goroutine follows one seeded stream, so the result is always the same. The work is
// in proportion to the number of blocks.
package refine

import (
	"frontage/internal/engine/geometry/neighbours"
	"frontage/internal/engine/measure/walks"
	"frontage/internal/engine/numeric/random"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
)

// Block is what a block brings to the search.
type Block struct {
	Access    float64
	Steepness float64 // from 0 to 1
	FreeM2    float64
	FixedM2   *use.Values // protected land that counts as its use, or nil
	Barred    use.Set
	Locked    bool // its division may not change
}

// Problem is a site to be laid out.
type Problem struct {
	Uses       use.Table
	Remote     use.Set
	Blocks     []Block
	Neighbours [][]neighbours.Neighbour
	Walks      *walks.Map
	Places     map[string][]int32 // those that last, by kind
	TargetM2   use.Values         // of the free land
	SiteM2     float64            // which shares are of
	Weights    policy.Criteria
}

// Search is a plan that is being improved.
type Search struct {
	*Problem
	Divisions []Division

	housing, nuisance     use.Set
	wanted                []use.Use  // those with a target
	pull                  use.Values // toward accessible land
	bulk                  use.Values // how much its buildings need flat land
	leastM2, leastWholeM2 use.Values // of a lot that is cut, and of a whole block
	goalM2                use.Values // the targets, with protected land
	affinity              [use.Max]use.Values
	needed                use.Set
	found                 []int32
	needs                 []need
	walker                *walks.Walker
	remembered            int // doors in the needs' reach

	plots     []plot
	mostCuts  []uint8
	nuisances []int32   // by block: how many of it and its neighbours hold one
	unserved  []float64 // by block: the share of it that is out of reach, summed over the needs
	haveM2    use.Values
	start     []Division // unless nil, land costs something to change from this

	// What a square metre, or a metre of edge, is worth on each criterion.
	worth        policy.Criteria
	meanAccess   float64
	price        use.Values
	stiffness    float64
	random       random.Stream
	typicalRootM float64
}

// New starts a search from some divisions, which it takes over.
func New(p *Problem, divisions []Division) *Search {
	s := &Search{
		Problem:   p,
		Divisions: divisions,
		housing:   p.Uses.With(use.RoleHousing),
		nuisance:  p.Uses.With(use.RoleIndustry, use.RoleTransport),
		affinity:  affinities(p.Uses),
		walker:    p.Walks.NewWalker(),
		plots:     make([]plot, len(divisions)),
		mostCuts:  make([]uint8, len(divisions)),
		nuisances: make([]int32, len(divisions)),
		unserved:  make([]float64, len(divisions)),
		stiffness: lastStiffness,
	}
	s.readUses()
	s.findNeeds()
	s.weigh()
	for b := range int32(len(divisions)) {
		s.mostCuts[b] = MaxCuts
		if !p.Blocks[b].Locked {
			divisions[b] = s.nearestAllowed(b, divisions[b])
		}
		s.place(b)
	}
	return s
}

// Settle gives a block the division that it could really be cut to, and no more cuts than that from now on.
func (s *Search) Settle(block int32, d Division) {
	s.mostCuts[block] = d.count
	s.Divisions[block] = d
	s.place(block)
}

// place brings the search's sums up to date with a block's division.
func (s *Search) place(b int32) {
	before := s.plots[b].serves
	s.replace(b, s.plotOf(b, &s.Divisions[b]))
	s.serve(b, before, s.plots[b].serves)
}
