package api_test

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"

	"frontage/internal/client"
	"frontage/internal/service"
	"frontage/internal/store"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

// mixedOverlay floods the grid west of x = 30, and has a stream and two wells.
const mixedOverlay = `{"type": "FeatureCollection", "features": [
{"type": "Feature", "properties": {"kind": "flood"},
	"geometry": {"type": "Polygon", "coordinates": [[[0,0],[30,0],[30,200],[0,200],[0,0]]]}},
{"type": "Feature", "properties": {"kind": "water"}, "geometry": {"type": "LineString", "coordinates": [[5,0],[5,200]]}},
{"type": "Feature", "properties": {"kind": "water"}, "geometry": {"type": "MultiPoint", "coordinates": [[150,50],[150,150]]}}]}`

func TestOverlaysGoFromAnUploadToWhatTheirRulesAllow(t *testing.T) {
	apitest.EachStore(t, func(t *testing.T, config service.Config) {
		s := apitest.Start(t, config)
		parent := s.Create(client.Post("/v1/sites?crs=local", `{"overlay_mixed": `+mixedOverlay+`, "network": `+grid+`,
			"blocks": {"type": "Polygon", "coordinates": [[[10,10],[90,10],[90,90],[10,90],[10,10]]]}}`))
		site := s.Create(client.Upload(parent.Links["variants"], map[string][]byte{"overlay_zoning": []byte(southIs("C-1"))},
			"overlay_zoning_crs=local"))
		for _, code := range []string{"green", "office"} {
			s.Expect(http.StatusOK, client.Post(site.Links["observed"]+"?crs=local", southIs(code)).As(http.MethodPut))
		}
		checkOverlayLayers(t, s, site, parent.ID)

		runWith := func(sheet string) client.Job {
			read := s.Expect(http.StatusOK, client.Post(site.Links["areas"], sheet).With("Content-Type", "text/csv"))
			rules := apitest.Decode[client.Areas](t, read.Body).Areas
			return s.Finish(site.Links["runs"], fmt.Sprintf(`{"areas": [%s, %s]}`, rules[0], rules[1]))
		}
		const sheet = "overlay,kind,zone,exclude,max_far\nmixed,flood,,yes,\nzoning,,C-1,,"
		low, high := runWith(sheet+"1.5"), runWith(sheet+"3")
		// The block is 80 m square, and 20 m of it floods: 4,800 m² at a FAR of 1.5 hold 80 homes of 90 m².
		if block := s.Features(low.Links["blocks"])[0]; low.Summary.Allowed.Dwellings != 80 || block.Number("allowed_dwellings") != 80 {
			t.Errorf("%+v, and %v", low.Summary.Allowed, block.Properties)
		}
		diff := apitest.Decode[map[string]any](t, s.Body(low.Links["self"]+"/diff/"+high.ID))
		if got := fmt.Sprint(diff["allowed"].(map[string]any)["zones"]); !strings.Contains(got, "to:160] name:zoning C-1") {
			t.Error(got)
		}
		refuse(t, s, http.StatusUnprocessableEntity, client.Post(site.Links["areas"], "zone,max_far\nC-1,2"), "zoning and observed")
		if config.DatabaseURL != "" {
			dry := s.Finish(s.Town().Links["runs"], `{"growth": {"dwellings": 100}, "areas": [{"overlay": "flood", "exclude": true}]}`)
			checkRuleViews(t, config.DatabaseURL, site.ID, low.ID, dry.ID)
		}
	})
}

func checkOverlayLayers(t *testing.T, s *apitest.Server, site client.Site, family string) {
	facts := apitest.Decode[struct {
		FamilyID string               `json:"family_id"`
		Overlays []store.OverlayFacts `json:"overlays"`
	}](t, s.Body(site.Links["self"]))
	var listed []string
	for _, o := range facts.Overlays {
		listed = append(listed, fmt.Sprint(o.Name, o.FeatureCount, o.Kinds, o.Fields))
	}
	const want = "mixed3 [points lines polygons] [{kind 2 [{water 2} {flood 1}]}]; zoning2 [polygons] [{zone 2 [{C-1 1} {residential 1}]}]; " +
		"observed2 [polygons] [{zone 2 [{office 1} {residential 1}]}]"
	if got := strings.Join(listed, "; "); got != want || facts.FamilyID != family {
		t.Errorf("in the family %s: %s", facts.FamilyID, got)
	}
	mixed, collection := site.Links["overlay_mixed"], "/v1/ogc/collections/"+site.ID+"_overlay_mixed"
	if all, some := s.Features(mixed), s.Features(collection+"/items?kind=water"); len(all) != 4 || len(some) != 3 {
		t.Errorf("%v, of which %v", all, some)
	}
	if text := string(s.Body(mixed + "?format=csv")); strings.Count(text, "POINT") != 2 {
		t.Error(text)
	}
	if tile := string(s.Body(collection + "/tiles/0/0/0")); !strings.Contains(tile, "overlay_name") {
		t.Errorf("the tile is %q", tile)
	}
	refuse(t, s, http.StatusNotFound, client.Get(mixed+"s"), `did you mean "mixed"`)

	path := filepath.Join(t.TempDir(), "site.gpkg")
	check(t, os.WriteFile(path, s.Body(site.Links["geopackage"]+"?crs=source"), 0o600))
	info, err := exec.Command(testenv.Program(t, "ogrinfo"), path, "overlay_mixed", "overlay_observed").CombinedOutput()
	for _, want := range []string{"MULTIPOLYGON (((0 0,30 0,", "LINESTRING (5 0,5 200)", "POINT (150 150)", "zone (String) = office"} {
		if err != nil || !strings.Contains(string(info), want) {
			t.Fatalf("GDAL does not show %s: %v: %s", want, err, info)
		}
	}
}

func checkRuleViews(t *testing.T, databaseURL, site, run, growth string) {
	db, err := pgx.Connect(t.Context(), databaseURL)
	check(t, err)
	defer db.Close(t.Context())
	for _, c := range []struct{ query, id, want string }{
		{`SELECT string_agg(GeometryType(geom), ' ' ORDER BY id) FROM frontage_overlays WHERE site_id = $1 AND overlay_name = 'mixed'`,
			site, "MULTIPOLYGON LINESTRING POINT POINT"},
		{`SELECT string_agg(properties->>'zone', ' ' ORDER BY id) FROM frontage_overlays WHERE site_id = $1 AND overlay_name = 'observed'`,
			site, "office residential"},
		{`SELECT concat_ws(', ', round(allowed_floor_area_m2), allowed_dwellings, limited_by, limiting_rule, allowed_zone,
			round(10 * allowed_far), round(10 * supported_far)) FROM frontage_blocks WHERE run_id = $1`,
			run, "7200, 80, max_far, zoning C-1, zoning C-1, 15, 15"},
		{`SELECT round(sum(area_m2))::text FROM frontage_lots WHERE run_id = $1 AND area_rule = 'mixed flood'`, run, "1600"},
		{`SELECT bool_and(constraints = 'flood' AND abs(area_m2 - excluded_m2 - net_m2) < 1)::text
			FROM frontage_opportunities WHERE run_id = $1 AND excluded_m2 > 0`, growth, "true"},
	} {
		var got string
		if err := db.QueryRow(t.Context(), c.query, c.id).Scan(&got); err != nil || got != c.want {
			t.Errorf("%s gives %q: %v", c.query, got, err)
		}
	}
}
