package crs

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/geo/crs/epsg"
	"frontage/internal/support/fault"
)

const (
	esriWGS84 = `GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],` +
		`PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]`
	esriBritish = `PROJCS["British_National_Grid",GEOGCS["GCS_OSGB_1936",DATUM["D_OSGB_1936",SPHEROID["Airy_1830",` +
		`6377563.396,299.3249646]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],` +
		`PARAMETER["False_Easting",400000.0],PARAMETER["False_Northing",-100000.0],PARAMETER["Central_Meridian",-2.0],` +
		`PARAMETER["Scale_Factor",0.9996012717],PARAMETER["Latitude_Of_Origin",49.0],UNIT["Meter",1.0]]`
	esriWeb = `PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",` + esriWGS84 +
		`,PROJECTION["Mercator_Auxiliary_Sphere"],PARAMETER["False_Easting",0.0],PARAMETER["Central_Meridian",0.0],` +
		`PARAMETER["Standard_Parallel_1",0.0],PARAMETER["Auxiliary_Sphere_Type",0.0],UNIT["Meter",1.0]]`
	worldMercator = `PROJCS["World_Mercator",` + esriWGS84 + `,PROJECTION["Mercator"],PARAMETER["Central_Meridian",0.0],UNIT["Meter",1.0]]`
	ownDatum      = `GEOGCS["Ours",DATUM["Ours",SPHEROID["International",6378388,297],TOWGS84[0,` +
		`100,0]],PRIMEM["Greenwich",0],UNIT["degree",0.0174533]]`
	boundToWGS84 = `BOUNDCRS[SOURCECRS[GEOGCRS["Ours",DATUM["Ours",ELLIPSOID["International",6378388,297]],CS[ellipsoidal,` +
		`2],ANGLEUNIT["degree",0.0174532925199433]]],TARGETCRS[GEOGCRS["WGS 84",DATUM["WGS 84",ELLIPSOID["WGS 84",6378137,` +
		`298.257223563]]]],ABRIDGEDTRANSFORMATION["Shift",METHOD["Position Vector transformation"],` +
		`PARAMETER["Y-axis translation",100],PARAMETER["Scale difference",1]]]`
	verticalSystem = `VERT_CS["ODN height",VERT_DATUM["Newlyn",2005],UNIT["metre",1]]`
)

var spellings = map[int][]string{
	4326: {
		"EPSG:4326", "urn:ogc:def:crs:OGC:1.3:CRS84", "urn:ogc:def:crs:OGC::CRS84", "OGC:CRS84", "CRS:84", "WGS 84", "wgs84",
		"http://www.opengis.net/def/crs/OGC/1.3/CRS84", "\ufeff" + esriWGS84 + "\r\n\x00",
		`GEOGCS["WGS84(DD)", DATUM["WGS84", SPHEROID["WGS84", 6378137.0, 298.257223563]], PRIMEM["Greenwich", 0.0], ` +
			`UNIT["degree", 0.017453292519943295], AXIS["Geodetic longitude", EAST]]`,
	},
	4269: {"urn:ogc:def:crs:OGC:1.3:CRS83"},
	2227: {
		"2227", " epsg:2227 ", "EPSG 2227", "EPSG: 2227", "epsg2227", "EPSG::2227", "+init=epsg:2227", "EPSG:2227+6360",
		"urn:ogc:def:crs:EPSG::2227", "urn:ogc:def:crs:EPSG:6.6:2227", "urn:x-ogc:def:crs:EPSG:2227",
		"urn:ogc:def:crs,crs:EPSG::2227,crs:EPSG::6360",
		"http://www.opengis.net/def/crs/EPSG/0/2227", "http://www.opengis.net/gml/srs/epsg.xml#2227",
		"https://spatialreference.org/ref/epsg/2227/",
	},
	3857: {"EPSG:900913", "ESRI:102100", "EPSG:102113", "EPSG:3785", esriWeb},
	27700: {
		"EPSG:7405", esriBritish, esriBritish + "," + verticalSystem, `COMPD_CS["Both",` + esriBritish + "," + verticalSystem + "]",
		strings.NewReplacer("[", "(\n", "]", " )", "PROJCS", "projcs").Replace(esriBritish),
	},
}

