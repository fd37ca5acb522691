package crs

import (
	"cmp"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"

	"frontage/internal/geo/crs/epsg"
)

func datumNode(geographic *node) *node {
	return geographic.child("DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE")
}

func readEllipsoid(datum *node) epsg.Ellipsoid {
	n := datum.child("SPHEROID", "ELLIPSOID")
	return epsg.Ellipsoid{Name: n.name(), RadiusM: n.number(1) * unitOf(n, 1), InverseFlattening: n.number(2)}
}

// readDatum returns the table's datum if it knows the code or a name, since a .prj has no shift of its own.
func readDatum(geographic *node) (epsg.Datum, error) {
	n := datumNode(geographic)
	datum := epsg.Datum{Name: n.name(), Ellipsoid: readEllipsoid(n), PrimeMeridian: readPrimeMeridian(geographic)}
	flattening := datum.Ellipsoid.InverseFlattening
	if !within(datum.Ellipsoid.RadiusM, 6.3e6, 6.45e6) || flattening != 0 && !within(flattening, 150, 1e4) ||
		!within(datum.PrimeMeridian, -180, 180) {
		return datum, errors.New("its ellipsoid or prime meridian is missing, or not the Earth's")
	}
	candidates := slices.Concat(
		[]*epsg.Datum{epsg.Load().Datums[n.code()]},
		datumsByName()[datumKey(n.name())],
		datumsByName()[datumKey(geographic.name())],
	)
	candidates = slices.DeleteFunc(candidates, func(known *epsg.Datum) bool {
		return known == nil || !newEllipsoid(known.Ellipsoid).like(newEllipsoid(datum.Ellipsoid), 0.1)
	})
	if len(candidates) == 0 {
		return datum, nil
	}
	// Esri has one name for a datum and its twin on another prime meridian.
	if i := slices.IndexFunc(candidates, func(known *epsg.Datum) bool { return sameAngle(known.PrimeMeridian, datum.PrimeMeridian) }); i >= 0 {
		return *candidates[i], nil
	}
	known := *candidates[0]
	known.PrimeMeridian = datum.PrimeMeridian
	return known, nil
}

// readPrimeMeridian takes degrees unless told otherwise. By the standard the number is in the system's
// unit, but GDAL and Esri write degrees even beside grads, which only Paris's systems have.
func readPrimeMeridian(geographic *node) float64 {
	const parisGrads = 2.5969
	n := geographic.child("PRIMEM", "PRIMEMERIDIAN")
	switch {
	case n == nil:
		return 0
	case math.Abs(n.number(1)-parisGrads) < 1e-3:
		return n.number(1) * 0.9
	}
	return n.number(1) * degreesPerUnit(n, 1)
}

func datumKey(name string) string {
	name = strings.TrimPrefix(strings.TrimPrefix(strings.ToLower(name), "d_"), "gcs_")
	name = strings.ReplaceAll(name, "+", "plus") // CH1903+ is not CH1903
	return strings.TrimSuffix(simplify(name), "ensemble")
}

// datumsByName lists current datums before deprecated ones, and a name's owner before those that have it as an alias.
var datumsByName = sync.OnceValue(func() map[string][]*epsg.Datum {
	datums := slices.SortedFunc(maps.Values(epsg.Load().Datums), func(a, b *epsg.Datum) int {
		return cmp.Or(oneIf(a.Deprecated)-oneIf(b.Deprecated), a.Code-b.Code)
	})
	byName := map[string][]*epsg.Datum{}
	for _, datum := range datums {
		byName[datumKey(datum.Name)] = append(byName[datumKey(datum.Name)], datum)
	}
	for _, datum := range datums {
		for _, alias := range datum.Aliases {
			byName[datumKey(alias)] = append(byName[datumKey(alias)], datum)
		}
	}
	return byName
})

// readHelmert returns the shift of a TOWGS84 node or of a bound system; nil if there is none that is plausible.
func readHelmert(datum, bound *node) *epsg.Helmert {
	var helmert epsg.Helmert
	if n := datum.child("TOWGS84"); n != nil {
		for i := range min(len(n.values), len(helmert)) {
			helmert[i] = n.number(i)
		}
	} else if !readBoundHelmert(bound, &helmert) {
		return nil
	}
	if slices.ContainsFunc(helmert[:], func(value float64) bool { return !within(value, -5000, 5000) }) {
		return nil
	}
	return &helmert
}

func readBoundHelmert(bound *node, helmert *epsg.Helmert) bool {
	names := []string{
		"xaxistranslation", "yaxistranslation", "zaxistranslation", "xaxisrotation", "yaxisrotation", "zaxisrotation", "scaledifference",
	}
	coordinateFrame := strings.HasPrefix(simplify(bound.child("METHOD").name()), "coordinateframe")
	parameters := bound.all("PARAMETER")
	for _, parameter := range parameters {
		i, value := slices.Index(names, simplify(parameter.name())), parameter.number(1)
		switch {
		case i < 0:
			return false
		case i == 6:
			value = (value - 1) * 1e6 // written as a ratio
		case i >= 3 && coordinateFrame:
			value = -value
		}
		helmert[i] = value
	}
	return len(parameters) > 0
}
