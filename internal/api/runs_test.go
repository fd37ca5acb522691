package api_test

import (
	"bytes"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/client"
	"frontage/internal/service"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

func TestTheWorkedExampleOverHTTP(t *testing.T) {
	example := apitest.Decode[struct {
		Site       jsontext.Value       `json:"site"`
		Analysis   jsontext.Value       `json:"analysis"`
		Policy     jsontext.Value       `json:"policy"`
		ByLine     map[string][]float64 `json:"expected_by_source_line"`
		Objectives map[string]float64   `json:"expected_objectives"`
		Basins     [][]int              `json:"expected_community_basins"`
		ByBlock    struct {
			Frontage  [][]float64 `json:"frontage_lines"`
			Anchor    []float64   `json:"anchor_line"`
			District  []float64   `json:"access_district"`
			Community []float64   `json:"access_community"`
		} `json:"expected_by_source_block"`
		Lots []struct {
			Block  float64 `json:"source_block"`
			Use    string  `json:"use"`
			AreaM2 float64 `json:"area_m2"`
			FAR    float64 `json:"far"`
		} `json:"expected_lots"`
	}](t, testenv.Case(t, "worked-example.json"))
	apitest.EachStore(t, func(t *testing.T, config service.Config) {
		s := apitest.Start(t, config)
		site := s.Create(client.Post("/v1/sites", string(example.Site)))
		for _, segment := range s.Features(s.Finish(site.Links["analyses"], string(example.Analysis)).Links["segments"]) {
			for name, want := range example.ByLine {
				near(t, name, segment.Number(name), want[int(segment.Number("source_index"))], 1e-6)
			}
		}
		for i, block := range s.Features(site.Links["blocks"]) {
			near(t, "anchor", block.Number("anchor_segment_id"), example.ByBlock.Anchor[i]+1, 0)
			if !slices.EqualFunc(block.Properties["segment_ids"].([]any), example.ByBlock.Frontage[i], func(id any, line float64) bool {
				return id == line+1
			}) {
				t.Errorf("block %d fronts %v", block.ID, block.Properties["segment_ids"])
			}
		}
		run := s.Finish(site.Links["runs"], string(example.Policy))
		blocks, basins := s.Features(run.Links["blocks"]), s.Features(run.Links["basins"])
		for i, block := range blocks {
			near(t, "access_district", block.Number("access_district"), example.ByBlock.District[i], 1e-6)
			near(t, "access_community", block.Number("access_community"), example.ByBlock.Community[i], 1e-6)
		}
		for _, members := range example.Basins {
			id := blocks[members[0]].Number("basin_community")
			near(t, "a basin's last member", blocks[members[len(members)-1]].Number("basin_community"), id, 0)
			near(t, "a basin's size", basins[int(id)-1].Number("block_count"), float64(len(members)), 0)
		}
		lots := s.Features(run.Links["lots"])
		if len(lots) != len(example.Lots) {
			t.Fatalf("%d lots, want %d", len(lots), len(example.Lots))
		}
		for i, want := range example.Lots {
			if lots[i].Properties["use"] != want.Use || lots[i].Number("block_id") != want.Block+1 {
				t.Errorf("lot %v, want %+v", lots[i].Properties, want)
			}
			near(t, "area_m2", lots[i].Number("area_m2"), want.AreaM2, 1e-3)
			near(t, "far", lots[i].Number("far"), want.FAR, 1e-6)
		}
		for name, want := range example.Objectives {
			near(t, name, run.Summary.Objectives[name], want, 1e-9)
		}
	})
}

func TestWestOakland(t *testing.T) {
	files := make(map[string][]byte)
	for field, name := range map[string]string{
		"network": "streets.geojson", "blocks": "blocks.geojson", "observed": "zoning.geojson", "crosswalk": "crosswalk.json",
	} {
		files[field] = testenv.Data(t, "west-oakland/"+name)
	}
	apitest.EachStore(t, func(t *testing.T, config service.Config) {
		s := apitest.Start(t, config)
		site := s.Create(client.Upload("/v1/sites", files, "observed_field=zone"))
		near(t, "blocks", float64(site.BlockCount), 217, 0)
		near(t, "area", site.BlockAreaM2, 2_547_906, 2548)
		run := s.Finish(site.Links["runs"], "")
		near(t, "land_share_deviation", run.Summary.Objectives["land_share_deviation"], 0, 1e-3)
		near(t, "accessibility_utility", run.Summary.Objectives["accessibility_utility"], 0.485, 0.035)
		near(t, "lots", float64(len(s.Features(run.Links["lots"]))), 325, 25)
		near(t, "kappa", apitest.Decode[map[string]any](t, s.Body(run.Links["agreement"]))["kappa"].(float64), 0, 0.1)
	})
}

// results returns every figure and layer that a run, an analysis and both kinds of study give for the sample town.
func results(s *apitest.Server) map[string][]byte {
	town := s.Town()
	found := make(map[string][]byte)
	keep := func(owner string, links map[string]string, names ...string) {
		for _, name := range names {
			found[owner+" "+name] = s.Body(links[name])
		}
	}
	keep("site", town.Links, "segments", "blocks", "repairs")
	keep("run", s.Finish(town.Links["runs"], `{"max_far": {"business": 4}}`).Links, "blocks",
		"lots", "segments", "basins", "indicators", "agreement")
	keep("analysis", s.Finish(town.Links["analyses"], `{"radii_m": [350, 0]}`).Links, "segments")
	for _, method := range []string{"lhs", "nsga2"} {
		study := s.Finish(town.Links["studies"], fmt.Sprintf(`{"samples": 600, "seed": 5, "method": %q}`, method))
		keep(method, study.Links, "pareto", "correlations", "sensitivity", "blocks")
		found[method+" samples"] = s.Body(study.Links["samples"] + ".csv")
		found[method+" knee"] = s.Body("/v1/runs/" + study.KneeRunID + "/lots")
	}
	return found
}

func TestResultsAreTheSameBitsHoweverTheyAreComputed(t *testing.T) {
	alone := apitest.SQLite(t)
	alone.Workers = 1
	want := results(apitest.Start(t, alone))
	compare := func(t *testing.T, config service.Config) {
		for name, got := range results(apitest.Start(t, config)) {
			if !bytes.Equal(got, want[name]) {
				t.Errorf("%s differs", name)
			}
		}
	}
	t.Run("four workers", func(t *testing.T) {
		apitest.EachStore(t, func(t *testing.T, config service.Config) {
			config.Workers = 4
			compare(t, config)
		})
	})
	t.Run("two workers apart from the API", func(t *testing.T) {
		config := apitest.PostGIS(t)
		for range 2 {
			apitest.StartAs(t, service.Work, config, slog.DiscardHandler)
		}
		config.Workers = 0
		compare(t, config)
	})
}

func TestABadPolicyNamesItsField(t *testing.T) {
	s := start(t)
	site := s.Create(postGrid())
	for policy, pointer := range map[string]string{
		`{"land_shares": {"residential": 0.5, "green": 0.2}}`: "/land_shares",
		`{"land_shares": {"housing": 1}}`:                     "/land_shares/housing",
		`{"name": "a\u0000"}`:                                 "/name",
		`{"mean_fra": 2}`:                                     "/mean_fra",
		`{"mean_far": "high"}`:                                "/mean_far",
		`{"blocks": [{"id": 99, "use": "green"}]}`:            "/blocks/0/id",
		`{"keep_observed": ["green"]}`:                        "/keep_observed",
		`{"tiers": [{"level": "district", "radius_m": 300}, {"level": "community", "radius_m": 900}]}`: "/tiers/1/radius_m",
	} {
		if got := refuse(t, s, 422, client.Post(site.Links["runs"], policy), pointer[1:]); len(got.Errors) != 1 ||
			got.Errors[0].Pointer != pointer {
			t.Errorf("%s: got %+v, want %s", policy, got.Errors, pointer)
		}
	}
	refuse(t, s, 400, client.Post(site.Links["runs"], `{"mean_far": 2,}`), "line 1")
	refuse(t, s, 422, client.Post(site.Links["analyses"], `{"costs": ["angle"]}`), "angular")
	if runs := all[client.Job](t, s, site.Links["runs"]); len(runs) != 0 {
		t.Errorf("left behind: %v", runs)
	}
}

func TestANetworkWithNoBlocksCanOnlyBeAnalysed(t *testing.T) {
	s := start(t)
	site := s.Create(client.Post("/v1/sites?crs=local", `{"type": "LineString", "coordinates": [[0, 0], [100, 0]]}`))
	refuse(t, s, 422, client.Post(site.Links["runs"], ""), "block")
	segments := s.Features(s.Finish(site.Links["analyses"], `{"radii_m": [0.0, 12.5]}`).Links["segments"])
	near(t, "angular_node_count_n", segments[0].Number("angular_node_count_n"), 1, 0)
	near(t, "metric_integration_12_5", segments[0].Number("metric_integration_12_5"), 0, 0)
	if blocks := s.Features(site.Links["blocks"]); len(blocks) != 0 {
		t.Errorf("blocks: %v", blocks)
	}
}

func TestAJobThatNoWorkerTakes(t *testing.T) {
	config := apitest.SQLite(t)
	config.Workers, config.MaxJobs = 0, 2
	s := apitest.Start(t, config)
	runs := s.Create(postGrid()).Links["runs"]
	accepted := s.Expect(http.StatusAccepted, client.Post(runs, ""))
	run := apitest.Decode[client.Job](t, accepted.Body)
	if run.Status != "queued" || accepted.Header.Get("Location") != run.Links["self"] {
		t.Errorf("got %+v at %s", run, accepted.Header.Get("Location"))
	}
	refuse(t, s, 409, client.Get(run.Links["lots"]), "queued", "Prefer: wait")
	later := apitest.Decode[client.Job](t,
		s.Expect(http.StatusAccepted, client.Post(runs, "").With("Prefer", "respond-async, wait=0.05")).Body)
	if full := s.Expect(http.StatusTooManyRequests, client.Post(runs, "")); full.Header.Get("Retry-After") == "" {
		t.Error("no Retry-After")
	}
	if !strings.Contains(string(s.Body("/metrics")), `frontage_queue_depth{queue="plans"} 2`) {
		t.Error("the metrics do not show two tasks waiting")
	}
	for range 2 {
		s.Expect(http.StatusOK, client.Post(run.Links["cancel"], ""))
	}
	refuse(t, s, 409, client.Get(run.Links["lots"]), "cancelled")

	config.Workers = 1
	apitest.StartAs(t, service.Work, config, slog.DiscardHandler)
	s.Expect(http.StatusOK, client.Get(later.Links["lots"]).Waiting())
	refuse(t, s, 409, client.Post(later.Links["cancel"], ""), "succeeded")
	refuse(t, s, 409, client.Get(run.Links["lots"]), "cancelled")
	s.Expect(http.StatusNoContent, remove(later.Links["self"]))
	refuse(t, s, 404, remove(later.Links["self"]), later.ID)
}

func TestMetricsCountRequestsJobsAndStages(t *testing.T) {
	s := start(t)
	s.Finish(s.Create(postGrid()).Links["runs"], "")
	s.Do(client.Get("/no/such/thing").As("BREW"))
	// A job is counted just after it is seen to end.
	metrics := ""
	for !strings.Contains(metrics, `frontage_jobs_total{kind="run",outcome="succeeded"} 1`) {
		metrics = string(s.Body("/metrics"))
	}
	for _, line := range []string{
		`frontage_http_requests_total{method="POST",route="/v1/sites/{id}/runs",status="201"} 1`,
		`frontage_http_requests_total{method="other",route="none"`,
		`frontage_stage_duration_seconds_count{stage="centrality"} 1`,
		`frontage_stage_duration_seconds_count{stage="lots"} 1`,
	} {
		if !strings.Contains(metrics, line) {
			t.Errorf("no %s", line)
		}
	}
}

func TestAnAnalysisIsApproximateOnlyIfOriginsAreLeftOut(t *testing.T) {
	s := apitest.Start(t, apitest.SQLite(t))
	site := s.Create(client.Post("/v1/sites?crs=local&merge=false",
		`{"type":"MultiLineString","coordinates":[[[0,0],[100,0]],[[100,0],[200,0]]]}`))
	for origins, want := range map[string]bool{"1": true, "2": false, "3": false} {
		job := s.Finish(site.Links["analyses"], `{"radii_m": [0], "sample_origins": `+origins+`}`)
		got := apitest.Decode[struct {
			Approximate bool     `json:"approximate"`
			Warnings    []string `json:"warnings"`
		}](t, s.Body("/v1/analyses/"+job.ID))
		if got.Approximate != want || (len(got.Warnings) > 0) != want {
			t.Errorf("with %s origins of 2: %+v", origins, got)
		}
	}
}
