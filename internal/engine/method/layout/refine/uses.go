package refine

import (
	"frontage/internal/engine/form"
	"frontage/internal/engine/use"
)

// pullOf is how much a role seeks accessible land. The figures are judgements: trade lives on passers-by,
// a public building should be easy to reach, and schools and homes gain only a little.
func pullOf(role use.Role) float64 {
	const trade, civic, school, homes = 1, 0.5, 0.2, 0.1
	switch role {
	case use.RoleShops, use.RoleOffices:
		return trade
	case use.RoleCivic:
		return civic
	case use.RoleSchool:
		return school
	case use.RoleHousing:
		return homes
	}
	return 0
}

// remotePull is weak, as a remote use only gives way to those that need the access.
const remotePull = -0.2

func (s *Search) readUses() {
	for _, u := range s.Uses.All() {
		role := s.Uses[u].Role
		s.bulk[u] = form.Bulk(role)
		s.leastM2[u] = form.LeastLotM2(role)
		s.pull[u] = pullOf(role)
		if s.Remote.Has(u) {
			s.pull[u] = remotePull
		}
		if s.TargetM2[u] > 0 {
			s.wanted = append(s.wanted, u)
		}
		s.goalM2[u] = s.TargetM2[u]
		for i := range s.Blocks {
			if fixed := s.Blocks[i].FixedM2; fixed != nil {
				s.goalM2[u] += fixed[u]
			}
		}
	}
	// A scrap of a block is no school and no works, unless the blocks are parcels and nearly all scraps.
	large := s.nuisance | s.Uses.With(use.RoleSchool)
	for u := range large.All {
		if scrapM2 := s.leastM2[u] / 2; s.landInBlocksFrom(scrapM2) > 2*s.TargetM2.Over(large) {
			s.leastWholeM2[u] = scrapM2
		}
	}
}

// landInBlocksFrom returns the free land of the blocks that have at least so much.
func (s *Search) landInBlocksFrom(leastM2 float64) (landM2 float64) {
	for i := range s.Blocks {
		if s.Blocks[i].FreeM2 >= leastM2 {
			landM2 += s.Blocks[i].FreeM2
		}
	}
	return landM2
}

// suits is how well two different uses lie side by side, where two of one use score 1. The figures are judgements.
// Without them, parks and schools would all gather at the edge of town, to screen the industry.
var suits = [...]struct {
	a, b     use.Role
	affinity float64
}{
	{use.RoleHousing, use.RoleHousing, 0.7},
	{use.RoleHousing, use.RoleGreen, 0.8},
	{use.RoleHousing, use.RoleSchool, 0.7},
	{use.RoleHousing, use.RoleShops, 0.2},
	{use.RoleHousing, use.RoleCivic, 0.4},
	{use.RoleShops, use.RoleShops, 0.4},
	{use.RoleShops, use.RoleOffices, 0.2},
	{use.RoleShops, use.RoleCivic, 0.4},
	{use.RoleSchool, use.RoleGreen, 0.4},
	{use.RoleIndustry, use.RoleTransport, 0.3},
	{use.RoleIndustry, use.RoleSchool, -1},
	{use.RoleSchool, use.RoleTransport, -1},
}

// A park or a school gains nothing from another next door that it would not from homes.
const serviceBesideItself = 0.5

func affinities(uses use.Table) (affinity [use.Max]use.Values) {
	for _, pair := range suits {
		for u := range uses.With(pair.a).All {
			for v := range uses.With(pair.b).All {
				affinity[u][v], affinity[v][u] = pair.affinity, pair.affinity
			}
		}
	}
	for _, u := range uses.All() {
		affinity[u][u] = 1
	}
	for u := range uses.With(use.RoleGreen, use.RoleSchool).All {
		affinity[u][u] = serviceBesideItself
	}
	return affinity
}