func TestParseKnowsEachSpelling(t *testing.T) {
	for code, texts := range spellings {
		for _, text := range texts {
			if s, err := Parse(text); err != nil || s.EPSG() != code {
				t.Errorf("%s: got %v, %v; want EPSG:%d", text, s, err, code)
			}
		}
	}
}

func TestParseRefusesByName(t *testing.T) {
	for text, words := range map[string][]string{
		"EPSG:3413":         {"NSIDC Sea Ice", "Polar Stereographic", "ogr2ogr -s_srs EPSG:3413 -t_srs EPSG:4326"},
		"EPSG:4978":         {"geocentric"},
		"EPSG:99999":        {"EPSG:99999", "check the code"},
		"+proj=utm +zone=3": {"EPSG code", "ogr2ogr"},
		"":                  {"EPSG code"},
		verticalSystem:      {"ODN height", "neither"},
		esriBritish[:200]:   {"cannot be read"},
		strings.Replace(esriBritish, "0.9996012717", "0", 1):        {"impossible"},
		strings.Replace(esriBritish, "400000.0", "NaN", 1):          {"impossible"},
		strings.Replace(esriBritish, `,UNIT["Meter",1.0]`, "", 1):   {"unit"},
		strings.Replace(esriBritish, "Scale_Factor", "Height", 1):   {"Height"},
		strings.Replace(esriBritish, "6377563.396", "1737400", 1):   {"Earth"},
		strings.Replace(esriWeb, `Meridian",0.0`, `Meridian",9`, 1): {"Mercator"},
		strings.Repeat("A[", 1000):                                  {"nested"},
		strings.Repeat(" ", maxTextBytes+1):                         {"longer"},
	} {
		_, err := Parse(text)
		for _, word := range words {
			if !fault.Is(err, fault.Unusable) || !strings.Contains(err.Error(), word) {
				t.Errorf("%.60s: got %v; want a fault with %q", text, err, word)
			}
		}
	}
}

func TestParametersOutrankAStaleCode(t *testing.T) {
	british := mustParse(t, "EPSG:27700")
	edited := mustParse(t, strings.Replace(british.WKT(), "400000", "300000", 1))
	london := plane.Point{X: -0.1, Y: 51.5}
	if moved := british.FromLonLat(london).X - edited.FromLonLat(london).X; edited.EPSG() != 0 || math.Abs(moved-100_000) > 1e-6 {
		t.Errorf("got %v, with eastings %g m less", edited, moved)
	}
}

