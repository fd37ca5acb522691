package tile

import (
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs"
)

const (
	// MaxZoom is the deepest level, where a unit is under a millimetre.
	MaxZoom = 24
	// maxLatitude is where Web Mercator's square ends.
	maxLatitude = 85.0511287798066

	// extent is a tile's width in its own units.
	extent = 4096
	// buffer is how far a tile draws beyond its edges, so that strokes show no seams.
	buffer = 64

	degree   = math.Pi / 180
	equatorM = 2 * math.Pi * 6378137
)

// Address names a Web Mercator tile. X counts from the west and Y from the north, each up to 2^Z.
type Address struct{ Z, X, Y int }

func (a Address) across() float64 { return float64(int(1) << a.Z) }

// units returns where a longitude and latitude lie, from the tile's north-west corner.
func (a Address) units(lonLat plane.Point) plane.Point {
	sin := math.Sin(min(max(lonLat.Y, -maxLatitude), maxLatitude) * degree)
	x, y := lonLat.X/360+0.5, 0.5-math.Log((1+sin)/(1-sin))/(4*math.Pi)
	return plane.Point{X: (x*a.across() - float64(a.X)) * extent, Y: (y*a.across() - float64(a.Y)) * extent}
}

// lonLat undoes units.
func (a Address) lonLat(x, y float64) plane.Point {
	x, y = (x/extent+float64(a.X))/a.across(), (y/extent+float64(a.Y))/a.across()
	return plane.Point{X: (x - 0.5) * 360, Y: math.Atan(math.Sinh((0.5-y)*2*math.Pi)) / degree}
}

// bounds returns the longitudes and latitudes that the tile draws.
func (a Address) bounds() plane.Box {
	return plane.Box{Min: a.lonLat(-buffer, extent+buffer), Max: a.lonLat(extent+buffer, -buffer)}
}

// window returns a box on a site's plane around all that the tile draws.
func (a Address) window(frame crs.Frame) plane.Box {
	const flatZoom = 8 // from here on, a tile's edges are nearly straight on the plane
	if a.Z < flatZoom {
		return plane.Box{}.Grow(math.Inf(1))
	}
	const near, far = -2 * buffer, extent + 2*buffer
	corners := plane.Line{a.lonLat(near, near), a.lonLat(near, far), a.lonLat(far, near), a.lonLat(far, far)}
	for i, corner := range corners {
		corners[i] = frame.ToPlane(corner)
	}
	return corners.Bounds()
}

// unitM returns the length on the ground of a unit at some latitude.
func (a Address) unitM(latitude float64) float64 {
	return equatorM * math.Cos(latitude*degree) / a.across() / extent
}

// turned returns the same tile in the copy of the world that lies some whole turns to the east.
func (a Address) turned(degrees float64) Address {
	a.X += int(degrees/360) << a.Z
	return a
}
