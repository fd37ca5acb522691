package ingest

import (
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/crs"
)

// reading is one way to understand a layer's coordinates.
type reading struct {
	text   string      // as given
	system *crs.System // nil for plain metres
}

// nowhere is the position of what has none, and of coordinates that their system cannot hold.
var nowhere = plane.Point{X: math.NaN(), Y: math.NaN()}

// maxLocalM keeps plain metres where a float64 still resolves a micrometre.
const maxLocalM = 1e9

func lonLatReading() reading { return reading{text: "EPSG:4326", system: crs.WGS84()} }

func (c reading) local() bool      { return c.system == nil }
func (c reading) geographic() bool { return !c.local() && c.system.Geographic() }

func (c reading) String() string {
	if c.local() {
		return "plain metres (" + geo.Local + ")"
	}
	return c.system.String()
}

func (c reading) agrees(other reading) bool {
	if c.local() || other.local() {
		return c.local() == other.local()
	}
	return c.system.Equal(other.system)
}

// onto returns the conversion to a frame's plane.
func (c reading) onto(frame crs.Frame) conversion {
	if c.local() {
		return func(p plane.Point) plane.Point {
			if math.Abs(p.X) > maxLocalM || math.Abs(p.Y) > maxLocalM {
				return nowhere
			}
			return p
		}
	}
	system := c.system.Near(frame.AnchorLonLat)
	return func(p plane.Point) plane.Point { return frame.ToPlane(system.ToLonLat(p)) }
}

// conversion gives a position in other coordinates, or nowhere.
type conversion func(plane.Point) plane.Point

func swap(p plane.Point) plane.Point { return plane.Point{X: p.Y, Y: p.X} }

// strayAllowance is how many of n parts can be called strays: a handful, or one in twenty.
func strayAllowance(n int) int { return min(max(3, n/20), (n-1)/3) }

// someOf returns a few thousand of the parts, evenly spread.
func someOf(parts []part) []part {
	const most = 2000
	var some []part
	for i := 0; i < len(parts); i += len(parts)/most + 1 {
		some = append(some, parts[i])
	}
	return some
}

// rawExtent is the box around a layer as the file has it, less any strays.
type rawExtent plane.Box

func rawExtentOf(parts []part) rawExtent {
	var sides [4][]float64
	for _, p := range someOf(parts) {
		box := p.paths[0].Bounds()
		for i, value := range [4]float64{box.Min.X, box.Min.Y, -box.Max.X, -box.Max.Y} {
			sides[i] = append(sides[i], value)
		}
	}
	side := func(i int) float64 {
		slices.Sort(sides[i])
		return sides[i][strayAllowance(len(sides[i]))]
	}
	return rawExtent{Min: plane.Point{X: side(0), Y: side(1)}, Max: plane.Point{X: -side(2), Y: -side(3)}}
}

func (b rawExtent) swapped() rawExtent { return rawExtent{Min: swap(b.Min), Max: swap(b.Max)} }

// fitsLonLat allows longitudes past 180, as files near the antimeridian have them.
func (b rawExtent) fitsLonLat() bool {
	return b.Min.X >= -360 && b.Max.X <= 360 && b.Min.Y >= -90 && b.Max.Y <= 90
}

func (b rawExtent) across() float64 {
	if b.fitsLonLat() && within(b.Min.X, -180, -175) && within(b.Max.X, 175, 180) {
		return b.Max.Y - b.Min.Y
	}
	return max(b.Max.X-b.Min.X, b.Max.Y-b.Min.Y)
}

// leastNetworkM is the width under which a network cannot be in metres.
const leastNetworkM = 5

// looksLikeDegrees reports whether the layer fits longitude and latitude, in either order, and
// would be too small to mean anything in metres.
func (b rawExtent) looksLikeDegrees() bool {
	return b.across() < leastNetworkM && (b.fitsLonLat() || b.swapped().fitsLonLat())
}

// middle returns the median of the parts' first points, which strays and the antimeridian leave
// among the rest. It is nowhere if they all are.
func middle(parts []part, to conversion) plane.Point {
	var xs, ys []float64
	for _, p := range someOf(parts) {
		if at := to(p.first()); !isNowhere(at) {
			xs = append(xs, at.X)
			ys = append(ys, at.Y)
		}
	}
	if len(xs) == 0 {
		return nowhere
	}
	slices.Sort(xs)
	slices.Sort(ys)
	return plane.Point{X: xs[len(xs)/2], Y: ys[len(ys)/2]}
}

// swapping returns the conversion of positions whose x and y are the wrong way round.
func (to conversion) swapping() conversion {
	return func(p plane.Point) plane.Point { return to(swap(p)) }
}

func isNowhere(p plane.Point) bool { return math.IsNaN(p.X) || math.IsNaN(p.Y) }

func boundsOf(parts []part) plane.Box {
	box := plane.EmptyBox()
	for _, p := range parts {
		box = box.Union(p.bounds())
	}
	return box
}

// bounds is the box around every path, holes too: they may be anywhere. It has NaN sides if a point is nowhere.
func (p part) bounds() plane.Box {
	box := plane.EmptyBox()
	for _, path := range p.paths {
		box = box.Union(path.Bounds())
	}
	return box
}
