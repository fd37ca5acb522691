package growth

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/use"
)

// apartM is the distance past which industry is no bother.
const apartM = 200

// survey is today's map, for look-up by place.
type survey struct {
	*Input
	centres    []plane.Point // of the buildings
	buildings  *plane.Index
	zones      *plane.Index
	scenery    *plane.Index
	grounds    *overlay.Atlas // of institutions
	working    *overlay.Atlas // those and all other working land
	homes      *overlay.Atlas
	isUnmapped []bool // by block
	// isPatchy is set where so much is unmapped that bare land on the map says nothing.
	isPatchy bool
}

func newSurvey(ctx context.Context, in *Input) *survey {
	s := &survey{Input: in}
	index := func(count int, box func(i int) plane.Box) *plane.Index {
		boxes := make([]plane.Box, count)
		for i := range boxes {
			boxes[i] = box(i)
		}
		return plane.NewIndex(boxes)
	}
	s.buildings = index(len(in.Site.Buildings), func(i int) plane.Box {
		widest := overlay.Widest(in.Site.Buildings[i].Polygons)
		s.centres = append(s.centres, blocks.InteriorPoint(widest))
		return plane.BoundsOf(in.Site.Buildings[i].Polygons)
	})
	s.zones = index(len(in.Site.Zones), func(i int) plane.Box { return in.Site.Zones[i].Polygon.Bounds() })
	s.scenery = index(len(in.Site.Context), func(i int) plane.Box { return in.Site.Context[i].Line.Bounds() })
	atlas := func(kinds ...site.ZoneKind) *overlay.Atlas {
		var polygons []plane.Polygon
		for _, zone := range in.Site.Zones {
			if slices.Contains(kinds, zone.Kind) {
				polygons = append(polygons, zone.Polygon)
			}
		}
		return overlay.NewAtlas(ctx, polygons)
	}
	s.grounds, s.working, s.homes = atlas(site.Grounds), atlas(site.Grounds, site.Industry, site.Premises), atlas(site.Homes)
	s.findUnmapped()
	return s
}

func sorted(index *plane.Index, box plane.Box) []int32 {
	found := index.Search(box, nil)
	slices.Sort(found)
	return found
}

// findUnmapped marks the blocks that have next to no buildings though they are zoned for homes.
// Where much of the land that no zone explains is as bare, that is unmapped too.
func (s *survey) findUnmapped() {
	const bareCoverage, patchyShare, nextDoorM = 0.03, 0.15, 20
	s.isUnmapped = make([]bool, len(s.Blocks))
	var bare []int
	var bareM2, freeM2 float64
	for b := range s.Blocks {
		block, m2 := &s.Site.Blocks[b], overlay.Area(s.Blocks[b].Free)
		if freeM2 += m2; m2 == 0 || block.Built != nil && block.Built.FootprintM2 >= bareCoverage*m2 {
			continue
		}
		// A bare parcel between houses is a gap.
		if s.isParcel(int32(b)) && len(s.buildings.Search(block.Polygon.Bounds().Grow(nextDoorM), nil)) > 0 {
			continue
		}
		inside := blocks.InteriorPoint(overlay.Widest(s.Blocks[b].Free))
		var kinds []site.ZoneKind
		for _, z := range s.zones.Search(plane.Box{Min: inside, Max: inside}, nil) {
			if zone := &s.Site.Zones[z]; zone.Kind != site.Homes && zone.Polygon.Contains(inside) {
				kinds = append(kinds, zone.Kind)
			}
		}
		if len(kinds) == 0 {
			bare, bareM2, s.isUnmapped[b] = append(bare, b), bareM2+m2, s.isZonedForHomes(b)
		}
	}
	if s.isPatchy = bareM2 > patchyShare*freeM2 && len(bare) > 10; s.isPatchy {
		for _, b := range bare {
			s.isUnmapped[b] = true
		}
	}
}

// isInCentre reports whether a point is in a close-built centre, where what is not built on is a square, a court or a lawn.
func (s *survey) isInCentre(at plane.Point) bool {
	const nearM, centreFAR = 200, 0.75
	floorM2 := 0.0
	for _, i := range sorted(s.buildings, plane.Box{Min: at, Max: at}.Grow(nearM)) {
		if s.centres[i].Distance(at) < nearM {
			floorM2 += s.Site.Buildings[i].FloorAreaM2
		}
	}
	return floorM2 > centreFAR*math.Pi*nearM*nearM
}

