// Package crs converts between coordinate systems, WGS 84 and a site's own plane.
package crs

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs/epsg"
	"frontage/internal/support/fault"
)

// System is a coordinate system. Its positions are in the order of GIS files, easting or longitude
// first, whatever its official axis order. It never changes, and may be shared.
type System struct {
	code       int // EPSG's or Esri's, or 0
	definition epsg.System
	datum      epsg.Datum
	ellipsoid  ellipsoid
	projector  projector    // nil if geographic
	shifts     []epsg.Shift // the best first
	ownShift   bool         // the one shift came with the WKT
}

const (
	wgs84Code       = 4326
	wgs84DatumCode  = 6326
	webMercatorCode = 3857
)

// WGS84 returns longitude and latitude on WGS 84, without loading the table of systems.
func WGS84() *System {
	return newSystem(wgs84Code, epsg.System{Name: "WGS 84", Datum: wgs84DatumCode, Unit: 1, Area: epsg.World(), NorthFirst: true}, epsg.Datum{
		Code: wgs84DatumCode, Name: "WGS_1984",
		Ellipsoid: epsg.Ellipsoid{Name: "WGS 84", RadiusM: wgs84Radius, InverseFlattening: 298.257223563},
	})
}

func newSystem(code int, definition epsg.System, datum epsg.Datum) *System {
	s := &System{code: code, definition: definition, datum: datum, ellipsoid: newEllipsoid(datum.Ellipsoid)}
	s.projector = newProjector(definition.Projection, s.ellipsoid)
	covered := func(shift epsg.Shift) int { return shift.Area.Overlap(definition.Area).Size() }
	s.shifts = slices.DeleteFunc(slices.Clone(datum.Shifts), func(shift epsg.Shift) bool { return covered(shift) == 0 })
	slices.SortStableFunc(s.shifts, func(a, b epsg.Shift) int {
		return cmp.Or(oneIf(a.Offshore)-oneIf(b.Offshore), cmp.Compare(a.AccuracyM, b.AccuracyM), cmp.Compare(covered(b), covered(a)))
	})
	return s
}

// EPSG returns the system's EPSG code, or 0 if it has none.
func (s *System) EPSG() int {
	if s.code >= epsg.FirstEsriCode {
		return 0
	}
	return s.code
}

// Name returns the system's name, such as "Amersfoort / RD New".
func (s *System) Name() string { return s.definition.Name }

// String names the system in a message.
func (s *System) String() string {
	if s.code == 0 {
		return fault.Quote(s.Name())
	}
	return fmt.Sprintf("%s (%s)", label(s.code), s.Name())
}

func authority(code int) string {
	if code >= epsg.FirstEsriCode {
		return "ESRI"
	}
	return "EPSG"
}

func label(code int) string { return fmt.Sprintf("%s:%d", authority(code), code) }

// Geographic reports whether positions are angles.
func (s *System) Geographic() bool { return s.projector == nil }

// UnitM returns the length of a projected system's unit, and 0 for a geographic one.
func (s *System) UnitM() float64 {
	if s.Geographic() {
		return 0
	}
	return s.definition.Unit
}

// InTrueMetres reports whether a unit is, near enough, a metre on the ground, with x east and y north.
func (s *System) InTrueMetres() bool {
	p := s.definition.Projection
	return !s.Geographic() && s.definition.Unit == 1 && p.Method != epsg.WebMercator && p.Method != epsg.Mercator && p.Axes != epsg.SouthWest
}

// Unshifted reports whether, at a position, the datum differs from WGS 84 by an unknown amount,
// perhaps hundreds of metres. Its longitudes and latitudes are then taken as WGS 84's, as PROJ takes them.
func (s *System) Unshifted(lonLat plane.Point) bool {
	return s.shiftAt(lonLat) == nil && !s.ellipsoid.like(wgs84Ellipsoid, 1)
}

// IsOldBelgian reports whether this is EPSG:31300 or its like. PROJ 9.1 leaves out that grid's turn of 29 seconds,
// so a file that PROJ has converted into it is some 750 m from where it says.
func (s *System) IsOldBelgian() bool {
	return s.definition.Projection.Method == epsg.LambertConicBelgium
}

// Equal reports whether the two have one definition, whatever they are called.
func (s *System) Equal(other *System) bool {
	return s.datum.Code == other.datum.Code && s.ellipsoid.like(other.ellipsoid, 0.01) &&
		sameAngle(s.datum.PrimeMeridian, other.datum.PrimeMeridian) && sameGrid(&s.definition, &other.definition)
}

// MeantFor reports whether a position is within a few degrees of the system's area of use.
func (s *System) MeantFor(lonLat plane.Point) bool {
	const margin = 3
	return s.definition.Area.Outside(lonLat.X, lonLat.Y) <= margin
}

