// Package crs converts between coordinate systems, WGS 84 and a site's own plane.
package crs

import (
	"math"
	"strings"

	"frontage/internal/engine/plane"
	"frontage/internal/fault"
)

const (
	degree          = math.Pi / 180
	wgs84Radius     = 6378137.0
	wgs84Flattening = 1 / 298.257223563
)

// System is a coordinate system. Its positions are x (or longitude) first.
type System struct{ code int }

// Parse reads "EPSG:n".
func Parse(text string) (*System, error) {
	switch text = strings.TrimSpace(text); {
	case strings.HasSuffix(text, ":4326"), strings.HasSuffix(text, "CRS84"), strings.HasPrefix(text, "GEOGC"):
		return &System{code: 4326}, nil
	case strings.HasSuffix(text, ":3857"):
		return &System{code: 3857}, nil
	}
	return nil, fault.New(fault.Unusable, "the coordinate system %s is not supported", fault.Quote(text))
}

// EPSG returns the system's code, or 0 if it has none.
func (s *System) EPSG() int { return s.code }

// Geographic reports whether positions are angles.
func (s *System) Geographic() bool { return s.code == 4326 }

// Name returns the system's name.
func (s *System) Name() string {
	if s.Geographic() {
		return "WGS 84"
	}
	return "WGS 84 / Pseudo-Mercator"
}

// WKT returns the system as version 1 well-known text.
func (s *System) WKT() string {
	const base = `GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]`
	if s.Geographic() {
		return base
	}
	return `PROJCS["WGS 84 / Pseudo-Mercator",` + base + `,PROJECTION["Popular_Visualisation_Pseudo_Mercator"],UNIT["metre",1],AUTHORITY["EPSG","3857"]]`
}

// ToLonLat returns a position's WGS 84 longitude and latitude.
func (s *System) ToLonLat(p plane.Point) plane.Point {
	if s.Geographic() {
		return p
	}
	return plane.Point{X: p.X / wgs84Radius / degree, Y: math.Atan(math.Sinh(p.Y/wgs84Radius)) / degree}
}

// FromLonLat returns the position of a WGS 84 longitude and latitude.
func (s *System) FromLonLat(p plane.Point) plane.Point {
	if s.Geographic() {
		return p
	}
	return plane.Point{X: p.X * degree * wgs84Radius, Y: math.Asinh(math.Tan(p.Y*degree)) * wgs84Radius}
}
