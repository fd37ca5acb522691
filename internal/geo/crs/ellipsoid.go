package crs

import (
	"math"

	"frontage/internal/engine/plane"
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
	if from.InverseFlattening == 0 {
		return ellipsoid{a: from.RadiusM}
	}
	f := 1 / from.InverseFlattening
	return ellipsoid{a: from.RadiusM, f: f, e: math.Sqrt(f * (2 - f))}
}

// like reports whether both axes agree within a tolerance in metres.
func (el ellipsoid) like(other ellipsoid, tolerance float64) bool {
	return math.Abs(el.a-other.a) <= tolerance && math.Abs(el.f-other.f)*el.a <= tolerance
}

// normal returns the radius of curvature across the meridian, from the latitude's sine.
func (el ellipsoid) normal(sin float64) float64 { return el.a / math.Sqrt(1-el.e*el.e*sin*sin) }

// parallelRadius returns the radius of a circle of latitude.
func (el ellipsoid) parallelRadius(lat float64) float64 {
	sin, cos := math.Sincos(lat)
	return el.normal(sin) * cos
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

// toWGS84 moves a point on the ellipsoid's surface, in degrees, through geocentric space.
func (el ellipsoid) toWGS84(shift epsg.Helmert, p plane.Point) plane.Point {
	sinLat, cosLat := math.Sincos(p.Y * degree)
	sinLon, cosLon := math.Sincos(p.X * degree)
	normal := el.normal(sinLat)
	x, y, z := shift.Apply(normal*cosLat*cosLon, normal*cosLat*sinLon, normal*(1-el.e*el.e)*sinLat)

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
func (el ellipsoid) fromWGS84(shift epsg.Helmert, target plane.Point) plane.Point {
	p := target
	for range 3 {
		reached := el.toWGS84(shift, p)
		p.X += wrapLongitude(target.X - reached.X)
		p.Y += target.Y - reached.Y
	}
	return p
}
