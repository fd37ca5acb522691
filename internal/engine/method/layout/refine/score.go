package refine

import (
	"math"

	"frontage/internal/engine/use"
)

// plot is a block as the criteria see it.
type plot struct {
	m2        use.Values // with its protected land
	perM2     float64    // 1 over their sum
	housingM2 float64
	has       use.Set
	serves    use.Set // the uses that there is enough of to walk to
	cost      float64 // of what depends on the block alone
}

func (s *Search) plotOf(b int32, l *Division) (p plot) {
	block := &s.Blocks[b]
	restM2 := block.FreeM2
	for _, lot := range l.Cuts() {
		p.m2[lot.Use], p.has, restM2 = lot.AreaM2, p.has|use.SetOf(lot.Use), restM2-lot.AreaM2
	}
	if restM2 > 0 {
		p.m2[l.Rest], p.has = restM2, p.has|use.SetOf(l.Rest)
	}
	p.cost = cutCost * float64(l.count)
	if s.start != nil && *l != s.start[b] {
		p.cost += changeCost * changedM2(&p.m2, &s.start[b], block.FreeM2)
	}
	s.finish(b, &p)
	return p
}

// changedM2 counts a block that changes at all as a tenth changed, since its lots are cut again.
func changedM2(m2 *use.Values, from *Division, freeM2 float64) float64 {
	sameM2, restM2 := 0.0, freeM2
	for _, lot := range from.Cuts() {
		sameM2, restM2 = sameM2+min(lot.AreaM2, m2[lot.Use]), restM2-lot.AreaM2
	}
	return max(freeM2-sameM2-min(restM2, m2[from.Rest]), min(freeM2/10, 2000))
}

// finish adds a block's protected land to the uses of its free land, and works out the rest.
func (s *Search) finish(b int32, p *plot) {
	const amplyM2, notableShare = 2000, 0.2
	block := &s.Blocks[b]
	for u := range p.has.All {
		p.cost -= s.worth.Accessibility * s.pull[u] * (block.Access - s.meanAccess) * p.m2[u]
		p.cost += s.worth.FlatLand * s.bulk[u] * block.Steepness * p.m2[u]
		if s.Uses[u].Role == use.RoleSchool {
			p.cost += changeCost * max(p.m2[u]-campusM2, 0)
		}
	}
	if block.FixedM2 != nil {
		for _, u := range s.Uses.All() {
			if block.FixedM2[u] > 0 {
				p.m2[u], p.has = p.m2[u]+block.FixedM2[u], p.has|use.SetOf(u)
			}
		}
	}
	totalM2 := p.m2.Over(p.has)
	if p.housingM2 = p.m2.Over(p.has & s.housing); totalM2 > 0 {
		p.perM2 = 1 / totalM2
	}
	for u := range p.has.All {
		if p.m2[u] >= max(min(amplyM2, notableShare*totalM2), s.leastM2[u]/2) {
			p.serves |= use.SetOf(u)
		}
	}
}

// suits is how well two uses of different kinds lie side by side, where two of one kind score 1.
// Without it, parks and schools would all gather at the edge of town, to screen the industry.
var suits = map[[2]use.Role]float64{
	{use.RoleHousing, use.RoleHousing}: 0.7, {use.RoleHousing, use.RoleGreen}: 0.8, {use.RoleHousing, use.RoleSchool}: 0.7,
	{use.RoleHousing, use.RoleShops}: 0.2, {use.RoleHousing, use.RoleCivic}: 0.4, {use.RoleShops, use.RoleShops}: 0.4,
	{use.RoleShops, use.RoleOffices}: 0.2, {use.RoleShops, use.RoleCivic}: 0.4, {use.RoleSchool, use.RoleGreen}: 0.4,
	{use.RoleIndustry, use.RoleTransport}: 0.3, {use.RoleIndustry, use.RoleSchool}: -1, {use.RoleSchool, use.RoleTransport}: -1,
}

func affinities(uses use.Table) (affinity [use.Max]use.Values) {
	for _, u := range uses.All() {
		for _, v := range uses.All() {
			a, b := uses[u].Role, uses[v].Role
			affinity[u][v] = suits[[2]use.Role{min(a, b), max(a, b)}]
		}
		// A park or a school gains nothing from another next door that it would not from homes.
		if affinity[u][u] = 1; uses[u].Role == use.RoleGreen || uses[u].Role == use.RoleSchool {
			affinity[u][u] = 0.5
		}
	}
	return affinity
}

// alike is how well a point of one plot suits a point of the other, on average.
func (s *Search) alike(a, b *plot) float64 {
	sum := 0.0
	for u := range a.has.All {
		for v := range b.has.All {
			sum += a.m2[u] * b.m2[v] * s.affinity[u][v]
		}
	}
	return sum * a.perM2 * b.perM2
}

// replaced is what changing a block's plot did.
type replaced struct {
	loss   float64
	serves use.Set
}

