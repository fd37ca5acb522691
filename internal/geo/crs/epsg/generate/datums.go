package main

import (
	"math"
	"slices"

	"frontage/internal/geo/crs/epsg"
)

const wgs84 = 6326

func (g *generator) readDatums() {
	for _, r := range g.query(`
		select d.code, d.name, d.deprecated, e.name as ellipsoid, semi_major_axis, semi_minor_axis, inv_flattening,
			e.uom_code as length_unit, m.longitude, m.uom_code as angle_unit
		from geodetic_datum d
		join ellipsoid e on e.auth_name = d.ellipsoid_auth_name and e.code = d.ellipsoid_code
		join prime_meridian m on m.auth_name = d.prime_meridian_auth_name and m.code = d.prime_meridian_code
		where d.auth_name = 'EPSG'`) {
		major, minor := r.number("semi_major_axis"), r.number("semi_minor_axis")
		ellipsoid := epsg.Ellipsoid{
			Name: r["ellipsoid"], RadiusM: major * g.units[r.code("length_unit")], InverseFlattening: r.number("inv_flattening"),
		}
		if minor != 0 && minor != major {
			ellipsoid.InverseFlattening = major / (major - minor)
		}
		g.Datums[r.code("code")] = &epsg.Datum{
			Code: r.code("code"), Name: r["name"], Ellipsoid: ellipsoid, Deprecated: r["deprecated"] == "1",
			PrimeMeridian: g.degrees(r.number("longitude"), r.code("angle_unit")),
		}
	}
	for _, r := range g.query(`
		select code, alt_name from alias_name where table_name = 'geodetic_datum' and auth_name = 'EPSG'
		union select datum_code, name from geodetic_crs where auth_name = 'EPSG' and type = 'geographic 2D'
		union select datum_code, alt_name from alias_name a join geodetic_crs c on c.auth_name = a.auth_name and c.code = a.code
			where table_name = 'geodetic_crs' and a.auth_name = 'EPSG' and source = 'ESRI' and type = 'geographic 2D'
		order by 1, 2`) {
		if datum := g.Datums[r.code("code")]; datum != nil && datum.Name != r["alt_name"] {
			datum.Aliases = append(datum.Aliases, r["alt_name"])
		}
	}
}

// link is a shift from one datum to another.
type link struct {
	to int
	epsg.Shift
}

// readShifts gives each datum its shifts to WGS 84: its own, or else those through another datum.
func (g *generator) readShifts() {
	links := g.readLinks()
	for code, datum := range g.Datums {
		for _, l := range links[code] {
			if l.to == wgs84 {
				datum.Shifts = append(datum.Shifts, l.Shift)
			}
		}
	}
	// Twice, for a datum that is two steps from any with a shift of its own.
	for range 2 {
		chained := map[int][]epsg.Shift{}
		for code, datum := range g.Datums {
			if len(datum.Shifts) == 0 && code != wgs84 {
				chained[code] = g.chain(links[code])
			}
		}
		for code, shifts := range chained {
			g.Datums[code].Shifts = shifts
		}
	}
	g.addTwins()
}

// addTwins gives a datum that is another one turned about the polar axis that one's shifts. Most of
// any turn is in the prime meridian.
func (g *generator) addTwins() {
	for _, r := range g.query(otherTransformations + ` and t.method_code = 9601 order by t.code + 0 desc`) {
		datum, twin := g.Datums[r.code("source")], g.Datums[r.code("target")]
		turn := g.degrees(r.number("param1_value"), r.code("param1_uom_code")) - datum.PrimeMeridian + twin.PrimeMeridian
		for _, shift := range twin.Shifts {
			shift.Helmert[5] = tidy(shift.Helmert[5] + math.Round(turn*3600*1e4)/1e4)
			if !slices.Contains(datum.Shifts, shift) {
				datum.Shifts = append(datum.Shifts, shift)
			}
		}
	}
}

func (g *generator) chain(links []link) (shifts []epsg.Shift) {
	for _, first := range links {
		for _, second := range g.Datums[first.to].Shifts {
			both := epsg.Shift{AccuracyM: tidy(first.AccuracyM + second.AccuracyM), Area: first.Area.Overlap(second.Area)}
			both.Offshore = first.Offshore || second.Offshore
			// The rotations and scales are so small that adding them is right to a centimetre.
			for i := range both.Helmert {
				both.Helmert[i] = tidy(first.Helmert[i] + second.Helmert[i])
			}
			if both.Area.Size() > 0 && !slices.Contains(shifts, both) {
				shifts = append(shifts, both)
			}
		}
	}
	return shifts
}

