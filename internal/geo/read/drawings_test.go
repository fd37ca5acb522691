package read

import (
	"math"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/support/fault"
)

func kmlOf(content string) string {
	return `<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2"><Document><name>Map</name>` + content + `</Document></kml>`
}

const placemark = `<Placemark><LineString><coordinates> 1, 2, 0` + "\n" + `3,4</coordinates></LineString></Placemark>`

var twoFolders = kmlOf(`<Folder><name>Roads</name>` + placemark +
	`</Folder><Folder><name>Trees</name><Placemark><Point><coordinates>5,6</coordinates></Point></Placemark></Folder>`)

var kmlExamples = []example{
	{name: "KMZ", file: zipped("doc.kml", kmlOf(placemark), "files/icon.png", "\x89PNG"), want: line, crs: "4326"},
	{name: "attributes, and a hole before its outline", file: kmlOf(`<Schema><SimpleField name="n" type="int"/></Schema>
		<Placemark><name><![CDATA[A & B]]></name><ExtendedData>
		<Data name="code"><displayName>Code</displayName><value>007</value></Data><SchemaData><SimpleData name="n">2</SimpleData>
			</SchemaData></ExtendedData><MultiGeometry><Polygon>
		<innerBoundaryIs><LinearRing><coordinates>1,1 2,1 1,2</coordinates></LinearRing></innerBoundaryIs>
			<outerBoundaryIs><LinearRing><coordinates>0,0 9,0 0,9</coordinates></LinearRing></outerBoundaryIs>
		</Polygon><gx:Track><gx:coord>1 2 0</gx:coord><gx:coord>3 4 0</gx:coord></gx:Track></MultiGeometry></Placemark>`),
		want: line + ` A[[{0 0} {9 0} {0 9}] [{1 1} {2 1} {1 2}]] name="A & B" code="007" n=2`},
	{name: "all folders", file: twoFolders, want: line + " | P{5 6}", note: `"Roads", "Trees"`},
	{name: "one folder of a KMZ", file: zipped("doc.kml", twoFolders), layer: "roads", want: line},
	{name: "no such folder", file: twoFolders, layer: "Roads,Rods", fault: fault.Unusable, want: "Rods"},
	{name: "only a link", file: kmlOf("<NetworkLink/>"), note: "not fetched"},
	{name: "decimal commas", file: kmlOf(strings.Replace(placemark, "3,4", "3,5,4,5", 1)), fault: fault.Unreadable, want: "line 2"},
	{name: "cut short", file: twoFolders[:200], fault: fault.Unreadable, want: "cut short"},
}

func TestKML(t *testing.T) { check(t, kmlExamples) }
func FuzzKML(f *testing.F) { fuzz(f, whole, files(kmlExamples)...) }

// drawing takes its groups with spaces between them.
func drawing(before, entities string) string {
	return strings.Join(strings.Fields(before+" 0 SECTION 2 ENTITIES "+entities+" 0 ENDSEC 0 EOF"), "\r\n")
}

func inUnits(code string) string { return "0 SECTION 2 HEADER 9 $INSUNITS 70 " + code + " 0 ENDSEC" }

const cadLine, roads = "0 LINE 8 Roads 10 1 20 2 30 0 11 3 21 4 ", ` cad_layer="Roads"`

