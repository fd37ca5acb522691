package read

import (
	"math"
	"strings"
	"testing"

	"frontage/internal/support/fault"
)

const (
	lineWKT = `"LINESTRING (1 2, 3 4)"`
	halves  = "L[{1.5 2} {3 4.25}]"
	// lineWKB is the same line as lineWKT.
	lineWKB = "010200000002000000000000000000F03F000000000000004000000000000008400000000000001040"
)

var csvExamples = []example{
	{name: "WKT under any name", file: "id,where\n7," + lineWKT, want: line + " id=7"},
	{name: "WKT without quotes", file: "WKT,name\nLINESTRING(1 2,3 4),a (b)\n", want: line + ` name="a (b)"`},
	{name: "no header", file: "a;linestring z (1 2 0, 3 4 0)\n", want: line + ` field_1="a"`},
	{name: "EWKT between semicolons", file: "geom;n\nSRID=2227;LINESTRING(1 2,3 4);1,5\n",
		want: line + " n=1.5r", crs: "EPSG:2227", note: "decimal comma"},
	{name: "numbers that are not plain", file: "wkt\nLINESTRING(+1 2e0,3.0000000000000000 .4E1)", want: line},
	{name: "WKB", file: "geom\n" + lineWKB, want: line},
	{name: "EWKB with Z, big-endian", file: "geom\n\\x00A0000001000008B33FF000000000000040000000000000004008000000000000",
		want: "P{1 2}", crs: "EPSG:2227"},
	{name: "the column of the kind wanted", file: "geometry,axis\nPOINT (2 3)," + lineWKT, want: line + ` geometry="POINT (2 3)"`},
	{name: "rows without geometry", file: "n,shape_text\n1,\n2,LINESTRING EMPTY\n3," + lineWKT + "\n4,NULL",
		want: "n=1 | n=2 | " + line + " n=3 | n=4"},
	{
		name: "collections",
		file: "wkt\nGEOMETRYCOLLECTION(MULTIPOINT(1 2,(3 4)),MULTICURVE(COMPOUNDCURVE((1 2,2 2),(2 2,3 4))),MULTIPOLYGON(EMPTY,((0 0,1 0,0 1))))",
		want: "P{1 2} P{3 4} L[{1 2} {2 2} {3 4}] A[[{0 0} {1 0} {0 1}]]",
	},
	{name: "ends", file: "x1,y1,x2,y2\n1.5,2,3,4.25", want: halves},
	{name: "ends, spelt out", file: "To Lat\tTo Lon\tFrom Lat (deg)\tfrom_lon\n4.25\t3\t2\t1.5\n", want: halves},
	{name: "ends from 0", file: "X0|Y0|X1|Y1\r1.5|2|3|4.25\r", want: halves},
	{name: "aligned by spaces", file: "  x1  y1  x2  y2\n 1.5   2   3   4.25\n", want: halves},
	{name: "a sep line", file: "sep=:\r\nx1:y1:x2:y2\r\n1.5:2:3:4.25\r\n", want: halves},
	{name: "decimal commas", file: "x1;y1;x2;y2;w\n1,5;2;3;4,25;1.250,5", want: halves + " w=1250.5r", note: "decimal comma"},
	{name: "decimal commas in quotes", file: "x1,y1,x2,y2\n\"1,5\",2,3,\"4,25\"", want: halves, note: "decimal comma"},
	{name: "three decimals between semicolons", file: "x1;y1;x2;y2\n1,500;2,000;3,000;4,250", want: halves, note: "decimal comma"},
	{name: "three decimals with points", file: "x1;y1;x2;y2\n1.500;2.000;3.000;4.250", want: halves},
	{name: "thousands apart", file: "x1;y1;x2;y2\n1.001,5;2.000;3 000;4", want: "L[{1001.5 2000} {3000 4}]", note: "decimal comma"},
	{name: "a title and blank rows", file: "Streets, 2024;;;;\n;;;;\n\n;x1; y1 ;x2;y2;\n;1.5;2;3;4.25;\n;;;;\n\x1a",
		want: halves, note: "above"},
	{name: "unnamed columns", file: ",wkt,,\n0," + lineWKT + ",,x", want: line + ` field_1=0 field_4="x"`},
	{name: "a title above WKT", file: "Streets\nroute,n\n" + lineWKT + ",1", want: line + " n=1", note: "above"},
	{name: "units, a second header and a source", file: "x1,y1,x2,y2\nm,m,m,m\n1,2,3,4\nx1,y1,x2,y2\n1,2,3,4\nSource: city",
		want: line + " | " + line, note: "3, the first on line 2"},
	{name: "dashes for units", file: "n,w,wkt\n,-,\na,7.5," + lineWKT, want: line + ` n="a" w=7.5r`, note: "1, the first on line 2"},
	{name: "units in words", file: "w,lanes,wkt\nmetres,count,EPSG:32632\n7.5,2," + lineWKT, want: line + " w=7.5r lanes=2", note: "units"},
	{name: "two rows of units", file: "w,wkt\nBreite,\n[m2],\n7," + lineWKT, want: line + " w=7", note: "2, the first on line 2"},
	{name: "units under an unusual name", file: "w,route\n(m),-\n7," + lineWKT, want: line + " w=7", note: "units"},
	{name: "units for some ends", file: "x1,y1,x2,y2,w\n,,,,m\n1,2,3,4,7", want: line + " w=7", note: "units"},
	{name: "a first street without geometry", file: "n,w,wkt\na,,\nb,7," + lineWKT, want: `n="a" | ` + line + ` n="b" w=7`},
	{name: "totals", file: "n,x1,y1,x2,y2\na,1,2,3,4\nTotal,1,2,3,4\nTotal,2,4,6,8",
		want: line + ` n="a" | ` + line + ` n="Total"`, note: "line 4"},
	{name: "quotes", file: "a,wkt\n12\" main, " + lineWKT + "\n\"x \"\"y\"\"\r\nz\"," + lineWKT,
		want: line + ` a="12\" main" | ` + line + ` a="x \"y\"\nz"`},
	{
		name: "attributes",
		file: "wkt,fips,code,w,big,ok,list,a,a\n,060014,2E1,1,123456789012345678901,TRUE,\"1,2\",1.50,x\n" +
			lineWKT + ",60015,3E1,2.5,1,false,3,n/a?,\n,,,NaN",
		want: `fips="060014" code="2E1" w=1r big="123456789012345678901" ok=true list="1,2" a="1.50" a_2="x" | ` +
			line + ` fips="60015" code="3E1" w=2.5r big="1" ok=false list="3" a="n/a?" | `,
	},

	{name: "a doubtful comma", file: "x1\ty1\tx2\ty2\n1,500\t2\t3\t4", fault: fault.Unusable, want: "decimals or thousands"},
	{name: "a missing end", file: "x1,y1,x2,y2\n1,2,3,4\n1,2,3", fault: fault.Unusable, want: `line 3 of the CSV has "" under "y2"`},
	{name: "decimal commas without quotes", file: "x1,y1,x2,y2\n1,5,2,3,4,25", fault: fault.Unreadable, want: "6 cells"},
	{name: "decimal commas in WKT", file: "wkt;a\nLINESTRING (1,5 2, 3 4,25);1", fault: fault.Unreadable, want: "decimal points"},
	{name: "WKT cut short", file: "wkt\n" + lineWKT + "\n\"LINESTRING (1 2, 3 4\"", fault: fault.Unreadable, want: "line 3, column 1"},
	{name: "WKB cut short", file: "geom\n0102000000FFFFFFFF00", fault: fault.Unreadable, want: "cut short"},
	{name: "an open quote", file: "wkt,a\n" + lineWKT + ",\"x\n" + lineWKT + ",y\n", fault: fault.Unreadable, want: "opens on line 2"},
	{name: "two systems", file: "wkt\nSRID=1;POINT(1 2)\nSRID=2;POINT(1 2)", fault: fault.Unusable, want: "two coordinate systems"},
	{name: "points", file: "name,lon,lat\na,1,2", fault: fault.Unusable, want: "name, lon, lat"},
	{name: "deep", file: "wkt\n" + strings.Repeat("GEOMETRYCOLLECTION(", 70), fault: fault.TooLarge, want: "64 levels"},
}

