package growth

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
)

// apartM is the distance past which industry is no bother.
const apartM = 200

// surroundings is today's map, for look-up by place.
type surroundings struct {
	town.Town
	uses use.Table
	land []blockLand

	centres    []plane.Point // of the buildings
	blocks     *plane.Index
	buildings  *plane.Index
	zones      *plane.Index
	scenery    *plane.Index
	grounds    *overlay.Atlas // of institutions
	working    *overlay.Atlas // those and all other working land
	barriers   *plane.Index
	barred     *overlay.Atlas // the barriers' land, and what the user protects
	isMarked   map[int32]bool // the buildings that a listed point stands for
	isUnmapped []bool         // by block
	// isPatchy is set where so much is unmapped that bare land on the map says nothing.
	isPatchy bool
}

func newSurroundings(ctx context.Context, t town.Town, p *policy.Policy, land []blockLand) *surroundings {
	s := &surroundings{Town: t, uses: p.Uses, land: land, centres: make([]plane.Point, len(t.Site.Buildings))}
	for i := range s.centres {
		s.centres[i] = blocks.InteriorPoint(overlay.Widest(t.Site.Buildings[i].Polygons))
	}
	s.buildings = plane.IndexOf(t.Site.Buildings, func(b *site.Building) plane.Box { return plane.BoundsOf(b.Polygons) })
	s.blocks = plane.IndexOf(t.Site.Blocks, func(b *site.Block) plane.Box { return b.Polygon.Bounds() })
	s.zones = plane.IndexOf(t.Site.Zones, func(z *site.Zone) plane.Box { return z.Polygon.Bounds() })
	s.scenery = plane.IndexOf(t.Site.Context, func(c *site.Scenery) plane.Box { return c.Line.Bounds() })
	s.grounds = s.atlasOf(ctx, site.Grounds)
	s.working = s.atlasOf(ctx, site.Grounds, site.Industry, site.Premises)
	s.findBarred(ctx, p.KeepsProtected(t.Site.ProtectOnRequest))
	s.findUnmapped()
	return s
}

func (s *surroundings) atlasOf(ctx context.Context, kinds ...site.ZoneKind) *overlay.Atlas {
	var polygons []plane.Polygon
	for _, zone := range s.Site.Zones {
		if slices.Contains(kinds, zone.Kind) {
			polygons = append(polygons, zone.Polygon)
		}
	}
	return overlay.NewAtlas(ctx, polygons)
}

func sorted(index *plane.Index, box plane.Box) []int32 {
	found := index.Search(box, nil)
	slices.Sort(found)
	return found
}

func boxAt(p plane.Point) plane.Box { return plane.Box{Min: p, Max: p} }

func (s *surroundings) role(building int32) use.Role {
	return s.uses[s.Site.Buildings[building].Use].Role
}

func (s *surroundings) isHome(building int32) bool {
	b := &s.Site.Buildings[building]
	return b.Dwellings > 0 || s.role(building) == use.RoleHousing && !b.Ancillary
}

// distanceTo returns that from a candidate's middle to the nearest building of a role that stays, up to apartM.
func (s *surroundings) distanceTo(c *candidate, role use.Role) float64 {
	_, distanceM := s.buildings.Nearest(c.at, apartM, func(i int32) float64 {
		if b := &s.Site.Buildings[i]; s.role(i) == role && !b.Ancillary && !slices.Contains(c.demolished, i) {
			return b.Polygons[0][0].Distance(c.at)
		}
		return math.Inf(1)
	})
	return min(distanceM, apartM)
}

// distanceToIndustry counts industrial land as well as its buildings.
func (s *surroundings) distanceToIndustry(c *candidate) float64 {
	leastM := s.distanceTo(c, use.RoleIndustry)
	for _, z := range s.zones.Search(boxAt(c.at).Grow(leastM), nil) {
		zone := &s.Site.Zones[z]
		if zone.Kind != site.Industry {
			continue
		}
		if zone.Polygon.Contains(c.at) {
			return 0
		}
		leastM = min(leastM, zone.Polygon[0].Distance(c.at))
	}
	return leastM
}

// neighbourStoreys is what three quarters of the buildings around a candidate keep within.
func (s *surroundings) neighbourStoreys(c *candidate) int {
	const (
		enough             = 5       // neighbours, so that one tower does not decide
		nearestM, farthest = 30, 240 // from across the street to the end of it
		usualStoreys       = 2
		quantile           = 0.75
	)
	var storeys []float64
	for reachM := float64(nearestM); len(storeys) < enough && reachM <= farthest; reachM *= 2 {
		storeys = storeys[:0]
		for _, i := range s.buildings.Search(plane.BoundsOf(c.gross).Union(boxAt(c.at)).Grow(reachM), nil) {
			if b := &s.Site.Buildings[i]; !b.Ancillary {
				storeys = append(storeys, b.Storeys)
			}
		}
	}
	if len(storeys) == 0 {
		return usualStoreys
	}
	slices.Sort(storeys)
	return max(int(storeys[int(float64(len(storeys)-1)*quantile)]), 1)
}

// obstacles returns what new buildings keep clear of: those that stay, the barriers and, for homes and schools, motorways and railways.
func (a *assessment) obstacles(c *candidate, role use.Role) (avoid []massing.Obstacle) {
	const passageM = 1 // between a new wall and an old one
	box := plane.BoundsOf(c.land)
	avoid = a.linesNear(c.land)
	for _, i := range sorted(a.buildings, box.Grow(passageM)) {
		if slices.Contains(c.demolished, i) {
			continue
		}
		for _, polygon := range a.Site.Buildings[i].Polygons {
			avoid = append(avoid, massing.Obstacle{Line: polygon[0], ClearM: passageM, IsSolid: true})
		}
	}
	if role != use.RoleHousing && role != use.RoleSchool {
		return avoid
	}
	g := a.policy.Growth
	setBackM := map[string]float64{"motorway": g.MotorwayM, "railway": g.RailwayM}
	for _, i := range sorted(a.scenery, box.Grow(max(g.MotorwayM, g.RailwayM))) {
		scenery := &a.Site.Context[i]
		avoid = append(avoid, massing.Obstacle{Line: scenery.Line, ClearM: setBackM[scenery.Kind]})
	}
	return avoid
}
