package api_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math"
	"net/http"
	"strings"
	"testing"

	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/client"
	"frontage/internal/service"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

type echoedRun struct {
	Policy  jsontext.Value `json:"policy"`
	Summary jsontext.Value `json:"summary"`
}

func TestARunOutlastsWhatItStartedFrom(t *testing.T) {
	var plans []string
	apitest.EachStore(t, func(t *testing.T, config service.Config) {
		s := apitest.Start(t, config)
		town := s.Town()
		first := s.Finish(town.Links["runs"], `{"preset": "practical"}`)
		second := s.Finish(town.Links["runs"], fmt.Sprintf(`{"start_from": %q, "transit_weight": 0.35}`, first.ID))
		lots, echo := s.Body(second.Links["lots"]+"?format=csv"), apitest.Decode[echoedRun](t, s.Body(second.Links["self"])).Policy
		s.Expect(http.StatusNoContent, remove(first.Links["self"]))
		if again := s.Finish(town.Links["runs"], string(echo)); !bytes.Equal(s.Body(again.Links["lots"]+"?format=csv"), lots) {
			t.Error("the echo gives another plan")
		}
		plans = append(plans, string(lots))
		refuse(t, s, http.StatusUnprocessableEntity,
			client.Post(town.Links["runs"], fmt.Sprintf(`{"start_from": %q}`, first.ID)), "there is no run")
		unrelated := s.Create(postGrid())
		refuse(t, s, http.StatusUnprocessableEntity,
			client.Post(unrelated.Links["studies"], fmt.Sprintf(`{"base": {"start_from": %q}}`, second.ID)), "unrelated")
		refuse(t, s, http.StatusUnprocessableEntity, client.Post(unrelated.Links["runs"], `{"growth": {"dwellings": 5}}`), "buildings layer")
	})
	if len(plans) == 2 && plans[0] != plans[1] {
		t.Error("the stores give different plans")
	}
}

type front struct {
	Knee      int            `json:"knee"`
	Extremes  map[string]int `json:"extremes"`
	Solutions []struct {
		echoedRun
		Index  int                `json:"index"`
		Costs  map[string]float64 `json:"costs"`
		Growth map[string]float64 `json:"growth"`
	} `json:"solutions"`
}

// checkFront has the first solutions' figures be those of their runs.
func checkFront(t *testing.T, s *apitest.Server, town client.Site, study client.Job) front {
	got := apitest.Decode[front](t, s.Body(study.Links["pareto"]))
	for _, solution := range got.Solutions[:min(len(got.Solutions), 3)] {
		run := s.Finish(town.Links["runs"], string(solution.Policy))
		if want := apitest.Decode[echoedRun](t, s.Body(run.Links["self"])).Summary; string(want) != string(solution.Summary) {
			t.Errorf("sample %d has %s, and its run %s", solution.Index, solution.Summary, want)
		}
	}
	for _, link := range []string{"samples", "correlations", "sensitivity", "blocks"} {
		s.Body(study.Links[link])
	}
	return got
}

func TestAPracticalStudyOffersRefinedPlans(t *testing.T) {
	s := start(t)
	town := s.Town()
	got := checkFront(t, s, town, s.Finish(town.Links["studies"], `{"samples": 12, "base": {"preset": "practical"}}`))
	if !strings.Contains(string(got.Solutions[0].Summary), `"criteria"`) {
		t.Errorf("the front is not refined: %s", got.Solutions[0].Summary)
	}
	// The shares vary around the town's own, and each use stays as dense against the others.
	type shares struct {
		Land  map[string]float64 `json:"land_shares"`
		Floor map[string]float64 `json:"floor_shares"`
	}
	base := apitest.Decode[shares](t,
		apitest.Decode[echoedRun](t, s.Body(s.Finish(town.Links["runs"], `{"preset": "practical"}`).Links["self"])).Policy)
	own := apitest.Decode[shares](t, got.Solutions[0].Policy)
	density := func(of shares, name string) float64 { return of.Floor[name] / of.Land[name] }
	for name, share := range base.Land {
		near(t, "the land of "+name, own.Land[name], share, share/4+1e-9)
	}
	near(t, "the density of shops against homes", density(own, "business")/density(own, "residential"),
		density(base, "business")/density(base, "residential"), 1e-9)
}