// replace changes a block's plot, and returns the loss on everything but what the block serves.
func (s *Search) replace(b int32, next plot) replaced {
	was := &s.plots[b]
	loss := next.cost - was.cost
	for u := range (was.has | next.has).All {
		change := next.m2[u] - was.m2[u]
		loss += s.shareCost(u, s.haveM2[u]+change) - s.shareCost(u, s.haveM2[u])
		s.haveM2[u] += change
	}
	var facingM use.Values // the edge that the block has with each use
	for _, n := range s.Neighbours[b] {
		other := &s.plots[n.Block]
		for rest := other.has; rest != 0; rest &= rest - 1 {
			facingM[rest.First()] += n.LengthM * other.m2[rest.First()] * other.perM2
		}
	}
	for u := range (was.has | next.has).All {
		suitedM := 0.0
		for v := range s.Uses {
			suitedM += s.affinity[u][v] * facingM[v]
		}
		loss += s.worth.LikeBesideLike * suitedM * (was.m2[u]*was.perM2 - next.m2[u]*next.perM2)
	}
	moreM2 := next.housingM2 - was.housingM2
	if loss += s.worth.Walks * moreM2 * s.unserved[b]; s.nuisances[b] > 0 {
		loss += s.worth.HousingApart * moreM2
	}
	step := count(next.has&s.nuisance != 0) - count(was.has&s.nuisance != 0)
	if *was = next; step != 0 {
		exposedM2 := s.disturb(b, step)
		for _, n := range s.Neighbours[b] {
			exposedM2 += s.disturb(n.Block, step)
		}
		loss += s.worth.HousingApart * exposedM2
	}
	return replaced{loss, next.serves}
}

func count(is bool) int32 {
	if is {
		return 1
	}
	return 0
}

// disturb counts one nuisance more or less beside a block, and returns the change in exposed housing.
func (s *Search) disturb(b, step int32) float64 {
	was := s.nuisances[b]
	if s.nuisances[b] += step; was > 0 && s.nuisances[b] > 0 {
		return 0
	}
	return float64(step) * s.plots[b].housingM2
}

func (s *Search) shareCost(u use.Use, haveM2 float64) float64 {
	overM2 := haveM2 - s.goalM2[u]
	missM2 := max(math.Abs(overM2)-toleratedShare*s.SiteM2, 0)
	return s.price[u]*overM2 + s.stiffness*missM2*missM2/s.SiteM2
}

// serve changes the uses that a block offers to those who walk, and returns the loss.
func (s *Search) serve(b int32, before, after use.Set) float64 {
	unservedM2 := 0.0
	for i := range s.needs {
		n := &s.needs[i]
		step := count(after&n.uses != 0) - count(before&n.uses != 0)
		if step == 0 {
			continue
		}
		// A door changes its state when its count passes between 0 and 1.
		turning := count(step > 0)
		for _, d := range s.reach(n, b) {
			if n.servers[d] += step; n.servers[d] == turning {
				door := &s.Walks.Doors[d]
				s.unserved[door.Owner] -= float64(step) * door.Share
				unservedM2 -= float64(step) * door.Share * s.plots[door.Owner].housingM2
			}
		}
	}
	return s.worth.Walks * unservedM2
}

// reach returns the doors of blocks within a need's walk of a block.
func (s *Search) reach(n *need, b int32) []int32 {
	const mostRemembered = 50_000_000
	if n.reach[b] != nil {
		return n.reach[b]
	}
	s.found = s.walker.Within(s.found[:0], []int32{b}, n.walkM)
	doors := make([]int32, 0, len(s.found))
	for _, d := range s.found {
		if s.Walks.Doors[d].Share > 0 {
			doors = append(doors, d)
		}
	}
	if s.remembered < mostRemembered {
		n.reach[b], s.remembered = doors, s.remembered+len(doors)
	}
	return doors
}

// Score judges any allocation of the free land, given as each block's lots.
func (s *Search) Score(lotsOf func(block int) []Lot) Criteria {
	plots := make([]plot, len(s.Blocks))
	var suited, sought, housingM2, exposedM2, sameM, edgeM, servedM2, bulkM2, steepM2 float64
	for b := range plots {
		for _, lot := range lotsOf(b) {
			plots[b].m2[lot.Use], plots[b].has = plots[b].m2[lot.Use]+lot.AreaM2, plots[b].has|use.SetOf(lot.Use)
			weight, access := math.Abs(s.pull[lot.Use])*lot.AreaM2, s.Blocks[b].Access
			if s.pull[lot.Use] < 0 {
				access = 1 - access
			}
			suited, sought = suited+weight*access, sought+weight
			bulkM2, steepM2 = bulkM2+s.bulk[lot.Use]*lot.AreaM2, steepM2+s.bulk[lot.Use]*lot.AreaM2*s.Blocks[b].Steepness
		}
		s.finish(int32(b), &plots[b])
	}
	for b := range plots {
		around := plots[b].has
		for _, n := range s.Neighbours[b] {
			if other := &plots[n.Block]; plots[b].has != 0 && other.has != 0 {
				around, sameM, edgeM = around|other.has, sameM+n.LengthM*s.alike(&plots[b], other), edgeM+n.LengthM
			}
		}
		if housingM2 += plots[b].housingM2; around&s.nuisance != 0 {
			exposedM2 += plots[b].housingM2
		}
	}
	for _, n := range s.needs {
		goals := append([]int32(nil), n.places...)
		for b := range plots {
			if plots[b].serves&n.uses != 0 {
				goals = append(goals, int32(b))
			}
		}
		for _, d := range s.walker.Within(nil, goals, n.walkM) {
			if door := &s.Walks.Doors[d]; door.Share > 0 {
				servedM2 += door.Share * plots[door.Owner].housingM2
			}
		}
	}
	// With nothing to judge, nothing is wrong.
	share := func(part, whole float64) float64 {
		if whole == 0 {
			return 1
		}
		return min(max(part/whole, 0), 1)
	}
	return Criteria{share(suited, sought), share(sameM, edgeM), share(housingM2-exposedM2, housingM2),
		share(servedM2, housingM2*float64(len(s.needs))), 1 - steepM2/max(bulkM2, 1)}
}
