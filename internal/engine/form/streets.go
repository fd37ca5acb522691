// Package form says what can stand on a piece of land: which streets it faces, how small a lot may be, and where buildings go.
package form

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

// StreetIndex is a site's segments with their accessibility, for look-up by place. It is safe to share.
type StreetIndex struct {
	site       *site.Site
	scores     []float64
	index      *plane.Index
	classField int
}

// NewStreetIndex takes a score for each segment.
func NewStreetIndex(s *site.Site, scores []float64) *StreetIndex {
	boxes := make([]plane.Box, len(scores))
	for i := range boxes {
		boxes[i] = s.Network.Segments[i].Line.Bounds()
	}
	classField := slices.IndexFunc(s.SegmentAttributes.Fields, func(f table.Field) bool {
		return slices.Contains([]string{"highway", "fclass", "class"}, strings.ToLower(f.Name))
	})
	return &StreetIndex{site: s, classField: classField, scores: scores, index: plane.NewIndex(boxes)}
}

// Near returns the streets that some land may face, or that may cross it.
func (s *StreetIndex) Near(land []plane.Polygon) []lots.Street {
	const reachM = 25 // half the width of a boulevard
	found := s.index.Search(plane.BoundsOf(land).Grow(reachM), nil)
	slices.Sort(found)
	streets := make([]lots.Street, len(found))
	for i, segment := range found {
		streets[i] = s.street(segment)
	}
	return streets
}

// Fronted returns the streets that a block fronts.
func (s *StreetIndex) Fronted(block int32) (streets []lots.Street) {
	for _, front := range s.site.Blocks[block].Frontage {
		streets = append(streets, s.street(front.Segment))
	}
	return streets
}

func (s *StreetIndex) street(segment int32) lots.Street {
	return lots.Street{Line: s.site.Network.Segments[segment].Line, Segment: segment, Score: s.scores[segment]}
}

// IsPath reports whether a segment is a footpath or a service way, by the class that its layer gives it.
func (s *StreetIndex) IsPath(segment int32) bool {
	class := s.site.SegmentAttributes.Value(int(s.site.Network.Segments[segment].Source), s.classField)
	return network.IsPath(table.AsText(class))
}

// Envelope finds where a role's buildings can stand on some of a block's land.
func (s *StreetIndex) Envelope(block int32, land []plane.Polygon, role use.Role, avoid ...massing.Obstacle) massing.Envelope {
	// A derived block already stands back from its streets, and only paths cross it.
	const pathM, streetM = 2.5, 6
	clearM := float64(streetM)
	if s.site.Blocks[block].Source == site.NoSource {
		clearM = pathM
	}
	return massing.Fit(land, s.Near(land), clearM, roles[role].building, avoid...)
}
