// Package refine improves an allocation of land on the criteria that a planner would state.
//
// It is simulated annealing by threshold accepting (Dueck and Scheuer, 1990) over the divisions of
// blocks. Land shares are a constraint, kept by a penalty and a price for each use, as in the method
// of multipliers. One goroutine follows one seeded stream, so the result is always the same. The work is
// in proportion to the number of blocks.
package refine

import (
	"context"
	"math"

	"frontage/internal/engine/geometry/neighbours"
	"frontage/internal/engine/measure/walks"
	"frontage/internal/engine/numeric/random"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// Criteria is a number for each criterion: its weight, or a plan's score on it from 0 to 1.
type Criteria struct {
	// Accessibility is that of the uses which seek it, and the lack of it for remote ones.
	Accessibility float64 `json:"accessibility" cbor:"1,keyasint"`
	// LikeBesideLike is the share of facing edges that have one use on both sides. Uses that suit each other count in part.
	LikeBesideLike float64 `json:"like_beside_like" cbor:"2,keyasint"`
	// HousingApart is the share of housing with no industry or transport in or beside its block.
	HousingApart float64 `json:"housing_apart" cbor:"3,keyasint"`
	// Walks is the share of housing within a walk of a park, shops and a school: the mean over those.
	Walks float64 `json:"walks" cbor:"4,keyasint"`
	// FlatLand is how flat the land is under industry and other large buildings. It is 1 without terrain.
	FlatLand float64 `json:"flat_land" cbor:"5,keyasint"`
}

// Block is what a block brings to the search.
type Block struct {
	Access    float64
	Steepness float64 // from 0 to 1
	FreeM2    float64
	FixedM2   *use.Values // protected land that counts as its use, or nil
	Locked    bool        // its division may not change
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
	Weights    Criteria
}

// need is something that homes should be within a walk of.
type need struct {
	uses    use.Set
	walkM   float64
	places  []int32
	servers []int32   // by door: how many are within the walk
	reach   [][]int32 // by block: the doors within the walk, once they are known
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
	worth        Criteria
	meanAccess   float64
	price        use.Values
	stiffness    float64
	random       random.Stream
	typicalRootM float64
}

// New starts a search from some divisions, which it takes over.
func New(p *Problem, divisions []Division) *Search {
	s := &Search{
		Problem: p, Divisions: divisions, housing: p.Uses.With(use.RoleHousing), nuisance: p.Uses.With(use.RoleIndustry, use.RoleTransport),
		walker: p.Walks.NewWalker(), plots: make([]plot, len(divisions)), mostCuts: make([]uint8, len(divisions)),
		nuisances: make([]int32, len(divisions)), unserved: make([]float64, len(divisions)), stiffness: lastStiffness, affinity: affinities(p.Uses),
	}
	s.readUses()
	s.findNeeds()
	s.weigh()
	for b := range int32(len(divisions)) {
		if s.mostCuts[b] = MaxCuts; !p.Blocks[b].Locked {
			divisions[b] = s.nearestAllowed(b, divisions[b])
		}
		s.serve(b, 0, s.replace(b, s.plotOf(b, &divisions[b])).serves)
	}
	return s
}

// Bulk is how much a role's buildings need flat land, from 0 to 1.
func Bulk(role use.Role) float64 {
	switch role {
	case use.RoleIndustry, use.RoleTransport:
		return 1
	case use.RoleHousing, use.RoleGreen:
		return 0
	default:
		return 0.5
	}
}

func (s *Search) readUses() {
	pulls := map[use.Role]float64{use.RoleShops: 1, use.RoleOffices: 1, use.RoleCivic: 0.5, use.RoleSchool: 0.2, use.RoleHousing: 0.1}
	for _, u := range s.Uses.All() {
		role := s.Uses[u].Role
		s.bulk[u] = Bulk(role)
		if s.pull[u] = pulls[role]; s.Remote.Has(u) {
			s.pull[u] = -0.2
		}
		if s.TargetM2[u] > 0 {
			s.wanted = append(s.wanted, u)
		}
		// A scrap of a block is no school and no works, unless the blocks are parcels and nearly all scraps.
		leastM2, roomM2 := LeastLotM2(role)/2, 0.0
		s.leastM2[u], s.goalM2[u] = LeastLotM2(role), s.TargetM2[u]
		for i := range s.Blocks {
			if fixed := s.Blocks[i].FixedM2; fixed != nil {
				s.goalM2[u] += fixed[u]
			}
			if s.Blocks[i].FreeM2 >= leastM2 {
				roomM2 += s.Blocks[i].FreeM2
			}
		}
		if (role == use.RoleSchool || s.nuisance.Has(u)) && roomM2 > 2*s.TargetM2.Over(s.nuisance|s.Uses.With(use.RoleSchool)) {
			s.leastWholeM2[u] = leastM2
		}
	}
}

// findNeeds takes any park and any school, but each of the first two kinds of shop.
func (s *Search) findNeeds() {
	const shortM, longM, kindsOfShop = 400, 800, 2
	add := func(uses use.Set, walkM float64, kind string) {
		if uses == 0 {
			return
		}
		s.needed |= uses
		n := need{
			uses: uses, walkM: walkM, places: s.Places[kind], servers: make([]int32, len(s.Walks.Doors)), reach: make([][]int32, len(s.Blocks)),
		}
		for _, door := range s.walker.Within(nil, n.places, walkM) {
			n.servers[door]++
		}
		for i, door := range s.Walks.Doors {
			if door.Share > 0 && n.servers[i] == 0 {
				s.unserved[door.Owner] += door.Share
			}
		}
		s.needs = append(s.needs, n)
	}
	add(s.Uses.With(use.RoleGreen), shortM, site.Park)
	add(s.Uses.With(use.RoleSchool), longM, site.School)
	kinds := 0
	for u := range s.Uses.With(use.RoleShops).All {
		if kinds++; kinds <= kindsOfShop {
			kind := site.Food
			if u == s.Uses.For(use.RoleShops) {
				kind = site.Shop
			}
			add(use.SetOf(u), shortM, kind)
		}
	}
}

// weigh puts the criteria on one scale: a whole criterion is worth its weight times the free land.
// Accessibility counts in standard deviations, as its spread differs so much from town to town.
func (s *Search) weigh() {
	var freeM2, squares, edgeM, count float64
	for b, block := range s.Blocks {
		freeM2 += block.FreeM2
		s.meanAccess += block.FreeM2 * block.Access
		squares += block.FreeM2 * block.Access * block.Access
		if block.FreeM2 > 0 {
			count++
		}
		for _, n := range s.Neighbours[b] {
			edgeM += n.LengthM / 2
		}
	}
	s.meanAccess /= freeM2
	s.typicalRootM = math.Sqrt(freeM2 / count)
	spread, housingM2 := math.Sqrt(max(squares/freeM2-s.meanAccess*s.meanAccess, 1e-6)), max(s.TargetM2.Over(s.housing), freeM2/20)
	bulkM2 := 0.0
	for u, m2 := range s.TargetM2 {
		bulkM2 += s.bulk[u] * m2
	}
	// Only the weights' proportions matter.
	scale := usualTotal / max(s.Weights.Accessibility+s.Weights.LikeBesideLike+s.Weights.HousingApart+s.Weights.Walks, 1e-9)
	s.worth = Criteria{
		Accessibility:  scale * s.Weights.Accessibility / spread,
		LikeBesideLike: scale * s.Weights.LikeBesideLike * freeM2 / max(edgeM, 1),
		HousingApart:   scale * s.Weights.HousingApart * freeM2 / housingM2,
		Walks:          scale * s.Weights.Walks * freeM2 / housingM2 / float64(max(len(s.needs), 1)),
		FlatLand:       scale * s.Weights.FlatLand * freeM2 / max(bulkM2, freeM2/20),
	}
}

// DefaultWeights returns the weights of a policy that states none.
func DefaultWeights() Criteria {
	return Criteria{Accessibility: 2, LikeBesideLike: 3, HousingApart: 2, Walks: 3, FlatLand: 3}
}

const (
	usualTotal = 10
	sweeps     = 300
	// firstHeat is the loss that a move may bring at first, for each square metre of a typical block.
	firstHeat = 2.5
	// Stiffness is the penalty on the square of a missed share.
	firstStiffness, lastStiffness = 20, 600
	// toleratedShare is a miss that costs nothing.
	toleratedShare = 0.002
	// changeCost is what changing a square metre must gain, in a plan that starts from another.
	changeCost = 2
	// cutCost keeps a block whole, unless cutting it gains something.
	cutCost = 1000
	// campusM2 is as large as a school should be. Each square metre more costs as much as changing one.
	campusM2 = 25_000
)

// Anneal searches widely. progress is called with the share that is done.
func (s *Search) Anneal(ctx context.Context, progress func(done float64)) error {
	// A small site can afford to look harder, and has fewer good plans.
	all := sweeps + 50_000/max(len(s.Blocks), 25)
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
	const rounds = 5
	s.start = append([]Division(nil), s.Divisions...)
	for round := range rounds {
		if err := s.Polish(ctx); err != nil {
			return err
		}
		progress(float64(round+1) / rounds)
	}
	return nil
}

// Polish makes only moves that gain.
func (s *Search) Polish(ctx context.Context) (err error) {
	for i := 0; i < sweeps/20 && err == nil; i++ {
		err = s.sweep(ctx, 0)
	}
	return err
}

// Settle gives a block the division that it could really be cut to, and no more cuts than that from now on.
func (s *Search) Settle(block int32, d Division) {
	s.mostCuts[block], s.Divisions[block] = d.count, d
	before := s.plots[block].serves
	s.serve(block, before, s.replace(block, s.plotOf(block, &d)).serves)
}
