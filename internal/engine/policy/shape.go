package policy

import (
	"math"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
)

const (
	maxCoordinate = 1e9
	maxNesting    = 4
)

// Shape is an area drawn in GeoJSON, in the coordinates it was written in. Rings are closed.
type Shape struct{ Polygons []plane.Polygon }

// Vertices returns the number of points in all rings.
func (s *Shape) Vertices() int {
	count := 0
	for _, polygon := range s.Polygons {
		for _, ring := range polygon {
			count += len(ring)
		}
	}
	return count
}

// MarshalJSON writes a Polygon, or a MultiPolygon if there are several.
func (s Shape) MarshalJSON() ([]byte, error) {
	polygons := make([][][][2]float64, len(s.Polygons))
	for i, polygon := range s.Polygons {
		for _, ring := range polygon {
			positions := make([][2]float64, len(ring))
			for j, p := range ring {
				positions[j] = [2]float64{p.X, p.Y}
			}
			polygons[i] = append(polygons[i], positions)
		}
	}
	geometry := struct {
		Type        string `json:"type"`
		Coordinates any    `json:"coordinates"`
	}{"MultiPolygon", polygons}
	if len(polygons) == 1 {
		geometry.Type, geometry.Coordinates = "Polygon", polygons[0]
	}
	return json.Marshal(geometry)
}

// geoJSON is any GeoJSON object. Members that do not bear on the area are ignored.
type geoJSON struct {
	Type        string         `json:"type"`
	Coordinates jsontext.Value `json:"coordinates"`
	Geometry    *geoJSON       `json:"geometry"`
	Geometries  []*geoJSON     `json:"geometries"`
	Features    []*geoJSON     `json:"features"`
}

// UnmarshalJSON reads a Polygon or a MultiPolygon, bare or in a Feature or a collection.
func (s *Shape) UnmarshalJSON(data []byte) error {
	var object geoJSON
	if json.Unmarshal(data, &object) != nil {
		return fault.At("", `must be GeoJSON, such as {"type": "Polygon", "coordinates": [[[lon, lat], ...]]}`)
	}
	s.Polygons = nil
	if err := s.add(&object, 0); err != nil {
		return err
	}
	if len(s.Polygons) == 0 {
		return fault.At("", "holds no polygon")
	}
	return nil
}

func (s *Shape) add(object *geoJSON, depth int) error {
	if object == nil {
		return nil
	}
	if depth > maxNesting {
		return fault.At("", "has collections inside collections; give one Polygon or MultiPolygon")
	}
	switch object.Type {
	case "Feature":
		return s.add(object.Geometry, depth+1)
	case "FeatureCollection", "GeometryCollection":
		for _, member := range append(object.Features, object.Geometries...) {
			if err := s.add(member, depth+1); err != nil {
				return err
			}
		}
		return nil
	case "Polygon":
		return s.addPolygons(append(append(jsontext.Value("["), object.Coordinates...), ']'))
	case "MultiPolygon":
		return s.addPolygons(object.Coordinates)
	}
	return fault.At("", "must be a GeoJSON Polygon or MultiPolygon, or a Feature of one, but its type is %s", fault.Quote(object.Type))
}

func (s *Shape) addPolygons(coordinates jsontext.Value) error {
	var polygons [][][][]*float64
	if json.Unmarshal(coordinates, &polygons) != nil {
		return fault.At("", "has malformed coordinates: a Polygon's are [[[lon, lat], ...]], and a MultiPolygon's are a list of those")
	}
	for _, rings := range polygons {
		var polygon plane.Polygon
		for _, positions := range rings {
			ring, err := closedRing(positions)
			if err != nil {
				return err
			}
			polygon = append(polygon, ring)
		}
		if len(polygon) > 0 {
			s.Polygons = append(s.Polygons, polygon)
		}
	}
	return nil
}

func closedRing(positions [][]*float64) (plane.Line, error) {
	var ring plane.Line
	for _, p := range positions {
		if len(p) < 2 || p[0] == nil || p[1] == nil || max(math.Abs(*p[0]), math.Abs(*p[1])) > maxCoordinate {
			return nil, fault.At("", "has a position that is not a pair of coordinates, [lon, lat]")
		}
		ring = append(ring, plane.Point{X: *p[0], Y: *p[1]})
	}
	if len(ring) > 0 && ring[0] != ring[len(ring)-1] {
		ring = append(ring, ring[0])
	}
	if len(ring) < 4 {
		return nil, fault.At("", "has a ring of fewer than three corners")
	}
	return ring, nil
}
