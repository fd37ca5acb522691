package crs

import (
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs/epsg"
)

const (
	degree          = math.Pi / 180
	wgs84Radius     = 6378137.0
	wgs84Flattening = 1 / 298.257223563
)

// ellipsoid has a semi-major axis a, a flattening f and an eccentricity e. Its methods take radians.
type ellipsoid struct{ a, f, e float64 }

var wgs84Ellipsoid = newEllipsoid(epsg.Ellipsoid{RadiusM: wgs84Radius, InverseFlattening: 1 / wgs84Flattening})

func newEllipsoid(from epsg.Ellipsoid) ellipsoid {
	f := from.Flattening()
	return ellipsoid{a: from.RadiusM, f: f, e: math.Sqrt(f * (2 - f))}
}

// like reports whether both axes agree within a tolerance in metres.
func (el ellipsoid) like(other ellipsoid, tolerance float64) bool {
	return math.Abs(el.a-other.a) <= tolerance && math.Abs(el.f-other.f)*el.a <= tolerance
}

// parallelRadius returns the radius of a circle of latitude.
func (el ellipsoid) parallelRadius(lat float64) float64 {
	sin, cos := math.Sincos(lat)
	return el.a * cos / math.Sqrt(1-el.e*el.e*sin*sin)
}

// isometric returns the isometric latitude: Mercator's northing on an ellipsoid of radius 1.
func (el ellipsoid) isometric(lat float64) float64 {
	return math.Asinh(math.Tan(lat)) - el.e*math.Atanh(el.e*math.Sin(lat))
}

// latitude undoes isometric. Each round gains over two digits.
func (el ellipsoid) latitude(isometric float64) float64 {
	spherical := isometric
	for range 6 {
		spherical = isometric + el.e*math.Atanh(el.e*math.Tanh(spherical))
	}
	return math.Atan(math.Sinh(spherical))
}

// belt returns the area from the equator up to a latitude, given by its sine, over π.
func (el ellipsoid) belt(sin float64) float64 {
	if el.e == 0 {
		return 2 * el.a * el.a * sin
	}
	e2 := el.e * el.e
	return el.a * el.a * (1 - e2) * (sin/(1-e2*sin*sin) + math.Atanh(el.e*sin)/el.e)
}

// beltLatitude undoes belt, by Newton's method. It is NaN beyond the poles.
func (el ellipsoid) beltLatitude(belt float64) float64 {
	sin, e2 := belt/el.belt(1), el.e*el.e
	if math.Abs(sin) > 1 {
		return math.NaN()
	}
	for range 3 {
		w := 1 - e2*sin*sin
		sin += (belt - el.belt(sin)) * w * w / (2 * el.a * el.a * (1 - e2))
	}
	return math.Asin(sin)
}

// toWGS84 moves a point on an ellipsoid's surface, in degrees, through geocentric space.
func toWGS84(from epsg.Ellipsoid, shift epsg.Helmert, p plane.Point) plane.Point {
	x, y, z := shift.Apply(from.Geocentric(p.X, p.Y))

	// Bowring's formula is exact to a micrometre near the surface.
	to, fromAxis := wgs84Ellipsoid, math.Hypot(x, y)
	sin, cos := math.Sincos(math.Atan2(z, fromAxis*(1-to.f)))
	bulge := to.e * to.e * to.a
	return plane.Point{
		X: math.Atan2(y, x) / degree,
		Y: math.Atan2(z+bulge/(1-to.f)*sin*sin*sin, fromAxis-bulge*cos*cos*cos) / degree,
	}
}

// fromWGS84 undoes toWGS84 by successive correction, so that a position comes back as it was given.
// Shifting backwards would not quite: the height that the shift adds has been dropped.
func fromWGS84(to epsg.Ellipsoid, shift epsg.Helmert, target plane.Point) plane.Point {
	p := target
	for range 3 {
		reached := toWGS84(to, shift, p)
		p.X += wrapLongitude(target.X - reached.X)
		p.Y += target.Y - reached.Y
	}
	return p
}
