package ogc_test

import (
	"fmt"
	"strings"
	"testing"

	"frontage/internal/client"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// awkward are the attributes of the last street alone, so that a first page has only nulls for them.
const awkward = `{"name":"=1+1","width":2.5,"lit":true,"opened":"2020-01-31","limit":30,"bbox":"b","f":"x",
	"fid":7,"geom":"g","WKT":"w","@a, <c>":"Töölö\n'; --","a/b":"c"}`

// streets is a grid of six by six blocks in UTM metres, with one street drawn twice.
func streets() []byte {
	var features []string
	add := func(properties string, x1, y1, x2, y2 int) {
		features = append(features,
			fmt.Sprintf(`{"type":"Feature","properties":%s,"geometry":{"type":"LineString","coordinates":[[%d,%d],[%d,%d]]}}`,
				properties, 560_000+x1, 4_180_000+y1, 560_000+x2, 4_180_000+y2))
	}
	for at := 0; at <= 600; at += 100 {
		add("{}", 0, at, 600, at)
		add("{}", at, 0, at, 600)
	}
	add("{}", 0, 0, 600, 0)
	add(awkward, 600, 600, 700, 700)
	return []byte(`{"type":"FeatureCollection","features":[` + strings.Join(features, ",") + `]}`)
}

const zones = `{"type":"Feature","properties":{"zone":"green"},"geometry":{"type":"Polygon","coordinates":
	[[[560400,4180000],[560600,4180000],[560600,4180600],[560400,4180600],[560400,4180000]]]}}`

func newSite(s *apitest.Server, crs string) client.Site {
	return s.Create(client.Upload("/v1/sites", map[string][]byte{"network": streets(), "observed": []byte(zones)},
		"name=Grid", "crs="+crs, "observed_field=zone"))
}

// world is a site with a job of each kind that has layers.
type world struct {
	*apitest.Server
	site, run string
	plain     map[string]string // the path of each collection's plain GeoJSON
}

func newWorld(s *apitest.Server) world {
	site := newSite(s, "EPSG:32610")
	run := s.Finish(site.Links["runs"], `{}`).ID
	analysis := s.Finish(site.Links["analyses"], `{"radii_m":[300]}`).ID
	study := s.Finish(site.Links["studies"], `{"samples":8}`).ID
	plain := map[string]string{
		run + "_agreement":     "/v1/runs/" + run + "/agreement/blocks",
		analysis + "_segments": "/v1/analyses/" + analysis + "/segments",
		study + "_blocks":      "/v1/studies/" + study + "/blocks",
	}
	for _, name := range []string{"segments", "blocks", "repairs"} {
		plain[site.ID+"_"+name] = "/v1/sites/" + site.ID + "/" + name
	}
	for _, name := range []string{"lots", "blocks", "segments", "basins"} {
		plain[run+"_"+name] = "/v1/runs/" + run + "/" + name
	}
	return world{s, site.ID, run, plain}
}

type links []struct {
	Href string `json:"href"`
	Rel  string `json:"rel"`
	Type string `json:"type"`
}

func (l links) href(rel string) string {
	for _, link := range l {
		if link.Rel == rel {
			return link.Href
		}
	}
	return ""
}

// page is what the tests read of any of the service's answers.
type page struct {
	Links          links             `json:"links"`
	Features       []apitest.Feature `json:"features"`
	NumberMatched  int               `json:"numberMatched"`
	NumberReturned int               `json:"numberReturned"`
	Collections    []struct {
		ID string `json:"id"`
	} `json:"collections"`
}

func getPage(t *testing.T, s *apitest.Server, path string) page {
	t.Helper()
	return apitest.Decode[page](t, s.In(t).Body(path))
}
