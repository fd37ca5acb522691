package today

import (
	"cmp"
	"context"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/use"
)

// Smaller pieces of the map are a flower bed or a back yard, and are part of their block.
const (
	minReserveM2 = 500
	minOpenM2    = 2000
)

// wideM2 is the area of a zone that holds many blocks.
const wideM2 = 20_000

const water = "water"

// zone is a piece of land with a use.
type zone struct {
	polygon plane.Polygon
	areaM2  float64
	use     use.Use
}

type rankedReserve struct {
	blocks.Reserve
	rank int
}

func (s *surveyor) readLand(ctx context.Context, in Layers) error {
	sent := those(in.Protected, func(t Tags) bool {
		_, isReserve := reserves.of(t)
		return !in.Fields.IsProtectedMapped || isReserve && !t.isBuilding() && !t.isOffGround() && !t.isPrivateGarden()
	})
	polygons, err := s.validate(ctx, protectedLayer, sent)
	if err != nil {
		return err
	}
	for i, f := range sent {
		for _, polygon := range polygons[i] {
			protection := s.sentProtection(f.Tags)
			s.Protected = append(s.Protected, blocks.Reserve{Polygon: polygon, Protection: protection})
			s.drawSent(protection.Reason, f, polygon)
		}
	}
	if !in.Fields.IsProtectedMapped {
		s.readListedPoints(in.Protected)
	}
	s.readBarriers(in.Map)

	land := those(in.Map, func(t Tags) bool { return !t.isBuilding() && !t.isOffGround() })
	for _, polygon := range in.Squares {
		land = append(land, &Feature{Polygons: []plane.Polygon{polygon}, Tags: Tagged("place", "square"), Source: site.NoSource})
	}
	polygons, err = s.validate(ctx, "network", land)
	if err != nil {
		return err
	}
	var mapped []rankedReserve
	for i, f := range land {
		for _, polygon := range polygons[i] {
			r, isReserve := s.readArea(f, polygon)
			if isReserve && !in.OnlySentProtected {
				mapped = append(mapped, rankedReserve{blocks.Reserve{Polygon: polygon, Protection: s.protection(r, f.Tags)}, r.rank})
			}
		}
	}
	slices.SortStableFunc(mapped, func(a, b rankedReserve) int { return a.rank - b.rank })
	for _, r := range mapped {
		s.Protected = append(s.Protected, r.Reserve)
	}
	if err := s.readLandUse(ctx, in.LandUse, in.Fields.LandClass); err != nil {
		return err
	}
	slices.SortStableFunc(s.zones, func(a, b zone) int { return cmp.Compare(a.areaM2, b.areaM2) })
	s.readRailways(in.Map)
	for _, way := range slices.Concat(in.Ways, s.Railways) {
		if kind, ok := map[site.WayKind]string{site.Motorway: "motorway", site.Railway: "railway"}[way.Kind]; ok {
			s.Context = append(s.Context, site.Scenery{Kind: kind, Name: way.Name, Line: way.Line})
		}
	}
	return nil
}

// readLandUse adds the zones of a layer with standard classes. Its repairs are reported where it is laid over the blocks.
func (s *surveyor) readLandUse(ctx context.Context, features []Feature, field string) error {
	for i := range features {
		u, ok := s.ofLandClass(features[i].Tags.get(field))
		if !ok {
			continue
		}
		for _, raw := range features[i].Polygons {
			valid, _, err := overlay.MakeValid(ctx, raw)
			if err != nil {
				return err
			}
			for _, polygon := range valid {
				s.zones = append(s.zones, zone{polygon, polygon.Area(), u})
			}
		}
	}
	return nil
}

// readArea files one piece of the map, and says if it is protected.
func (s *surveyor) readArea(f *Feature, polygon plane.Polygon) (r reserve, isReserve bool) {
	tags := f.Tags
	m2 := polygon.Area()
	if kind, ok := zoneKind(tags); ok {
		s.Zones = append(s.Zones, newZone(kind, tags, polygon))
	}
	s.readBarredLand(tags, polygon)
	if tags.isPrivateGarden() {
		return r, false
	}
	if u, hasUse := s.landUse(tags); hasUse {
		s.zones = append(s.zones, zone{polygon, m2, u})
	}
	switch kind, isDeveloped := developments.of(tags); {
	case kind != "":
		s.Developed = append(s.Developed, polygon)
		s.draw(kind, f, polygon)
	case isDeveloped && m2 > wideM2:
		s.wide = append(s.wide, polygon)
	case isDeveloped:
		s.Developed = append(s.Developed, polygon)
	}
	r, isReserve = reserves.of(tags)
	switch {
	case isReserve:
		s.draw(r.reason, f, polygon)
	case tags.isSquare():
		s.Squares = append(s.Squares, polygon)
		s.draw(site.Square, f, polygon)
	case tags.is("natural", "water"):
		s.draw(water, f, polygon)
	}
	return r, isReserve && m2 >= minReserveM2 && (!r.open || m2 >= minOpenM2)
}

func (s *surveyor) draw(kind string, f *Feature, polygon plane.Polygon) {
	s.Context = append(s.Context, site.Scenery{Kind: kind, Name: f.Tags.name(), Polygon: polygon})
}

func (s *surveyor) drawSent(kind string, f *Feature, polygon plane.Polygon) {
	s.Context = append(s.Context, site.Scenery{Kind: kind, Name: f.Tags.name(), Polygon: polygon, IsSent: true})
}

// sentProtection reads a polygon of the protected layer, which may say what it is and what use it keeps.
func (s *surveyor) sentProtection(tags Tags) site.Protection {
	r, ok := reserves.of(tags)
	for _, key := range [...]string{"reason", "kind", "type", "fclass", "class"} {
		if !ok && tags.is(key, site.Square, "plaza") {
			return site.Protection{Reason: site.Square, Open: true} // Settle gives it its use
		}
		if !ok {
			r, ok = reserves.ofValue(tags.get(key))
		}
	}
	if !ok {
		r = sentReserve
	}
	if u, ok := s.uses.Meaning(tags.get("use")); ok {
		return site.Protection{Reason: r.reason, Use: u}
	}
	return s.protection(r, tags)
}

func (s *surveyor) readRailways(features []Feature) {
	for i := range features {
		if f := &features[i]; len(f.Lines) > 0 && f.Tags.isRailway() {
			for _, line := range f.Lines {
				s.Railways = append(s.Railways, site.Way{Line: line, Kind: site.Railway, Name: f.Tags.text("name")})
			}
		}
	}
}

// zoning finds the smallest zone at a point that buildings could belong to.
func (c *City) zoning(ctx context.Context) func(plane.Point) (use.Use, bool) {
	var polygons []plane.Polygon
	var uses []use.Use
	for _, z := range c.zones {
		if c.role(z.use) != use.RoleGreen {
			polygons = append(polygons, z.polygon)
			uses = append(uses, z.use)
		}
	}
	atlas := overlay.NewAtlas(ctx, polygons)
	return func(p plane.Point) (use.Use, bool) {
		if z := atlas.At(p); z >= 0 {
			return uses[z], true
		}
		return 0, false
	}
}
