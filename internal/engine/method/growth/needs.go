package growth

import (
	"sync"

	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

const (
	serviceCount = 3
	// These are five and ten minutes on foot.
	shortWalkM, longWalkM = 400, 800
)

// need is a service that homes should have within a walk.
type need struct {
	role     use.Role
	place    string // the kind that meets it today
	walkM    float64
	standard func(*policy.Standards) *float64

	isServed []bool           // by door, today
	reach    []func() []int32 // by block: the doors within the walk
}

func (a *assessment) findNeeds() {
	a.needs = [...]need{
		{role: use.RoleSchool, place: site.School, walkM: longWalkM, standard: func(s *policy.Standards) *float64 { return &s.SchoolM2 }},
		{role: use.RoleGreen, place: site.Park, walkM: shortWalkM, standard: func(s *policy.Standards) *float64 { return &s.ParkM2 }},
		{role: use.RoleShops, place: site.Shop, walkM: shortWalkM, standard: func(s *policy.Standards) *float64 { return &s.ShopM2 }},
	}
	var mutex sync.Mutex
	walker := a.walks.NewWalker()
	for i := range a.needs {
		n := &a.needs[i]
		n.isServed = make([]bool, len(a.walks.Doors))
		for _, door := range walker.Within(nil, a.goalsToday(n), n.walkM) {
			n.isServed[door] = true
		}
		n.reach = make([]func() []int32, len(a.land))
		for b := range n.reach {
			n.reach[b] = sync.OnceValue(func() []int32 {
				mutex.Lock()
				defer mutex.Unlock()
				return walker.Within(nil, []int32{int32(b)}, n.walkM)
			})
		}
	}
}

// goalsToday takes today's services from the places, or from the land and the buildings on a site that has none of a kind.
func (a *assessment) goalsToday(n *need) (goals []int32) {
	for i := range a.Site.Places {
		if a.Site.Places[i].Kind == n.place {
			goals = append(goals, int32(len(a.land)+i))
		}
	}
	if len(goals) > 0 {
		return goals
	}
	uses := a.uses.With(n.role)
	for b := range a.Site.Blocks {
		block := &a.Site.Blocks[b]
		isBuiltFor := block.Built != nil && block.Built.FloorM2.Over(uses) > 0
		isKeptFor := block.Protected != nil && !block.Protected.Open && uses.Has(block.Protected.Use)
		if isBuiltFor || isKeptFor {
			goals = append(goals, int32(b))
		}
	}
	return goals
}

// servicesAt is the share of the needs that a block has within a walk today.
func (a *assessment) servicesAt(block int32) (share float64) {
	for _, door := range a.walks.DoorsOf(block) {
		for i := range a.needs {
			if a.needs[i].isServed[door] {
				share += a.walks.Doors[door].Share / serviceCount
			}
		}
	}
	return min(share, 1)
}
