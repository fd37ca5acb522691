package crs

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"frontage/internal/geo/crs/epsg"
	"frontage/internal/support/fault"
)

// methodsByName has the simplified names that EPSG, GDAL, Esri and GeoTools use.
var methodsByName = map[string]epsg.Method{
	"transversemercator":                 epsg.TransverseMercator,
	"transversemercator3d":               epsg.TransverseMercator,
	"transversemercatorcomplex":          epsg.TransverseMercator,
	"transversemercatorsouthorientated":  epsg.TransverseMercator,
	"gausskruger":                        epsg.TransverseMercator,
	"lambertconformalconic":              epsg.LambertConic,
	"lambertconformalconic1sp":           epsg.LambertConic,
	"lambertconformalconic2sp":           epsg.LambertConic,
	"lambertconicconformal1sp":           epsg.LambertConic,
	"lambertconicconformal2sp":           epsg.LambertConic,
	"lambertconicconformal2spmichigan":   epsg.LambertConic,
	"lambertconformalconic2spbelgium":    epsg.LambertConicBelgium,
	"lambertconicconformal2spbelgium":    epsg.LambertConicBelgium,
	"albers":                             epsg.Albers,
	"albersconicequalarea":               epsg.Albers,
	"albersequalarea":                    epsg.Albers,
	"obliquestereographic":               epsg.ObliqueStereographic,
	"doublestereographic":                epsg.ObliqueStereographic,
	"hotineobliquemercatorazimuthcenter": epsg.SwissOblique,
	"hotineobliquemercatorvariantb":      epsg.SwissOblique,
	"obliquemercator":                    epsg.SwissOblique,
	"swissobliquecylindrical":            epsg.SwissOblique,
	"lambertazimuthalequalarea":          epsg.LambertAzimuthal,
	"mercator":                           epsg.Mercator,
	"mercator1sp":                        epsg.Mercator,
	"mercator2sp":                        epsg.Mercator,
	"mercatorvarianta":                   epsg.Mercator,
	"mercatorvariantb":                   epsg.Mercator,
	"cassini":                            epsg.Cassini,
	"cassinisoldner":                     epsg.Cassini,
	"krovak":                             epsg.Krovak,
	"krovaknorthorientated":              epsg.Krovak,
}

// role is what a parameter means. The angles come first, then the lengths, then the ratios.
type role int

const (
	originLat role = iota
	originLon
	parallel1
	parallel2
	azimuth
	gridTurn
	planeTurn
	falseEasting
	falseNorthing
	scale
	xScale
	yScale
)

var rolesByName = func() map[string]role {
	roles := map[string]role{}
	for r, names := range map[role]string{
		originLat: "latitudeoforigin latitudeofcenter latitudeofnaturalorigin latitudeoffalseorigin latitudeofprojectioncentre",
		originLon: "centralmeridian longitudeofcenter longitudeoforigin longitudeofnaturalorigin " +
			"longitudeoffalseorigin longitudeofprojectioncentre",
		parallel1:     "standardparallel1 latitudeof1ststandardparallel pseudostandardparallel1 latitudeofpseudostandardparallel",
		parallel2:     "standardparallel2 latitudeof2ndstandardparallel",
		azimuth:       "azimuth azimuthofinitialline azimuthatprojectioncentre colatitudeofconeaxis",
		gridTurn:      "rectifiedgridangle anglefromrectifiedtoskewgrid",
		planeTurn:     "xyplanerotation",
		falseEasting:  "falseeasting eastingatfalseorigin eastingatprojectioncentre",
		falseNorthing: "falsenorthing northingatfalseorigin northingatprojectioncentre",
		scale: "scalefactor scalefactoratnaturalorigin scalefactoroninitialline scalefactoratprojectioncentre " +
			"scalefactoronpseudostandardparallel ellipsoidscalingfactor",
		xScale: "xscale",
		yScale: "yscale",
	} {
		for name := range strings.FieldsSeq(names) {
			roles[name] = r
		}
	}
	return roles
}()

// parameters are in degrees and metres.
type parameters map[role]float64

func (p parameters) or(r role, fallback float64) float64 {
	if value, ok := p[r]; ok {
		return value
	}
	return fallback
}

// conversionOf returns the node that holds a projected system's parameters, and its method's name.
func conversionOf(projected *node) (conversion *node, method string) {
	conversion = cmp.Or(projected.child("CONVERSION"), projected)
	return conversion, conversion.child("PROJECTION", "METHOD").name()
}

func readParameters(conversion *node, angleUnit, lengthUnit float64) (parameters, error) {
	values := parameters{}
	for _, n := range conversion.all("PARAMETER") {
		name := simplify(n.name())
		r, known := rolesByName[name]
		switch {
		case name == "semimajor" || name == "semiminor": // GeoTools repeats the ellipsoid
		case !known:
			return nil, fmt.Errorf("it has the parameter %s", fault.Quote(n.name()))
		case r < falseEasting:
			values[r] = n.number(1) * degreesPerUnit(n, angleUnit)
		case r < scale:
			values[r] = n.number(1) * unitOf(n, lengthUnit)
		default:
			values[r] = n.number(1) * unitOf(n, 1)
		}
	}
	return values, nil
}

