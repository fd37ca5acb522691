package today

import (
	"slices"
	"strings"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// glossary turns tags into a site's uses: by the tags of their own, and else by role.
type glossary struct {
	uses use.Table
	// The uses' own tags, sorted as the usual meanings are.
	activities, buildings, land *meanings[use.Use]
}

func newGlossary(uses use.Table) glossary {
	g := glossary{uses, by[use.Use](activities.keys...), by[use.Use](buildingUses.keys...), by[use.Use](landUses.keys...)}
	for _, u := range uses.All() {
		for _, tag := range uses[u].OSMTags {
			key, value, _ := strings.Cut(tag, "=")
			switch {
			case slices.Contains(g.buildings.keys, key):
				g.buildings.addUnder(u, value)
			case slices.Contains(g.activities.keys, key):
				g.activities.add(u, tag)
			default:
				g.land.add(u, tag)
			}
		}
	}
	return g
}

func (g *glossary) role(u use.Use) use.Role { return g.uses[u].Role }

func (g *glossary) isHousing(u use.Use) bool { return g.role(u) == use.RoleHousing }

func (g *glossary) housing() use.Use { return g.uses.For(use.RoleHousing) }

// activity returns what is done in a building or at a point, with the role that this has whatever use stands in for it.
func (g *glossary) activity(tags Tags) (use.Use, use.Role, bool) {
	if u, ok := g.activities.of(tags); ok {
		return u, g.role(u), true
	}
	if role, ok := activities.of(tags); ok {
		return g.uses.For(role), role, true
	}
	return 0, 0, false
}

// landUse returns that of a piece of land. Green land has none on a site with no green use.
func (g *glossary) landUse(tags Tags) (use.Use, bool) {
	if u, ok := g.ownLandUse(tags); ok {
		return u, true
	}
	role, ok := activities.of(tags)
	if !ok {
		role, ok = landUses.of(tags)
	}
	return g.uses.For(role), ok && !g.isBareGreen(role)
}

func (g *glossary) ownLandUse(tags Tags) (use.Use, bool) {
	if u, ok := g.activities.of(tags); ok {
		return u, true
	}
	return g.land.of(tags)
}

func (g *glossary) isBareGreen(role use.Role) bool {
	return role == use.RoleGreen && g.uses.With(role) == 0
}

// protection gives a reserve its use. With no green use, a park is open land, and so takes no other use's share.
func (g *glossary) protection(r reserve, tags Tags) site.Protection {
	if u, ok := g.ownLandUse(tags); ok && g.role(u) == r.role {
		return site.Protection{Reason: r.reason, Use: u, Open: r.open}
	}
	return site.Protection{Reason: r.reason, Use: g.uses.For(r.role), Open: r.open || g.isBareGreen(r.role)}
}

// ofOwnValue returns the use that has a word as its name, or among its tags.
func (g *glossary) ofOwnValue(value string) (use.Use, bool) {
	if u, ok := g.uses.Find(value); ok {
		return u, true
	}
	for _, own := range [...]*meanings[use.Use]{g.buildings, g.activities} {
		if u, ok := own.ofValue(value); ok {
			return u, true
		}
	}
	return 0, false
}

// ofValue returns the use that a building's word for itself stands for.
func (g *glossary) ofValue(value string) (use.Use, bool) {
	if u, ok := g.ofOwnValue(value); ok {
		return u, true
	}
	if u, ok := g.uses.Meaning(value); ok {
		return u, true
	}
	for _, usual := range [...]*meanings[use.Role]{buildingUses, activities} {
		if role, ok := usual.ofValue(value); ok {
			return g.uses.For(role), true
		}
	}
	return 0, false
}

// tenant says what a point does with the floor that it is on.
func (g *glossary) tenant(tags Tags, kindField string) (use.Use, bool) {
	if u, role, ok := g.activity(tags); ok {
		return u, role != use.RoleTransport && role != use.RoleGreen // parking under a building takes none of it
	}
	switch kind, _ := sentKind(tags, kindField); kind {
	case site.Shop:
		return g.uses.For(use.RoleShops), true
	case site.Food:
		return g.ofValue("restaurant")
	}
	return 0, false
}
