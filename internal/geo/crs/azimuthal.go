package crs

import "math"

// azimuthal is Lambert's equal-area projection. It goes through the sphere that has the ellipsoid's area,
// and is then stretched so that shapes are true at the origin.
type azimuthal struct {
	ellipsoid
	radius, sin0, cos0, stretch float64
}

func newAzimuthal(el ellipsoid, originLat float64) *azimuthal {
	a := &azimuthal{ellipsoid: el, radius: math.Sqrt(el.belt(1) / 2), stretch: 1}
	if a.sin0, a.cos0 = a.authalic(originLat); a.cos0 > 1e-7 {
		a.stretch = el.parallelRadius(originLat) / (a.radius * a.cos0)
	}
	return a
}

func (a *azimuthal) authalic(lat float64) (sin, cos float64) {
	sin = a.belt(math.Sin(lat)) / a.belt(1)
	return sin, math.Sqrt(max(0, 1-sin*sin))
}

func (a *azimuthal) forward(lon, lat float64) (x, y float64) {
	sinLat, cosLat := a.authalic(lat)
	sinLon, cosLon := math.Sincos(lon)
	scale := a.radius * math.Sqrt(2/(1+a.sin0*sinLat+a.cos0*cosLat*cosLon))
	return scale * a.stretch * cosLat * sinLon, scale / a.stretch * (a.cos0*sinLat - a.sin0*cosLat*cosLon)
}

func (a *azimuthal) inverse(x, y float64) (lon, lat float64) {
	x, y = x/a.stretch/a.radius, y*a.stretch/a.radius
	chord2 := x*x + y*y
	scale := math.Sqrt(1 - chord2/4) // NaN beyond the antipode
	east, north, up := scale*x, scale*y, 1-chord2/2
	return math.Atan2(east, up*a.cos0-north*a.sin0), a.beltLatitude((up*a.sin0 + north*a.cos0) * a.belt(1))
}
