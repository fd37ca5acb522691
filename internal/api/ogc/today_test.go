package ogc_test

import (
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/paulmach/orb"
	"github.com/paulmach/orb/maptile"

	"frontage/internal/client"
	"frontage/internal/service"
	"frontage/internal/store"
	"frontage/internal/store/postgres"
	"frontage/internal/store/sqlite"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/storetest"
)

var todaysLayers = []string{"buildings", "places", "context"}

// village is a furnished site, in a store that a service then opens.
func village(t *testing.T, config service.Config) world {
	f := storetest.NewFixture(t, func(log *slog.Logger) (store.Database, error) {
		if config.DatabaseURL != "" {
			return postgres.Open(t.Context(), config.DatabaseURL, log)
		}
		return sqlite.Open(t.Context(), config.DataDir, log)
	})
	made := f.Village()
	made.Place.Site.Attribution, made.Place.Site.Places[0].Name = "© <Töölö>\r\nX: y", "=Joe's"
	site, err := f.CreateSite(t.Context(), made)
	if err != nil {
		t.Fatal(err)
	}
	w := world{Server: apitest.Start(t, config), site: site.ID, plain: map[string]string{}}
	w.run = w.Finish("/v1/sites/"+site.ID+"/runs", `{}`).ID
	for _, name := range todaysLayers {
		w.plain[site.ID+"_"+name] = "/v1/sites/" + site.ID + "/" + name
	}
	return w
}

func TestTodaysLayers(t *testing.T) {
	apitest.EachStore(t, func(t *testing.T, config service.Config) {
		w := village(t, config)
		t.Run("figures", w.tellOfToday)
		t.Run("GDAL", w.readTodayWithGDAL)
		t.Run("credit", w.giveCredit)
	})
}

func (w world) tellOfToday(t *testing.T) {
	s, path := w.In(t), "/v1/sites/"+w.site
	want := map[string]any{
		"building_count": 1.0, "floor_area_m2": 200.0, "dwellings": 0.0, "estimated_share": 0.25,
		"residents": 0.0, "jobs": 0.0, "basis": "map", "residents_basis": "map", "jobs_basis": "map",
		"dwellings_from_residents": false, "uncounted_dwellings": 0.0, "uncounted_jobs": 0.0,
	}
	if diff := cmp.Diff(want, apitest.Decode[map[string]any](t, s.Body(path))["today"]); diff != "" {
		t.Error(diff)
	}
	blocks := s.Features(path + "/blocks")
	if park := blocks[0]; park.Properties["protected"] != "park" || park.Number("observed_far") != 200/park.Number("area_m2") ||
		blocks[1].Properties["protected"] != nil || blocks[1].Number("observed_coverage") != 0 {
		t.Error(blocks[:2])
	}
	// The box is inside both rings, and only the pond has an inside.
	if got := getPage(t, s, "/v1/ogc/collections/"+w.site+"_context/items?bbox=14.40034,50.10022,14.40036,50.10023").Features; len(got) != 1 ||
		got[0].ID != 2 {
		t.Error(got)
	}
	if got := string(s.Body(path + "/places?format=csv")); !strings.Contains(got, "1,shop,'=Joe's,") {
		t.Error(got)
	}
	for _, report := range []string{path + "/indicators", "/v1/runs/" + w.run + "/indicators",
		"/v1/runs/" + w.run + "/agreement", "/v1/runs/" + w.run + "/blocks/1/explanation"} {
		if got := string(s.Body(report)); strings.Contains(got, `"today":null`) || strings.Contains(got, `"far":null`) {
			t.Error(got)
		}
	}

	bare := newSite(s, "local")
	for _, name := range todaysLayers {
		if got := s.Features(bare.Links[name]); len(got) != 0 {
			t.Error(got)
		}
	}
	if got := s.Features(bare.Links["blocks"])[0].Properties; got["observed_far"] != nil ||
		apitest.Decode[map[string]any](t, s.Body(bare.Links["self"]))["today"] != nil {
		t.Error(got)
	}
}

func (w world) readTodayWithGDAL(t *testing.T) {
	geoPackage, at := w.save(t, "/v1/sites/"+w.site+"/geopackage", "site.gpkg"), maptile.At(orb.Point{14.4003, 50.1002}, 12)
	types := func(features []apitest.Feature) (types []string) {
		for _, feature := range features {
			types = append(types, strings.TrimPrefix(feature.Geometry["type"].(string), "Multi"))
		}
		return types
	}
	for _, name := range todaysLayers {
		id := w.site + "_" + name
		want := w.In(t).Features(w.plain[id])
		for _, source := range [][]string{{geoPackage, name}, {"OAPIF:" + w.Client.URL + "/v1/ogc", id}} {
			if diff := cmp.Diff(want, converted(t, append([]string{"-preserve_fid"}, source...)...), withinAMillimetre); diff != "" ||
				len(want) != 2 {
				t.Errorf("%s: %s", source, diff)
			}
		}
		tile := w.save(t, fmt.Sprintf("/v1/ogc/collections/%s/tiles/%d/%d/%d", id, at.Z, at.X, at.Y),
			fmt.Sprintf("%d-%d-%d.pbf", at.Z, at.X, at.Y))
		for _, file := range []string{tile, w.save(t, w.plain[id]+"?format=csv", "layer.csv")} {
			if got := types(converted(t, file)); !slices.Equal(got, types(want)) {
				t.Errorf("%s in %s: %v", name, file, got)
			}
		}
	}
	needModule(t, "osgeo_utils.samples.validate_gpkg")
	execute(t, python, "-m", "osgeo_utils.samples.validate_gpkg", "--extra", "--warning-as-error", geoPackage)
}

func (w world) giveCredit(t *testing.T) {
	const credit = "© <Töölö>\r\nX: y"
	lots, collection := "/v1/runs/"+w.run+"/lots", "/v1/ogc/collections/"+w.run+"_lots"
	for path, want := range map[string]string{
		"/v1/sites/" + w.site: credit, lots: credit, collection: credit, collection + "/items": credit, collection + "/items/1": credit,
		collection + "/tiles": "© &lt;Töölö&gt;\r\nX: y",
	} {
		if got := apitest.Decode[map[string]any](t, w.In(t).Body(path))["attribution"]; got != want {
			t.Errorf("%s: %q", path, got)
		}
	}
	if got := w.In(t).Expect(http.StatusOK,
		client.Get(lots+"?format=csv")).Header.Get("Attribution"); got != "=?utf-8?q?(c)_<T=C3=B6=C3=B6l=C3=B6>=0D=0AX:_y?=" {
		t.Error(got)
	}
	file := w.save(t, "/v1/runs/"+w.run+"/geopackage", "run.gpkg")
	for _, name := range []string{"lots", "site_buildings"} {
		if info := string(execute(t, "ogrinfo", "-so", file, name)); !strings.Contains(info, credit) {
			t.Error(info)
		}
	}
}