// At longitude 0 on the equator, the geocentric y axis points east.
func TestAShiftInTheTextIsFollowed(t *testing.T) {
	want := plane.Point{X: math.Atan2(100, 6378388) / degree}
	for _, text := range []string{ownDatum, boundToWGS84, mustParse(t, ownDatum).WKT()} {
		if got := mustParse(t, text).ToLonLat(plane.Point{}); !within(metresApart(got, want), 0, 1e-6) {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
	if unknown := mustParse(t, strings.Replace(ownDatum, ",TOWGS84[0,100,0]", "", 1)); !unknown.Unshifted(want) ||
		mustParse(t, ownDatum).Unshifted(want) {
		t.Error("only the datum without a shift should be Unshifted")
	}
}

func TestNearKeepsOneShiftAcrossABorder(t *testing.T) {
	nad27 := mustParse(t, "EPSG:4267")
	var torn, pinned float64
	near := nad27.Near(plane.Point{X: -100, Y: 40})
	for lat := 45.0; lat < 52; lat += 0.001 {
		a, b := plane.Point{X: -100, Y: lat}, plane.Point{X: -100, Y: lat + 0.001}
		torn = max(torn, math.Abs(metresApart(nad27.ToLonLat(a), nad27.ToLonLat(b))-metresApart(a, b)))
		pinned = max(pinned, math.Abs(metresApart(near.ToLonLat(a), near.ToLonLat(b))-metresApart(a, b)))
	}
	if torn < 0.5 || pinned > 0.01 {
		t.Errorf("the largest jump is %g m point by point, and %g m with one shift", torn, pinned)
	}
}

// PROJ 9.1 leaves out this grid's turn of 29 seconds, so the checks are the worked example in IOGP's
// Guidance Note 7-2, and the grid that replaced it.
func TestTheOldBelgianGrid(t *testing.T) {
	got := mustParse(t, "EPSG:31300").project(plane.Point{X: 5 + 48/60.0 + 26.533/3600, Y: 50 + 40/60.0 + 46.461/3600})
	if want := (plane.Point{X: 251763.20, Y: 153034.13}); !within(got.Distance(want), 0, 0.01) {
		t.Errorf("got %v, want %v", got, want)
	}
	liege := plane.Point{X: 5.57, Y: 50.63}
	if apart := mustParse(t, "EPSG:31300").FromLonLat(liege).Distance(mustParse(t, "EPSG:31370").FromLonLat(liege)); !within(apart, 0, 0.1) {
		t.Errorf("they are %g m apart", apart)
	}
}

func TestEverySystemRoundTrips(t *testing.T) {
	for _, code := range slices.Sorted(maps.Keys(epsg.Load().Systems)) {
		s, err := fromCode(code)
		if err != nil {
			t.Fatal(err)
		}
		lonLat := pointsInArea(s)[0]
		// Some deprecated systems have parameters that were wrong, and lie far from their own area.
		if s = s.Near(lonLat); !s.definition.Deprecated && !within(metresApart(s.ToLonLat(s.FromLonLat(lonLat)), lonLat), 0, 1e-3) {
			t.Errorf("%v: %v comes back as %v", s, lonLat, s.ToLonLat(s.FromLonLat(lonLat)))
		}
	}
}

func TestPointsOffTheMapAreNotHeld(t *testing.T) {
	for _, code := range wellKnown {
		for _, p := range []plane.Point{{X: 1e300, Y: 1e300}, {X: -3.4e38, Y: -3.4e38}, {X: math.NaN()}} {
			if s := mustParse(t, label(code)); s.Holds(p) {
				t.Errorf("%v puts %v at %v", s, p, s.ToLonLat(p))
			}
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, texts := range spellings {
		for _, text := range texts {
			f.Add(text)
		}
	}
	for _, code := range wellKnown {
		s, _ := fromCode(code)
		f.Add(s.WKT())
	}
	f.Add(ownDatum)
	f.Add(boundToWGS84)
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse(text)
		if err != nil {
			if !fault.Is(err, fault.Unusable) {
				t.Fatalf("not a fault: %v", err)
			}
			return
		}
		p := plane.Point{X: 10, Y: 20}
		if lonLat := s.ToLonLat(p); s.Holds(p) && !(within(lonLat.X, -180, 180) && within(lonLat.Y, -90, 90)) {
			t.Fatalf("%v is at %v", p, lonLat)
		}
		if _, err := parseNode(s.WKT()); err != nil {
			t.Fatalf("%s cannot be read back: %v", s.WKT(), err)
		}
	})
}

func TestLookalikesKeepTheirOwnCodes(t *testing.T) {
	const swiss = `PROJCS["CH1903+_LV95",GEOGCS["GCS_CH1903+",DATUM["D_CH1903+",SPHEROID["Bessel_1841",` +
		`6377397.155,299.1528128]],PRIMEM["Greenwich",0.0],` +
		`UNIT["Degree",0.0174532925199433]],PROJECTION["Hotine_Oblique_Mercator_Azimuth_Center"],PARAMETER["False_Easting",2600000.0],` +
		`PARAMETER["False_Northing",1200000.0],PARAMETER["Scale_Factor",1.0],PARAMETER["Azimuth",` +
		`90.0],PARAMETER["Longitude_Of_Center",7.43958333333333],` +
		`PARAMETER["Latitude_Of_Center",46.9524055555556],UNIT["Meter",1.0]]`
	for text, code := range map[string]int{
		swiss: 2056, worldMercator: 3395, strings.NewReplacer("+", "", "2600000", "600000", "1200000", "200000").Replace(swiss): 21781,
	} {
		if s := mustParse(t, text); s.EPSG() != code {
			t.Errorf("got %v, want EPSG:%d", s, code)
		}
	}
}
