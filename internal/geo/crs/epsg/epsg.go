// Package epsg holds the coordinate systems and datum shifts that package crs can work with.
//
// The figures are from the EPSG Geodetic Parameter Dataset, © IOGP (https://epsg.org/terms-of-use.html),
// with Esri's names and codes (Apache 2.0), as both come in PROJ's proj.db. They are converted to
// degrees and metres, and some shifts are chained, so this table is not the EPSG Dataset itself.
package epsg

import (
	"bytes"
	"compress/gzip"
	_ "embed"
	"fmt"
	"math"
	"sync"

	"github.com/fxamacker/cbor/v2"
)

//go:generate go run ./generate -out table.cbor.gz

//go:embed table.cbor.gz
var packed []byte

// Table is every entry, by code. Esri's own codes are all above EPSG's.
type Table struct {
	Version     string
	Datums      map[int]*Datum
	Systems     map[int]*System
	Horizontal  map[int]int // a compound system's horizontal part
	Unsupported map[int]Unsupported
}

// FirstEsriCode is where EPSG's codes end.
const FirstEsriCode = 100_000

// Load returns the table, which no caller may change.
var Load = sync.OnceValue(func() *Table {
	var table Table
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		err = cbor.NewDecoder(unpacked).Decode(&table)
	}
	if err != nil {
		panic(fmt.Sprintf("the embedded EPSG table is damaged: %v", err))
	}
	return &table
})

// Unsupported is a system that is known only by name.
type Unsupported struct {
	_            struct{} `cbor:",toarray"`
	Name, Method string
}

// Datum ties an ellipsoid to the Earth.
type Datum struct {
	_             struct{} `cbor:",toarray"`
	Code          int
	Name          string
	Aliases       []string // its other names, and those of its geographic systems
	Ellipsoid     Ellipsoid
	PrimeMeridian float64 // degrees east of Greenwich
	Shifts        []Shift // the newest first
	Deprecated    bool
}

// Ellipsoid is a figure of the Earth. A sphere has an InverseFlattening of 0.
type Ellipsoid struct {
	_                 struct{} `cbor:",toarray"`
	Name              string
	RadiusM           float64
	InverseFlattening float64
}

// Flattening returns how much shorter the polar axis is, as a share of the radius.
func (e Ellipsoid) Flattening() float64 {
	if e.InverseFlattening == 0 {
		return 0
	}
	return 1 / e.InverseFlattening
}

// Geocentric returns the position in space of a point on the surface, given in degrees.
func (e Ellipsoid) Geocentric(lon, lat float64) (x, y, z float64) {
	sinLat, cosLat := math.Sincos(lat * math.Pi / 180)
	sinLon, cosLon := math.Sincos(lon * math.Pi / 180)
	e2 := e.Flattening() * (2 - e.Flattening())
	normal := e.RadiusM / math.Sqrt(1-e2*sinLat*sinLat)
	return normal * cosLat * cosLon, normal * cosLat * sinLon, normal * (1 - e2) * sinLat
}

// Shift is a transformation to WGS 84, and where it holds.
type Shift struct {
	_         struct{} `cbor:",toarray"`
	Helmert   Helmert
	AccuracyM float64
	Offshore  bool // its area is sea, though the box around that takes in land
	Area      Area
}

// Helmert is a position-vector transformation, as in WKT's TOWGS84: three translations in metres,
// three rotations in arc-seconds, and a scale difference in parts per million.
type Helmert [7]float64

// Apply transforms a geocentric position.
func (h Helmert) Apply(x, y, z float64) (float64, float64, float64) {
	const arcSecond = math.Pi / 180 / 3600
	rx, ry, rz, scale := h[3]*arcSecond, h[4]*arcSecond, h[5]*arcSecond, 1+h[6]/1e6
	return h[0] + scale*(x-rz*y+ry*z), h[1] + scale*(rz*x+y-rx*z), h[2] + scale*(-ry*x+rx*y+z)
}

// System is a geographic or projected coordinate system.
type System struct {
	_          struct{} `cbor:",toarray"`
	Name       string
	Datum      int
	Projection Projection
	Unit       float64 // in metres, or in degrees if geographic
	Area       Area
	NorthFirst bool // in the official axis order, which GIS files do not follow
	Deprecated bool
}

// Projection is a method and its parameters, in degrees and metres.
type Projection struct {
	_                           struct{} `cbor:",toarray"`
	Method                      Method
	Axes                        Axes
	Lat, Lon                    float64 // of the origin, from the datum's prime meridian
	Parallel1, Parallel2        float64 // for Krovak: the pseudo standard parallel, and the cone axis's co-latitude
	Scale                       float64
	FalseEasting, FalseNorthing float64
}

// Method is a kind of projection.
type Method uint8

// The methods.
const (
	Geographic Method = iota
	WebMercator
	TransverseMercator
	LambertConic
	LambertConicBelgium
	Albers
	ObliqueStereographic
	SwissOblique // Hotine's oblique Mercator, with a centre line that runs due east
	Krovak
	LambertAzimuthal
	Mercator // true to Scale along Parallel1
	Cassini
)

// Axes is where x and y point.
type Axes uint8

// The directions of x and y.
const (
	EastNorth Axes = iota
	WestSouth
	SouthWest
)
