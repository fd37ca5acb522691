package ingest_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/ingest"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/testenv"
)

var (
	leicester     = at(-1.13, 52.63)
	leicesterGrid = leicester.in("EPSG:27700")
)

func crossroads() []byte {
	return file(leicester.line(-500, 0, 0, 0, 500, 0), leicester.line(0, -500, 0, 0, 0, 500))
}

// listed gives each row's reference, homes, position to 10 m, and number of notes.
func listed(result *ingest.Result) string {
	var rows []string
	for _, l := range result.Place.Site.Register {
		where, homes := "nowhere", "?"
		if len(l.Polygons) > 0 {
			centre := plane.BoundsOf(l.Polygons).Centre()
			where = strings.ReplaceAll(fmt.Sprintf("%.0f,%.0f", centre.X/10, centre.Y/10), "-0", "0")
		}
		if l.Dwellings != nil {
			homes = fmt.Sprint(*l.Dwellings)
		}
		rows = append(rows, fmt.Sprint(l.Ref, " ", homes, " ", where, " ", len(l.Notes)))
	}
	return strings.Join(rows, "; ")
}

func (to pen) cells(x, y float64) string {
	p := to(plane.Point{X: x, Y: y})
	return fmt.Sprintf("%.6f,%.6f", p.X, p.Y)
}

func TestEachRowOfARegisterIsPlacedByItself(t *testing.T) {
	register := strings.Join([]string{
		"Housing sites, April", "", "Ref,Homes,Ha,GeoX,GeoY",
		"first,1,1,tbc,tbc", "007,2,1," + leicesterGrid.cells(100, 200), "grid,3,1," + leicesterGrid.cells(-100, 0),
		"degrees,4,1," + leicester.cells(300, 0), "swapped,5,1," + leicesterGrid.swapped().cells(0, 300),
		"far,6,1," + leicesterGrid.cells(0, 50_000), "zero,7,1,0,0", "huge,8,1,4e12,3", "half,9,1,458000,", "alone",
		"slipped,1,1," + leicesterGrid.cells(0, 0) + ",1",
		",Total,45", "Source: the council's monitoring report",
	}, "\n")
	result := mustSite(t, layers{"network": crossroads(), "register": []byte(register)}, nil)
	const want = "first 1 nowhere 1; 007 2 10,20 0; grid 3 -10,0 0; degrees 4 30,0 1; swapped 5 0,30 1; far 6 0,5000 1; " +
		"zero 7 nowhere 1; huge 8 nowhere 1; half 9 nowhere 1; alone ? nowhere 1; slipped 1 0,0 1"
	if got := listed(result); got != want {
		t.Error(got)
	}
	wantWarning(t, result.Warnings, "because its sites then lie by the streets")
	wantWarning(t, result.Warnings, "totals or the header again were left out: 2")
}

func TestARegisterOfBrokenGeometriesKeepsItsRows(t *testing.T) {
	register := file(feature("Polygon", `[[[0,"x"]]]`, `"ref":"A","homes":1`), feature("Blob", `[]`, `"ref":"B","homes":2`),
		leicester.square(`"ref":"C","homes":3`))
	result := mustSite(t, layers{"network": crossroads(), "register": register}, nil)
	if got := listed(result); got != "A 1 nowhere 1; B 2 nowhere 1; C 3 5,5 0" {
		t.Error(got)
	}
}

func TestNewportsRegisterIsTheSameInEveryFormat(t *testing.T) {
	const name = "newport/local-plan/register.geojson"
	newport := at(-2.99, 51.58)
	read := func(register []byte) (rows []string) {
		streets := file(newport.line(-500, 0, 0, 0, 500, 0), newport.line(0, -500, 0, 0, 0, 500))
		for _, l := range mustSite(t, layers{"network": streets, "register": register}, nil).Place.Site.Register {
			homes := -1.0
			if l.Dwellings != nil {
				homes = *l.Dwellings
			}
			rows = append(rows, fmt.Sprintf("%s %s %s %v %d %v %.1f", l.Ref, l.Name, l.Status, homes, l.StartYear, l.PerYear, l.AreaM2/1e4))
		}
		return rows
	}
	want := read(testenv.Data(t, name))
	if len(want) != 13 || !strings.HasPrefix(want[1], "H02 Whiteheads under_construction 528 2026 100 ") {
		t.Fatal(want)
	}
	for _, to := range formats {
		if got := read(convert(t, testenv.DataPath(t, name), to)); fmt.Sprint(got) != fmt.Sprint(want) {
			t.Errorf("%v gives %q", to, got)
		}
	}
}

