// Package dxf reads the model space of a CAD drawing in DXF's text form.
package dxf

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/rings"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
)

// layerField is not "layer", which would be taken for a street's level.
const layerField = "cad_layer"

type reader struct {
	in       *scanner
	out      *collect.Collector
	layers   *collect.Filter
	hidden   map[string]bool // layers that are off or frozen, unless layers were named
	leftOut  map[string]bool
	unitCode int
	work     rings.Work
}

// Read reads the visible layers, or those named. With toMetres, coordinates are converted from the drawing's unit.
func Read(ctx context.Context, file source.File, layers string, toMetres bool) (*geo.Dataset, error) {
	text := openText(ctx, file)
	r := &reader{in: newScanner(text), out: collect.New(ctx), layers: collect.NewFilter("layer", layers),
		hidden: map[string]bool{}, leftOut: map[string]bool{}}
	for section, hasEntities := "", false; ; {
		r.in.inEntities = section == "ENTITIES"
		e, err := r.in.entity()
		switch {
		case err != nil:
		case e.kind == "EOF", e.kind == "" && section == "" && hasEntities:
			if text.Guessed() {
				r.out.Note(source.GuessedNote)
			}
			return r.finish(toMetres)
		case e.kind == "":
			err = errCutShort
		case e.kind == "SECTION":
			section = e.text(2)
			hasEntities = hasEntities || section == "ENTITIES"
			if i := slices.IndexFunc(e.groups, func(g group) bool { return g.text == "$INSUNITS" }); i >= 0 && i+1 < len(e.groups) {
				r.unitCode = int(e.groups[i+1].number)
			}
		case e.kind == "ENDSEC":
			section = ""
		case e.kind == "LAYER" && layers == "" && (e.has(70, 1) || e.number(62) < 0) && len(r.hidden) < 100_000:
			r.hidden[strings.ToUpper(e.text(2))] = true
		case section == "ENTITIES":
			err = r.add(e)
		}
		if err != nil {
			return nil, err
		}
	}
}

var codePage = regexp.MustCompile(`\$ACADVER\s+1\s+AC10(?:0|1)\d(?s:.*)\$DWGCODEPAGE\s+3\s+(\S+)`)

// openText follows the header's code page, which means nothing from AutoCAD 2007 on.
func openText(ctx context.Context, file source.File) *source.Text {
	head, _ := file.Head(ctx, 1024) // an error comes again with the reading
	if match := codePage.FindSubmatch(head); match != nil && !strings.HasSuffix(string(match[1]), "1252") {
		return file.Text(ctx, source.EncodingNamed(string(match[1])))
	}
	return file.Text(ctx, nil)
}

var escape = regexp.MustCompile(`\\U\+[0-9A-Fa-f]{4}`)

func (r *reader) add(e entity) error {
	if e.kind == "POLYLINE" {
		if err := r.in.takeVertices(&e); err != nil {
			return err
		}
	}
	layer := e.text(8)
	if r.hidden[strings.ToUpper(layer)] {
		r.out.Note("Layers that are off or frozen were left out. To read one, name it in an option such as network_layer.")
		return nil
	}
	if strings.Contains(layer, `\U+`) {
		layer = escape.ReplaceAllStringFunc(layer, func(code string) string {
			number, _ := strconv.ParseUint(code[3:], 16, 16)
			return string(rune(number))
		})
	}
	isOnPaper, isLabel := e.number(67) == 1,
		slices.Contains([]string{"TEXT", "MTEXT", "ATTRIB", "ATTDEF", "DIMENSION", "LEADER", "MULTILEADER", "VIEWPORT", "SEQEND"}, e.kind)
	if isOnPaper || isLabel || !r.layers.Keeps(layer) {
		return nil
	}
	parts, err := e.trace()
	if err != nil {
		return err
	}
	if len(parts) == 0 {
		if len(r.leftOut) < 10 {
			r.leftOut[fault.Quote(e.kind)] = true
		}
		return nil
	}
	for i := range parts {
		if parts[i], err = r.out.Keep(parts[i]); err != nil {
			return err
		}
	}
	var feature geo.Feature
	switch e.kind {
	case "POINT":
		feature.Points = parts[0]
	case "HATCH":
		if feature.Polygons, err = r.work.Nest(parts); err != nil {
			return err
		}
	default:
		feature.Lines = parts
	}
	r.out.Attributes.Set(r.out.Attributes.Field(layerField), r.out.Attributes.Text([]byte(layer)))
	return r.out.Add(feature)
}

func (r *reader) finish(toMetres bool) (*geo.Dataset, error) {
	if err := r.layers.Finish(r.out); err != nil {
		return nil, err
	}
	if kinds := strings.Join(slices.Sorted(maps.Keys(r.leftOut)), ", "); kinds != "" {
		if r.out.Count() == 0 {
			return nil, fault.New(fault.Unusable,
				"the drawing has only entities that are not read (%s): explode them into lines or polylines", kinds)
		}
		r.out.Note("Some entities of the drawing were left out: %s. If they are needed, explode them into lines or polylines.", kinds)
	}
	dataset, err := r.out.Dataset()
	if err == nil && toMetres {
		convertUnit(dataset, r.unitCode)
	}
	return dataset, err
}

// units is by the header's $INSUNITS.
var units = map[int]struct {
	name   string
	metres float64
}{
	1: {"inches", 0.0254}, 2: {"feet", 0.3048}, 3: {"miles", 1609.344}, 4: {"millimetres", 0.001}, 5: {"centimetres", 0.01},
	7: {"kilometres", 1000}, 10: {"yards", 0.9144}, 14: {"decimetres", 0.1}, 21: {"US survey feet", 1200.0 / 3937},
}

// convertUnit doubts inches and millimetres, which templates state whatever is drawn: GDAL's says inches.
func convertUnit(dataset *geo.Dataset, code int) {
	const shortestInSmallUnits = 400
	unit, ok := units[code]
	var parts []plane.Line
	var lengths []float64
	if !ok {
		return
	}
	for _, f := range dataset.Features {
		for _, line := range slices.Concat(f.Lines, slices.Concat(f.Polygons...)) {
			parts = append(parts, line)
			lengths = append(lengths, line.Length())
		}
		parts = append(parts, f.Points)
	}
	slices.Sort(lengths)
	if n := len(lengths); code == 1 && n == 0 || (code == 1 || code == 4) && n > 0 && lengths[n/2] < shortestInSmallUnits {
		dataset.Notes = append(dataset.Notes, "The drawing says that it is in "+unit.name+
			", which is too small for what it holds. Its coordinates were taken as they are.")
		return
	}
	for _, part := range parts {
		for i := range part {
			part[i].X, part[i].Y = part[i].X*unit.metres, part[i].Y*unit.metres
		}
	}
	dataset.Notes = append(dataset.Notes, "The drawing is in "+unit.name+", and was converted to metres.")
}