func TestAStudyOfGrowthTradesAccessForOpenLand(t *testing.T) {
	apitest.EachStore(t, func(t *testing.T, config service.Config) {
		s := apitest.Start(t, config)
		town := s.Town()
		// The brownfield is likely, and would go first whatever the weights. Without it, open ground competes with land of its own grade.
		study := s.Finish(town.Links["studies"],
			`{"samples": 80, "method": "nsga2", "base": {"growth": {"dwellings": 250, "strike": [{"kind": "brownfield"}]}}}`)
		got := checkFront(t, s, town, study)
		figures, chosen := map[int]map[string]float64{}, map[int]float64{}
		for _, solution := range got.Solutions {
			figures[solution.Index] = solution.Growth
			for _, site := range s.Features(s.Finish(town.Links["runs"], string(solution.Policy)).Links["opportunities"]) {
				if site.Properties["chosen"] == true {
					chosen[site.ID] += 1 / float64(len(got.Solutions))
				}
			}
		}
		best, greenest := figures[got.Extremes["accessibility"]], figures[got.Extremes["open_land"]]
		if best["access"] <= greenest["access"] || best["open_land_m2"] <= greenest["open_land_m2"] {
			t.Errorf("the extremes are %v and %v", best, greenest)
		}
		sites := s.Features(study.Links["opportunities"])
		for _, site := range sites {
			near(t, "a site's consensus", site.Number("consensus"), chosen[site.ID], 1e-9)
		}
		header, _, _ := strings.Cut(string(s.Body(study.Links["samples"]+".csv")), "\n")
		if len(sites) == 0 || !strings.Contains(header, "weight_services") || !strings.Contains(header, "cost_open_land") {
			t.Errorf("%d sites, and the columns %s", len(sites), header)
		}
		full := s.Finish(town.Links["studies"], `{"samples": 10, "base": {"growth": {"dwellings": 100000}}}`)
		if all := "all the sites"; !strings.Contains(fmt.Sprint(full.Warnings), all) || strings.Contains(fmt.Sprint(study.Warnings), all) {
			t.Errorf("with too little room: %q; with enough: %q", full.Warnings, study.Warnings)
		}
		for body, word := range map[string]string{
			`{"base": {"growth": {}}, "vary": {"mean_far": 2}}`:                  "only growth_weights",
			`{"base": {"growth": {}}, "vary": {"growth_weights": {"acces": 2}}}`: "accessibility",
			`{"vary": {"growth_weights": {"services": 2}}}`:                      "needs a base with growth",
		} {
			refuse(t, s, http.StatusUnprocessableEntity, client.Post(town.Links["studies"], body), word)
		}
	})
}

