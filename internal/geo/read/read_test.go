package read

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"frontage/internal/geo"
	"frontage/internal/geo/read/collect"
	"frontage/internal/geo/read/source"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/testenv"
)

func TestTextInAnyEncoding(t *testing.T) {
	const name = "Léopold’s"
	padding := strings.Repeat("\r\n", 2100) // so that the name lies past the first buffer
	var examples []example
	for format, e := range map[string]example{
		"GeoJSON": {file: feature(padding + `"properties":{"name":"` + name + `"}`), want: line + ` name="` + name + `"`},
		"CSV":     {file: "WKT\tname\r\n" + padding + lineWKT + "\t" + name, want: line + ` name="` + name + `"`},
		"OSM":     {file: extract(padding, way(7, "highway="+name, 12, 34)), want: line + ` osm_id=7 highway="` + name + `"`},
	} {
		for label, code := range map[string]encoding.Encoding{
			"UTF-8 with a mark": unicode.UTF8BOM, "Windows-1252": charmap.Windows1252, "UTF-32": utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
			"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			"UTF-16LE without a mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		} {
			file, err := code.NewEncoder().String(e.file)
			if err != nil {
				t.Fatal(err)
			}
			saved := example{name: format + " in " + label, file: gzipped(file), want: e.want}
			if code == charmap.Windows1252 {
				saved.note = label
			}
			examples = append(examples, saved)
		}
	}
	check(t, examples)
}

var archiveExamples = []example{
	{name: "GeoJSON beside its read-me", file: zipped("streets.json", lineJSON, "meta.json", `{"a":1}`, "fields.csv",
		"name,meaning\na,b", "map.pdf", "%PDF"), want: line, note: "streets.json"},
	{name: "archives in archives", file: zipped("a.zip", zipped("a.csv.gz", gzipped("wkt\n"+lineWKT))), want: line},
	{name: "a broken layer is not passed over", file: zipped("a.geojson", "{", "b.geojson", lineJSON),
		fault: fault.Unreadable, want: `"a.geojson" in the zip`},
	{name: "a layer that fails beside one of another kind", file: zipped("a.geojson", `{"type":"LineString","coordinates":[[1],[3,4]]}`,
		"b.geojson", `{"type":"Point","coordinates":[1,2]}`), fault: fault.Unusable, want: `"a.geojson" in the zip`},
	{name: "too deep", file: gzipped(gzipped(gzipped(gzipped(gzipped(lineJSON))))), fault: fault.TooLarge, want: "limit of 4"},
	{name: "gzip cut short", file: gzipped(lineJSON)[:40], fault: fault.Unreadable, want: "gzip archive is damaged"},
	{name: "zip cut short", file: zipped("a.json", lineJSON)[:70], fault: fault.Unreadable, want: "zip archive is damaged"},
	{name: "a wrong checksum", file: strings.Replace(zipped("a.json", lineJSON), "[3,4]", "[3,5]", 1),
		fault: fault.Unreadable, want: "checksum"},
	{name: "an empty zip", file: zipped(), fault: fault.Unreadable, want: "holds no file"},
}

func TestArchives(t *testing.T) { check(t, archiveExamples) }

func TestOtherFormatsAreRefusedByName(t *testing.T) {
	var examples []example
	for name, file := range map[string]string{
		"empty":                 " \n",
		"not recognised":        "Dear planner,\nhere are the streets.\n",
		"save_graph_geopackage": `<?xml version="1.0"?><!-- <osm> --><graphml xmlns="x">`,
		"GML":                   `<ogr:FeatureCollection>`,
		"GPX":                   `<gpx>`,
		"web page":              "<!DOCTYPE html><html>",
		"ASCII DXF":             "AutoCAD Binary DXF\r\n\x1a\x00",
		"spreadsheet":           zipped("[Content_Types].xml", "<Types/>", "xl/workbook.xml", "<workbook/>"),
		"file geodatabase":      zipped("a.gdb/a00000001.gdbtable", "\x03\x00\x00\x00", "a.gdb/timestamps", "\xff\xff"),
		"FlatGeobuf":            "fgb\x03fgb\x00",
		"7z":                    "7z\xbc\xaf\x27\x1c",
		"tar":                   gzipped(strings.Repeat("\x00", 257) + "ustar\x0000"),
		"only a file's name":    "streets.geojson",
	} {
		examples = append(examples, example{name: name, file: file, fault: fault.Unreadable, want: name})
	}
	check(t, examples)
}

func TestTheAllowanceCoversAllArchivesTogether(t *testing.T) {
	padded := lineJSON + strings.Repeat(" ", 3000)
	for allowance, fits := range map[int64]bool{2000: false, 4000: false, 8000: true} {
		_, err := (&upload{allowance: allowance}).read(t.Context(), source.Bytes([]byte(gzipped(zipped("a.json", padded)))), lines, 0)
		if fits && err != nil || !fits && !fault.Is(err, fault.TooLarge) {
			t.Errorf("with %d bytes allowed, got %v", allowance, err)
		}
	}
}

