// Package plantest draws small made-up towns in metres, loads them as an upload would, and plans them.
package plantest

import (
	"fmt"
	"html"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs"
	"frontage/internal/testkit/sitetest"
)

// frame puts a drawing on the equator, where its axes are those of any site's plane.
var frame = crs.Frame{AnchorLonLat: plane.Point{X: 10}}

// Box is a rectangle in the drawing's metres: west, south, east and north.
type Box [4]float64

func (b Box) ring() []float64 {
	return []float64{b[0], b[1], b[2], b[1], b[2], b[3], b[0], b[3], b[0], b[1]}
}

// GeoJSON returns the box as a polygon in longitude and latitude, as a policy's within takes it.
func (b Box) GeoJSON() string { return polygonJSON(b.ring()) }

func polygonJSON(ring []float64) string {
	var positions []string
	for i := 0; i < len(ring); i += 2 {
		positions = append(positions, position(ring[i], ring[i+1]))
	}
	return `{"type": "Polygon", "coordinates": [[` + strings.Join(positions, ",") + `]]}`
}

func position(x, y float64) string {
	p := frame.ToLonLat(plane.Point{X: x, Y: y})
	return fmt.Sprintf("[%.10f,%.10f]", p.X, p.Y)
}

// Drawing is an OpenStreetMap extract, with any layers that are sent beside it. The zero value is blank.
// Tags are written "building=house building:levels=2". An extract holds its points to about a centimetre.
type Drawing struct {
	Options map[string]string // of the upload

	nodes, ways strings.Builder
	nodeAt      map[plane.Point]int
	lastID      int
	sent        map[string][]string // GeoJSON features, by layer
}

// Line draws a way through x, y, x, y and so on. Ways join where they share a point.
func (d *Drawing) Line(tags string, xy ...float64) {
	var refs strings.Builder
	for i := 0; i < len(xy); i += 2 {
		fmt.Fprintf(&refs, `<nd ref="%d"/>`, d.sharedNode(plane.Point{X: xy[i], Y: xy[i+1]}))
	}
	d.lastID++
	fmt.Fprintf(&d.ways, "<way id=\"%d\">%s%s</way>\n", d.lastID, refs.String(), tagsXML(tags))
}

// Area draws a building, a zone or any other closed way.
func (d *Drawing) Area(tags string, box Box) { d.Line(tags, box.ring()...) }

// Point draws a place.
func (d *Drawing) Point(tags string, x, y float64) { d.node(tags, plane.Point{X: x, Y: y}) }

// Grid draws streets at each of xs from south to north, and at each of ys from west to east.
func (d *Drawing) Grid(xs, ys []float64) {
	for _, x := range xs {
		var xy []float64
		for _, y := range ys {
			xy = append(xy, x, y)
		}
		d.Line("highway=residential", xy...)
	}
	for _, y := range ys {
		var xy []float64
		for _, x := range xs {
			xy = append(xy, x, y)
		}
		d.Line("highway=residential", xy...)
	}
}

// Steps returns where the streets run that bound count blocks: 0, stepM, and so on.
func Steps(count int, stepM float64) []float64 {
	steps := make([]float64, count+1)
	for i := range steps {
		steps[i] = float64(i) * stepM
	}
	return steps
}

// Send adds a polygon to a layer such as blocks or protected. fields are the members of a JSON object.
func (d *Drawing) Send(layer, fields string, box Box) { d.send(layer, fields, box.GeoJSON()) }

// SendPoint is Send for a point.
func (d *Drawing) SendPoint(layer, fields string, x, y float64) {
	d.send(layer, fields, `{"type": "Point", "coordinates": `+position(x, y)+`}`)
}

// SendRing adds a polygon of any shape to a layer.
func (d *Drawing) SendRing(layer, fields string, xy ...float64) {
	d.send(layer, fields, polygonJSON(xy))
}

func (d *Drawing) send(layer, fields, geometry string) {
	if d.sent == nil {
		d.sent = map[string][]string{}
	}
	d.sent[layer] = append(d.sent[layer], `{"type": "Feature", "properties": {`+fields+`}, "geometry": `+geometry+`}`)
}

func (d *Drawing) sharedNode(at plane.Point) int {
	if d.nodeAt == nil {
		d.nodeAt = map[plane.Point]int{}
	}
	if d.nodeAt[at] == 0 {
		d.nodeAt[at] = d.node("", at)
	}
	return d.nodeAt[at]
}

func (d *Drawing) node(tags string, at plane.Point) (id int) {
	d.lastID++
	p := frame.ToLonLat(at)
	fmt.Fprintf(&d.nodes, "<node id=\"%d\" lon=\"%.10f\" lat=\"%.10f\">%s</node>\n", d.lastID, p.X, p.Y, tagsXML(tags))
	return d.lastID
}

func tagsXML(tags string) string {
	var xml strings.Builder
	for tag := range strings.FieldsSeq(tags) {
		key, value, _ := strings.Cut(tag, "=")
		fmt.Fprintf(&xml, `<tag k="%s" v="%s"/>`, key, html.EscapeString(value))
	}
	return xml.String()
}

// Layers returns the drawing as the files of an upload.
func (d *Drawing) Layers() map[string][]byte {
	layers := map[string][]byte{"network": []byte(`<osm version="0.6">` + d.nodes.String() + d.ways.String() + `</osm>`)}
	for layer, features := range d.sent {
		layers[layer] = []byte(`{"type": "FeatureCollection", "features": [` + strings.Join(features, ",") + `]}`)
	}
	return layers
}

// Load uploads the drawing.
func (d *Drawing) Load(tb testing.TB) *Town {
	tb.Helper()
	return TownOf(sitetest.Upload(tb, d.Layers(), d.Options))
}
