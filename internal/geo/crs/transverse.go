package crs

import (
	"math"
	"math/cmplx"
)

// transverseMercator uses Krüger's series to the fourth power of the third flattening, which is
// good to a millimetre for thousands of kilometres from the central meridian.
type transverseMercator struct {
	ellipsoid
	radius         float64 // of the sphere with the meridian's length, scaled
	toMap, fromMap [4]float64
	originY        float64
}

func newTransverseMercator(el ellipsoid, originLat, scale float64) *transverseMercator {
	n := el.f / (2 - el.f)
	n2, n3, n4 := n*n, n*n*n, n*n*n*n
	t := &transverseMercator{
		ellipsoid: el,
		radius:    scale * el.a / (1 + n) * (1 + n2/4 + n4/64),
		toMap: [4]float64{
			n/2 - n2*2/3 + n3*5/16 + n4*41/180,
			n2*13/48 - n3*3/5 + n4*557/1440,
			n3*61/240 - n4*103/140,
			n4 * 49561 / 161280,
		},
		fromMap: [4]float64{
			n/2 - n2*2/3 + n3*37/96 - n4/360,
			n2/48 + n3/15 - n4*437/1440,
			n3*17/480 - n4*37/840,
			n4 * 4397 / 161280,
		},
	}
	_, t.originY = t.forward(0, originLat)
	return t
}

func (t *transverseMercator) forward(lon, lat float64) (x, y float64) {
	tan := math.Sinh(t.isometric(lat))
	sin, cos := math.Sincos(lon)
	z := complex(math.Atan2(tan, cos), math.Asinh(sin/math.Hypot(tan, cos)))
	z += sineSeries(t.toMap, z)
	return t.radius * imag(z), t.radius*real(z) - t.originY
}

func (t *transverseMercator) inverse(x, y float64) (lon, lat float64) {
	z := complex((y+t.originY)/t.radius, x/t.radius)
	const widest = 1.3 // about 60° from the central meridian, where the series begins to fail
	if math.Abs(imag(z)) > widest || math.Abs(real(z)) > math.Pi/2+1e-9 {
		return math.NaN(), math.NaN()
	}
	z -= sineSeries(t.fromMap, z)
	sin, cos := math.Sincos(real(z))
	sinh := math.Sinh(imag(z))
	return math.Atan2(sinh, cos), t.latitude(math.Asinh(sin / math.Hypot(sinh, cos)))
}

// sineSeries returns Σ c[k] sin(2(k+1)z), by Clenshaw's recurrence.
func sineSeries(c [4]float64, z complex128) complex128 {
	twiceCos := 2 * cmplx.Cos(2*z)
	var last, beforeLast complex128
	for k := len(c) - 1; k >= 0; k-- {
		last, beforeLast = complex(c[k], 0)+twiceCos*last-beforeLast, last
	}
	return last * cmplx.Sin(2*z)
}