// Near returns the system with one datum shift throughout: the best at a position. Without it
// each point gets its own best shift, and a site where two of them meet would be torn.
func (s *System) Near(lonLat plane.Point) *System {
	pinned := *s
	pinned.shifts = nil
	if shift := s.shiftAt(lonLat); shift != nil {
		pinned.shifts = []epsg.Shift{{Helmert: shift.Helmert, Area: epsg.World()}}
	}
	return &pinned
}

// shiftAt returns the best shift that covers a position. Failing that, it returns the nearest if
// that is close by, or if the position is beyond the system's own area too; or else nil.
func (s *System) shiftAt(lonLat plane.Point) (nearest *epsg.Shift) {
	least := math.Inf(1)
	for i := range s.shifts {
		outside := s.shifts[i].Area.Outside(lonLat.X, lonLat.Y)
		if outside == 0 {
			return &s.shifts[i]
		}
		if outside < least {
			nearest, least = &s.shifts[i], outside
		}
	}
	const closeBy = 1 // degree
	if least > closeBy && s.definition.Area.Outside(lonLat.X, lonLat.Y) == 0 {
		return nil
	}
	return nearest
}

// helmertAt returns the shift for a position, and whether it would move anything.
func (s *System) helmertAt(lonLat plane.Point) (epsg.Helmert, bool) {
	shift := s.shiftAt(lonLat)
	if shift == nil {
		return epsg.Helmert{}, false
	}
	return shift.Helmert, shift.Helmert != epsg.Helmert{} || !s.ellipsoid.like(wgs84Ellipsoid, 0.001)
}

// Holds reports whether a position is one that the system can have.
func (s *System) Holds(p plane.Point) bool { return !math.IsNaN(s.unproject(p).X) }

// ToLonLat returns a position's WGS 84 longitude and latitude: both NaN unless the system Holds it.
func (s *System) ToLonLat(p plane.Point) plane.Point {
	lonLat := s.unproject(p)
	if helmert, moves := s.helmertAt(lonLat); moves {
		return toWGS84(s.datum.Ellipsoid, helmert, lonLat)
	}
	return lonLat
}

// FromLonLat returns the position of a WGS 84 longitude and latitude.
func (s *System) FromLonLat(lonLat plane.Point) plane.Point {
	if helmert, moves := s.helmertAt(lonLat); moves {
		lonLat = fromWGS84(s.datum.Ellipsoid, helmert, lonLat)
	}
	return s.project(lonLat)
}

// farthestM is beyond every grid, though some put a zone's number before their eastings.
const farthestM = 2e8

// unproject returns degrees from Greenwich on the system's own datum.
func (s *System) unproject(p plane.Point) plane.Point {
	grid := &s.definition.Projection
	lon, lat := p.X*s.definition.Unit, p.Y*s.definition.Unit
	if max(math.Abs(lon), math.Abs(lat)) > farthestM {
		lon = math.NaN()
	}
	if !s.Geographic() {
		lon, lat = s.projector.inverse(orient(grid.Axes, lon-grid.FalseEasting, lat-grid.FalseNorthing))
		lon, lat = wrapLongitude(lon/degree+grid.Lon), lat/degree
	}
	if math.Abs(lon) <= 360 && math.Abs(lat) <= 90 {
		return plane.Point{X: wrapLongitude(lon + s.datum.PrimeMeridian), Y: lat}
	}
	return plane.Point{X: math.NaN(), Y: math.NaN()}
}

func (s *System) project(lonLat plane.Point) plane.Point {
	grid := &s.definition.Projection
	x, y := wrapLongitude(lonLat.X-s.datum.PrimeMeridian-grid.Lon), lonLat.Y
	if !s.Geographic() {
		x, y = s.projector.forward(x*degree, y*degree)
		x, y = orient(grid.Axes, x, y)
	}
	return plane.Point{X: (x + grid.FalseEasting) / s.definition.Unit, Y: (y + grid.FalseNorthing) / s.definition.Unit}
}

// orient turns east and north into a grid's axes, and back.
func orient(axes epsg.Axes, x, y float64) (float64, float64) {
	switch axes {
	case epsg.WestSouth:
		return -x, -y
	case epsg.SouthWest:
		return -y, -x
	}
	return x, y
}

// sameAngle allows for the rounding of degrees in a .prj: about a centimetre.
func sameAngle(a, b float64) bool { return math.Abs(a-b) < 1e-7 }

func sameGrid(a, b *epsg.System) bool {
	p, q := &a.Projection, &b.Projection
	parallels := sameAngle(p.Parallel1, q.Parallel1) && sameAngle(p.Parallel2, q.Parallel2) ||
		sameAngle(p.Parallel1, q.Parallel2) && sameAngle(p.Parallel2, q.Parallel1)
	return p.Method == q.Method && p.Axes == q.Axes && sameAngle(p.Lat, q.Lat) && sameAngle(p.Lon, q.Lon) && parallels &&
		math.Abs(p.Scale-q.Scale) < 1e-9 && math.Abs(a.Unit/b.Unit-1) < 1e-9 &&
		math.Hypot(p.FalseEasting-q.FalseEasting, p.FalseNorthing-q.FalseNorthing) < 0.005
}