func TestLimits(t *testing.T) {
	var entries, fields []string
	for i := range 10_001 {
		entries = append(entries, fmt.Sprint(i), "")
		fields = append(fields, fmt.Sprintf(`"%d":1`, i))
	}
	check(t, []example{
		{name: "zip entries", file: zipped(entries...), fault: fault.TooLarge, want: "10,000 files"},
		{name: "fields", file: feature(`"properties":{` + strings.Join(fields, ",") + `}`),
			fault: fault.TooLarge, want: "2,000 attribute fields"},
		{name: "cells", file: "wkt\n" + lineWKT + "\n" + strings.Repeat(",", 20_000), fault: fault.TooLarge, want: "16,384 cells"},
		{name: "an XML tag", file: `<osm a="` + strings.Repeat("a", 1<<20+8192), fault: fault.TooLarge, want: "1 MB"},
	})
}

func TestACancelledReadIsNotAFault(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, file := range []string{lineJSON, gzipped(lineJSON), zipped("a.shp", lineShape), smallPBF, geoPackageWith(t, "")} {
		if _, err := Dataset(ctx, []byte(file), lines); !errors.Is(err, context.Canceled) {
			t.Errorf("%.10q: got %v", file, err)
		}
	}
}

func measure(features []geo.Feature) (length, area float64) {
	for _, f := range features {
		for _, l := range f.Lines {
			length += l.Length()
		}
		for _, p := range f.Polygons {
			area += p.Area()
		}
	}
	return length, area
}

// checkSame compares every feature's size and parts, and one attribute.
func checkSame(t *testing.T, got, want *geo.Dataset, field string) {
	t.Helper()
	if len(got.Features) != len(want.Features) || len(want.Features) == 0 || want.Attributes.Index(field) < 0 {
		t.Fatalf("got %d features, want %d with %s among %q", len(got.Features), len(want.Features), field, want.Attributes.Names())
	}
	for i, f := range got.Features {
		length, area := measure(got.Features[i : i+1])
		wantLength, wantArea := measure(want.Features[i : i+1])
		value, wantValue := got.Attributes.Value(i, got.Attributes.Index(field)), want.Attributes.Value(i, want.Attributes.Index(field))
		if math.Abs(length-wantLength) > 1e-6*wantLength || math.Abs(area-wantArea) > 1e-6*wantArea+1e-15 || value != wantValue ||
			len(f.Lines) != len(want.Features[i].Lines) || len(f.Polygons) != len(want.Features[i].Polygons) {
			t.Fatalf("feature %d: got length %g, area %g and %#v, want %g, %g and %#v", i, length, area, value, wantLength, wantArea, wantValue)
		}
	}
}

func TestWestOaklandInEachFormat(t *testing.T) {
	for _, layer := range []struct {
		name, field string
		opts        Options
	}{{"streets-raw", "highway", lines}, {"zoning", "zone", polygons}} {
		path := testenv.DataPath(t, "west-oakland/"+layer.name+".geojson")
		want := mustRead(t, load(t, path), layer.opts)
		for name, options := range map[string][]string{
			"a.shp.zip":  {"-dim", "XYZM"},
			"a.gpkg":     {"-dim", "XYZ"},
			"a.csv":      {"-lco", "GEOMETRY=AS_WKT", "-lco", "SEPARATOR=SEMICOLON"},
			"a.geojsons": {"-lco", "COORDINATE_PRECISION=12"},
		} {
			t.Run(layer.name+"/"+name, func(t *testing.T) {
				checkSame(t, mustRead(t, convert(t, name, append(options, path)...), layer.opts), want, layer.field)
			})
		}
	}
}

func TestPublishedFilesAgreeWithGDAL(t *testing.T) {
	for _, c := range []struct {
		name, field, crs string
		opts             Options
		args             []string
	}{
		{"oakland-zoning-shapefile.zip", "basezone", "WGS84", polygons, nil},
		{"berkeley-links-wkt.csv", "length", "", lines,
			[]string{"-oo", "GEOM_POSSIBLE_NAMES=geometry", "-oo", "KEEP_GEOM_COLUMNS=NO", "-oo", "AUTODETECT_TYPE=YES"}},
		{"bubenec.gpkg", "uID", "EPSG:3857", Options{Want: geo.Polygons, Layer: "buildings"}, []string{"buildings"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			path := testenv.DataPath(t, "formats/"+c.name)
			got := mustRead(t, load(t, path), c.opts)
			if strings.HasSuffix(path, ".zip") {
				path = "/vsizip/" + path
			}
			checkSame(t, got, mustRead(t, convert(t, "a.geojson", append([]string{path}, c.args...)...), c.opts), c.field)
			if !strings.Contains(got.CRS, c.crs) {
				t.Errorf("got the system %q, want %q", got.CRS, c.crs)
			}
		})
	}
}

func TestACallersLimitOnPolygons(t *testing.T) {
	const triangle = `{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1],[0,0]]]}`
	opts := Options{Want: geo.Polygons, Polygons: collect.Limit{Most: 2, Fault: fault.New(fault.TooLarge, "too many")}}
	for count, refused := range map[int]bool{2: false, 3: true} {
		if _, err := Dataset(t.Context(), []byte(strings.Repeat(triangle, count)), opts); (err != nil) != refused ||
			refused && err.Error() != "too many" {
			t.Errorf("%d polygons gave %v", count, err)
		}
	}
}
