// Package kml reads the placemarks of a KML file as a stream.
package kml

import (
	"context"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
)

// element is one that is open.
type element struct {
	tag  string
	name string // its attribute of that name or, for a folder, its child
}

type reader struct {
	isBad   bool // the placemark has coordinates that cannot be read
	in      *source.XML
	out     *collect.Collector
	layers  *collect.Filter
	open    []element
	text    []byte
	types   map[string]string // of the fields that a schema declares
	inside  bool              // a placemark that is wanted
	feature geo.Feature
	rings   plane.Polygon
	track   plane.Line
}

// Read reads every placemark, or those in the folders named.
func Read(ctx context.Context, file source.File, folders string) (*geo.Dataset, error) {
	r := &reader{in: file.XML(ctx, "KML", collect.MaxValueBytes), out: collect.New(ctx),
		layers: collect.NewFilter("folder", folders), types: map[string]string{}}
	for {
		token, err := r.in.Token()
		switch t := token.(type) {
		case xml.StartElement:
			err = r.start(t)
		case xml.EndElement:
			err = r.end()
		case xml.CharData:
			if r.text = append(r.text, t...); len(r.text) > collect.MaxValueBytes {
				err = collect.ErrValueBytes
			}
		}
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
	}
	if r.in.Guessed() {
		r.out.Note(source.GuessedNote)
	}
	if err := errors.Join(r.layers.Finish(r.out), r.out.StateCRS("EPSG:4326")); err != nil {
		return nil, err
	}
	return r.out.Dataset()
}

func (r *reader) start(e xml.StartElement) error {
	if len(r.open) == collect.MaxDepth {
		return collect.ErrDepth
	}
	name := source.Attribute(e, "name")
	switch e.Name.Local {
	case "Placemark":
		var folders []string
		for _, around := range r.open {
			if around.name != "" {
				folders = append(folders, around.name)
			}
		}
		r.inside, r.feature = r.layers.Keeps(folders...), geo.Feature{}
	case "SimpleField":
		if len(r.types) < table.MaxFields {
			r.types[name] = source.Attribute(e, "type")
		}
	case "NetworkLink":
		r.out.Note("The KML links to other files, which were not fetched. From Google My Maps, export it without \"Keep data up to date\".")
	}
	r.open = append(r.open, element{e.Name.Local, name})
	r.text = r.text[:0]
	return nil
}

// above returns the element so many levels over the one that is closing.
func (r *reader) above(levels int) *element {
	if levels >= len(r.open) {
		return &element{}
	}
	return &r.open[len(r.open)-1-levels]
}

func (r *reader) end() (err error) {
	e, parent, text := r.above(0), r.above(1), strings.TrimSpace(string(r.text))
	switch {
	case e.tag == "name" && (parent.tag == "Folder" || parent.tag == "Document"):
		parent.name = text
	case !r.inside:
	case (e.tag == "name" || e.tag == "description") && parent.tag == "Placemark":
		r.set(e.tag, text)
	case e.tag == "SimpleData":
		r.set(e.name, text)
	case e.tag == "value" && parent.tag == "Data":
		r.set(parent.name, text)
	case e.tag == "coordinates":
		if r.isBad {
			break
		}
		err = r.addPart(text)
		if r.out.Forgives(err) {
			r.isBad = true
			err = nil
		}
	case e.tag == "coord":
		var points plane.Line
		points, err = r.positions(strings.Join(strings.Fields(text), ","))
		if r.track = append(r.track, points...); len(r.track) > collect.MaxFeatureVertices {
			err = collect.ErrFeatureVertices
		}
	case e.tag == "Track" && len(r.track) > 0:
		r.track, err = r.out.Keep(r.track)
		r.feature.Lines = append(r.feature.Lines, r.track)
		r.track = nil
	case e.tag == "Polygon" && len(r.rings) > 0:
		r.feature.Polygons = append(r.feature.Polygons, r.rings)
		r.rings = nil
	case e.tag == "Placemark":
		if r.isBad {
			r.feature = geo.Feature{}
		}
		r.inside = false
		r.isBad = false
		err = r.out.Add(r.feature)
	}
	r.open, r.text = r.open[:len(r.open)-1], r.text[:0]
	return err
}

func (r *reader) set(name, text string) {
	if text == "" {
		return
	}
	value := r.out.Attributes.Text([]byte(text))
	switch r.types[name] {
	case "int", "uint", "short", "ushort":
		if number, err := strconv.ParseInt(text, 10, 64); err == nil {
			value = number
		}
	case "float", "double":
		if number, err := strconv.ParseFloat(text, 64); err == nil {
			value = number
		}
	case "bool":
		if truth, err := strconv.ParseBool(text); err == nil {
			value = truth
		}
	}
	r.out.Attributes.Set(r.out.Attributes.Field(name), value)
}

func (r *reader) addPart(text string) error {
	points, err := r.positions(text)
	if err == nil {
		points, err = r.out.Keep(points)
	}
	switch {
	case len(points) == 0:
	case r.above(1).tag == "Point":
		r.feature.Points = append(r.feature.Points, points...)
	case r.above(2).tag == "outerBoundaryIs":
		r.rings = append(plane.Polygon{points}, r.rings...)
	case r.above(2).tag == "innerBoundaryIs":
		r.rings = append(r.rings, points)
	default:
		r.feature.Lines = append(r.feature.Lines, points)
	}
	return err
}

// looseComma has spaces beside it, which the format forbids and Google Earth allows.
var looseComma = regexp.MustCompile(`\s*,\s*`)

func (r *reader) positions(text string) (points plane.Line, err error) {
	if strings.Contains(text, ", ") || strings.Contains(text, " ,") {
		text = looseComma.ReplaceAllString(text, ",")
	}
	for position := range strings.FieldsSeq(text) {
		lon, rest, _ := strings.Cut(position, ",")
		lat, height, _ := strings.Cut(rest, ",")
		x, errX := strconv.ParseFloat(lon, 64)
		y, errY := strconv.ParseFloat(lat, 64)
		if errX != nil || errY != nil || strings.Contains(height, ",") {
			return nil, r.in.Broken("a position must be longitude,latitude with an optional height, not " + fault.Quote(position))
		}
		points = append(points, plane.Point{X: x, Y: y})
	}
	return points, nil
}
