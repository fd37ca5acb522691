package geopackage

import (
	"fmt"
	"html"
	"slices"
	"strings"

	"frontage/internal/layer"
)

const ink, pale, water = "#333333", "#999999", "#BFD9EA"

// style is a QGIS renderer.
type style struct {
	expression string // picks a class; if empty, there is only one
	classes    []class
}

type class struct {
	value, label string
	symbol       symbol
}

// symbol is a simple fill or line, with its options as names and values in turn.
type symbol struct {
	kind, class string
	options     []string
}

func fill(pattern, colour, outline, widthMM string) symbol {
	return symbol{"fill", "SimpleFill", []string{"style", pattern, "color", colour, "outline_color", outline, "outline_width", widthMM}}
}

func line(colour, widthMM string) symbol {
	return symbol{"line", "SimpleLine", []string{"line_color", colour, "line_width", widthMM}}
}

func dot() symbol {
	return symbol{"marker", "SimpleMarker", []string{"color", ink, "outline_style", "no", "size", "1.2"}}
}

// styleOf fills only the file's subject, a plan or a site's buildings, so that it shows in whatever
// order the layers are stacked.
func styleOf(t Table) style {
	switch field := t.Layer.Index("use"); {
	case field >= 0 && !t.Layer.Fields[field].Input && slices.Contains([]string{"lots", "blocks", "buildings"}, t.Name):
		byUse, outline := style{expression: "use"}, "255,255,255,110"
		if t.Name == "buildings" { // or they would be lost on their lots
			outline = ink
		}
		for _, entry := range t.Layer.Uses {
			byUse.classes = append(byUse.classes, class{entry.Name, entry.Label, fill("solid", entry.Colour, outline, "0")})
		}
		if t.Name == "lots" && t.Layer.Index("status") >= 0 {
			byUse.expression = "if(status = 'kept', '-', use)"
			byUse.classes = append(byUse.classes, class{"-", "Kept as it is", fill("solid", "#E6E6E6", outline, "0")})
		}
		return byUse
	case t.Layer.Geometry == layer.Point:
		return style{classes: []class{{symbol: dot()}}}
	case t.Layer.Geometry == layer.LineString:
		return style{classes: []class{{symbol: line(ink, "0.15")}}}
	case t.Layer.Geometry == layer.Mixed && t.Name != "context":
		return style{"geometry_type($geometry)", []class{
			{"Point", "point", dot()}, {"Line", "line", line(ink, "0.15")}, {"Polygon", "polygon", fill("no", ink, ink, "0.15")},
		}}
	case t.Layer.Geometry == layer.Mixed:
		return style{"if(geometry_type($geometry) = 'Line', 'line', if(kind = 'water', 'water', 'land'))", []class{
			{"line", "line", line(pale, "0.4")}, {"water", "water", fill("solid", water, water, "0")},
			{"land", "land", fill("no", pale, pale, "0.15")},
		}}
	case t.Name == "agreement":
		return style{"if(agrees = false, 'differs', '')", []class{{"differs", "differs", fill("b_diagonal", ink, "0,0,0,0", "0")}}}
	default:
		return style{classes: []class{{symbol: fill("no", ink, ink, "0.15")}}}
	}
}

func (s style) qml() string {
	var categories, symbols strings.Builder
	for i, c := range s.classes {
		fmt.Fprintf(&categories, `<category symbol="%d" value="%s" label="%s" render="true"/>`, i, c.value, html.EscapeString(c.label))
		fmt.Fprintf(&symbols, `<symbol name="%d" type="%s" alpha="1"><layer class="%s" enabled="1"><Option type="Map">`,
			i, c.symbol.kind, c.symbol.class)
		for k := 0; k < len(c.symbol.options); k += 2 {
			fmt.Fprintf(&symbols, `<Option type="QString" name="%s" value="%s"/>`, c.symbol.options[k], c.symbol.options[k+1])
		}
		symbols.WriteString(`</Option></layer></symbol>`)
	}
	renderer := `<renderer-v2 type="singleSymbol">`
	if s.expression != "" {
		renderer = fmt.Sprintf(`<renderer-v2 type="categorizedSymbol" attr="%s"><categories>%s</categories>`, s.expression, &categories)
	}
	return fmt.Sprintf(`<!DOCTYPE qgis><qgis version="3.22.0" styleCategories="Symbology">%s<symbols>%s</symbols></renderer-v2></qgis>`,
		renderer, &symbols)
}
