package crs

import "math"

// cone lays meridians out as rays from an apex. Its constant n and its radii are negative for a
// cone about the south pole.
type cone struct {
	n            float64
	originRadius float64
	turn         float64 // of the whole map about the apex, which only Belgium's grid has
}

func (c cone) place(lon, radius float64) (x, y float64) {
	sin, cos := math.Sincos(c.n*lon - c.turn)
	return radius * sin, c.originRadius - radius*cos
}

func (c cone) polar(x, y float64) (lon, radius float64) {
	sign := math.Copysign(1, c.n)
	lon = (math.Atan2(sign*x, sign*(c.originRadius-y)) + c.turn) / c.n
	if math.Abs(lon) > math.Pi+1e-9 {
		return math.NaN(), math.NaN() // in the gap where the cone was cut open
	}
	return lon, sign * math.Hypot(x, c.originRadius-y)
}

const sameParallel = 1e-9

type lambertConic struct {
	ellipsoid
	cone
	equatorRadius float64
}

func newLambertConic(el ellipsoid, originLat, parallel1, parallel2, scale, turn float64) *lambertConic {
	l := &lambertConic{ellipsoid: el, cone: cone{n: math.Sin(parallel1), turn: turn}}
	if math.Abs(parallel1-parallel2) > sameParallel {
		l.n = math.Log(el.parallelRadius(parallel1)/el.parallelRadius(parallel2)) / (el.isometric(parallel2) - el.isometric(parallel1))
	}
	l.equatorRadius = scale * el.parallelRadius(parallel1) / l.n * math.Exp(l.n*el.isometric(parallel1))
	if atApex := math.Abs(originLat-math.Copysign(math.Pi/2, l.n)) < sameParallel; !atApex {
		l.originRadius = l.radius(originLat)
	}
	return l
}

func (l *lambertConic) radius(lat float64) float64 {
	return l.equatorRadius * math.Exp(-l.n*l.isometric(lat))
}

func (l *lambertConic) forward(lon, lat float64) (x, y float64) { return l.place(lon, l.radius(lat)) }

func (l *lambertConic) inverse(x, y float64) (lon, lat float64) {
	lon, radius := l.polar(x, y)
	return lon, l.latitude(math.Log(l.equatorRadius/radius) / l.n)
}

type albers struct {
	ellipsoid
	cone
	c float64 // (n · radius)² at the equator
}

func newAlbers(el ellipsoid, originLat, parallel1, parallel2 float64) *albers {
	r1, r2 := el.parallelRadius(parallel1), el.parallelRadius(parallel2)
	a := &albers{ellipsoid: el, cone: cone{n: math.Sin(parallel1)}}
	if math.Abs(parallel1-parallel2) > sameParallel {
		a.n = (r1*r1 - r2*r2) / (a.belt(math.Sin(parallel2)) - a.belt(math.Sin(parallel1)))
	}
	a.c = r1*r1 + a.n*a.belt(math.Sin(parallel1))
	a.originRadius = a.radius(originLat)
	return a
}

func (a *albers) radius(lat float64) float64 {
	return math.Sqrt(max(0, a.c-a.n*a.belt(math.Sin(lat)))) / a.n
}

func (a *albers) forward(lon, lat float64) (x, y float64) { return a.place(lon, a.radius(lat)) }

func (a *albers) inverse(x, y float64) (lon, lat float64) {
	lon, radius := a.polar(x, y)
	return lon, a.beltLatitude((a.c - radius*radius*a.n*a.n) / a.n)
}
