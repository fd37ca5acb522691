package indicators

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/plane"
	"frontage/internal/engine/site"
	"frontage/internal/parallel"
)

const (
	// placeReachM is the farthest that a place may lie from a street and be walked to.
	placeReachM = 150
	// An outline has a way in every entranceM, and at most maxEntrances.
	entranceM, maxEntrances = 25, 1000
	// kerbM takes a shop that is mapped on the pavement to be on its block.
	kerbM = 5
)

// placeDoors returns where a site's places meet their nearest streets.
func placeDoors(ctx context.Context, pool *parallel.Pool, s *site.Site) ([]door, error) {
	if len(s.Places) == 0 {
		return nil, nil
	}
	segments := s.Network.Segments
	boxes := make([]plane.Box, len(segments))
	for i := range segments {
		boxes[i] = segments[i].Line.Bounds()
	}
	index, doors := plane.NewIndex(boxes), make([][]door, len(s.Places))
	err := pool.EachSmall(ctx, len(s.Places), func(_, place int) error {
		for _, at := range entrances(&s.Places[place]) {
			if segment, pathM := index.Nearest(at, placeReachM, func(i int32) float64 { return segments[i].Line.Distance(at) }); segment >= 0 {
				doors[place] = append(doors[place], door{
					block: int32(len(s.Blocks) + place), segment: segment, alongM: nearestAlong(segments[segment].Line, at), pathM: pathM,
				})
			}
		}
		return nil
	})
	return slices.Concat(doors...), err
}

// entrances returns a place's point, or points spread evenly round its outline.
func entrances(place *site.Place) []plane.Point {
	ring := place.Outline
	lengthM := ring.Length()
	if lengthM == 0 {
		return []plane.Point{place.At}
	}
	var points []plane.Point
	stepM, atM := lengthM/min(math.Ceil(lengthM/entranceM), maxEntrances), 0.0
	for i := 1; i < len(ring); i++ {
		edgeM := ring[i-1].Distance(ring[i])
		for ; atM < edgeM; atM += stepM {
			points = append(points, ring[i-1].Toward(ring[i], atM/edgeM))
		}
		atM -= edgeM
	}
	return points
}

// lastingPlaces returns the kind of each place that a plan leaves as it is, and "" for the others.
// Those last that lie beyond the blocks, or on protected land that it keeps.
func lastingPlaces(s *site.Site, r *plan.Result) []string {
	if len(s.Places) == 0 {
		return nil
	}
	boxes := make([]plane.Box, len(s.Blocks))
	for i := range boxes {
		boxes[i] = s.Blocks[i].Polygon.Bounds()
	}
	index, kinds := plane.NewIndex(boxes), make([]string, len(s.Places))
	for i := range s.Places {
		at := s.Places[i].At
		holds := func(polygon plane.Polygon) bool { return polygon.Contains(at) }
		block, _ := index.Nearest(at, kerbM, func(block int32) float64 {
			if holds(s.Blocks[block].Polygon) {
				return 0
			}
			return s.Blocks[block].Polygon[0].Distance(at)
		})
		if block < 0 || r.Kept(int(block)) && slices.ContainsFunc(plan.ProtectedLots(&s.Blocks[block]), func(lot site.FixedLot) bool {
			return slices.ContainsFunc(lot.Polygons, holds)
		}) {
			kinds[i] = s.Places[i].Kind
		}
	}
	return kinds
}
