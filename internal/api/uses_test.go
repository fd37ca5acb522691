package api_test

import (
	"database/sql"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/jackc/pgx/v5"

	"frontage/internal/client"
	"frontage/internal/service"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

const threeUses = `[
	{"name": "work", "role": "offices", "label": "=1+1 <b>\"Work\" & 'play'</b>", "colour": "#123456", "job_m2": 30},
	{"name": "homes", "role": "housing", "max_storeys": 6, "storey_height_m": 2.8, "coverage": 0.4},
	{"name": "parks", "role": "green", "land_share": 0.1}]`

const fourteenUses = `[
	{"name": "cafes", "role": "shops", "osm_tags": ["amenity=cafe", "amenity=restaurant"]}, {"name": "retail", "role": "shops"},
	{"name": "clinics", "role": "civic", "osm_tags": ["amenity=clinic", "healthcare=*"]}, {"name": "halls", "role": "civic"},
	{"name": "schools", "role": "school"}, {"name": "parks", "role": "green"},
	{"name": "pitches", "role": "green", "osm_tags": ["leisure=pitch"]}, {"name": "labs", "role": "offices"},
	{"name": "flats", "role": "housing", "osm_tags": ["building=apartments"]}, {"name": "rail", "role": "transport"},
	{"name": "homes", "role": "housing", "max_storeys": 6, "storey_height_m": 2.8, "coverage": 0.4},
	{"name": "logistics", "role": "industry", "osm_tags": ["building=warehouse"]}, {"name": "factories", "role": "industry"},
	{"name": "work", "role": "offices", "label": "=1+1 <b>\"Work\" & 'play'</b>", "colour": "#123456", "job_m2": 30}]`

type entry struct {
	Name      string  `json:"name"`
	Label     string  `json:"label"`
	Colour    string  `json:"colour"`
	LandShare float64 `json:"land_share"`
}

func usesOf(t *testing.T, s *apitest.Server, site string) (entries []entry, names []string) {
	entries = member[[]entry](t, s.Body(site), "uses")
	for _, e := range entries {
		names = append(names, e.Name)
	}
	return entries, names
}

// member returns what lies at a path of names in some JSON.
func member[T any](t *testing.T, body []byte, path ...string) T {
	t.Helper()
	for _, name := range path {
		var err error
		body, err = json.Marshal(apitest.Decode[map[string]any](t, body)[name])
		check(t, err)
	}
	return apitest.Decode[T](t, body)
}

func westOakland(t *testing.T, s *apitest.Server, options ...string) string {
	files := map[string][]byte{}
	for layer, file := range map[string]string{"network": "streets", "blocks": "blocks", "observed": "zoning"} {
		files[layer] = testenv.Data(t, "west-oakland/"+file+".geojson")
	}
	return "/v1/sites/" + s.Create(client.Upload("/v1/sites", files, append(options, "observed_field=zone")...)).ID
}

func TestThePapersUsesUnderOtherNamesGiveTheSameBits(t *testing.T) {
	s := start(t)
	crosswalk := string(testenv.Data(t, "west-oakland/crosswalk.json"))
	paper := westOakland(t, s, "crosswalk="+crosswalk)
	// Each new name is the old one after an x, so the answers can be compared as text.
	const names = `food|business|education|green|office|residential|industrial|transport`
	rename := func(text, before string) string {
		return regexp.MustCompile(`(`+before+`")(`+names+`)"`).ReplaceAllString(text, `${1}x$2"`)
	}
	uses, err := json.Marshal(member[any](t, s.Body(paper), "uses"))
	check(t, err)
	renamed := westOakland(t, s, "crosswalk="+rename(crosswalk, ""), "uses="+rename(string(uses), `"name":`))

	answers := func(site string) map[string]string {
		run, study := s.Finish(site+"/runs", `{}`).ID, s.Finish(site+"/studies", `{"samples": 300}`).ID
		bred, fitted := s.Finish(site+"/studies", `{"samples": 100, "method": "nsga2"}`).ID,
			s.Finish(site+"/calibrations", `{"samples": 50}`).RunID
		found := map[string]string{
			"bred": string(s.Body("/v1/studies/" + bred + "/samples.csv")), "fitted": string(s.Body("/v1/runs/" + fitted + "/lots")),
		}
		for _, path := range []string{"lots", "blocks", "agreement", "blocks/9/explanation"} {
			found["run's "+path] = string(s.Body("/v1/runs/" + run + "/" + path))
		}
		for _, path := range []string{"samples.csv", "pareto", "sensitivity", "blocks"} {
			found["study's "+path] = string(s.Body("/v1/studies/" + study + "/" + path))
		}
		return found
	}
	want, newName := answers(paper), regexp.MustCompile(`x(`+names+`)`)
	for what, got := range answers(renamed) {
		if !newName.MatchString(got) || newName.ReplaceAllString(got, "$1") != want[what] {
			t.Errorf("the %s differs: %.300s", what, got)
		}
	}
}

func TestEveryRouteFollowsTheSitesUses(t *testing.T) {
	apitest.EachStore(t, func(t *testing.T, config service.Config) {
		s := apitest.Start(t, config)
		for _, uses := range []string{threeUses, fourteenUses} {
			site := westOakland(t, s, "uses="+uses, "crosswalk=zone,use\nRM,homes\nRU,homes\nCIX,work\nCC,work 60% homes 40%\nOS,parks")
			entries, names := usesOf(t, s, site)
			run := s.Finish(site+"/runs", `{}`)
			checkPlan(t, s, run, entries)
			checkReports(t, s, site, run.ID, names)
			checkSearches(t, s, site, names)
			checkStyle(t, s.Body("/v1/runs/"+run.ID+"/geopackage"), entries)
			if config.DatabaseURL != "" {
				checkViews(t, config.DatabaseURL, run, entries)
			}
			refuse(t, s, http.StatusUnprocessableEntity, client.Post(site+"/runs", `{"land_shares": {"residential": 1}}`), "unknown use", "homes")
			refuse(t, s, http.StatusBadRequest, client.Get(site+"/indicators?office_job_m2=9"), "work_job_m2")
		}
	})
}

func sameNames[T any](t *testing.T, what string, got map[string]T, names []string) {
	t.Helper()
	if keys := slices.Sorted(maps.Keys(got)); !slices.Equal(keys, slices.Sorted(slices.Values(names))) {
		t.Errorf("%s has %v, want %v", what, keys, names)
	}
}

func checkPlan(t *testing.T, s *apitest.Server, run client.Job, entries []entry) {
	landM2, totalM2 := map[string]float64{}, 0.0
	for _, lot := range s.Features("/v1/runs/" + run.ID + "/lots") {
		name := lot.Properties["use"].(string)
		landM2[name] += lot.Number("area_m2")
		totalM2 += lot.Number("area_m2")
		if name == "homes" && (lot.Number("storeys") > 6 || lot.Number("height_m") > 6*2.8+1e-9 ||
			lot.Number("footprint_m2") > 0.4*lot.Number("area_m2")) {
			t.Errorf("a lot breaks its use's limits: %v", lot.Properties)
		}
	}
	blocks := s.Features("/v1/runs/" + run.ID + "/blocks")
	for _, e := range entries {
		near(t, e.Name+"'s land", landM2[e.Name]/totalM2, e.LandShare, 0.02)
		near(t, e.Name+" in the summary", run.Summary.LandShares[e.Name], landM2[e.Name]/totalM2, 1e-9)
		onBlocks := 0.0
		for _, block := range blocks {
			onBlocks += block.Number(e.Name + "_m2")
		}
		near(t, e.Name+" on the blocks", onBlocks, landM2[e.Name], 1e-3)
	}
}

func checkReports(t *testing.T, s *apitest.Server, site, runID string, names []string) {
	type object = map[string]any
	run := "/v1/runs/" + runID
	sameNames(t, "the observed shares", member[object](t, s.Body(site), "observed", "shares"), names)
	sameNames(t, "the confusion matrix", member[object](t, s.Body(run+"/agreement"), "confusion_m2", "homes"), names)

	workM2 := 0.0
	for _, lot := range s.Features(run + "/lots") {
		if lot.Properties["use"] == "work" {
			workM2 += lot.Number("floor_area_m2")
		}
	}
	near(t, "jobs", member[float64](t, s.Body(run+"/indicators"), "capacity", "jobs_by_use", "work"), workM2/30, 1e-6)
	near(t, "jobs at a given rate", member[float64](t, s.Body(run+"/indicators?work_job_m2=10"), "capacity", "jobs_by_use", "work"),
		workM2/10, 1e-6)

	// The echo gives the same plan, and a variant inherits the uses.
	echo, err := json.Marshal(member[any](t, s.Body(run), "policy"))
	check(t, err)
	if again := s.Finish(site+"/runs", string(echo)).ID; string(s.Body("/v1/runs/"+again+"/lots")) != string(s.Body(run+"/lots")) {
		t.Errorf("the echo gives another plan: %s", echo)
	}
	variant := "/v1/sites/" + s.Create(client.Post(site+"/variants", `{"remove": [40]}`)).ID
	other := s.Finish(variant+"/runs", `{"blocks": [{"id": 1, "use": "work"}], "priority": ["parks"], "keep_observed": ["parks"]}`).ID
	diff := s.Body(run + "/diff/" + other)
	sameNames(t, "the diff", member[object](t, diff, "use_to_use_m2"), names)
	near(t, "homes near parks", member[float64](t, diff, "indicators", "housing_near_parks_within_1200_m", "from"), 1, 0.05)

	s.Expect(http.StatusOK, client.Upload(variant+"/observed", map[string][]byte{
		"observed": testenv.Data(t, "west-oakland/zoning.geojson"), "crosswalk": []byte("RM;work"),
	}, "observed_field=zone").As(http.MethodPut))
	near(t, "the new observed share", member[float64](t, s.Body(variant), "observed", "shares", "work"), 1, 0)

	paperName := regexp.MustCompile(`\b(residential|industrial|business|education)(_m2)?\b`)
	ogc := member[string](t, s.Body(run), "links", "ogc") + "/collections/" + runID + "_"
	for path, word := range map[string]string{
		site + "/blocks": "observed_work_m2", site + "/indicators": "work_job_m2", run + "/blocks?format=csv": "homes_m2",
		run + "/agreement/blocks": `"observed_use":"homes"`, run + "/diff/" + other + "/blocks": `"to_use":"work"`,
		"/v1/runs/" + other + "/blocks/1/explanation": "locks the whole block as work",
		ogc + "blocks/schema":                         "homes_m2", ogc + "lots/items?use=work": `"use":"work"`,
		ogc + "lots/tiles/12/656/1582.mvt": "homes",
	} {
		if body := string(s.Body(path)); !strings.Contains(body, word) || paperName.MatchString(body) {
			t.Errorf("%s lacks %s, or has %q: %.200s", path, word, paperName.FindString(body), body)
		}
	}
}

func checkSearches(t *testing.T, s *apitest.Server, site string, names []string) {
	for _, request := range []string{
		`{"samples": 60}`,
		`{"samples": 60, "method": "nsga2", "population": 20, "constraints": {"land_shares": {"work": {"min": 0.01}}},
			"vary": {"land_shares": {"work": {"min": 0.05, "max": 0.2}}, "floor_shares": "default", "priority": {"shuffle": ["work", "parks"]}}}`,
	} {
		study := "/v1/studies/" + s.Finish(site+"/studies", request).ID
		rows, err := csv.NewReader(strings.NewReader(string(s.Body(study + "/samples.csv")))).ReadAll()
		check(t, err)
		for _, column := range []string{"target_land_share_work", "priority_work"} {
			if at := slices.Index(rows[0], column); at < 0 || !slices.ContainsFunc(rows[2:], func(row []string) bool {
				return row[at] != rows[1][at]
			}) {
				t.Errorf("%s does not vary: %v", column, rows[0])
			}
		}
		// A sample's run has the shares that the study stored.
		run := s.Finish(study+"/samples/59/run", "")
		for _, name := range names {
			near(t, "the sample's "+name, apitest.Decode[float64](t, []byte(rows[60][slices.Index(rows[0], "land_share_"+name)])),
				run.Summary.LandShares[name], 0)
		}
		sameNames(t, "a solution", member[[]client.Job](t, s.Body(study+"/pareto"), "solutions")[0].Summary.FloorShares, names)
		for _, path := range []string{"/samples", "/sensitivity", "/blocks"} {
			if !strings.Contains(string(s.Body(study+path)), `homes"`) {
				t.Errorf("%s does not name the uses", path)
			}
		}
	}
	fitted := s.Finish(site+"/calibrations", `{"samples": 60}`)
	near(t, "the fitted kappa", member[float64](t, s.Body("/v1/runs/"+fitted.RunID+"/agreement"), "kappa"), fitted.FittedKappa, 1e-12)
}

func checkStyle(t *testing.T, geoPackage []byte, entries []entry) {
	path := filepath.Join(t.TempDir(), "plan.gpkg")
	check(t, os.WriteFile(path, geoPackage, 0o600))
	db, err := sql.Open("sqlite", path)
	check(t, err)
	defer db.Close()
	var qml string
	check(t, db.QueryRowContext(t.Context(), `SELECT styleQML FROM layer_styles WHERE f_table_name = 'lots'`).Scan(&qml))
	var style struct {
		Categories []struct {
			Value string `xml:"value,attr"`
			Label string `xml:"label,attr"`
		} `xml:"renderer-v2>categories>category"`
	}
	check(t, xml.Unmarshal([]byte(qml), &style))
	for i, e := range entries {
		if got := style.Categories[i]; got.Value != e.Name || got.Label != e.Label || !strings.Contains(qml, e.Colour) {
			t.Errorf("%+v is styled as %+v", e, got)
		}
	}
}

func checkViews(t *testing.T, databaseURL string, run client.Job, entries []entry) {
	db, err := pgx.Connect(t.Context(), databaseURL)
	check(t, err)
	defer db.Close(t.Context())
	for _, e := range entries {
		var share float64
		check(t, db.QueryRow(t.Context(), `
			SELECT sum(area_m2) / (SELECT sum(area_m2) FROM frontage_lots WHERE run_id = $1)
			FROM frontage_lots JOIN frontage_uses USING (site_id, use) WHERE run_id = $1 AND label = $2 AND colour = $3`,
			run.ID, e.Label, e.Colour).Scan(&share))
		near(t, e.Name+" in SQL", share, run.Summary.LandShares[e.Name], 1e-9)
	}
}

func TestUsesArriveInEveryWay(t *testing.T) {
	s := start(t)
	for _, request := range []client.Request{
		client.Post("/v1/sites", `{"sample": true, "uses": `+threeUses+`}`),
		client.Post("/v1/sites?crs=local&uses="+url.QueryEscape(threeUses), grid),
		client.Upload("/v1/sites", map[string][]byte{"network": []byte(grid), "uses": []byte("\uFEFF" + threeUses)}, "crs=local"),
	} {
		if _, names := usesOf(t, s, "/v1/sites/"+s.Create(request).ID); !slices.Equal(names, []string{"work", "homes", "parks"}) {
			t.Errorf("%s gave %v", request.Path, names)
		}
	}
	bad := client.Post("/v1/sites", `{"sample": true, "uses": `+strings.Replace(threeUses, "parks", "work", 1)+`}`)
	if got := refuse(t, s, http.StatusUnprocessableEntity, bad, "twice"); got.Errors[0].Pointer != "/uses/2/name" {
		t.Errorf("%+v", got)
	}
}

func TestTagsFindTheSitesUses(t *testing.T) {
	s := start(t)
	tags := []string{`"building":"apartments"`, `"building":"house"`, `"building":"warehouse"`,
		`"building":"factory"`, `"amenity":"cafe"`, `"shop":"bakery"`,
		`"amenity":"clinic"`, `"building":"church"`, `"office":"lawyer"`, `"use":"transport"`, `"use":"parks"`, `"use":"B-8"`}
	var buildings []string
	for i, tag := range tags {
		buildings = append(buildings, fmt.Sprintf(
			`{"type":"Feature","properties":{%s},"geometry":{"type":"Polygon","coordinates":[[[%d,20],[%d,20],[%[3]d,80],[%[2]d,80],[%[2]d,20]]]}}`,
			tag, 10+6*i, 15+6*i))
	}
	for _, c := range []struct{ uses, code, want string }{
		{fourteenUses, "logistics", "flats homes logistics factories cafes retail clinics halls labs rail parks logistics"},
		{threeUses, "homes", "homes homes work work work work work work work work parks homes"},
		{"null", "food", "residential residential industrial industrial food business office office office transport residential food"},
	} {
		site := s.Create(client.Post("/v1/sites?crs=local",
			fmt.Sprintf(`{"network": %s, "uses": %s, "crosswalk": {"B": %q}, "buildings": {"type":"FeatureCollection","features":[%s]}}`,
				grid, c.uses, c.code, strings.Join(buildings, ","))))
		var got []string
		for _, building := range s.Features("/v1/sites/" + site.ID + "/buildings") {
			got = append(got, building.Properties["use"].(string))
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("got %v, want %s", got, c.want)
		}
	}
}

func TestProtectedLandTakesTheSitesGreenUse(t *testing.T) {
	s := start(t)
	for _, c := range []struct {
		uses, want string
		open       bool
	}{{threeUses, "parks", false}, {`[{"name": "homes", "role": "housing"}, {"name": "halls", "role": "civic"}]`, "halls", true}} {
		site := s.Create(client.Post("/v1/sites?crs=local", `{"network": `+grid+`, "uses": `+c.uses+`,
			"protected": {"type": "Polygon", "coordinates": [[[0,0],[100,0],[100,100],[0,100],[0,0]]]}}`))
		run := "/v1/runs/" + s.Finish("/v1/sites/"+site.ID+"/runs", `{}`).ID
		lots := slices.DeleteFunc(s.Features(run+"/lots"), func(lot apitest.Feature) bool { return lot.Properties["protected"] == nil })
		if open := member[float64](t, s.Body(run), "summary", "open_m2") > 0; len(lots) != 1 ||
			lots[0].Properties["use"] != c.want || open != c.open {
			t.Errorf("want %s, got %v, open: %t", c.want, lots, open)
		}
	}
}

func TestCodesAreListedWithGuesses(t *testing.T) {
	s := start(t)
	var zones []string
	for code, width := range map[string]int{"RM-2": 50, "Light Manufacturing": 30, "Open Space": 15, "X9": 5} {
		zones = append(zones, fmt.Sprintf(`{"type":"Feature","properties":{"city":"Rome","z":%q},"geometry":{"type":"Polygon",`+
			`"coordinates":[[[0,0],[0,9],[%d,9],[%[2]d,0],[0,0]]]}}`, code, width))
	}
	body := s.Expect(http.StatusOK, client.Post("/v1/codes",
		`{"uses": `+fourteenUses+`, "observed": {"type":"FeatureCollection","features":[`+strings.Join(zones, ",")+`]}}`)).Body
	const want = `{"field":"z","fields":[{"name":"city","codes":[{"code":"Rome","feature_count":4,` +
		`"area_share":1,"use":null}]},{"name":"z","codes":[` +
		`{"code":"RM-2","feature_count":1,"area_share":0.5,"use":"homes"},{"code":"Light Manufacturing",` +
		`"feature_count":1,"area_share":0.3,"use":"factories"},` +
		`{"code":"Open Space","feature_count":1,"area_share":0.15,"use":"parks"},{"code":"X9","feature_count":1,"area_share":0.05,"use":null}]}]}`
	if lost := firstLoss(apitest.Decode[any](t, []byte(want)), apitest.Decode[any](t, body)); lost != "" {
		t.Errorf("%s in %s", lost, body)
	}
	refuse(t, s, http.StatusUnprocessableEntity, client.Post("/v1/codes", ""), "observed")
}
