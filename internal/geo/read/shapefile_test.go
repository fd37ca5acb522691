package read

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"frontage/internal/support/fault"
)

func littleEndian(values ...any) string {
	var data []byte
	for _, value := range values {
		data, _ = binary.Append(data, binary.LittleEndian, value)
	}
	return string(data)
}

// words writes lengths and offsets as a Shapefile does: big-endian, in units of two bytes.
func words(byteCounts ...int) string {
	var data []byte
	for _, count := range byteCounts {
		data = binary.BigEndian.AppendUint32(data, uint32(count/2))
	}
	return string(data)
}

// record writes a line or polygon, given each part as x, y, x, y...
func record(shapeType int32, parts ...[]float64) string {
	var starts []int32
	var xy []float64
	for _, part := range parts {
		starts = append(starts, int32(len(xy)/2))
		xy = append(xy, part...)
	}
	content := littleEndian(shapeType, [4]float64{}, int32(len(parts)), int32(len(xy)/2), starts, xy)
	if shapeType > 10 {
		content += littleEndian(make([]float64, 2+len(xy)/2))
	}
	return words(2, len(content)) + content
}

func shp(records ...string) string {
	body := strings.Join(records, "")
	return "\x00\x00\x27\x0a" + words(0, 0, 0, 0, 0, 100+len(body)) + littleEndian(int32(1000)) +
		records[0][8:12] + littleEndian([8]float64{}) + body
}

// dbf writes a table of one field. Each row starts with its mark of deletion.
func dbf(language, kind byte, rows ...string) string {
	return littleEndian([]byte{3, 124, 1, 1}, int32(len(rows)), int16(65), int16(len(rows[0])), [17]byte{}, language, int16(0),
		[11]byte{'a'}, kind, int32(0), byte(len(rows[0])-1), [15]byte{}, byte('\r')) + strings.Join(rows, "")
}

var (
	lineRecord    = record(3, []float64{1, 2, 3, 4})
	otherRecord   = record(3, []float64{5, 6, 7, 8})
	lineShape     = shp(lineRecord)
	triangleShape = shp(record(5, []float64{0, 0, 0, 1, 1, 0, 0, 0}))
)

const triangle = "A[[{0 0} {0 1} {1 0} {0 0}]]"

