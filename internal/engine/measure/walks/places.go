package walks

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/parallel"
)

const (
	// placeReachM is the farthest that a place may lie from a street and be walked to. It is a judgement: a long drive.
	placeReachM = 150
	// An outline has a way in every entranceM, and at most maxEntrances.
	entranceM, maxEntrances = 25, 1000
)

// placeDoors returns where a site's places meet their nearest streets.
func placeDoors(ctx context.Context, pool *parallel.Pool, s *site.Site) ([]Door, error) {
	if len(s.Places) == 0 {
		return nil, nil
	}
	segments := s.Network.Segments
	boxes := make([]plane.Box, len(segments))
	for i := range segments {
		boxes[i] = segments[i].Line.Bounds()
	}
	index, doors := plane.NewIndex(boxes), make([][]Door, len(s.Places))
	err := pool.EachSmall(ctx, len(s.Places), func(_, place int) error {
		for _, at := range entrances(&s.Places[place]) {
			if segment, pathM := index.Nearest(at, placeReachM, func(i int32) float64 { return segments[i].Line.Distance(at) }); segment >= 0 {
				_, alongM := segments[segment].Line.Nearest(at)
				doors[place] = append(doors[place], Door{Owner: int32(len(s.Blocks) + place), segment: segment, alongM: alongM, pathM: pathM})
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
