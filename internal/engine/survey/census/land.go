package census

import (
	"cmp"
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
)

// These distances are judgements.
const (
	kerbM   = 8  // is half a street, whose land goes with the block beside it
	avenueM = 20 // is half the widest street
	gardenM = 25 // is how far a building's own plot reaches
	servedM = 50 // is how far from a street a building may stand
)

// land says where buildings that the map lacks could stand.
type land struct {
	site *site.Site
	seen *site.Observed // or nil
	// extent is the ring around the buildings and the blocks. Streets do not count, as they run on past an extract's edge.
	extent plane.Line
	// isPart is set if a boundary or the user's own blocks may have left out land that is built on.
	isPart bool

	blockBox                   plane.Box
	blocks, buildings, streets *plane.Index
	zones                      *overlay.Atlas
	zoneKinds                  []site.ZoneKind
}

func newLand(ctx context.Context, s *site.Site, seen *site.Observed) *land {
	l := &land{site: s, seen: seen, blockBox: plane.EmptyBox()}
	l.isPart = !s.Unbounded || s.Blocks[0].Source != site.NoSource
	var corners []plane.Point
	l.blocks = plane.IndexOf(s.Blocks, func(b *site.Block) plane.Box {
		corners = append(corners, b.Polygon[0]...)
		l.blockBox = l.blockBox.Union(b.Polygon.Bounds())
		return b.Polygon.Bounds()
	})
	l.buildings = plane.IndexOf(s.Buildings, func(b *site.Building) plane.Box {
		corners = append(corners, b.Polygons[0][0]...)
		return plane.BoundsOf(b.Polygons)
	})
	l.streets = plane.IndexOf(s.Network.Segments, func(segment *site.Segment) plane.Box { return segment.Line.Bounds() })
	l.extent = widened(plane.ConvexHull(corners), gardenM)

	// The smaller of two zones wins, as a school's grounds do inside a residential area.
	zones := slices.Clone(s.Zones)
	slices.SortStableFunc(zones, func(a, b site.Zone) int { return cmp.Compare(a.Polygon.Area(), b.Polygon.Area()) })
	polygons := make([]plane.Polygon, len(zones))
	for i, zone := range zones {
		polygons[i] = zone.Polygon
		l.zoneKinds = append(l.zoneKinds, zone.Kind)
	}
	l.zones = overlay.NewAtlas(ctx, polygons)
	return l
}

func widened(convex plane.Line, marginM float64) plane.Line {
	var corners []plane.Point
	for _, p := range convex {
		corners = append(corners, plane.Box{Min: p, Max: p}.Grow(marginM).Ring()...)
	}
	return plane.ConvexHull(corners)
}

// touchesBlocks reports whether an area's box meets that of any block.
func (l *land) touchesBlocks(area *site.CensusArea) bool {
	return len(l.blocks.Search(plane.BoundsOf(area.Polygons), nil)) > 0
}

// blockAt returns site.NoBlock for land that is not the site's. isLand is false in what may be a wide street.
func (l *land) blockAt(p plane.Point) (block int32, isLand bool) {
	block, distanceM := l.blocks.Nearest(p, avenueM, func(i int32) float64 {
		polygon := l.site.Blocks[i].Polygon
		if polygon.Contains(p) {
			return 0
		}
		return polygon[0].Distance(p)
	})
	return block, block == site.NoBlock || distanceM <= kerbM
}

func (l *land) isBuilt(p plane.Point) bool {
	building, _ := l.buildings.Nearest(p, gardenM, func(i int32) float64 {
		if b := &l.site.Buildings[i]; !b.Ancillary {
			return plane.BoundsOf(b.Polygons).Distance(p)
		}
		return math.Inf(1)
	})
	return building >= 0
}

func (l *land) isServed(p plane.Point) bool {
	street, _ := l.streets.Nearest(p, servedM, func(i int32) float64 { return l.site.Network.Segments[i].Line.Distance(p) })
	return street >= 0
}

// fitness is how well some land suits a figure.
type fitness int

const (
	suited fitness = iota // residential land for homes, and working land for jobs
	unknown
	unsuited
)

func suitedIf(isSuited bool) fitness {
	if isSuited {
		return suited
	}
	return unsuited
}

// fitnessAt goes by protection, then by the map's zones, and then by the block's observed use.
func (l *land) fitnessAt(f figure, p plane.Point, block int32) fitness {
	if block != site.NoBlock && isKeptClear(&l.site.Blocks[block], p) {
		return unsuited
	}
	if zone := l.zones.At(p); zone >= 0 {
		kind := l.zoneKinds[zone]
		if f == jobs {
			return suitedIf(kind == site.Industry || kind == site.Premises)
		}
		return suitedIf(kind == site.Homes)
	}
	if block == site.NoBlock || l.seen == nil {
		return unknown
	}
	largest := observed.Largest(l.seen.Areas[block])
	if len(largest) == 0 {
		return unknown
	}
	entry := &l.site.Uses()[largest[0]]
	if f == jobs {
		return suitedIf(entry.JobM2 > 0)
	}
	return suitedIf(entry.Role == use.RoleHousing)
}

func isKeptClear(block *site.Block, p plane.Point) bool {
	return block.RightOfWay || block.Protected != nil || slices.ContainsFunc(block.FixedLots, func(lot site.FixedLot) bool {
		return slices.ContainsFunc(lot.Polygons, func(polygon plane.Polygon) bool { return polygon.Contains(p) })
	})
}
