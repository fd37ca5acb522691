package practical

import (
	"slices"
	"strings"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/form/massing"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/network"
	"frontage/internal/engine/use"
	"frontage/internal/support/table"
)

// Streets is a site's segments with their accessibility, for look-up by place. It is safe to share.
type Streets struct {
	site       *site.Site
	scores     []float64
	index      *plane.Index
	classField int
}

// NewStreets takes a score for each segment.
func NewStreets(s *site.Site, scores []float64) *Streets {
	boxes := make([]plane.Box, len(scores))
	for i := range boxes {
		boxes[i] = s.Network.Segments[i].Line.Bounds()
	}
	classField := slices.IndexFunc(s.SegmentAttributes.Fields, func(f table.Field) bool {
		return slices.Contains([]string{"highway", "fclass", "class"}, strings.ToLower(f.Name))
	})
	return &Streets{site: s, classField: classField, scores: scores, index: plane.NewIndex(boxes)}
}

// Near returns the streets that some land may face, or that may cross it.
func (s *Streets) Near(land []plane.Polygon) []lots.Street {
	const reachM = 25
	box := plane.EmptyBox()
	for _, polygon := range land {
		box = box.Union(polygon.Bounds())
	}
	found := s.index.Search(box.Grow(reachM), nil)
	slices.Sort(found)
	streets := make([]lots.Street, len(found))
	for i, segment := range found {
		streets[i] = s.street(segment)
	}
	return streets
}

// Fronted returns the streets that a block fronts.
func (s *Streets) Fronted(block int32) (streets []lots.Street) {
	for _, front := range s.site.Blocks[block].Frontage {
		streets = append(streets, s.street(front.Segment))
	}
	return streets
}

func (s *Streets) street(segment int32) lots.Street {
	return lots.Street{Line: s.site.Network.Segments[segment].Line, Segment: segment, Score: s.scores[segment]}
}

// IsPath reports whether a segment is a footpath or a service way, by the class that its layer gives it.
func (s *Streets) IsPath(segment int32) bool {
	return network.IsPath(table.AsText(s.site.SegmentAttributes.Value(int(s.site.Network.Segments[segment].Source), s.classField)))
}

var forms = [...]massing.Form{
	use.RoleHousing:   {DepthM: 12, LongestM: 42, LeastStoreys: 2},
	use.RoleShops:     {DepthM: 18, LongestM: 54, LeastStoreys: 1},
	use.RoleOffices:   {DepthM: 16, LongestM: 54, LeastStoreys: 2},
	use.RoleSchool:    {DepthM: 16, LongestM: 72, ApartM: 8, LeastStoreys: 1},
	use.RoleCivic:     {DepthM: 18, LongestM: 60, ApartM: 6, LeastStoreys: 2},
	use.RoleIndustry:  {DepthM: 36, LongestM: 96, ApartM: 6, LeastStoreys: 1},
	use.RoleTransport: {DepthM: 24, LongestM: 96, ApartM: 8, LeastStoreys: 1},
	use.RoleGreen:     {DepthM: 9, LongestM: 24, ApartM: 20, LeastStoreys: 1},
}

// Room finds where a role's buildings can stand on some of a block's land.
func (s *Streets) Room(block int32, land []plane.Polygon, role use.Role, avoid ...massing.Obstacle) massing.Layout {
	// A derived block already stands back from its streets, and only paths cross it.
	const pathM, streetM = 2.5, 6
	clearM := float64(streetM)
	if s.site.Blocks[block].Source == site.NoSource {
		clearM = pathM
	}
	return massing.Lay(land, s.Near(land), clearM, forms[role], avoid...)
}