// looksVacant reports whether bare land that no zone explains is likely to be free. With no building on
// one side, it may be where the map ends.
func (s *survey) looksVacant(at plane.Point) bool {
	const aroundM, widestGap = 300, 2 * math.Pi / 3
	var bearings []float64
	for _, i := range s.buildings.Search(plane.Box{Min: at, Max: at}.Grow(aroundM), nil) {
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

func (s *survey) isZonedForHomes(block int) bool {
	if s.Observed == nil {
		return false
	}
	areas := &s.Observed.Areas[block]
	return areas.Over(s.Policy.Uses.With(use.RoleHousing)) > areas.Sum()/2
}

// isParcel reports whether a block is one plot, which is taken whole or not at all.
func (s *survey) isParcel(block int32) bool {
	const largestM2 = 5000
	b := &s.Site.Blocks[block]
	return b.Source != site.NoSource && b.AreaM2 <= largestM2
}

func (s *survey) role(building int32) use.Role {
	return s.Policy.Uses[s.Site.Buildings[building].Use].Role
}

func (s *survey) isHome(building int32) bool {
	return s.role(building) == use.RoleHousing && !s.Site.Buildings[building].Ancillary
}

// mayGo reports whether a building may be demolished.
func (s *survey) mayGo(building int32) bool {
	role := s.role(building)
	return !s.Site.Buildings[building].Lasting && s.grounds.At(s.centres[building]) < 0 &&
		(s.Policy.Growth.DemolishHomes || !s.isHome(building)) &&
		(s.Site.Buildings[building].Ancillary || role != use.RoleSchool && role != use.RoleCivic)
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

// nearestM returns the distance from a site's middle to the nearest building of a role that stays, up to apartM.
func (s *survey) nearestM(at *Site, role use.Role) float64 {
	_, distanceM := s.buildings.Nearest(at.At, apartM, func(i int32) float64 {
		if b := &s.Site.Buildings[i]; s.role(i) == role && !b.Ancillary && !slices.Contains(at.Demolished, i) {
			return b.Polygons[0][0].Distance(at.At)
		}
		return math.Inf(1)
	})
	return min(distanceM, apartM)
}

func (s *survey) industryM(at *Site) float64 {
	leastM := s.nearestM(at, use.RoleIndustry)
	for _, z := range s.zones.Search(plane.Box{Min: at.At, Max: at.At}.Grow(leastM), nil) {
		if zone := &s.Site.Zones[z]; zone.Kind == site.Industry && zone.Polygon.Contains(at.At) {
			return 0
		} else if zone.Kind == site.Industry {
			leastM = min(leastM, zone.Polygon[0].Distance(at.At))
		}
	}
	return leastM
}

// neighbourStoreys is what three quarters of the buildings around a site keep within.
func (s *survey) neighbourStoreys(at *Site) int {
	const enough, usual = 5, 2
	var storeys []float64
	for reachM := 30.0; len(storeys) < enough && reachM <= 240; reachM *= 2 {
		storeys = storeys[:0]
		for _, i := range s.buildings.Search(plane.BoundsOf(at.Land).Grow(reachM), nil) {
			if b := &s.Site.Buildings[i]; !b.Ancillary {
				storeys = append(storeys, b.Storeys)
			}
		}
	}
	if len(storeys) == 0 {
		return usual
	}
	slices.Sort(storeys)
	return max(int(storeys[(len(storeys)-1)*3/4]), 1)
}

// obstacles returns what new buildings keep clear of: those that stay and, for homes and schools, motorways and railways.
func (s *survey) obstacles(at *Site, role use.Role) (avoid []massing.Obstacle) {
	const wallM = 1
	box, g := plane.BoundsOf(at.Land), s.Policy.Growth
	for _, i := range sorted(s.buildings, box.Grow(wallM)) {
		for _, polygon := range s.Site.Buildings[i].Polygons {
			if !slices.Contains(at.Demolished, i) {
				avoid = append(avoid, massing.Obstacle{Line: polygon[0], ClearM: wallM, IsSolid: true})
			}
		}
	}
	if role != use.RoleHousing && role != use.RoleSchool {
		return avoid
	}
	for _, i := range sorted(s.scenery, box.Grow(max(g.MotorwayM, g.RailwayM))) {
		scenery := &s.Site.Context[i]
		avoid = append(avoid, massing.Obstacle{
			Line: scenery.Line, ClearM: map[string]float64{"motorway": g.MotorwayM, "railway": g.RailwayM}[scenery.Kind],
		})
	}
	return avoid
}
