// Package geo is the form that a file takes once read, whatever its format.
// Its subpackages read and write the formats, and convert between coordinate systems.
package geo

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/table"
)

// Kind is a kind of geometry.
type Kind int8

// The kinds of geometry.
const (
	Points Kind = iota
	Lines
	Polygons
)

func (k Kind) String() string { return [...]string{"points", "lines", "polygons"}[k] }

// Feature is the parts of one geometry, by kind. A feature with no geometry has none.
// Coordinates are finite, and as the file has them: x (or longitude) first, with no Z or M.
// No two parts share their points, so a caller may move them in place.
// Nothing else is promised: a line may have one point, and a ring may be open or cross itself.
type Feature struct {
	Points   []plane.Point
	Lines    []plane.Line
	Polygons []plane.Polygon
}

// Kinds returns the kinds of geometry that any of the features has.
func Kinds(features ...Feature) []Kind {
	var counts [Polygons + 1]int
	for _, f := range features {
		counts[Points] += len(f.Points)
		counts[Lines] += len(f.Lines)
		counts[Polygons] += len(f.Polygons)
	}
	var kinds []Kind
	for kind, count := range counts {
		if count > 0 {
			kinds = append(kinds, Kind(kind))
		}
	}
	return kinds
}

// Dataset is one layer of a file.
type Dataset struct {
	Features   []Feature
	Attributes table.Table // a row for each feature
	// CRS is the coordinate system as the file states it ("EPSG:2227", a URN or WKT), or empty.
	CRS string
	// Water is the lakes and rivers that an OpenStreetMap file holds beside its streets.
	Water []Feature
	// City is its buildings, land use, places and railways, with their tags, if they were asked for.
	City *Dataset
	// OpenStreetMap is set if the file is in one of that map's own formats.
	OpenStreetMap bool
	// BadRows says by feature why it has no geometry, where a reader was asked to pass over such rows. It holds the first thousand.
	BadRows map[int]string
	// Notes tell the caller what the reader assumed or left out, a sentence each.
	Notes []string
}
