package api_test

import (
	"net/http"
	"strings"
	"testing"

	"frontage/internal/client"
	"frontage/internal/testkit/apitest"
)

// mappedGrid is two blocks in OpenStreetMap: a park, and flats with a shop. A railway runs past them.
const mappedGrid = `<osm version="0.6">
<node id="1" lat="50" lon="14"/><node id="2" lat="50" lon="14.002"/><node id="3" lat="50" lon="14.004"/>
<node id="4" lat="50.001" lon="14.004"/><node id="5" lat="50.001" lon="14.002"/><node id="6" lat="50.001" lon="14"/>
<node id="7" lat="50.0002" lon="14.0025"/><node id="8" lat="50.0002" lon="14.003"/><node id="9" lat="50.0004" lon="14.003"/>
	<node id="10" lat="50.0004" lon="14.0025"/>
<node id="11" lat="50.0003" lon="14.0027"><tag k="shop" v="bakery"/><tag k="name" v="Pekárna"/></node>
<node id="12" lat="49.9997" lon="14"/><node id="13" lat="49.9997" lon="14.004"/>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><nd ref="5"/><nd ref="6"/><nd ref="1"/>
	<tag k="highway" v="residential"/></way>
<way id="2"><nd ref="2"/><nd ref="5"/><tag k="highway" v="residential"/></way>
<way id="3"><nd ref="1"/><nd ref="2"/><nd ref="5"/><nd ref="6"/><nd ref="1"/><tag k="leisure" v="park"/></way>
<way id="4"><nd ref="7"/><nd ref="8"/><nd ref="9"/><nd ref="10"/><nd ref="7"/><tag k="building" v="apartments"/>
	<tag k="building:levels" v="4"/></way>
<way id="5"><nd ref="12"/><nd ref="13"/><tag k="railway" v="rail"/></way>
</osm>`

// furnishedGrid is the grid with one given block, of which 1,600 m² are protected, and 900 m² of flats.
const furnishedGrid = `{"network": ` + grid + `,
"blocks": {"type": "Polygon", "coordinates": [[[10,10],[90,10],[90,90],[10,90],[10,10]]]},
"protected": {"type": "Polygon", "coordinates": [[[0,0],[30,0],[30,100],[0,100],[0,0]]]},
"buildings": {"type": "Feature", "properties": {"n": 3, "use": "residential"}, "geometry": {"type": "Polygon",
	"coordinates": [[[50,20],[80,20],[80,30],[50,30],[50,20]]]}},
"buildings_storeys_field": "n",
"places": {"type": "Feature", "properties": {"kind": "school"}, "geometry": {"type": "Point", "coordinates": [150, 110]}}}`

func TestTodayComesAsJSONAndGoesWithAVariant(t *testing.T) {
	s := start(t)
	site := s.Create(client.Post("/v1/sites?crs=local", furnishedGrid))
	for _, site := range []client.Site{site, s.Create(client.Post(site.Links["variants"], `{"remove": [8]}`))} {
		got := apitest.Decode[struct {
			Today client.Today `json:"today"`
		}](t, s.Body(site.Links["self"]))
		near(t, "dwellings", got.Today.Dwellings, 10, 1e-6)
		if buildings, places := s.Features(site.Links["buildings"]), s.Features(site.Links["places"]); len(buildings) != 1 || len(places) != 1 {
			t.Errorf("%v and %v", buildings, places)
		}
		lots := s.Features(s.Finish(site.Links["runs"], `{}`).Links["lots"])
		if fixed := lots[len(lots)-1]; fixed.Properties["protected"] != "protected" || fixed.Number("far") != 0 {
			t.Error(fixed)
		}
		near(t, "the protected lot", lots[len(lots)-1].Number("area_m2"), 1600, 0.01)
	}
}

func TestEveryEchoSpellsOutKeepProtected(t *testing.T) {
	s := start(t)
	const blocks = `{"type": "Polygon", "coordinates": [[[14.0001,50.0001],[14.0039,50.0001],` +
		`[14.0039,50.0009],[14.0001,50.0009],[14.0001,50.0001]]]}`
	for want, files := range map[string]map[string][]byte{
		`"keep_protected":true`:  {"network": []byte(mappedGrid)},
		`"keep_protected":false`: {"network": []byte(mappedGrid), "blocks": []byte(blocks)},
	} {
		site := s.Create(client.Upload("/v1/sites", files))
		for _, kind := range []string{"runs", "studies"} {
			if echo := string(s.Expect(http.StatusAccepted, client.Post(site.Links[kind], `{}`)).Body); !strings.Contains(echo, want) {
				t.Errorf("%s is not in %s", want, echo)
			}
		}
	}
}

func TestASiteIsNamedAfterItsFile(t *testing.T) {
	s := start(t)
	form := client.Upload("/v1/sites?crs=local", map[string][]byte{"network": []byte(grid)})
	form.Body = []byte(strings.Replace(string(form.Body), `filename="network"`, `filename="Form.geojson"`, 1))
	for want, request := range map[string]client.Request{
		"Form":  form,
		"Töölö": postGrid().With("Content-Disposition", `attachment; filename*=UTF-8''T%C3%B6%C3%B6l%C3%B6.geojson`),
		"":      postGrid(),
	} {
		if got := s.Create(request).Name; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