func TestCSV(t *testing.T) { check(t, csvExamples) }

func TestRowsAreTheSameWhereverTheBufferEnds(t *testing.T) {
	const row = "\"a\"\"b\r\nc\";SRID=2227;LINESTRING(1 2,3 4); d (e) \r\n" // of odd length, so a buffer ends at each of its bytes
	d := mustRead(t, "p;wkt;q\r\n"+strings.Repeat(row, 4096), lines)
	if len(row)%2 == 0 || render(d)+" | " != strings.Repeat(line+` p="a\"b\nc" q="d (e)" | `, 4096) {
		t.Errorf("rows of %d bytes gave %.200s", len(row), render(d))
	}
}

func TestArcsBecomeLines(t *testing.T) {
	for wkt, length := range map[string]float64{
		"CIRCULARSTRING(10 0, 0 10, -10 0)":                       10 * math.Pi,
		"CIRCULARSTRING(10 0, 0 -10, 0 10)":                       15 * math.Pi,
		"CIRCULARSTRING(10 0, -10 0, 10 0)":                       20 * math.Pi,
		"CIRCULARSTRING(0 0, 1 0, 5 0)":                           5,
		"COMPOUNDCURVE((0 0,10 0),CIRCULARSTRING(10 0,8 6,0 10))": 10 + 5*math.Pi,
	} {
		if got := mustRead(t, "wkt\n"+wkt, lines).Features[0].Lines[0].Length(); math.Abs(got/length-1) > 0.0003 {
			t.Errorf("%s is %g long, want %g", wkt, got, length)
		}
	}
}

func TestABarInsideAShiftJISCharacter(t *testing.T) {
	check(t, []example{{name: "po", file: "n|wkt\na|" + lineWKT + "\n\x83|x|" + lineWKT, fault: fault.Unreadable, want: "as UTF-8"}})
}