const betweenDatums = `
	join geodetic_crs s on s.auth_name = t.source_crs_auth_name and s.code = t.source_crs_code
	join geodetic_crs d on d.auth_name = t.target_crs_auth_name and d.code = t.target_crs_code
	where t.auth_name = 'EPSG' and s.auth_name = 'EPSG' and d.auth_name = 'EPSG' and not t.deprecated`

const otherTransformations = `select t.*, s.datum_code as source, d.datum_code as target from other_transformation t` + betweenDatums

func (g *generator) readLinks() map[int][]link {
	links := map[int][]link{}
	for _, r := range g.query(otherTransformations + ` and t.method_code = 9619 order by t.code + 0 desc`) {
		links[r.code("source")] = append(links[r.code("source")], link{to: r.code("target"), Shift: g.fromOffsets(r)})
	}
	for _, r := range g.query(`select t.*, s.datum_code as source, d.datum_code as target from helmert_transformation t` + betweenDatums + `
		and not exists (select 1 from supersession where superseded_table_name = 'helmert_transformation' and superseded_auth_name = 'EPSG'
			and superseded_code = t.code and replacement_table_name = 'helmert_transformation' and same_source_target_crs)
		order by t.code + 0 desc`) {
		shift := epsg.Shift{Helmert: g.helmert(r), AccuracyM: r.number("accuracy"), Area: g.area("helmert_transformation", r["code"])}
		shift.Offshore = g.offshore["helmert_transformation "+r["code"]]
		if r["accuracy"] == "" {
			shift.AccuracyM = 999
		}
		source, target := r.code("source"), r.code("target")
		links[source] = append(links[source], link{to: target, Shift: shift})
		for i, value := range shift.Helmert {
			shift.Helmert[i] = 0 - value // unlike -value, never -0
		}
		links[target] = append(links[target], link{to: source, Shift: shift})
	}
	return links
}

// fromOffsets returns the translation that matches offsets of latitude and longitude at the middle of their area.
func (g *generator) fromOffsets(r row) epsg.Shift {
	area := g.area("other_transformation", r["code"])
	lon, lat := float64(area.West+area.East)/200, float64(area.South+area.North)/200
	x0, y0, z0 := g.Datums[r.code("source")].Ellipsoid.Geocentric(lon, lat)
	x1, y1, z1 := g.Datums[r.code("target")].Ellipsoid.Geocentric(
		lon+g.degrees(r.number("param2_value"), r.code("param2_uom_code")),
		lat+g.degrees(r.number("param1_value"), r.code("param1_uom_code")))
	centimetres := func(metres float64) float64 { return math.Round(metres*100) / 100 }
	return epsg.Shift{
		Helmert: epsg.Helmert{centimetres(x1 - x0), centimetres(y1 - y0), centimetres(z1 - z0)}, AccuracyM: r.number("accuracy"), Area: area,
	}
}

// helmert brings any of EPSG's variants to one form. Rates of change are left out.
func (g *generator) helmert(r row) epsg.Helmert {
	metres := g.units[r.code("translation_uom_code")]
	seconds := g.units[r.code("rotation_uom_code")] * 180 / math.Pi * 3600
	if coordinateFrame := []int{1032, 1056, 1066, 9607, 9636}; slices.Contains(coordinateFrame, r.code("method_code")) {
		seconds = -seconds
	}
	h := epsg.Helmert{
		r.number("tx") * metres, r.number("ty") * metres, r.number("tz") * metres,
		r.number("rx") * seconds, r.number("ry") * seconds, r.number("rz") * seconds,
		r.number("scale_difference") * g.units[r.code("scale_difference_uom_code")] * 1e6,
	}
	// Molodensky-Badekas turns about a pivot, which comes to another translation.
	px, py, pz := r.number("px"), r.number("py"), r.number("pz")
	x, y, z := epsg.Helmert{3: h[3], h[4], h[5], h[6]}.Apply(px, py, pz)
	h[0], h[1], h[2] = h[0]+px-x, h[1]+py-y, h[2]+pz-z
	for i := range h {
		h[i] = tidy(h[i]) + 0 // which turns -0 into 0
	}
	return h
}