var dxfExamples = []example{
	{name: "model space only", file: drawing("999 note 0 SECTION 2 BLOCKS "+cadLine+"0 ENDSEC", cadLine+cadLine+"67 1 0 TEXT 8 Names"),
		want: line + roads},
	{name: "an old closed polyline",
		file: drawing("", `0 POLYLINE 8 \U+0416 10 0 20 0 70 1 0 VERTEX 10 1 20 2 0 VERTEX 10 3 20 4 0 VERTEX 10 5 20 0 0 SEQEND`),
		want: `L[{1 2} {3 4} {5 0} {1 2}] cad_layer="Ж"`},
	{name: "mirrored", file: drawing("", "0 LWPOLYLINE 8 Roads 10 -1 20 2 10 -3 20 4 230 -1"), want: line + roads},
	{name: "a hatch of edges", file: drawing("", "0 HATCH 8 Roads 10 0 20 0 92 1 72 1 10 0 20 0 11 9 21 0 72 1 10 0 20 9 "+
		"11 0 21 0 97 0 98 1 10 5 20 5"), want: "A[[{0 0} {9 0} {0 9} {0 0}]]" + roads},
	{name: "a code page", file: drawing("0 SECTION 2 HEADER 9 $ACADVER 1 AC1015 9 $DWGCODEPAGE 3 ANSI_1251 0 ENDSEC",
		"0 POINT 8 \xc6 10 1 20 2"), want: `P{1 2} cad_layer="Ж"`},
	{name: "named layers", file: drawing("", cadLine+"0 LINE 8 Trees 0 POINT 8 Paths"), layer: "roads, Paths",
		want: line + roads + ` | P{0 0} cad_layer="Paths"`},
	{name: "a frozen layer", file: drawing("0 SECTION 2 TABLES 0 LAYER 2 OLD 70 1 0 ENDSEC", cadLine+"0 LINE 8 Old"),
		want: line + roads, note: "frozen"},
	{name: "millimetres", file: drawing(inUnits("4"), "0 LINE 8 Roads 10 1000 20 2000 11 3000 21 4000"),
		want: line + roads, note: "converted to metres"},
	{name: "a template's inches", file: drawing(inUnits("1"), cadLine), want: line + roads, note: "too small"},
	{name: "no extent", file: drawing("0 SECTION 2 HEADER 9 $EXTMIN 10 1.#INF 0 ENDSEC", cadLine), want: line + roads},
	{name: "only blocks", file: drawing("", "0 INSERT 2 Town"), fault: fault.Unusable, want: "explode"},
	{name: "not a number", file: drawing("", "0 LINE 10 x"), fault: fault.Unreadable, want: "line 8"},
	{name: "cut short", file: drawing("", cadLine)[:52], fault: fault.Unreadable, want: "cut short"},
}

func TestDXF(t *testing.T) { check(t, dxfExamples) }

// dxfCurves are arcs of radius 10 about the origin, from (10, 0), by their degrees anticlockwise.
var dxfCurves = map[string]float64{
	"0 ARC 10 0 20 0 40 10 50 0 51 90":                      90,
	"0 ARC 10 0 20 0 40 10 50 180 51 270 230 -1":            -90,
	"0 CIRCLE 10 0 20 0 40 10":                              360,
	"0 LWPOLYLINE 10 10 20 0 42 1 10 -10 20 0":              180,
	"0 LWPOLYLINE 70 1 10 10 20 0 42 -1 10 -10 20 0 42 -1":  -360,
	"0 ELLIPSE 10 0 20 0 11 10 21 0 40 1 41 0 42 3.1415927": 180,
	"0 SPLINE 71 2 40 0 40 0 40 0 40 1 40 1 40 1 41 1 41 0.70710678 41 1 10 10 20 0 10 10 20 10 10 0 20 10": 90,
}

func TestDXFCurves(t *testing.T) {
	for entity, degrees := range dxfCurves {
		curve := mustRead(t, drawing("", entity), lines).Features[0].Lines[0]
		for i, p := range curve {
			angle := degrees * math.Pi / 180 * float64(i) / float64(len(curve)-1)
			if len(curve) < 15 || math.Abs(math.Hypot(p.X, p.Y)-10) > 1e-6 ||
				p.Distance(plane.Point{X: 10 * math.Cos(angle), Y: 10 * math.Sin(angle)}) > 0.2 {
				t.Fatalf("%s: got %v", entity, curve)
			}
		}
	}
}

func TestADrawingInASystemKeepsItsUnit(t *testing.T) {
	if got := render(mustRead(t, drawing(inUnits("2"), cadLine), Options{HasSystem: true})); got != line+roads {
		t.Error(got)
	}
}

func FuzzDXF(f *testing.F) {
	seeds := files(dxfExamples)
	for entity := range dxfCurves {
		seeds = append(seeds, drawing("", entity))
	}
	fuzz(f, whole, seeds...)
}