func readProjection(projected *node, angleUnit, lengthUnit float64) (p epsg.Projection, err error) {
	conversion, name := conversionOf(projected)
	method, ok := methodsByName[simplify(name)]
	if !ok {
		return p, fmt.Errorf("its method is %s", fault.Quote(name))
	}
	values, err := readParameters(conversion, angleUnit, lengthUnit)
	if err != nil {
		return p, err
	}
	p = epsg.Projection{
		Method: method, Lat: values[originLat], Lon: values.or(originLon, math.NaN()), Scale: values.or(scale, 1),
		FalseEasting: values[falseEasting], FalseNorthing: values[falseNorthing],
	}
	if p.Axes, err = readAxes(projected); err != nil {
		return p, err
	}
	switch method {
	case epsg.TransverseMercator:
		// Esri turns a grid about with a negative scale.
		if p.Scale < 0 || strings.HasSuffix(simplify(name), "southorientated") {
			p.Axes, p.Scale = epsg.WestSouth, math.Abs(p.Scale)
		}
	case epsg.LambertConic, epsg.LambertConicBelgium, epsg.Albers:
		p.Parallel1 = values.or(parallel1, p.Lat)
		p.Parallel2 = values.or(parallel2, p.Parallel1)
	case epsg.Mercator:
		p.Parallel1, p.Lat = values.or(parallel1, p.Lat), 0
		if claimsWebMercator(projected, name) {
			err = errors.New("it is Web Mercator with unusual parameters")
		}
	case epsg.Cassini:
		if p.Scale != 1 {
			err = fmt.Errorf("its method is %s, with a scale", fault.Quote(name))
		}
	case epsg.SwissOblique:
		if !sameAngle(values.or(azimuth, 90), 90) || !sameAngle(values.or(gridTurn, 90), 90) {
			err = fmt.Errorf("its method is %s, at an angle", fault.Quote(name))
		}
	case epsg.Krovak:
		err = completeKrovak(&p, values)
	}
	return p, err
}

// completeKrovak also reads the scales and turn by which Esri gives this grid's axes.
func completeKrovak(p *epsg.Projection, values parameters) error {
	p.Parallel1, p.Parallel2 = values.or(parallel1, 78.5), values.or(azimuth, math.NaN())
	if _, esri := values[xScale]; !esri {
		return nil
	}
	switch [3]float64{values[xScale], values.or(yScale, 1), math.Round(values[planeTurn])} {
	case [3]float64{1, 1, 0}:
		p.Axes = epsg.SouthWest
	case [3]float64{-1, 1, 90}:
		p.Axes = epsg.EastNorth
	default:
		return errors.New("its axes are turned in an unusual way")
	}
	return nil
}

func readAxes(projected *node) (epsg.Axes, error) {
	axes := projected.all("AXIS")
	if len(axes) < 2 {
		return epsg.EastNorth, nil
	}
	switch directions := simplify(axes[0].text(1)) + " and " + simplify(axes[1].text(1)); directions {
	case "east and north", "north and east":
		return epsg.EastNorth, nil
	case "west and south":
		return epsg.WestSouth, nil
	case "south and west":
		return epsg.SouthWest, nil
	default:
		return 0, fmt.Errorf("its axes point %s", fault.Quote(directions))
	}
}

var webMercatorNames = regexp.MustCompile(`pseudomercator|webmercator|popularvisuali[sz]ation|google|auxiliarysphere|a6378137b6378137`)

// isWebMercator sees through its many disguises: version 1 of WKT has no name for its method, so
// it passes for the true Mercator, which differs by tens of kilometres.
func isWebMercator(projected, base *node) bool {
	conversion, method := conversionOf(projected)
	figure := readEllipsoid(datumNode(base))
	name := simplify(method)
	if !strings.HasPrefix(name, "mercator") && !strings.HasPrefix(name, "popular") ||
		figure.RadiusM != wgs84Radius || unitOf(projected, 1) != 1 {
		return false
	}
	for _, n := range conversion.all("PARAMETER") {
		name := simplify(n.name())
		if usual := float64(oneIf(rolesByName[name] == scale)); n.number(1) != usual && !strings.HasPrefix(name, "semim") {
			return false
		}
	}
	return figure.InverseFlattening == 0 || claimsWebMercator(projected, method)
}

func claimsWebMercator(projected *node, method string) bool {
	return projected.code() == webMercatorCode || webMercatorAliases[projected.code()] ||
		webMercatorNames.MatchString(simplify(method+projected.name()+projected.child("EXTENSION").text(1)))
}
