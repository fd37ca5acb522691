package indicators

import (
	"context"
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// Nearness says, by name, how much housing is within a walk of each use that meets a daily need.
type Nearness map[string]Within

// nearness counts, beside the land that holds a use, the places of that use.
func (m *meter) nearness(ctx context.Context, l land, totalM2 float64) (Nearness, error) {
	uses := m.Site.Uses()
	needs := slices.Collect(dailyNeeds(uses).All)
	housing, total := make([]float64, len(l)), totalM2
	for i := range l {
		housing[i] = l[i].housingM2
	}
	if m.fromBuildings {
		housing = m.walks.homesOn(func(block int32) bool { return l[block].areaM2 > 0 })
		total = sum(housing)
	}
	useOfPlace := usesOfPlaces(uses)
	within := make([]Within, len(needs))
	err := m.pool.Each(ctx, len(needs), func(_, i int) error {
		places := m.walks.places(func(kind string) bool { return useOfPlace[kind].Has(needs[i]) })
		within[i] = m.walks.near(append(places, m.walks.holders(l, needs[i], m.rates.MinUseM2)...), housing, total)
		return nil
	})
	n := Nearness{}
	for i, u := range needs {
		n[uses[u].Name] = within[i]
	}
	return n, err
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
