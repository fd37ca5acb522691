package raster

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs"
	"frontage/internal/geo/crs/epsg"
	"frontage/internal/support/fault"
)

const (
	keyModel, keyRasterType, keyCitation                           = 1024, 1025, 1026
	keyGeographic, keyDatum, keyRadius, keyMinorRadius             = 2048, 2050, 2057, 2058
	keyInverseFlattening, keyMeridian, keyShift                    = 2059, 2061, 2062
	keyProjected, keyProjectedCitation, keyProjection, keyMethod   = 3072, 3073, 3074, 3075
	keyLinearUnit, keyLinearUnitSize, keyVertical, keyVerticalUnit = 3076, 3077, 4096, 4099
	userDefined, geographicModel, pixelIsPoint, footM, surveyFootM = 32767, 2, 2, 0.3048, 1200.0 / 3937
)

var (
	unitsM  = map[int]float64{9001: 1, 9002: footM, 9003: surveyFootM}
	methods = map[int]string{
		1: "Transverse_Mercator", 7: "Mercator", 8: "Lambert_Conformal_Conic_2SP",
		9: "Lambert_Conformal_Conic_1SP", 10: "Lambert_Azimuthal_Equal_Area",
		11: "Albers", 16: "Oblique_Stereographic", 18: "Cassini", 27: "Transverse_Mercator_South_Orientated", 9815: "Oblique_Mercator",
	}
	// parameters has the WKT names of the keys from 3078 on.
	parameters = strings.Fields(`standard_parallel_1 standard_parallel_2 central_meridian latitude_of_origin false_easting false_northing
		central_meridian latitude_of_origin false_easting false_northing central_meridian latitude_of_origin false_easting false_northing
		scale_factor scale_factor azimuth central_meridian rectified_grid_angle`)
	// metadataItem is GDAL's record of the first band's scale or unit.
	metadataItem = regexp.MustCompile(`sample="0" role="(scale|unittype)">([^<]*)<`)
)

func readKeys(tags directory) directory {
	keys, list := newDirectory(), tags.numbers[tagGeoKeys]
	for i := 4; i+4 <= len(list); i += 4 {
		key, home, count, value := int(list[i]), list[i+1], int(uint16(list[i+2])), int(uint16(list[i+3]))
		switch numbers, text := tags.numbers[tagGeoNumbers], tags.texts[tagGeoText]; {
		case home == 0:
			keys.numbers[key] = []float64{float64(value)}
		case home == tagGeoNumbers && value+count <= len(numbers):
			keys.numbers[key] = numbers[value : value+count]
		case home == tagGeoText && value <= len(text):
			keys.texts[key] = strings.TrimRight(text[value:min(value+count, len(text))], "|")
		}
	}
	return keys
}

// locate finds where the image lies, and the unit of its heights.
func (im *image) locate(tags directory, opts Options) (err error) {
	keys := readKeys(tags)
	switch m, scale, tie := tags.numbers[tagTransformation], tags.numbers[tagPixelScale], tags.numbers[tagTiePoints]; {
	case len(m) == 16:
		im.place = affine{m[3], m[0], m[1], m[7], m[4], m[5]}
	case len(scale) >= 2 && len(tie) >= 6:
		im.place = affine{tie[3] - tie[0]*scale[0], scale[0], 0, tie[4] + tie[1]*scale[1], 0, -scale[1]}
	default:
		return fault.New(fault.Unusable,
			"the TIFF does not say where it lies: with its world file or control points, make a GeoTIFF of it with `gdalwarp in.tif out.tif`")
	}
	if keys.whole(keyRasterType, 1) == pixelIsPoint {
		corner := im.place.apply(plane.Point{X: -0.5, Y: -0.5})
		im.place[0], im.place[3] = corner.X, corner.Y
	}
	if im.system = opts.System; im.system == nil {
		if text := systemText(keys); text != "" {
			im.system, err = crs.Parse(text)
		}
		im.system = cmp.Or(im.system, opts.Fallback)
		if err != nil {
			problem, _, _ := strings.Cut(err.Error(), ". ") // the rest is advice for vectors
			return fault.New(fault.Unusable, "%s. Convert the raster with `gdalwarp -t_srs EPSG:4326 -r bilinear in.tif out.tif`", problem)
		} else if im.system == nil {
			return fault.New(fault.Unusable, "the GeoTIFF states no coordinate system: give it as terrain_crs, such as EPSG:27700")
		}
	}
	im.findUnit(tags, keys)
	return nil
}

