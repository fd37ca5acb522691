// Package sample makes up places to plan: a small town to try the service on, and cities of any size to time it with.
package sample

import (
	"math"
	"strconv"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/geometry/plane"
)

// Files are a site's layers, as GeoJSON FeatureCollections in plain metres (crs=local).
type Files struct {
	Network, Blocks []byte
	Observed        []byte // its field "use" holds use names; nil if there is no such layer
	Flood           []byte // zones 2 and 3, in its field "zone"; nil if there are none
	Map             []byte // buildings, places and land under OpenStreetMap's tags; nil if there are none
}

// collection writes a FeatureCollection. Properties are given as name, value, name, value,
// all of them plain ASCII.
type collection struct{ features []byte }

func (c *collection) addPoint(point plane.Point, properties ...string) {
	c.add("Point", coordinatesOf(plane.Line{point})[0], properties)
}

func (c *collection) addLine(line plane.Line, properties ...string) {
	c.add("LineString", coordinatesOf(line), properties)
}

func (c *collection) addPolygon(polygon plane.Polygon, properties ...string) {
	rings := make([][][2]float64, len(polygon))
	for i, ring := range polygon {
		rings[i] = coordinatesOf(ring)
	}
	c.add("Polygon", rings, properties)
}

func (c *collection) add(geometry string, coordinates any, properties []string) {
	data := c.features
	if len(data) > 0 {
		data = append(data, ",\n"...)
	}
	data = append(data, `{"type":"Feature","properties":{`...)
	for i := 0; i < len(properties); i += 2 {
		if i > 0 {
			data = append(data, ',')
		}
		data = strconv.AppendQuote(append(strconv.AppendQuote(data, properties[i]), ':'), properties[i+1])
	}
	data = append(data, `},"geometry":{"type":"`+geometry+`","coordinates":`...)
	written, _ := json.Marshal(coordinates) // finite numbers cannot fail
	c.features = append(append(data, written...), "}}"...)
}

func (c *collection) bytes() []byte {
	const head, tail = `{"type":"FeatureCollection","features":[` + "\n", "\n]}\n"
	data := make([]byte, 0, len(head)+len(c.features)+len(tail))
	return append(append(append(data, head...), c.features...), tail...)
}

// coordinatesOf rounds a line to centimetres.
func coordinatesOf(line plane.Line) [][2]float64 {
	points := make([][2]float64, len(line))
	for i, p := range line {
		points[i] = [2]float64{math.Round(p.X*100) / 100, math.Round(p.Y*100) / 100}
	}
	return points
}
