package growth

import (
	"slices"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
)

// grade says how sure the map is that a suggested candidate is spare. The strongest sign against it decides,
// and land is likely only if the map says something for it.
func (a *assessment) grade(c *candidate) explain.Evidence {
	zone := &site.Zone{}
	if c.zone != noZone {
		zone = &a.Site.Zones[c.zone]
	}
	isOccupied := func(i int32) bool { return !a.Site.Buildings[i].Ancillary }
	business := slices.IndexFunc(c.demolished, func(i int32) bool { return a.Site.Buildings[i].Business != "" })
	premises := ""
	if c.kind == policy.Underused {
		premises = a.namedPremisesAt(c.at)
	}
	switch {
	case business >= 0:
		return explain.Evidence{Sign: explain.HasBusiness, Words: a.Site.Buildings[c.demolished[business]].Business}
	case zone.UsedAs != "":
		return explain.Evidence{Sign: explain.MappedInUse, Words: zone.UsedAs}
	case c.serves != "":
		return explain.Evidence{Sign: explain.Serves, Words: c.serves}
	case premises != "":
		return explain.Evidence{Sign: explain.HasBusiness, Words: premises}
	case c.lostDwellings > 0:
		return explain.Evidence{Sign: explain.HasHomes}
	case slices.ContainsFunc(c.demolished, isOccupied):
		return explain.Evidence{Sign: explain.HasBuildings}
	case c.kind != policy.Committed && a.isRemote(c.at):
		return explain.Evidence{Sign: explain.IsRemote}
	case zone.SpareAs != "":
		return explain.Evidence{Sign: explain.MappedSpare, Words: zone.SpareAs}
	case c.kind == policy.Brownfield: // a site before format 3 has only the kind
		return explain.Evidence{Sign: explain.MappedSpare, Words: policy.Brownfield}
	case c.kind == policy.Committed && a.isAmongHomes(zone.Polygon):
		return explain.Evidence{Sign: explain.BuiltAmongHomes}
	case c.kind == policy.Committed:
		return explain.Evidence{Sign: explain.BuiltForUnknown}
	case c.kind == policy.Farmland:
		return explain.Evidence{Sign: explain.IsFarmed}
	case c.kind == policy.CarPark || c.kind == policy.Garages:
		return explain.Evidence{Sign: explain.ServesNothing}
	}
	return explain.Evidence{Sign: explain.NothingMapped}
}

// namedPremisesAt returns the name of the working land at a point. An estate has many firms, so it says nothing of one plot.
func (s *surroundings) namedPremisesAt(at plane.Point) string {
	const estateM2 = 50_000
	for _, z := range sorted(s.zones, boxAt(at)) {
		if zone := &s.Site.Zones[z]; zone.Kind.IsWorking() && zone.UsedAs != "" && zone.Polygon.Area() < estateM2 && zone.Polygon.Contains(at) {
			return zone.UsedAs
		}
	}
	return ""
}

// isAmongHomes reports whether nearly all that stands on and beside some land is housing.
func (s *surroundings) isAmongHomes(land plane.Polygon) bool {
	const besideM, leastShare = 50, 0.75
	var homesM2, allM2 float64
	for _, i := range sorted(s.buildings, land.Bounds().Grow(besideM)) {
		b := &s.Site.Buildings[i]
		if b.Ancillary || !land.Contains(s.centres[i]) && land[0].Distance(s.centres[i]) > besideM {
			continue
		}
		allM2 += b.FloorAreaM2
		if s.isHome(i) {
			homesM2 += b.FloorAreaM2
		}
	}
	return homesM2 > leastShare*allM2
}

// isRemote reports whether less than a hamlet lies within a five-minute walk of a point, as the crow flies.
func (s *surroundings) isRemote(at plane.Point) bool {
	const nearM, hamletHomes = 400, 5
	homes := 0.0
	for _, i := range sorted(s.buildings, boxAt(at).Grow(nearM)) {
		if s.isHome(i) && s.centres[i].Distance(at) < nearM {
			homes += max(s.Site.Buildings[i].Dwellings, 1)
		}
	}
	return homes < hamletHomes
}