var shapefileExamples = []example{
	{
		name: "as a Mac zips it",
		file: zipped("data/", "", "data/ROADS.SHP", lineShape, "data/roads.Dbf",
			dbf(0, 'C', " ab  "), "data/ROADS.PRJ", "\uFEFFPROJCS[\"x\"]\r\n",
			"__MACOSX/data/._ROADS.SHP", "\x00\x05\x16\x07", "data/.DS_Store", "\x00",
			"data/ROADS.shp.xml", "<metadata/>", "README.txt", "Roads.\n"),
		want: line + ` a="ab"`, crs: `PROJCS["x"]`,
	},
	{name: "only a .shp, with Z",
		file: zipped(`..\..\a.shp`, shp(record(13, []float64{1, 2, 3, 4}, []float64{5, 6}), words(4, 4)+littleEndian(int32(0)))),
		want: line + " L[{5 6}] | ", note: "no .dbf"},
	{name: "deleted records", file: zipped("a.shp", shp(otherRecord, lineRecord, lineRecord), "a.dbf", dbf(0, 'N', "*   1", "    2", " ****")),
		want: line + " a=2 | " + line, note: "deleted"},
	{name: "edited in place", file: zipped("a.shp", shp(otherRecord, lineRecord), "a.shx",
		lineShape[:100]+words(100+len(otherRecord), len(lineRecord)-8)), want: line, note: "no .dbf"},
	{name: "a .cpg", file: zipped("a.shp", lineShape, "a.dbf", dbf(0x57, 'C', " \xc6\xf3\xea "), "a.cpg", "ANSI 1251\r\n"),
		want: line + ` a="Жук"`},
	{name: "a .cpg as ArcGIS spells ISO 8859-2", file: zipped("a.shp", lineShape, "a.dbf", dbf(0, 'C', " \xb3   "), "a.cpg", "88592"),
		want: line + ` a="ł"`},
	{name: "the language byte", file: zipped("a.shp", lineShape, "a.dbf", dbf(0x02, 'C', " caf\x82")), want: line + ` a="café"`},
	{name: "no encoding stated", file: zipped("a.shp", lineShape, "a.dbf", dbf(0, 'C', " caf\xe9")),
		want: line + ` a="café"`, note: "Windows-1252"},
	{name: "UTF-8 declared as ANSI", file: zipped("a.shp", lineShape, "a.dbf", dbf(0x57, 'C', " éé")), want: line + ` a="éé"`},
	{name: "UTF-8 cut by the field's width", file: zipped("a.shp", lineShape, "a.dbf", dbf(0, 'C', " aé\xc3"), "a.cpg", "UTF-8"),
		want: line + ` a="aé"`},
	{
		name: "rings in any order and winding", polygons: true, note: "no .dbf",
		file: zipped("a.shp",
			shp(record(5, []float64{0, 0, 5, 1, 1, 5}, []float64{2, 2, 2.5, 2, 2, 2.5}, []float64{0, 0, 9, 0, 0, 9}, []float64{8, 8, 8, 9, 9, 8}))),
		want: "A[[{2 2} {2.5 2} {2 2.5}]] A[[{0 0} {9 0} {0 9}] [{0 0} {5 1} {1 5}]] A[[{8 8} {8 9} {9 8}]]",
	},
	{
		// In floating point, the hole's first vertex falls just outside the edge that it touches.
		name: "a hole that touches a slanting edge", polygons: true,
		file: zipped("a.shp", shp(record(5, []float64{0, 0, 0, 0.3, 0.3, 0}, []float64{0.1, 0.2, 0.05, 0.1, 0.1, 0.1})),
			"a.dbf", dbf(0, 'C', "     ")),
		want: "A[[{0 0} {0 0.3} {0.3 0}] [{0.1 0.2} {0.05 0.1} {0.1 0.1}]]",
	},
	{name: "the layer of the kind wanted", file: zipped("a.shp", lineShape, "b.shp", triangleShape),
		polygons: true, want: triangle, note: "b.shp"},
	{name: "an empty layer is passed over", file: zipped("a.shp", lineShape[:100], "b.shp", lineShape), want: line, note: "b.shp"},
	{name: "a named layer", file: zipped("a.shp", shp(otherRecord), "x/b.shp", lineShape), layer: "B", want: line, note: "no .dbf"},

	{name: "two layers fit", file: zipped("a.shp", lineShape, "b.geojson", lineJSON),
		fault: fault.Unusable, want: `"a.shp" (lines), "b.geojson" (lines)`},
	{name: "a broken layer is not passed over", file: zipped("roads.shp", "", "rail.shp", lineShape),
		fault: fault.Unreadable, want: `"roads.shp" in the zip`},
	{name: "an unknown layer", file: zipped("roads.shp", lineShape), layer: "road", fault: fault.Unusable, want: `did you mean "roads.shp"`},
	{name: "cut short", file: zipped("a.shp", lineShape[:150]), fault: fault.Unreadable, want: "cut short"},
	{name: "a count past the record", file: zipped("a.shp", lineShape[:148]+"\xff\xff\xff\x7f"+lineShape[152:]),
		fault: fault.Unreadable, want: "feature 0"},
	{name: "another layer's .dbf", file: zipped("a.shp", lineShape, "a.dbf", dbf(0, 'N', "    1", "    2")),
		fault: fault.Unreadable, want: "different numbers"},
	{name: "no .shp", file: zipped("a.dbf", dbf(0, 'N', " 1"), "README", "hello"), fault: fault.Unreadable, want: "no .shp"},
	{name: "a bare .shp", file: lineShape, fault: fault.Unreadable, want: "send a zip"},
	{name: "a bare .dbf", file: dbf(0, 'N', " 1"), fault: fault.Unreadable, want: "send a zip"},
}

func TestShapefile(t *testing.T) { check(t, shapefileExamples) }

func TestAnOutlineInsideAnOutlineIsNoHole(t *testing.T) {
	clockwise := func(low, high float64) []float64 {
		return []float64{low, low, low, high, high, high, high, low, low, low}
	}
	shapes := shp(record(5, clockwise(0, 10), clockwise(2, 8), []float64{4, 4, 6, 4, 6, 6, 4, 6, 4, 4}))
	file := zipped("a.shp", shapes, "a.shx", shapes[:24]+words(108)+shapes[28:100]+words(100, len(shapes)-108), "a.dbf", dbf(0, 'N', "    7"))
	got := mustRead(t, file, polygons)
	if _, area := measure(got.Features); area != 100+36-4 || !hasNote(got, "outlines, and not as holes: 1") {
		t.Errorf("got %s with notes %q", render(got), got.Notes)
	}
	path := filepath.Join(t.TempDir(), "a.shp.zip")
	if err := os.WriteFile(path, []byte(file), 0o600); err != nil {
		t.Fatal(err)
	}
	checkSame(t, got, mustRead(t, convert(t, "a.geojson", path), polygons), "a")
}

func TestEachTypeOfDBFField(t *testing.T) {
	var examples []example
	for _, c := range []struct {
		kind            byte
		raw, want, note string
	}{
		{'N', " 1,5", " a=1.5r", ""},
		{'F', " 1e3", " a=1000r", ""},
		{'I', "\xfe\xff\xff\xff", " a=-2", ""},
		{'B', littleEndian(2.5), " a=2.5r", ""},
		{'N', "12345678901234567890", ` a="12345678901234567890"`, ""},
		{'L', "y", " a=true", ""},
		{'L', "F", " a=false", ""},
		{'L', "?", "", ""},
		{'D', "20240102", ` a="2024-01-02"`, ""},
		{'D', "00000000", "", ""},
		{'M', "        12", "", "memo"},
	} {
		file := zipped("a.shp", lineShape, "a.dbf", dbf(0, c.kind, " "+c.raw))
		examples = append(examples, example{name: string(c.kind) + c.want, file: file, want: line + c.want, note: c.note})
	}
	check(t, examples)
}