func (im *image) findUnit(tags, keys directory) {
	scale, unitM := 1.0, unitsM[keys.whole(keyVerticalUnit, 0)]
	if vertical := keys.whole(keyVertical, 0); unitM == 0 && vertical != 0 && vertical != userDefined {
		unitM = 1
		if slices.Contains([]int{5702, 5754, 6130, 6131, 6132, 6360, 8050, 8052, 8228}, vertical) {
			unitM = footM
		}
	}
	for _, item := range metadataItem.FindAllStringSubmatch(tags.texts[tagMetadata], -1) {
		value := strings.ToLower(item[2])
		switch number, err := strconv.ParseFloat(value, 64); {
		case item[1] == "scale" && err == nil:
			scale = number
		case strings.Contains(value, "ft"), strings.Contains(value, "foot"), strings.Contains(value, "feet"):
			unitM = footM
		case value == "m", strings.HasPrefix(value, "met"):
			unitM = 1
		case value == "cm", strings.HasPrefix(value, "centimet"):
			unitM = 0.01
		}
	}
	if unitM == 0 && math.Abs(im.system.UnitM()-footM) < 1e-3 {
		unitM = im.system.UnitM()
		im.notes = append(im.notes, "The raster's heights were taken to be in feet, as its coordinates are. "+
			"If they are metres, say so with `gdal_edit.py -units m FILE`.")
	}
	im.toMetres = scale * cmp.Or(unitM, 1)
}

// systemText returns a code or WKT, or nothing if the keys state no system.
func systemText(keys directory) string {
	if code := keys.whole(keyProjected, userDefined); code != userDefined && code != 0 {
		return strconv.Itoa(code)
	}
	if _, wkt, ok := strings.Cut(keys.texts[keyProjectedCitation]+keys.texts[keyCitation], "ESRI PE String = "); ok {
		return wkt[:strings.LastIndex(wkt, "]")+1]
	}
	base := geographicWKT(keys)
	if base == "" || keys.whole(keyModel, geographicModel) == geographicModel {
		return base
	}
	method := keys.whole(keyMethod, 0)
	if zone := keys.whole(keyProjection, 0) - 16000; method == 0 && 0 < zone && zone <= 160 { // UTM, with the south from 101
		method = 1
		for key, value := range map[int]float64{
			3080: float64(zone%100*6 - 183), 3082: 500_000, 3083: float64(zone / 100 * 10_000_000), 3092: 0.9996,
		} {
			keys.numbers[key] = []float64{value}
		}
	}
	wkt := fmt.Sprintf(`PROJCS["of the GeoTIFF",%s,PROJECTION["%s"]`, base, cmp.Or(methods[method], fmt.Sprint("number ", method)))
	for i, name := range parameters {
		if values := keys.numbers[3078+i]; len(values) > 0 {
			wkt += fmt.Sprintf(`,PARAMETER["%s",%v]`, name, values[0])
		}
	}
	return wkt + fmt.Sprintf(`,UNIT["unit",%v]]`, keys.number(keyLinearUnitSize, unitsM[keys.whole(keyLinearUnit, 9001)]))
}

func geographicWKT(keys directory) string {
	if system, err := crs.Parse(strconv.Itoa(keys.whole(keyGeographic, 0))); err == nil {
		return system.WKT()
	}
	radius, name, shift := keys.number(keyRadius, 0), "unknown", ""
	inverse := keys.number(keyInverseFlattening, 0)
	if minor := keys.number(keyMinorRadius, radius); inverse == 0 && minor != radius {
		inverse = radius / (radius - minor)
	}
	if datum := epsg.Load().Datums[keys.whole(keyDatum, 0)]; datum != nil {
		name, radius, inverse = datum.Name, datum.Ellipsoid.RadiusM, datum.Ellipsoid.InverseFlattening
	}
	if radius == 0 {
		return ""
	}
	if values := keys.numbers[keyShift]; len(values) > 0 {
		shift = ",TOWGS84" + strings.ReplaceAll(fmt.Sprint(values), " ", ",")
	}
	return fmt.Sprintf(`GEOGCS["of the GeoTIFF",DATUM["%s",SPHEROID["unknown",%v,%v]%s],`+
		`PRIMEM["unknown",%v],UNIT["degree",0.0174532925199433]]`,
		name, radius, inverse, shift, keys.number(keyMeridian, 0))
}
