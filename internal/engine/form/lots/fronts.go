package lots

import (
	"math"

	"frontage/internal/engine/geometry/plane"
)

// reachM is the farthest that land lies from the centre of a street that it fronts. It is a judgement: half of a wide avenue.
const reachM = 25

// Street is a segment near some land.
type Street struct {
	Line    plane.Line
	Segment int32
	Score   float64 // its accessibility
}

// Side is a straight side of some land, which lies on its left.
type Side struct {
	From, To plane.Point
	Street   *Street // the one that it faces, or nil
}

// Middle returns the point half-way along.
func (s Side) Middle() plane.Point { return s.From.Toward(s.To, 0.5) }

// LengthM returns the side's length.
func (s Side) LengthM() float64 { return s.From.Distance(s.To) }

// Sides returns the sides of some land that are long enough to build along, with small bends straightened.
func Sides(land []plane.Polygon, streets []Street) (sides []Side) {
	// These are judgements: a set-back takes up so small a bend, and no house is narrower.
	const bendM, leastM = 2, 5
	for _, polygon := range land {
		for _, ring := range polygon {
			simpler := ring.Simplified(bendM)
			for i := 1; i < len(simpler); i++ {
				if side := (Side{From: simpler[i-1], To: simpler[i]}); side.LengthM() >= leastM {
					side.Street = facedBy(side, streets)
					sides = append(sides, side)
				}
			}
		}
	}
	return sides
}

// facedBy returns the nearest street that lies out in front of a side.
func facedBy(side Side, streets []Street) (faced *Street) {
	const withinM = 3 // a block drawn to the centre line may have it just inside
	frame, middle, nearestM := plane.FrameOf(side.From, side.To), side.Middle(), float64(reachM)
	for s := range streets {
		line := streets[s].Line
		for i := 1; i < len(line); i++ {
			q, _ := middle.NearestOnEdge(line[i-1], line[i])
			if distanceM := q.Distance(middle); distanceM < nearestM {
				if at := frame.Local(q); math.Abs(at.X-side.LengthM()/2) <= withinM-at.Y {
					faced, nearestM = &streets[s], distanceM
				}
			}
		}
	}
	return faced
}
