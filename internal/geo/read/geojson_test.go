package read

import (
	"strings"
	"testing"

	"frontage/internal/support/fault"
	"frontage/internal/testkit/testenv"
)

const (
	lineJSON = `{"type":"LineString","coordinates":[[1,2],[3,4]]}`
	line     = "L[{1 2} {3 4}]"
)

func feature(members string) string {
	return `{"type":"Feature","geometry":` + lineJSON + `,` + members + `}`
}

func collection(features ...string) string {
	return `{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`
}

func withCRS(crs string) string { return feature(`"crs":` + crs) }

var geoJSONExamples = []example{
	{name: "a bare geometry", file: lineJSON, want: line},
	{name: "an array", file: "[" + lineJSON + "," + lineJSON + "]", want: line + " | " + line},
	{name: "one a line", file: lineJSON + "\r\n\r\n" + lineJSON + "\n", want: line + " | " + line},
	{name: "RFC 8142", file: "\x1e" + lineJSON + "\n\x1e" + lineJSON, want: line + " | " + line},
	{name: "type last, in another case", file: `{"coordinates":[[1,2,9],[3,4,null]],"type":"LINESTRING"}`, want: line},
	{name: "nulls keep their place", file: collection("null", `{"type":"Feature","geometry":null}`,
		`{"type":"LineString","coordinates":[]}`, lineJSON), want: " |  |  | " + line},
	{name: "a collection's own properties", file: `{"properties":{"a":1},"features":[` + lineJSON + `]}`, want: line},
	{
		name: "every kind of part",
		file: `{"type":"GeometryCollection","geometries":[{"type":"MultiPoint","coordinates":[[7,8]]},
			{"type":"MultiLineString","coordinates":[[],[[1,2],[3,4]],[[5,6]]]},
			{"type":"MultiPolygon","coordinates":[[[[0,0],[9,0],[0,9]],[[1,1],[2,1],[1,2]]],[[[5,5],[6,5],[5,6]]]]}]}`,
		want: "P{7 8} " + line + " L[{5 6}] A[[{0 0} {9 0} {0 9}] [{1 1} {2 1} {1 2}]] A[[{5 5} {6 5} {5 6}]]",
	},
	{
		name: "attributes",
		file: feature(`"properties":{"fips":"060014","big":123456789012345678901,"id64":9007199254740993,"list":[ "a", ` +
			`{"b":1.50} ],"":true,"x":1e999,"d":1,"d":2.5,"s":"\u0000\ud800"}`),
		want: line + ` fips="060014" big="123456789012345678901" id64=9007199254740993 list="[\"a\",` +
			`{\"b\":1.50}]" field_5=true d=1 d_2=2.5r s="` + "\uFFFD" + `"`,
	},
	{name: "NaN from Python", file: feature(`"properties":{"a":NaN,"b":-Infinity,"c":"\"NaN"}`), want: line + ` c="\"NaN"`},
	{name: "ids that only count", file: collection(feature(`"id":"1"`), feature(`"id":"2"`)), want: line + " | " + line},
	{name: "ids that say something", file: collection(feature(`"id":0`), feature(`"id":7`)), want: line + " id=0 | " + line + " id=7"},
	{name: "an id among the properties wins", file: feature(`"id":7,"properties":{"id":"a"}`), want: line + ` id="a"`},
	{name: "crs by name", file: withCRS(`{"type":"name","properties":{"name":"urn:ogc:def:crs:EPSG::2227"}}`), want: line, crs: "EPSG::2227"},
	{name: "crs by code", file: withCRS(`{"type":"EPSG","properties":{"code":2227}}`), want: line, crs: "EPSG:2227"},
	{name: "crs by link", file: withCRS(`{"type":"link","properties":{"href":"http://example.org/ref/epsg/2227/proj4/"}}`),
		want: line, crs: "EPSG:2227"},
	{name: "one crs spelt twice", file: withCRS(`"EPSG:4326"`) + withCRS(`"urn:ogc:def:crs:OGC:1.3:CRS84"`), want: line + " | " + line},
	{name: "one code spelt twice", file: withCRS(`"https://spatialreference.org/ref/epsg/2227/"`) + withCRS(`"EPSG 2227"`),
		want: line + " | " + line, crs: "2227"},
	{name: "a partial download", file: `{"features":[],"properties":{"exceededTransferLimit":true}}`, note: "left features out"},

	{name: "two systems", file: withCRS(`"EPSG:4326"`) + withCRS(`"EPSG:2227"`), fault: fault.Unusable, want: "two coordinate systems"},
	{name: "cut short", file: collection(lineJSON)[:60], fault: fault.Unreadable, want: "cut short at line 1"},
	{name: "broken", file: "{\n  \"é\": 1 2}", fault: fault.Unreadable, want: "line 2, column 10"},
	{name: "a flat line", file: collection(lineJSON, `{"type":"MultiPoint","coordinates":[[1,2,3,4,5,6]]}`),
		fault: fault.Unusable, want: "feature 1"},
	{name: "an infinite coordinate", file: `{"type":"Point","coordinates":[1e999,0]}`, fault: fault.Unusable, want: "finite"},
	{name: "NaN as a coordinate", file: `{"type":"Point","coordinates":["NaN",0]}`, fault: fault.Unusable, want: "finite"},
	{name: "other JSON", file: `{"name":"x"}`, fault: fault.Unreadable, want: "not GeoJSON"},
	{name: "TopoJSON", file: `{"type":"Topology","objects":{}}`, fault: fault.Unreadable, want: "TopoJSON"},
	{name: "Esri JSON", file: `{"features":[{"attributes":{},"geometry":{"paths":[[[1,2],[3,4]]]}}]}`, want: line},
	{name: "Overpass JSON", file: `{"version":0.6,"elements":[]}`, fault: fault.Unreadable, want: "[out:xml]"},
	{name: "deep properties", file: feature(`"properties":{"a":` + strings.Repeat("[", 100)), fault: fault.TooLarge, want: "64 levels"},
	{name: "deep collections", file: strings.Repeat(`{"geometries":[`, 100), fault: fault.TooLarge, want: "64 levels"},
}

