package indicators

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/measure/walks"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// Nearness says, by name, how much housing is within a walk of each use that meets a daily need.
type Nearness map[string]Within

// Within holds the shares of housing within three distances along streets; nil without housing.
type Within struct {
	M400  *float64 `json:"within_400_m"`
	M800  *float64 `json:"within_800_m"`
	M1200 *float64 `json:"within_1200_m"`
}

// nearness counts, beside the blocks that hold a use, the places of that use which stand today. A plan's own are in its land.
func (m *meter) nearness(ctx context.Context, l land, totalM2 float64) (Nearness, error) {
	uses := m.Site.Uses()
	needs := slices.Collect(uses.With(use.RoleGreen, use.RoleSchool, use.RoleShops, use.RoleCivic).All)
	housingM2 := make([]float64, len(l))
	for i := range l {
		housingM2[i] = l[i].housingM2
	}
	useOfPlace := usesOfPlaces(uses)
	within := make([]Within, len(needs))
	err := m.pool.Each(ctx, len(needs), func(_, i int) error {
		goals := m.goals(func(place *site.Place) bool { return !place.Planned && useOfPlace[place.Kind].Has(needs[i]) })
		for block := range l {
			if l[block].holds.Has(needs[i]) {
				goals = append(goals, int32(block))
			}
		}
		within[i] = housingWithin(m.walks, housingM2, totalM2, goals)
		return nil
	})
	n := Nearness{}
	for i, u := range needs {
		n[uses[u].Name] = within[i]
	}
	return n, err
}

// goals returns some of the town's places, as owners of doors.
func (m *meter) goals(isGoal func(*site.Place) bool) (owners []int32) {
	for i := range m.Site.Places {
		switch place := &m.Site.Places[i]; {
		case !isGoal(place):
		case place.Planned:
			owners = append(owners, place.Block)
		default:
			owners = append(owners, int32(len(m.Site.Blocks)+i))
		}
	}
	return owners
}

// usesOfPlaces gives each kind of place the use that claims its commonest tag, or else that of its role, if any.
func usesOfPlaces(uses use.Table) map[string]use.Set {
	of := func(tag string, role use.Role) use.Set {
		if u, ok := uses.Tagged(tag); ok {
			return use.SetOf(u)
		}
		return use.SetOf(uses.For(role)) & uses.With(role)
	}
	return map[string]use.Set{
		site.Park: of("leisure=park", use.RoleGreen), site.School: of("amenity=school", use.RoleSchool),
		site.Health: of("amenity=clinic", use.RoleCivic),
		site.Food:   of("amenity=restaurant", use.RoleShops), site.Shop: of("shop=*", use.RoleShops),
	}
}

// housingWithin takes each block's housing, and their total. A block's is spread over its doors by their frontage.
func housingWithin(g *walks.Map, housingM2 []float64, totalM2 float64, goals []int32) Within {
	const (
		shortM, middleM, longM = 400, 800, 1200 // five, ten and fifteen minutes
		decimals               = 1e12
	)
	walker := g.NewWalker()
	share := func(walkM float64) *float64 {
		served := make([]float64, len(housingM2))
		for _, door := range walker.Within(nil, goals, walkM) {
			if d := &g.Doors[door]; d.Share > 0 {
				served[d.Owner] += d.Share
			}
		}
		areaM2 := 0.0
		for block, share := range served {
			// Shares that add up to the whole must not fall short of it by rounding.
			areaM2 += housingM2[block] * (math.Round(share*decimals) / decimals)
		}
		return use.Ratio(min(areaM2, totalM2), totalM2)
	}
	return Within{share(shortM), share(middleM), share(longM)}
}
