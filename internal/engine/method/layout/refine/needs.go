package refine

import (
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// need is something that homes should be within a walk of.
type need struct {
	uses    use.Set
	walkM   float64
	places  []int32
	servers []int32   // by door: how many are within the walk
	reach   [][]int32 // by block: the doors within the walk, once they are known
}

// findNeeds takes any park and any school, but each of the first kinds of shop.
func (s *Search) findNeeds() {
	const (
		shortM, longM = 400, 800 // walks of about five and ten minutes
		kindsOfShop   = 2        // more would outweigh parks and schools
	)
	s.addNeed(s.Uses.With(use.RoleGreen), shortM, site.Park)
	s.addNeed(s.Uses.With(use.RoleSchool), longM, site.School)
	kinds := 0
	for u := range s.Uses.With(use.RoleShops).All {
		if kinds == kindsOfShop {
			break
		}
		kinds++
		kind := site.Food
		if u == s.Uses.For(use.RoleShops) {
			kind = site.Shop
		}
		s.addNeed(use.SetOf(u), shortM, kind)
	}
}

// addNeed starts a need with only the lasting places of a kind to meet it.
func (s *Search) addNeed(uses use.Set, walkM float64, kind string) {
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
			n.servers[d] += step
			if n.servers[d] == turning {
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
	const mostRemembered = 50_000_000 // 200 MB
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
		n.reach[b] = doors
		s.remembered += len(doors)
	}
	return doors
}
