// Package sample makes up places to plan: a small town to try the service on, and cities of any size to time it with.
package sample

import (
	"math"
	"strconv"

	"frontage/internal/engine/plane"
)

// Files are a site's layers, as GeoJSON FeatureCollections in plain metres (crs=local).
type Files struct {
	Network, Blocks []byte
	Observed        []byte // its field "use" holds use names; nil if there is no such layer
}

// collection writes a FeatureCollection. Properties are given as name, value, name, value,
// all of them plain ASCII.
type collection struct{ features []byte }

func (c *collection) addLine(line plane.Line, properties ...string) {
	c.begin("LineString", properties)
	c.features = append(appendLine(c.features, line), "}}"...)
}

func (c *collection) addPolygon(polygon plane.Polygon, properties ...string) {
	c.begin("Polygon", properties)
	c.features = append(appendList(c.features, polygon, appendLine), "}}"...)
}

func (c *collection) begin(geometry string, properties []string) {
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
	c.features = data
}

func (c *collection) bytes() []byte {
	const head, tail = `{"type":"FeatureCollection","features":[` + "\n", "\n]}\n"
	data := make([]byte, 0, len(head)+len(c.features)+len(tail))
	return append(append(append(data, head...), c.features...), tail...)
}

func appendLine(data []byte, line plane.Line) []byte { return appendList(data, line, appendPoint) }

func appendPoint(data []byte, p plane.Point) []byte {
	return appendList(data, []float64{p.X, p.Y}, func(data []byte, metres float64) []byte {
		return strconv.AppendFloat(data, math.Round(metres*100)/100, 'f', -1, 64)
	})
}

func appendList[T any](data []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	data = append(data, '[')
	for i, item := range items {
		if i > 0 {
			data = append(data, ',')
		}
		data = appendItem(data, item)
	}
	return append(data, ']')
}
