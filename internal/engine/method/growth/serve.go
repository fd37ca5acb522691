package growth

import (
	"cmp"
	"slices"
	"sync"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/method/layout/refine"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

const serviceCount = 3

// need is a service that homes should have within a walk.
type need struct {
	role     use.Role
	walkM    float64
	served   []bool           // by door, today
	reach    []func() []int32 // by block: the doors within the walk
	standard func(*policy.Standards) *float64
}

// findNeeds takes today's services from the places, or from the land and the buildings on a site that has none of a kind.
func (t *Town) findNeeds() {
	var mutex sync.Mutex
	walker := t.walks.NewWalker()
	t.needs = [...]need{
		{role: use.RoleSchool, walkM: 800, standard: func(s *policy.Standards) *float64 { return &s.SchoolM2 }},
		{role: use.RoleGreen, walkM: 400, standard: func(s *policy.Standards) *float64 { return &s.ParkM2 }},
		{role: use.RoleShops, walkM: 400, standard: func(s *policy.Standards) *float64 { return &s.ShopM2 }},
	}
	for i, kind := range [...]string{site.School, site.Park, site.Shop} {
		n := &t.needs[i]
		n.served, n.reach = make([]bool, len(t.walks.Doors)), make([]func() []int32, len(t.Blocks))
		for _, door := range walker.Within(nil, t.goalsToday(kind, n.role), n.walkM) {
			n.served[door] = true
		}
		for b := range n.reach {
			n.reach[b] = sync.OnceValue(func() []int32 {
				mutex.Lock()
				defer mutex.Unlock()
				return walker.Within(nil, []int32{int32(b)}, n.walkM)
			})
		}
	}
}

func (t *Town) goalsToday(kind string, role use.Role) (goals []int32) {
	for i := range t.Site.Places {
		if t.Site.Places[i].Kind == kind {
			goals = append(goals, int32(len(t.Blocks)+i))
		}
	}
	if len(goals) > 0 {
		return goals
	}
	uses := t.Policy.Uses.With(role)
	for b := range t.Site.Blocks {
		block := &t.Site.Blocks[b]
		if block.Built != nil && block.Built.FloorM2.Over(uses) > 0 ||
			block.Protected != nil && !block.Protected.Open && uses.Has(block.Protected.Use) {
			goals = append(goals, int32(b))
		}
	}
	return goals
}

// servicesAt is the share of the needs that a block has within a walk today.
func (t *Town) servicesAt(block int32) (share float64) {
	for _, door := range t.walks.DoorsOf(block) {
		for i := range t.needs {
			if t.needs[i].served[door] {
				share += t.walks.Doors[door].Share / serviceCount
			}
		}
	}
	return min(share, 1)
}

// serve adds what the standards call for, each time on the site that brings most homes within a walk.
func (t *Town) serve(p *Plan) {
	g, housing := t.Policy.Growth, t.Policy.Uses.With(use.RoleHousing)
	homes, fresh, firstPhase := make([]float64, len(t.Blocks)), make([]float64, len(t.Blocks)), make([]int, len(t.Blocks))
	for b := range homes {
		if built := t.Site.Blocks[b].Built; built != nil {
			homes[b] = built.FloorM2.Over(housing) / g.DwellingM2
		}
	}
	byPhase := make([]float64, g.Phases+1) // residents, up to the end of each
	for _, c := range p.Choices {
		block := t.Sites[c.Site].Block
		homes[block], fresh[block], firstPhase[block] = homes[block]+c.Dwellings, fresh[block]+c.Dwellings,
			min(cmp.Or(firstPhase[block], c.Phase), c.Phase)
		for phase := c.Phase; phase <= g.Phases; phase++ {
			byPhase[phase] += c.Dwellings * g.DwellingM2 / g.ResidentM2
		}
	}
	for i := range t.needs {
		n := &t.needs[i]
		s := service{Town: t, need: n, plan: p, homes: homes, fresh: fresh, firstPhase: firstPhase, served: slices.Clone(n.served)}
		*n.standard(&p.Lacking) = s.provide(*n.standard(&g.Standards), byPhase)
	}
}

// service is one need while it is being met.
type service struct {
	*Town
	*need
	plan         *Plan
	homes, fresh []float64 // by block: all dwellings, and the new ones
	firstPhase   []int
	served       []bool
}

// gain counts the homes that a site would newly bring within a walk. New homes that have the service
// already count for a little, since it is their residents who crowd it.
func (s *service) gain(site int32) (gain, newly float64) {
	const crowding = 0.25
	for _, d := range s.reach[s.Sites[site].Block]() {
		if door := &s.walks.Doors[d]; door.Share > 0 {
			if gain += crowding * door.Share * s.fresh[door.Owner]; !s.served[d] {
				newly += door.Share * s.homes[door.Owner]
			}
		}
	}
	return gain + newly, newly
}

// provide returns how much is still lacking. A school or a park is added once half of the least one is called for.
func (s *service) provide(perResidentM2 float64, residents []float64) (lackingM2 float64) {
	uses, leastM2 := s.Policy.Uses, refine.LeastLotM2(s.role)
	u, wantedM2, doneM2 := uses.For(s.role), perResidentM2*residents[len(residents)-1], 0.0
	if s.role == use.RoleShops {
		leastM2 = 200
	}
	if uses.With(s.role) == 0 || wantedM2 < leastM2/2 {
		return 0
	}
	type candidate struct {
		site int32
		gain float64
	}
	var candidates []candidate
	for _, i := range s.rank(s.plan, func(at *Site) (float64, bool) {
		const fromIndustryM, schoolWidthM = 60, 30 // a strip has no room for a playground
		if s.role == use.RoleSchool && overlay.Width(overlay.Widest(at.Land)) < schoolWidthM {
			return 0, false
		}
		isFree := at.AreaM2 >= leastM2 && !at.IsUnderWay && !at.IsAmidIndustry() && at.LostM2.Sum() == 0
		return at.Rank, isFree && (s.role == use.RoleGreen || s.Dwellings(at) >= 1) && (s.role == use.RoleShops || at.IndustryM >= fromIndustryM)
	}) {
		gain, _ := s.gain(i)
		candidates = append(candidates, candidate{i, gain})
	}
	for wantedM2-doneM2 >= leastM2/2 && len(candidates) > 0 {
		// A site far larger than the need is a waste of it.
		worth := func(c candidate) float64 {
			if s.role == use.RoleShops {
				return c.gain * min(1, (2*(wantedM2-doneM2)+2000)/s.Sites[c.site].AreaM2)
			}
			return c.gain * min(1, 1.5*max(wantedM2-doneM2, leastM2)/s.Sites[c.site].AreaM2)
		}
		best := slices.Index(candidates, slices.MaxFunc(candidates, func(a, b candidate) int { return cmp.Compare(worth(a), worth(b)) }))
		c := candidates[best]
		gain, newly := s.gain(c.site)
		// Gains only fall, so one that has not is the greatest.
		if candidates[best].gain = gain; gain < c.gain {
			continue
		}
		candidates = slices.Delete(candidates, best, best+1)
		// It opens by the time that the earlier ones are full.
		phase := max(slices.IndexFunc(residents, func(count float64) bool { return count*perResidentM2 > doneM2 }), 1)
		doneM2 += s.open(Choice{Site: c.site, Purpose: ForService, Use: u, Phase: phase, Served: newly}, wantedM2-doneM2)
	}
	if wantedM2-doneM2 < leastM2/2 {
		return 0
	}
	return wantedM2 - doneM2
}

// open takes a site for the service, and returns how much of the standard it meets.
func (s *service) open(c Choice, wantedM2 float64) (metM2 float64) {
	const schoolFAR, mostShopsM2 = 0.3, 1500
	at := &s.Sites[c.Site]
	switch metM2 = at.AreaM2; s.role {
	case use.RoleSchool:
		c.FloorM2 = min(s.FloorM2(at, c.Use), schoolFAR*at.AreaM2)
	case use.RoleShops:
		c.FloorM2 = min(s.FloorM2(at, c.Use), wantedM2, mostShopsM2)
		metM2 = c.FloorM2
	}
	if c.FloorM2 == 0 && s.role != use.RoleGreen {
		return 0
	}
	for _, d := range s.reach[at.Block]() {
		// New homes that had none must not wait for it.
		if door := &s.walks.Doors[d]; door.Share > 0 && !s.served[d] && s.firstPhase[door.Owner] > 0 {
			c.Phase = min(c.Phase, s.firstPhase[door.Owner])
		}
		s.served[d] = true
	}
	s.take(s.plan, c)
	return metM2
}