func TestGeoJSON(t *testing.T) { check(t, geoJSONExamples) }

func TestLegacyEncodingsAreNamed(t *testing.T) {
	named := func(name string) string { return feature(`"properties":{"name":"` + name + `"}`) }
	check(t, []example{
		{name: "Shift JIS, a bad escape", file: named("\x95\\\x83E"), fault: fault.Unreadable, want: "as UTF-8"},
		{name: "Big5, an escaped quote", file: named("\xa5\\"), fault: fault.Unreadable, want: "as UTF-8"},
		{name: "GBK, then more members", file: collection(named("\x81\\"), named("x")), fault: fault.Unreadable, want: "as UTF-8"},
		{name: "ISO 2022", file: named("\x1b$BI=\x1b(B"), fault: fault.Unreadable, want: "as UTF-8"},
		{name: "Windows-1252, cut short", file: strings.TrimSuffix(named("caf\xe9"), "}"), fault: fault.Unreadable, want: "cut short"},
		{name: "UTF-8, a bad escape", file: named(`é\x`), fault: fault.Unreadable, want: "broken"},
	})
}

func TestConformanceFilesAreReadOrRefused(t *testing.T) {
	verdicts := strings.Split(strings.TrimSpace(string(testenv.Data(t, "geojson-conformance/EXPECTED.tsv"))), "\n")[1:]
	if len(verdicts) < 130 {
		t.Fatalf("only %d files are listed", len(verdicts))
	}
	for _, row := range verdicts {
		cells := strings.Split(row, "\t")
		name := cells[0]
		mustBeRead := !strings.Contains(name, "/invalid_") && !strings.Contains(name, "/bad/")
		for _, harmless := range []string{"ccw", "not_cw", "rhr", "winding", "precision", "unclosed", "bbox"} {
			mustBeRead = mustBeRead || strings.Contains(name, harmless)
		}
		mustBeRefused := strings.Contains(name, "depth") || strings.Contains(name, "bad-json") || strings.Contains(name, "unknown")
		dataset, err := try(t, string(testenv.Data(t, "geojson-conformance/"+name)), lines)
		if mustBeRead && err != nil || mustBeRefused && err == nil {
			t.Errorf("%s: got error %v", name, err)
		}
		checkPromises(t, dataset, err)
	}
}

func BenchmarkLiege(b *testing.B) {
	data := testenv.Data(b, "liege/streets.geojson.gz")
	for b.Loop() {
		if _, err := Dataset(b.Context(), data, lines); err != nil {
			b.Fatal(err)
		}
	}
}