// feed has one route, which leaves a stop at the middle of mappedGrid's south side so many times an hour.
func feed(t *testing.T, routeType, perHour int) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for name, text := range map[string]string{
		"stops.txt":          "stop_id,stop_name,stop_lat,stop_lon\na,A,50,14.002\nb,B,50.1,14\n",
		"routes.txt":         fmt.Sprintf("route_id,route_short_name,route_type\nr,1,%d\n", routeType),
		"trips.txt":          "route_id,service_id,trip_id\nr,s,t\n",
		"calendar_dates.txt": "service_id,date,exception_type\ns,20200303,1\n",
		"stop_times.txt":     "trip_id,arrival_time,departure_time,stop_id,stop_sequence\nt,06:00:00,06:00:00,a,1\nt,06:20:00,06:20:00,b,2\n",
		"frequencies.txt":    fmt.Sprintf("trip_id,start_time,end_time,headway_secs\nt,06:00:00,12:00:00,%d\n", 3600/perHour),
	} {
		file, err := archive.Create(name)
		_, _ = file.Write([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func TestAVariantSwapsTheFeed(t *testing.T) {
	apitest.EachStore(t, func(t *testing.T, config service.Config) {
		s := apitest.Start(t, config)
		files := map[string][]byte{"network": []byte(mappedGrid), "transit": feed(t, 3, 2)}
		bus := s.Create(client.Upload("/v1/sites", files))
		tram := s.Create(client.Upload(bus.Links["variants"], map[string][]byte{"transit": feed(t, 0, 30)}))
		// The doors are under a minute away, so a bus every 30 minutes scores about 30/18, and a tram every 2 about 30/2.6.
		for band, site := range map[string]client.Site{"1a": bus, "3": tram} {
			if block := s.Features(site.Links["blocks"])[1]; block.Properties["ptal"] != band || block.Properties["slope_pct"] != nil {
				t.Errorf("want band %s: %v", band, block.Properties)
			}
			got := apitest.Decode[struct {
				Today struct {
					ByBand map[string]float64 `json:"dwellings_by_ptal"`
				} `json:"today"`
			}](t, s.Body(site.Links["self"]+"/indicators"))
			if got.Today.ByBand[band] < 20 || got.Today.ByBand["0"] != 0 {
				t.Errorf("the dwellings are %v", got.Today.ByBand)
			}
		}
		if site := string(s.Body(tram.Links["self"])); !strings.Contains(site, `"date":"2020-03-03"`) {
			t.Error(site)
		}
		late := s.Create(client.Upload("/v1/sites?transit_period=17:00-18:00", files))
		if block := s.Features(late.Links["blocks"])[1]; block.Properties["ptal"] != "0" {
			t.Errorf("in the evening: %v", block.Properties)
		}
		refuse(t, s, http.StatusUnprocessableEntity, client.Upload("/v1/sites?transit_period=9:00-8:00", files), "08:15-09:15")
	})
}

func TestMonacoTakesItsFeedAndItsTerrain(t *testing.T) {
	s := start(t)
	files := map[string][]byte{
		"network": testenv.Data(t, "monaco/monaco.osm.pbf"), "transit": testenv.Data(t, "monaco/gtfs.zip"),
		"terrain": testenv.Data(t, "monaco/N43E007.hgt.zip"),
	}
	site := s.Create(client.Upload("/v1/sites", files))
	steep := 0
	for _, block := range s.Features(site.Links["blocks"]) {
		if block.Number("slope_pct") > 25 && block.Number("transit_index") > 0 {
			steep++
		}
	}
	if text := string(s.Body(site.Links["self"])); steep < 20 || !strings.Contains(text, "larger than most blocks") {
		t.Errorf("%d steep blocks have buses, on %s", steep, text)
	}
	for layer, elsewhere := range map[string]string{"transit": "newport/gtfs.zip", "terrain": "formats/porto-alegre-elevation.tif"} {
		got := refuse(t, s, http.StatusUnprocessableEntity,
			client.Upload("/v1/sites", map[string][]byte{"network": files["network"], layer: testenv.Data(t, elsewhere)}))
		if got.Errors[0].Pointer != "/"+layer || !strings.Contains(got.Detail, "lies elsewhere") {
			t.Errorf("%s gives %+v", elsewhere, got)
		}
	}
}

func TestARunsIndicatorsHaveItsOwnRates(t *testing.T) {
	type capacity struct {
		Capacity struct {
			Dwellings float64 `json:"dwellings"`
		} `json:"capacity"`
	}
	s := apitest.Start(t, apitest.SQLite(t))
	run := s.Finish(s.Town().Links["runs"], `{"growth": {"dwellings": 300, "dwelling_m2": 45}}`)
	for query, want := range map[string]float64{"": 300, "?min_use_m2=100": 300, "?dwelling_m2=90": 150} {
		got := apitest.Decode[struct {
			Today capacity `json:"today"`
			Grown capacity `json:"grown"`
		}](t, s.Body(run.Links["indicators"]+query))
		if added := got.Grown.Capacity.Dwellings - got.Today.Capacity.Dwellings; math.Abs(added-want) > 1e-6 {
			t.Errorf("with %q, the plan adds %v homes, want %v", query, added, want)
		}
	}
}
