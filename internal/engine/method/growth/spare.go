package growth

import (
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/use"
)

// The map never says that land is spare. These are the judgements by which it is taken to be, or not.

// findUnmapped marks the blocks that have next to no buildings though they are zoned for homes.
// Where much of the land that no zone explains is as bare, that is unmapped too. So is a block where a count
// has homes that the map lacks.
func (s *surroundings) findUnmapped() {
	// A well-mapped town has less of its free land bare than this, or has it in a handful of blocks.
	const patchyShare, handful = 0.15, 10
	s.isUnmapped = make([]bool, len(s.land))
	var bare []int32
	var bareM2, freeM2 float64
	for b := range int32(len(s.land)) {
		areaM2 := overlay.Area(s.land[b].free)
		freeM2 += areaM2
		if areaM2 > 0 && s.isUnexplained(b, areaM2) {
			bare = append(bare, b)
			bareM2 += areaM2
		}
	}
	s.isPatchy = bareM2 > patchyShare*freeM2 && len(bare) > handful
	for _, b := range bare {
		s.isUnmapped[b] = s.isPatchy || s.isMostly(b, use.RoleHousing)
	}
	for b := range s.isUnmapped {
		s.isUnmapped[b] = s.isUnmapped[b] || s.Site.Blocks[b].Unmapped.Dwellings >= 1
	}
}

// isUnexplained reports whether a block is bare, with no zone to say why.
func (s *surroundings) isUnexplained(b int32, freeM2 float64) bool {
	const (
		bareCoverage = 0.03 // even large gardens have more under roofs
		nextDoorM    = 20   // a bare parcel this near a building is a gap between houses
	)
	block := &s.Site.Blocks[b]
	if block.Built != nil && block.Built.FootprintM2 >= bareCoverage*freeM2 {
		return false
	}
	if s.isParcel(b) && len(s.buildings.Search(block.Polygon.Bounds().Grow(nextDoorM), nil)) > 0 {
		return false
	}
	inside := blocks.InteriorPoint(overlay.Widest(s.land[b].free))
	return !slices.ContainsFunc(s.zones.Search(boxAt(inside), nil), func(z int32) bool {
		zone := &s.Site.Zones[z]
		return zone.Kind != site.Homes && zone.Polygon.Contains(inside)
	})
}

// isMostly reports whether most of a block's observed land has one of the roles.
func (s *surroundings) isMostly(block int32, roles ...use.Role) bool {
	if s.Observed == nil {
		return false
	}
	areas := &s.Observed.Areas[block]
	return areas.Over(s.uses.With(roles...)) > areas.Sum()/2
}

// isParcel reports whether a block is one plot, which is taken whole or not at all.
func (s *surroundings) isParcel(block int32) bool {
	const largestM2 = 5000 // a larger one may have land to spare beside its buildings
	b := &s.Site.Blocks[block]
	return b.Source != site.NoSource && b.AreaM2 <= largestM2
}

// isInCentre reports whether a point is in a close-built centre, where what is not built on is a square, a court or a lawn.
func (s *surroundings) isInCentre(at plane.Point) bool {
	const nearM, centreFAR = 200, 0.75 // over streets and all, which terraces do not reach
	floorM2 := 0.0
	for _, i := range sorted(s.buildings, boxAt(at).Grow(nearM)) {
		if s.centres[i].Distance(at) < nearM {
			floorM2 += s.Site.Buildings[i].FloorAreaM2
		}
	}
	return floorM2 > centreFAR*math.Pi*nearM*nearM
}

// looksVacant reports whether bare land that no zone explains is likely to be free. With no building on
// one side, it may be where the map ends.
func (s *surroundings) looksVacant(at plane.Point) bool {
	const aroundM, widestGap = 300, 2 * math.Pi / 3
	var bearings []float64
	for _, i := range s.buildings.Search(boxAt(at).Grow(aroundM), nil) {
		bearings = append(bearings, math.Atan2(s.centres[i].Y-at.Y, s.centres[i].X-at.X))
	}
	if len(bearings) == 0 || s.isInCentre(at) {
		return false
	}
	slices.Sort(bearings)
	previous := bearings[len(bearings)-1] - 2*math.Pi
	for _, bearing := range bearings {
		if bearing-previous > widestGap {
			return false
		}
		previous = bearing
	}
	return true
}

// servedM is how near a car park lies to what it serves: across a street at most.
const servedM = 25

// served returns what a car park or garages are there for, or "" if the map shows nothing.
func (s *surroundings) served(zone *site.Zone) string {
	switch {
	case s.working.At(blocks.InteriorPoint(zone.Polygon)) >= 0:
		return "the premises around it"
	case zone.Kind == site.CarPark && s.servesGrounds(zone):
		return "the grounds beside it"
	case s.servesPremises(zone):
		return "the premises beside it"
	case s.servesStation(zone):
		return "a station"
	}
	return ""
}

// servesGrounds is true beside a larger park, school or sports ground, which draws visitors whatever its floor area.
func (s *surroundings) servesGrounds(zone *site.Zone) bool {
	return slices.ContainsFunc(s.zones.Search(zone.Polygon.Bounds().Grow(servedM), nil), func(z int32) bool {
		other := &s.Site.Zones[z]
		return other.Kind == site.Grounds && other.Polygon.Area() > zone.Polygon.Area() && gapM(zone.Polygon[0], other.Polygon[0]) <= servedM
	})
}

func (s *surroundings) servesPremises(zone *site.Zone) bool {
	// Premises with this much floor area for each square metre of car park would need it.
	const leastRatio = 0.2
	floorM2 := 0.0
	for _, i := range sorted(s.buildings, zone.Polygon.Bounds().Grow(servedM)) {
		if b := &s.Site.Buildings[i]; !b.Ancillary && !s.isHome(i) && gapM(b.Polygons[0][0], zone.Polygon[0]) <= servedM {
			floorM2 += b.FloorAreaM2
		}
	}
	return floorM2 >= leastRatio*zone.Polygon.Area()
}

func (s *surroundings) servesStation(zone *site.Zone) bool {
	const platformM = 100 // a station is mapped as one point, somewhere along this
	box := zone.Polygon.Bounds().Grow(servedM)
	return slices.ContainsFunc(s.Site.Places, func(p site.Place) bool { return p.Kind == site.Station && box.Distance(p.At) <= platformM })
}

// gapM is the distance between two outlines that do not cross, as their vertices give it.
func gapM(a, b plane.Line) float64 {
	least := math.Inf(1)
	for _, pair := range [...][2]plane.Line{{a, b}, {b, a}} {
		for _, p := range pair[0] {
			least = min(least, pair[1].Distance(p))
		}
	}
	return least
}

// mayGo reports whether a building may be demolished.
func (a *assessment) mayGo(building int32) bool {
	b, role := &a.Site.Buildings[building], a.role(building)
	isPublic := !b.Ancillary && (role == use.RoleSchool || role == use.RoleCivic)
	isKept := b.Lasting || a.isMarked[building] || a.barred.At(a.centres[building]) >= 0
	if isKept || isPublic || a.grounds.At(a.centres[building]) >= 0 {
		return false
	}
	return a.policy.Growth.DemolishHomes || !a.isHome(building)
}
