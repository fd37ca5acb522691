package crs

import "math"

// cassini is the Cassini–Soldner projection, by the series that defines its grids.
type cassini struct {
	ellipsoid
	transverse projector // agrees with it on the central meridian, and nearly beside it
}

func (c cassini) forward(lon, lat float64) (x, y float64) {
	sin, cos := math.Sincos(lat)
	e2, tan := c.e*c.e, sin/cos
	normal, a2, t := c.a/math.Sqrt(1-e2*sin*sin), lon*cos*lon*cos, tan*tan
	bulge := e2 * cos * cos / (1 - e2)
	_, meridian := c.transverse.forward(0, lat)
	return normal * lon * cos * (1 - t*a2*(1.0/6+(8-t+8*bulge)*a2/120)), meridian + normal*tan*a2*(0.5+(5-t+6*bulge)*a2/24)
}

// inverse corrects the transverse Mercator's answer until it projects to the point.
func (c cassini) inverse(x, y float64) (lon, lat float64) {
	tryX, tryY := x, y
	for range 30 {
		lon, lat = c.transverse.inverse(tryX, tryY)
		reachedX, reachedY := c.forward(lon, lat)
		if math.Hypot(x-reachedX, y-reachedY) < 1e-6 {
			return lon, lat
		}
		tryX, tryY = tryX+x-reachedX, tryY+y-reachedY
	}
	return math.NaN(), math.NaN()
}
