package crs

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"frontage/internal/geo/crs/epsg"
)

// WKT returns the system as version 1 well-known text in GDAL's dialect, as a GeoPackage holds it.
func (s *System) WKT() string {
	if s.Geographic() {
		return element("GEOGCS", s.Name(), s.geographicWKT(s.definition.Unit), authorityWKT(s.code))
	}
	return element("PROJCS", s.Name(),
		element("GEOGCS", s.datum.Name, s.geographicWKT(1)),
		s.projectionWKT(), unitWKT(s.definition.Unit), s.axesWKT(), authorityWKT(s.code))
}

// element writes KEYWORD["name",items...], leaving out empty items.
func element(keyword, name string, items ...string) string {
	var text strings.Builder
	text.WriteString(keyword + `["` + strings.ReplaceAll(name, `"`, "") + `"`)
	for _, item := range items {
		if item != "" {
			text.WriteString("," + item)
		}
	}
	return text.String() + "]"
}

func number(value float64) string { return strconv.FormatFloat(value, 'g', 15, 64) }

func authorityWKT(code int) string {
	if code == 0 {
		return ""
	}
	return element("AUTHORITY", authority(code), fmt.Sprintf(`"%d"`, code))
}

func (s *System) geographicWKT(degreesPerUnit float64) string {
	figure, shift, meridian, unit := s.datum.Ellipsoid, "", "Greenwich", "degree"
	if s.ownShift {
		var values []string
		for _, value := range s.shifts[0].Helmert {
			values = append(values, number(value))
		}
		shift = "TOWGS84[" + strings.Join(values, ",") + "]"
	}
	if s.datum.PrimeMeridian != 0 {
		meridian = "unnamed"
	}
	if degreesPerUnit == 0.9 {
		unit = "grad"
	} else if degreesPerUnit != 1 {
		unit = "unnamed"
	}
	spheroid := element("SPHEROID", figure.Name, number(figure.RadiusM), number(figure.InverseFlattening))
	return element("DATUM", strings.TrimSuffix(s.datum.Name, " ensemble"), spheroid, shift, authorityWKT(s.datum.Code)) + "," +
		element("PRIMEM", meridian, number(s.datum.PrimeMeridian/degreesPerUnit)) + "," + element("UNIT", unit, number(degreesPerUnit*degree))
}

func unitWKT(metres float64) string {
	name := "unnamed"
	switch {
	case metres == 1:
		name = "metre"
	case metres == 0.3048:
		name = "foot"
	case math.Abs(metres-1200.0/3937) < 1e-12:
		name = "US survey foot"
	}
	return element("UNIT", name, number(metres))
}

func (s *System) axesWKT() string {
	switch axes := s.definition.Projection.Axes; {
	case axes == epsg.WestSouth:
		return `AXIS["Westing",WEST],AXIS["Southing",SOUTH]`
	case axes == epsg.SouthWest:
		return `AXIS["Southing",SOUTH],AXIS["Westing",WEST]`
	case s.definition.NorthFirst:
		return `AXIS["Northing",NORTH],AXIS["Easting",EAST]`
	case s.definition.Projection.Method == epsg.WebMercator:
		return `AXIS["Easting",EAST],AXIS["Northing",NORTH],` +
			`EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +lat_ts=0 +lon_0=0 +x_0=0 +y_0=0 +k=1 +units=m +nadgrids=@null +wktext +no_defs"]`
	}
	return `AXIS["Easting",EAST],AXIS["Northing",NORTH]`
}

func (s *System) projectionWKT() string {
	p := s.definition.Projection
	values := map[role]float64{
		originLat: p.Lat, originLon: p.Lon, parallel1: p.Parallel1, parallel2: p.Parallel2, scale: p.Scale, azimuth: 90, gridTurn: 90,
		falseEasting: p.FalseEasting / s.definition.Unit, falseNorthing: p.FalseNorthing / s.definition.Unit,
	}
	if p.Method == epsg.Krovak {
		values[azimuth] = p.Parallel2
	}
	method, names := dialect(p)
	items := []string{element("PROJECTION", method)}
	for name := range strings.SplitSeq(names, ",") {
		items = append(items, element("PARAMETER", name, number(values[rolesByName[simplify(name)]])))
	}
	return strings.Join(items, ",")
}

// dialect returns GDAL's names for a method and its parameters.
func dialect(p epsg.Projection) (method, parameters string) {
	const (
		offsets   = ",false_easting,false_northing"
		natural   = "latitude_of_origin,central_meridian,scale_factor" + offsets
		parallels = ",standard_parallel_1,standard_parallel_2"
		secant    = "latitude_of_origin,central_meridian" + parallels + offsets
		centre    = "latitude_of_center,longitude_of_center"
	)
	switch p.Method {
	case epsg.WebMercator:
		return "Mercator_1SP", "central_meridian,scale_factor" + offsets
	case epsg.TransverseMercator:
		if p.Axes == epsg.WestSouth {
			return "Transverse_Mercator_South_Orientated", natural
		}
		return "Transverse_Mercator", natural
	case epsg.LambertConicBelgium:
		return "Lambert_Conformal_Conic_2SP_Belgium", secant
	case epsg.Albers:
		return "Albers_Conic_Equal_Area", centre + parallels + offsets
	case epsg.LambertAzimuthal:
		return "Lambert_Azimuthal_Equal_Area", centre + offsets
	case epsg.Mercator:
		if p.Parallel1 != 0 {
			return "Mercator_2SP", "standard_parallel_1,central_meridian" + offsets
		}
		return "Mercator_1SP", "central_meridian,scale_factor" + offsets
	case epsg.Cassini:
		return "Cassini_Soldner", "latitude_of_origin,central_meridian" + offsets
	case epsg.ObliqueStereographic:
		return "Oblique_Stereographic", natural
	case epsg.SwissOblique:
		return "Hotine_Oblique_Mercator_Azimuth_Center", centre + ",azimuth,rectified_grid_angle,scale_factor" + offsets
	case epsg.Krovak:
		return "Krovak", centre + ",azimuth,pseudo_standard_parallel_1,scale_factor" + offsets
	}
	switch {
	case p.Parallel1 == p.Lat && p.Parallel2 == p.Lat:
		return "Lambert_Conformal_Conic_1SP", natural
	case p.Scale != 1:
		return "Lambert Conic Conformal (2SP Michigan)", "Latitude of false origin,Longitude of false origin,Latitude of 1st standard parallel," +
			"Latitude of 2nd standard parallel,Easting at false origin,Northing at false origin,Ellipsoid scaling factor"
	}
	return "Lambert_Conformal_Conic_2SP", secant
}