func workbook(t testing.TB) []byte {
	book := excelize.NewFile()
	where := leicesterGrid(plane.Point{X: 100, Y: 200})
	for _, sheet := range []struct {
		name string
		rows [][]any
	}{
		{"Sheet1", [][]any{{"Status", "Homes"}, {"Permitted", 1200}}},
		{"Sites", [][]any{
			{"Land supply"}, {}, {nil, "Site\nref", "Net dwellings", "Area (ha)", "Easting", "Northing"},
			{nil, 17, 1200, 0.5, where.X, where.Y}, {}, {nil, "B", "tbc", 1}, {nil, "Total", 1200},
		}},
		{"Last year", [][]any{{"Ref", "Name", "Status", "Homes", "Jobs", "Hectares", "Use"}, {"Old", "", "", 5}}},
	} {
		fault.Must(book.NewSheet(sheet.name))
		for i, row := range sheet.rows {
			fault.Must(0, book.SetSheetRow(sheet.name, fmt.Sprint("A", i+1), &row))
		}
	}
	// Shown to the nearest thousand, the homes must still be read whole.
	fault.Must(0, book.SetCellStyle("Sites", "C4", "C4", fault.Must(book.NewStyle(&excelize.Style{CustomNumFmt: new(`0,"k"`)}))))
	data, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestARegisterIsReadFromAWorkbook(t *testing.T) {
	files := layers{"network": crossroads(), "register": workbook(t)}
	result := mustSite(t, files, nil)
	if got := listed(result); got != "17 1200 10,20 0; B ? nowhere 2" {
		t.Error(got)
	}
	wantWarning(t, result.Warnings, `only "Sites" was read`)
	if got := listed(mustSite(t, files, options{"register_layer": "last year"})); got != "Old 5 nowhere 1" {
		t.Error(got)
	}
}

func TestAWrongRegisterIsRefused(t *testing.T) {
	zipped := func(content []byte) []byte {
		var data bytes.Buffer
		archive := zip.NewWriter(&data)
		fault.Must(fault.Must(archive.Create("xl/workbook.xml")).Write(content))
		fault.Must(0, archive.Close())
		return data.Bytes()
	}
	for _, c := range []struct {
		register []byte
		sheet    string
		want     string
	}{
		{crossroads(), "", "mostly lines"},
		{osmTown(), "", "OpenStreetMap"},
		{[]byte("a,b\n1,2"), "", "no header that is known"},
		{file(lonLat.square(""), lonLat.square(""), lonLat.square("")), "", "none of its sites lies within 30 km"},
		{[]byte("ref,homes\n" + strings.Repeat("A,1\n", site.MaxListings+1)), "", "limit of 20000 rows"},
		{workbook(t), "Site", `"Sites"`},
		{zipped([]byte("<")), "", "workbook is damaged"},
		{zipped(make([]byte, 101<<20)), "", "limit of 100 MB"},
	} {
		upload := ingest.Upload{Layers: layers{"network": crossroads(), "register": c.register}, Options: options{"register_layer": c.sheet}}
		_, err := ingest.Site(t.Context(), pool, upload)
		wantFault(t, err, "/register", c.want)
	}
}

// FuzzRegister asks that any file is read or refused with a fault, and that each listing has its own reference.
func FuzzRegister(f *testing.F) {
	f.Add(workbook(f))
	f.Add([]byte("ref,status,homes,ha,x,y,wkt\nA,full,10-15,1,459000,304000,\nA,,tbc,,,,\"POLYGON ((0 0,9 0,0 9))\""))
	f.Fuzz(func(t *testing.T, register []byte) {
		result, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: layers{"network": crossroads(), "register": register}})
		if err != nil {
			refusal, isFault := fault.As(err)
			if !isFault || errors.As(refusal.Cause, new(*parallel.PanicError)) {
				t.Fatal(err)
			}
			return
		}
		refs := map[string]bool{"": true}
		for _, l := range result.Place.Site.Register {
			if refs[l.Ref] || !(l.AreaM2 >= 0) {
				t.Fatalf("%+v", l)
			}
			refs[l.Ref] = true
		}
	})
}
