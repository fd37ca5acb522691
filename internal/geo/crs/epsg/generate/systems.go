package main

import (
	"fmt"
	"math"

	"frontage/internal/geo/crs/epsg"
)

const firstAxis = `join axis x on x.coordinate_system_auth_name = c.coordinate_system_auth_name
	and x.coordinate_system_code = c.coordinate_system_code and x.coordinate_system_order = 1`

func (g *generator) readGeographic() {
	for _, r := range g.query(`select c.code, c.name, type, datum_code, deprecated, x.uom_code, orientation from geodetic_crs c ` +
		firstAxis + ` where c.auth_name = 'EPSG'`) {
		if r["type"] == "geocentric" {
			g.Unsupported[r.code("code")] = epsg.Unsupported{Name: r["name"], Method: "geocentric"}
			continue
		}
		unit := tidy(g.units[r.code("uom_code")] * 180 / math.Pi)
		if unit == 0 {
			unit = 1 // degrees, minutes and seconds, which files hold as decimal degrees
		}
		g.Systems[r.code("code")] = &epsg.System{
			Name: r["name"], Datum: r.code("datum_code"), Unit: unit, Area: g.area("geodetic_crs", r["code"]),
			NorthFirst: r["orientation"] == "north", Deprecated: r["deprecated"] == "1" || r["type"] != "geographic 2D",
		}
	}
}

func (g *generator) readProjected() {
	for _, r := range g.query(`
		select v.*, c.auth_name as authority, c.code as system, c.name as system_name, c.deprecated as system_deprecated, datum_code,
			x.uom_auth_name as unit_authority, x.uom_code, orientation
		from projected_crs c
		join conversion v on v.auth_name = c.conversion_auth_name and v.code = c.conversion_code
		join geodetic_crs b on b.auth_name = c.geodetic_crs_auth_name and b.code = c.geodetic_crs_code ` + firstAxis + `
		where b.auth_name = 'EPSG' and (c.auth_name = 'EPSG' or c.auth_name = 'ESRI' and c.code + 0 >= 100000)`) {
		projection, ok := g.projection(r)
		if !ok || r["unit_authority"] != "EPSG" {
			g.Unsupported[r.code("system")] = epsg.Unsupported{Name: r["system_name"], Method: r["method_name"]}
			continue
		}
		g.Systems[r.code("system")] = &epsg.System{
			Name: r["system_name"], Datum: r.code("datum_code"), Projection: projection, Unit: g.units[r.code("uom_code")],
			Area: g.area("projected_crs", r["system"]), NorthFirst: r["orientation"] == "north", Deprecated: r["system_deprecated"] == "1",
		}
	}
	for _, r := range g.query(`select code, horiz_crs_code from compound_crs where auth_name = 'EPSG'`) {
		g.Horizontal[r.code("code")] = r.code("horiz_crs_code")
	}
}

// methods is by EPSG's method code.
var methods = map[int]epsg.Method{
	1024: epsg.WebMercator,
	9807: epsg.TransverseMercator, 9808: epsg.TransverseMercator, 1111: epsg.TransverseMercator,
	9801: epsg.LambertConic, 9802: epsg.LambertConic, 1051: epsg.LambertConic, 9803: epsg.LambertConicBelgium,
	9822: epsg.Albers, 9809: epsg.ObliqueStereographic, 9815: epsg.SwissOblique, 9819: epsg.Krovak, 1041: epsg.Krovak,
	9820: epsg.LambertAzimuthal, 9804: epsg.Mercator, 9805: epsg.Mercator, 9806: epsg.Cassini,
}

func (g *generator) projection(r row) (epsg.Projection, bool) {
	method, ok := methods[r.code("method_code")]
	p := epsg.Projection{Method: method, Scale: 1}
	for i := 1; i <= 7; i++ {
		column := fmt.Sprintf("param%d_", i)
		value, unit := r.number(column+"value"), r.code(column+"uom_code")
		switch r.code(column + "code") {
		case 8801, 8811, 8821:
			p.Lat = g.degrees(value, unit)
		case 8802, 8812, 8822, 8833:
			p.Lon = g.degrees(value, unit)
		case 8823, 8818:
			p.Parallel1 = g.degrees(value, unit)
		case 8824, 1036:
			p.Parallel2 = g.degrees(value, unit)
		case 8805, 8815, 8819, 1038:
			p.Scale = value * g.units[unit]
		case 8806, 8816, 8826:
			p.FalseEasting = value * g.units[unit]
		case 8807, 8817, 8827:
			p.FalseNorthing = value * g.units[unit]
		case 8813, 8814: // the centre line's azimuth, and the grid's turn
			ok = ok && g.degrees(value, unit) == 90
		}
	}
	if r.code("method_code") == 9801 {
		p.Parallel1, p.Parallel2 = p.Lat, p.Lat
	}
	if method == epsg.LambertAzimuthal && math.Abs(p.Lat) == 90 { // its axes are named by meridians
		ok = false
	}
	p.Axes = map[string]epsg.Axes{"west": epsg.WestSouth, "south": epsg.SouthWest}[r["orientation"]]
	if p.Scale < 0 { // Esri's way to turn a grid about
		p.Axes, p.Scale = epsg.WestSouth, -p.Scale
	}
	return p, ok
}
