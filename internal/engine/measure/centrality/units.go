package centrality

import (
	"math"

	"frontage/internal/engine/geometry/plane"
)

// Costs are whole numbers, so that ties are exact: half millimetres, or tenths of a degree.
const (
	unitsPerMetre      = 2000
	unitsPerRightAngle = 900

	// unlimited is longer than any route, and can be added to one without overflow.
	unlimited = int64(1) << 60
)

// halfLength returns half of a segment's length in units, which is its length in millimetres.
func halfLength(lengthM float64) int64 {
	return max(int64(math.Round(lengthM*1000)), 1)
}

// limit returns the length of the longest route within the key's radius. A radius over 1,000 km
// counts as unlimited, so that a limit fits an int32.
func (k Key) limit() int64 {
	if k.RadiusM == 0 || k.RadiusM > MaxRadiusM {
		return unlimited
	}
	// The nudge keeps a radius such as 1.001 m from falling a unit short.
	return int64(float64(k.RadiusM*unitsPerMetre) + 1e-6)
}

// depthUnits returns the number of cost units in one unit of reported depth.
func (k Key) depthUnits() float64 {
	if k.Cost == Angular {
		return unitsPerRightAngle
	}
	return unitsPerMetre
}

// shape is what the angular cost needs to know of a segment.
type shape struct {
	inward [2]plane.Point // the heading into it, at its From end and at its To end
	bend   float64        // degrees
}

func shapeOf(line plane.Line) shape {
	last := len(line) - 1
	s := shape{inward: [2]plane.Point{heading(line[0], line[1]), heading(line[last], line[last-1])}}
	for i := 1; i < last; i++ {
		s.bend += turnDegrees(heading(line[i], line[i-1]), heading(line[i], line[i+1]))
	}
	return s
}

func heading(from, to plane.Point) plane.Point {
	return plane.Point{X: to.X - from.X, Y: to.Y - from.Y}
}

// turnDegrees returns the turn between two arms that both point away from where they meet.
// The conversions forbid fused multiply-adds, so the result is the same both ways round.
func turnDegrees(a, b plane.Point) float64 {
	cross := float64(a.X*b.Y) - float64(a.Y*b.X)
	dot := float64(a.X*b.X) + float64(a.Y*b.Y)
	return float64(math.Atan2(math.Abs(cross), -dot) * (180 / math.Pi))
}

// end is one end of a segment: twice its index, plus one for its To end.
type end int32

func (e end) segment() int32 { return int32(e >> 1) }
func (e end) opposite() end  { return e ^ 1 }

// stepCost returns the angular cost of passing between two segments at ends that meet.
func stepCost(shapes []shape, a, b end) int64 {
	from, to := &shapes[a.segment()], &shapes[b.segment()]
	degrees := float64((from.bend+to.bend)/2) + turnDegrees(from.inward[a&1], to.inward[b&1])
	return max(int64(math.Round(degrees*10)), 1)
}
