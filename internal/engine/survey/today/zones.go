package today

import (
	"cmp"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

var zoneKinds = by[site.ZoneKind]("amenity", "landuse", "leisure", "natural", "tourism", "shop", "man_made", "power").
	add(site.Grounds, "amenity=* leisure=* tourism=* natural=beach,sand,cliff,wood,wetland "+
		"landuse=education,religious,churchyard,cemetery,military,"+
		"civic,civil,civic_admin,institutional,allotments,forest,village_green,recreation_ground,basin,flowerbed,traffic_island,railway").
	add(site.Industry, "landuse=industrial,port,quarry,landfill,depot man_made=works,wastewater_plant power=plant").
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
	case tags.is("landuse", "construction"):
		return site.Construction, true
	}
	return zoneKinds.of(tags)
}

// newZone notes what the tags say of whether the land is spare.
func newZone(kind site.ZoneKind, tags Tags, polygon plane.Polygon) site.Zone {
	zone := site.Zone{Kind: kind, Polygon: polygon, Name: tags.name()}
	isForHomes := tags.is("construction", "residential", "apartments", "house", "houses", "detached",
		"semidetached_house", "terrace", "mixed", "mixed_use")
	switch {
	case kind == site.Construction && isForHomes:
		zone.SpareAs = tags.first("construction")
	case kind == site.Construction && !tags.is("construction", "", "yes"):
		zone.UsedAs = tags.first("construction")
	case kind == site.Construction:
		purpose := tags.first("amenity", "shop", "tourism", "leisure", "office", "healthcare", "industrial", "railway")
		zone.UsedAs = cmp.Or(purpose, tags.quotedName())
	case kind == site.Brownfield || tags.is("landuse", "greenfield"):
		zone.SpareAs = tags.first("landuse")
	case tags.isIdle():
		zone.SpareAs = "disused"
	case kind == site.CarPark && !tags.is("access", "", "yes", "public", "permissive", "unknown"):
		zone.UsedAs = tags.first("access")
	case kind == site.CarPark:
		zone.UsedAs = cmp.Or(tags.quotedName(), tags.first("fee", "park_ride", "operator"))
	case kind == site.Grass || kind.IsWorking():
		zone.UsedAs = tags.quotedName()
	}
	return zone
}

// first returns the first of some keys that has a value, as key=value, or "".
func (t Tags) first(keys ...string) string {
	for _, key := range keys {
		if value := t.get(key); value != "" {
			return fault.Quote(key + "=" + value)
		}
	}
	return ""
}

func (t Tags) quotedName() string {
	if name := t.name(); name != "" {
		return fault.Quote(name)
	}
	return ""
}

// business returns the name or the tag of what works somewhere, or "".
func (t Tags) business() string {
	if t.isClosed() {
		return ""
	}
	trade := t.first("shop", "amenity", "office", "craft", "tourism", "healthcare", "leisure", "industrial", "operator", "man_made")
	return cmp.Or(t.quotedName(), trade)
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
