package crs

import (
	"math"

	"frontage/internal/geo/crs/epsg"
)

// projector is a map projection about its origin, in radians and metres, east and north.
// Longitudes count from the origin's. inverse gives NaN for a point that is off the map.
//
// The formulas are the standard ones, as in Snyder's "Map Projections: A Working Manual" and
// IOGP's Guidance Note 7-2, written in terms of the isometric latitude.
type projector interface {
	forward(lon, lat float64) (x, y float64)
	inverse(x, y float64) (lon, lat float64)
}

func newProjector(p epsg.Projection, el ellipsoid) projector {
	lat, parallel1, parallel2 := p.Lat*degree, p.Parallel1*degree, p.Parallel2*degree
	switch p.Method {
	case epsg.WebMercator:
		return webMercator{}
	case epsg.TransverseMercator:
		return newTransverseMercator(el, lat, p.Scale)
	case epsg.LambertConic:
		return newLambertConic(el, lat, parallel1, parallel2, p.Scale, 0)
	case epsg.LambertConicBelgium:
		return newLambertConic(el, lat, parallel1, parallel2, p.Scale, 29.2985/3600*degree)
	case epsg.Albers:
		return newAlbers(el, lat, parallel1, parallel2)
	case epsg.ObliqueStereographic:
		return obliqueStereographic{newGaussSphere(el, lat, p.Scale)}
	case epsg.SwissOblique:
		return swissOblique{newGaussSphere(el, lat, p.Scale)}
	case epsg.LambertAzimuthal:
		return newAzimuthal(el, lat)
	case epsg.Mercator:
		return mercator{el, p.Scale * el.parallelRadius(parallel1)}
	case epsg.Cassini:
		return cassini{el, newTransverseMercator(el, lat, 1)}
	case epsg.Krovak:
		return newKrovak(newGaussSphere(el, lat, p.Scale), parallel1, parallel2)
	}
	return nil
}

type mercator struct {
	ellipsoid
	radius float64 // of the cylinder
}

func (m mercator) forward(lon, lat float64) (x, y float64) {
	return m.radius * lon, m.radius * m.isometric(lat)
}

func (m mercator) inverse(x, y float64) (lon, lat float64) {
	if limit := 3 * math.Pi * m.radius; math.Abs(x) > limit || math.Abs(y) > limit {
		return math.NaN(), math.NaN()
	}
	return x / m.radius, m.latitude(y / m.radius)
}

// webMercator treats WGS 84's latitudes as a sphere's.
type webMercator struct{}

func (webMercator) forward(lon, lat float64) (x, y float64) {
	return wgs84Radius * lon, wgs84Radius * math.Asinh(math.Tan(lat))
}

func (webMercator) inverse(x, y float64) (lon, lat float64) {
	// Maps that are panned across the antimeridian give eastings up to a turn beyond it.
	if limit := 3 * math.Pi * wgs84Radius; math.Abs(x) > limit || math.Abs(y) > limit {
		return math.NaN(), math.NaN()
	}
	return x / wgs84Radius, math.Atan(math.Sinh(y / wgs84Radius))
}
