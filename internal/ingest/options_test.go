package ingest_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/ingest"
)

func TestOptionsAsPeopleTypeThem(t *testing.T) {
	const derived = 9 * 88 * 88
	for _, c := range []struct {
		name, value string
		segments    int
		area        float64
	}{
		{"merge", " No ", 24, derived}, {"merge", "0", 24, derived}, {"merge", "TRUE", 20, derived}, {"merge", "", 20, derived},
		{"crossings", "Keep", 20, derived}, {"streets", "ALL", 20, derived},
		{"street_width_m", "20 m", 20, 9 * 80 * 80}, {"street_width_m", "2,5", 20, 9 * 97.5 * 97.5}, {"street_width_m", "1e1", 20, 9 * 90 * 90},
		{"max_block_m2", "8,000", 20, derived}, {"max_block_m2", "8 000 m²", 20, derived}, {"max_block_m2", "7_000", 20, 0},
	} {
		s := mustSite(t, layers{"network": metres.streets()}, options{"crs": "Local", c.name: c.value}).Place.Site
		wantNear(t, c.name+"="+c.value+": segments", float64(len(s.Network.Segments)), float64(c.segments))
		wantNear(t, c.name+"="+c.value+": area", s.AreaM2(), c.area)
	}
}

func TestBadOptionsAreRefused(t *testing.T) {
	for _, c := range [][3]string{
		{"snap", "1", `did you mean "snap_m"`}, {"block", "1", `did you mean "blocks"`},
		{"blocks", "blocks.zip", "is a layer"}, {"remove", "1", "unknown option"},
		{"snap_m", "-1", "from 0 to 50"}, {"snap_m", "NaN", "from 0 to 50"}, {"snap_m", "1e999", "from 0 to 50"}, {"snap_m", "3 ft", "a number"},
		{"street_width_m", "1000", "from 0 to 200"}, {"max_block_m2", "0", "from 200"},
		{"merge", "maybe", "true or false"}, {"crossings", "jion", `did you mean "join"`}, {"streets", "some", "walkable"},
		{"origin", "37.8,-122.3", "longitude"}, {"origin", "[1,2,3]", "longitude"}, {"origin", "NaN,0", "longitude"},
		{"name", strings.Repeat("é", 201), "201 characters"}, {"name", "a\x00b", "control"}, {"name", "\xff", "UTF-8"},
		{"crs", "EPSG:3413", "ogr2ogr"}, {"network_crs", "utm", "EPSG code"}, {"encoding", "klingon", "windows-1251"},
		{"crosswalk", "{", "JSON"}, {"sample", "yes", "either sample or files"},
	} {
		_, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: layers{"network": lonLat.streets()}, Options: options{c[0]: c[1]}})
		wantFault(t, err, "/"+c[0], c[2])
	}
	_, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: layers{"networks": nil}})
	wantFault(t, err, "/networks", `did you mean "network"`)
}

func TestUnusedOptionsAreReported(t *testing.T) {
	for name, value := range (options{"origin": "1,2", "blocks_crs": "EPSG:2227", "observed_field": "zone"}) {
		wantWarning(t, mustSite(t, layers{"network": lonLat.streets()}, options{name: value}).Warnings, name+" was not used")
	}
}

func TestOriginPlacesALocalSite(t *testing.T) {
	for _, c := range []struct {
		origin        string
		offset        float64
		point, lonLat plane.Point
	}{
		{"", 0, plane.Point{}, plane.Point{}},
		{"[4.5, 52]", 50_000, plane.Point{}, plane.Point{X: 4.5, Y: 52}},
		{"4.5,52", 500_000, plane.Point{X: 500_150, Y: 150}, plane.Point{X: 4.5, Y: 52}},
	} {
		place := mustSite(t, layers{"network": metres.moved(c.offset, 0).streets()}, options{"crs": "local", "origin": c.origin}).Place
		if got := place.Frame.ToLonLat(c.point); got.Distance(c.lonLat) > 1e-9 ||
			place.Site.Blocks[0].Polygon[0][0].Distance(plane.Point{X: c.offset + 6, Y: 6}) > 1e-3 {
			t.Errorf("%+v: the point is at %v, and the first block is %v", c, got, place.Site.Blocks[0].Polygon)
		}
	}
}

func TestEncodingReachesTheReader(t *testing.T) {
	csv := []byte("name,WKT\n\xc0\xf0\xe1\xe0\xf2,\"LINESTRING (0 0, 100 0)\"\n")
	attributes := mustSite(t, layers{"network": csv}, options{"crs": "local", "encoding": "windows-1251"}).Place.Site.SegmentAttributes
	if got := fmt.Sprint(attributes); !strings.Contains(got, "Арбат") {
		t.Error(got)
	}
}

func TestADrawingInFeetIsConvertedOnce(t *testing.T) {
	const feet = "0 SECTION 2 HEADER 9 $INSUNITS 70 2 0 ENDSEC 0 SECTION 2 ENTITIES 0 LINE " +
		"10 6045000 20 2120000 11 6046000 21 2120000 0 ENDSEC 0 EOF "
	for _, o := range []options{{"crs": "local"}, {"crs": "EPSG:2227"}, {"crs": "local", "network_crs": "EPSG:2227"}} {
		got := mustSite(t, layers{"network": []byte(strings.ReplaceAll(feet, " ", "\n"))}, o).Place.Site.Network.Segments[0].Line.Length()
		if math.Abs(got-304.8) > 0.1 {
			t.Errorf("%v: 1,000 ft became %g m", o, got)
		}
	}
}
