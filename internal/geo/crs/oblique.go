package crs

import "math"

// gaussSphere is the conformal sphere that fits an ellipsoid best at one latitude. The Dutch, Swiss
// and Czech grids each map the ellipsoid onto it, tilt it, and apply a spherical projection.
type gaussSphere struct {
	ellipsoid
	radius    float64 // scaled
	n, offset float64 // the sphere's isometric latitude is n times the ellipsoid's, plus offset
	originLat float64 // on the sphere
}

func newGaussSphere(el ellipsoid, originLat, scale float64) *gaussSphere {
	sin, cos := math.Sincos(originLat)
	e2 := el.e * el.e
	g := &gaussSphere{ellipsoid: el, radius: scale * el.a * math.Sqrt(1-e2) / (1 - e2*sin*sin), n: math.Sqrt(1 + e2*cos*cos*cos*cos/(1-e2))}
	g.originLat = math.Asin(sin / g.n)
	g.offset = math.Asinh(math.Tan(g.originLat)) - g.n*el.isometric(originLat)
	return g
}

// view returns a position as a unit vector, in the axes of an observer on the central meridian at latitude from.
func (g *gaussSphere) view(from, lon, lat float64) (east, north, up float64) {
	isometric := g.n*g.isometric(lat) + g.offset
	sinLat, cosLat := math.Tanh(isometric), 1/math.Cosh(isometric)
	sinLon, cosLon := math.Sincos(g.n * lon)
	sin, cos := math.Sincos(from)
	return cosLat * sinLon, cos*sinLat - sin*cosLat*cosLon, sin*sinLat + cos*cosLat*cosLon
}

// locate undoes view. The vector may have any length.
func (g *gaussSphere) locate(from, east, north, up float64) (lon, lat float64) {
	sin, cos := math.Sincos(from)
	outward := up*cos - north*sin
	isometric := math.Asinh((up*sin + north*cos) / math.Hypot(east, outward))
	return math.Atan2(east, outward) / g.n, g.latitude((isometric - g.offset) / g.n)
}

type obliqueStereographic struct{ *gaussSphere }

func (o obliqueStereographic) forward(lon, lat float64) (x, y float64) {
	east, north, up := o.view(o.originLat, lon, lat)
	scale := 2 * o.radius / (1 + up)
	return scale * east, scale * north
}

func (o obliqueStereographic) inverse(x, y float64) (lon, lat float64) {
	x, y = x/(2*o.radius), y/(2*o.radius)
	if x*x+y*y > 1 {
		return math.NaN(), math.NaN() // on the far side of the Earth
	}
	return o.locate(o.originLat, 2*x, 2*y, 1-x*x-y*y)
}

// swissOblique is Mercator's projection, with the great circle that runs east through the origin as its equator.
type swissOblique struct{ *gaussSphere }

func (s swissOblique) forward(lon, lat float64) (x, y float64) {
	east, north, up := s.view(s.originLat, lon, lat)
	return s.radius * math.Atan2(east, up), s.radius * math.Atanh(north)
}

func (s swissOblique) inverse(x, y float64) (lon, lat float64) {
	if max(math.Abs(x), math.Abs(y)) > math.Pi*s.radius {
		return math.NaN(), math.NaN()
	}
	east, up := math.Sincos(x / s.radius)
	return s.locate(s.originLat, east, math.Sinh(y/s.radius), up)
}

// krovak is a conformal cone whose axis is tilted down the central meridian. Its origin is the apex.
type krovak struct {
	*gaussSphere
	cone    *lambertConic
	axisLat float64
}

func newKrovak(sphere *gaussSphere, parallel, axisColatitude float64) krovak {
	return krovak{
		gaussSphere: sphere,
		cone:        newLambertConic(ellipsoid{a: sphere.radius}, math.Pi/2, parallel, parallel, 1, 0),
		axisLat:     math.Pi/2 - axisColatitude,
	}
}

func (k krovak) forward(lon, lat float64) (x, y float64) {
	east, north, up := k.view(k.axisLat, lon, lat)
	return k.cone.forward(math.Atan2(east, -north), math.Atan2(up, math.Hypot(east, north)))
}

func (k krovak) inverse(x, y float64) (lon, lat float64) {
	around, above := k.cone.inverse(x, y)
	east, south := math.Sincos(around)
	return k.locate(k.axisLat, east, -south, math.Tan(above))
}
