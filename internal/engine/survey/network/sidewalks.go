package network

import (
	"context"

	"frontage/internal/engine/geometry/plane"
)

// sidewalkReachM is how far a sidewalk may lie from its road's centreline.
const sidewalkReachM = 20

// takeRoadsWithSidewalks settles the roads that are closed to walkers. Mappers often mean only the
// carriageway, and draw the sidewalks apart. Those are dropped, so a road with one beside it stands for it.
func (l *loader) takeRoadsWithSidewalks(ctx context.Context) error {
	if len(l.carriageways) == 0 {
		return nil
	}
	type side struct {
		from, to plane.Point
		level    int8
	}
	var sides []side
	var boxes []plane.Box
	for _, s := range l.sidewalks {
		for i := 1; i < len(s.points); i++ {
			sides = append(sides, side{s.points[i-1], s.points[i], s.level})
			boxes = append(boxes, plane.EdgeBox(s.points[i-1], s.points[i]))
		}
	}
	index := plane.NewIndex(boxes)
	const samples = 9
	var nearby []int32
	for _, road := range l.carriageways {
		beside, lengthM := 0, road.points.Length()
		for i := range samples {
			p := road.points.PointAt(lengthM * (float64(i) + 0.5) / samples)
			nearby = index.Search(plane.Box{Min: p, Max: p}.Grow(sidewalkReachM), nearby[:0])
			if err := l.g.spend(ctx, len(nearby)); err != nil {
				return err
			}
			for _, s := range nearby {
				if sides[s].level == road.level && p.DistanceToEdge(sides[s].from, sides[s].to) <= sidewalkReachM {
					beside++
					break
				}
			}
		}
		if 3*beside >= 2*samples {
			l.add(road.points, road.line)
		} else {
			l.drop(road.points, road.line, aCarriageway)
		}
	}
	return nil
}
