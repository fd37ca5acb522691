package epsg

import "math"

// Area is a box in hundredths of a degree. West is above East if it spans the antimeridian.
type Area struct {
	_                        struct{} `cbor:",toarray"`
	West, South, East, North int
}

const turn = 360_00

// World returns the area that holds everything.
func World() Area { return Area{West: -turn / 2, South: -turn / 4, East: turn / 2, North: turn / 4} }

func (a Area) width() int {
	if a.West > a.East {
		return a.East - a.West + turn
	}
	return a.East - a.West
}

// Size returns the box's width times its height.
func (a Area) Size() int { return a.width() * (a.North - a.South) }

// Outside returns how many degrees of arc a position lies outside the area, roughly: 0 within it.
func (a Area) Outside(lon, lat float64) float64 {
	half := float64(a.width()) / 200
	east := math.Abs(math.Remainder(lon-float64(a.West)/100-half, 360)) - half
	if east > 0 {
		east *= math.Cos(lat * math.Pi / 180)
	}
	return max(0, east, float64(a.South)/100-lat, lat-float64(a.North)/100)
}

// Overlap returns the largest box within both, which is of Size 0 if there is none.
func (a Area) Overlap(b Area) Area {
	var best Area
	for _, turns := range [3]int{0, -turn, turn} {
		west, east := max(a.West, b.West+turns), min(a.West+a.width(), b.West+turns+b.width())
		both := Area{West: west, South: max(a.South, b.South), East: east, North: min(a.North, b.North)}
		if west < east && both.Size() > best.Size() {
			best = both
		}
	}
	if best.East > turn/2 {
		best.East -= turn
	}
	if best.West > turn/2 {
		best.West -= turn
	}
	return best
}
