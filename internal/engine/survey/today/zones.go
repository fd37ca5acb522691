package today

import (
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

var zoneKinds = by[site.ZoneKind]("amenity", "landuse", "leisure", "natural", "tourism", "shop").
	add(site.Grounds, "amenity=* leisure=* tourism=* natural=beach,sand,cliff,wood,wetland "+
		"landuse=education,religious,churchyard,cemetery,military,"+
		"civic,civil,civic_admin,institutional,allotments,forest,village_green,recreation_ground,basin,flowerbed,traffic_island,railway").
	add(site.Industry, "landuse=industrial,port,quarry,landfill,depot").
	add(site.Premises, "landuse=retail,commercial,farmyard shop=* amenity=fuel,car_wash,"+eating).
	add(site.Homes, "landuse=residential").
	add(site.Grass, "landuse=grass natural=scrub,grassland,grass").
	add(site.Brownfield, "landuse=brownfield").
	add(site.Construction, "landuse=construction").
	add(site.CarPark, "amenity=parking").
	add(site.Garages, "landuse=garages")

func zoneKind(tags Tags) (site.ZoneKind, bool) {
	switch {
	case tags.is("amenity", "parking_space"), tags.is("parking", "street_side", "lane", "layby", "on_kerb"):
		return 0, false
	case tags.is("landuse", "greenfield"):
		return site.Grass, true
	case tags.is("landuse", "construction") && tags.is("construction", "industrial", "warehouse", "manufacture"):
		return site.Industry, true
	case tags.is("landuse", "construction") &&
		!tags.is("construction", "", "yes", "residential", "apartments", "house", "detached",
			"semidetached_house", "terrace", "mixed", "mixed_use"):
		return site.Premises, true // it is committed, but not to homes
	}
	return zoneKinds.of(tags)
}

// isLasting is true of a listed or notable building, of a substation, and of a school, a hospital, a place of
// worship or another public one.
// field is the one that a layer's use or kind was named in, if any.
func (t Tags) isLasting(field string) bool {
	if slices.ContainsFunc([]string{"heritage", "historic", "listed", "listed_status", "landmark", "wikipedia", "wikidata", "power"},
		func(key string) bool {
			return !t.is(key, "", "false", "0", "n", "none")
		}) {
		return true
	}
	isPublic := func(role use.Role, ok bool) bool { return ok && (role == use.RoleSchool || role == use.RoleCivic) }
	return isPublic(activities.of(t)) || slices.ContainsFunc(append([]string{foldName(field), "kind"}, useNames...), func(key string) bool {
		value := t.get(key)
		return value != "" && (isPublic(buildingUses.ofValue(value)) || isPublic(activities.ofValue(value)) || value == site.Health)
	})
}
