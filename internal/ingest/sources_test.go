package ingest_test

import (
	"bytes"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/peterstace/simplefeatures/geom"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/ingest"
	"frontage/internal/support/fault"
)

const overtureFields = `"version": 1, "sources": [{"dataset": "OpenStreetMap"}], `

func TestOverturesBuildingsAndLandUse(t *testing.T) {
	buildings := file(
		metres.box(overtureFields+`"type": "building", "subtype": "residential", "class": "house", "num_floors": 3`, 10, 50, 30, 60),
		metres.box(overtureFields+`"type": "building", "height": 6.6`, 10, 10, 30, 20),
		metres.box(overtureFields+`"type": "building_part", "num_floors": 4`, 10, 10, 20, 20))
	land := file(
		metres.box(overtureFields+`"subtype": "residential", "class": "residential"`, 0, 0, 100, 100),
		metres.box(overtureFields+`"subtype": "education", "class": "school"`, 0, 0, 100, 30))
	result := mustSite(t, layers{"network": metres.streets(), "buildings": buildings, "observed": land}, options{"crs": "local"})
	s := result.Place.Site
	if len(s.Buildings) != 2 || s.Buildings[0].Dwellings != 1 || s.Buildings[1].Use != use.Education {
		t.Fatalf("the buildings are %+v", s.Buildings)
	}
	wantNear(t, "the school's floor area", s.Buildings[1].FloorAreaM2, 100*4+100*2)
	areas := result.Observed.Areas[s.Buildings[0].Block]
	wantNear(t, "the school's land", areas[use.Education], 88*24)
	wantNear(t, "the housing land", areas[use.Residential], 88*64)
	if s.Attribution != "© OpenStreetMap contributors, Overture Maps Foundation" {
		t.Errorf("the credit is %q", s.Attribution)
	}
}

func TestGeofabriksLandUseNeedsNoCrosswalk(t *testing.T) {
	sent := layers{"network": metres.streets(), "observed": file(metres.box(`"osm_id": "1", "fclass": "retail"`, 0, 0, 300, 300))}
	wantNear(t, "the shops' land", mustSite(t, sent, options{"crs": "local"}).Observed.Areas[0][use.Business], 88*88)
	own := options{"crs": "local", "crosswalk": `{"retail": "office"}`}
	wantNear(t, "the land by a crosswalk", mustSite(t, sent, own).Observed.Areas[0][use.Office], 88*88)
}

func TestOverturesPlacesInParquet(t *testing.T) {
	type primary struct {
		Primary string `parquet:"primary"`
	}
	type taxonomy struct {
		Primary   string   `parquet:"primary"`
		Hierarchy []string `parquet:"hierarchy,list"`
	}
	type row struct {
		Geometry []byte   `parquet:"geometry"`
		Names    primary  `parquet:"names"`
		Taxonomy taxonomy `parquet:"taxonomy"`
	}
	var data bytes.Buffer
	point := geom.XY{X: 50, Y: 50}.AsPoint().AsBinary()
	if err := parquet.Write(&data, []row{
		{point, primary{`The "Ship"`}, taxonomy{"chippy", []string{"food_and_drink", "chippy"}}},
		{[]byte("no geometry"), primary{"Lost"}, taxonomy{"cafe", nil}},
	}); err != nil {
		t.Fatal(err)
	}
	result := mustSite(t, layers{"network": metres.streets(), "places": data.Bytes()}, options{"crs": "local"})
	s := result.Place.Site
	if len(s.Places) != 1 || s.Places[0].Kind != site.Food || s.Places[0].Name != `The "Ship"` || s.Attribution != "Overture Maps Foundation" {
		t.Errorf("the places are %+v, by %q", s.Places, s.Attribution)
	}
	wantWarning(t, result.Warnings, "Parquet row 1")
}

func TestABadRowIsReportedAndSkipped(t *testing.T) {
	good := metres.point(`"kind": "shop"`, 5, 5)
	between := func(geometry string) []byte {
		return file(good, `{"type": "Feature", "geometry": `+geometry+`, "properties": {"kind": "food"}}`, good)
	}
	placemark := func(at string) string {
		return `<Placemark><ExtendedData><Data name="kind"><value>shop</value></Data></ExtendedData>` +
			"<Point><coordinates>" + at + "</coordinates></Point></Placemark>"
	}
	for name, places := range map[string][]byte{
		"KML":                 []byte("<kml><Document>" + placemark("5,5") + placemark("here") + placemark("9,9") + "</Document></kml>"),
		"a word for a number": []byte("kind,x,y\nshop,5,5\nfood,here,5\nshop,9,9\n"),
		"a cell too many":     []byte("kind,x,y\nshop,5,5\nfood,5,5,5\nshop,9,9\n"),
		"broken WKT":          []byte("kind,WKT\nshop,POINT (5 5)\nfood,POINT (5\nshop,POINT (9 9)\n"),
		"one coordinate":      between(`{"type": "Point", "coordinates": [5]}`),
		"a nested word":       between(`{"coordinates": [[[1, 2], [{"a": []}, 2]]], "type": "Polygon"}`),
		"an unknown type":     between(`{"type": "Blob", "coordinates": [5, 5]}`),
		"text for a geometry": between(`"here"`),
	} {
		result := mustSite(t, layers{"network": metres.streets(), "places": places}, options{"crs": "local", "places_crs": "local"})
		if got := result.Place.Site.Places; len(got) != 2 || got[1].Kind != site.Shop || repairCounts(result)["places unread_row"] != 1 {
			t.Errorf("with %s, the places are %+v, and the repairs %v", name, got, repairCounts(result))
		}
		wantWarning(t, result.Warnings, "Rows that could not be read were left out: 1.")
	}
}

func TestMostlyBadRowsOrBadProtectedLandAreRefused(t *testing.T) {
	const square = "\"POLYGON ((0 0, 9 0, 9 9, 0 0))\"\n"
	for layer, rows := range map[string]string{
		"buildings": square + "POLYGON ((0\nPOLYGON ((0\n", "protected": square + "POLYGON ((0\n" + square,
	} {
		sent := layers{"network": metres.streets(), layer: []byte("WKT\n" + rows)}
		_, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: sent, Options: options{"crs": "local"}})
		if !fault.Is(err, fault.Unreadable) || !strings.Contains(err.Error(), "line 3") {
			t.Errorf("%s gives %v", layer, err)
		}
	}
}

func TestAnEmptyLayerIsWarnedOf(t *testing.T) {
	for _, layer := range []string{"buildings", "places", "protected"} {
		result := mustSite(t, layers{"network": metres.streets(), layer: file()}, options{"crs": "local"})
		wantWarning(t, result.Warnings, "The "+layer+" layer is empty")
	}
}
