package api_test

import (
	"net/http"
	"testing"

	"frontage/internal/client"
	"frontage/internal/testkit/apitest"
)

// southIs zones the grid's two southern blocks, and its northern ones as housing.
func southIs(code string) string {
	return `{"type":"FeatureCollection","features":[
{"type":"Feature","properties":{"zone":"` + code + `"},"geometry":{"type":"Polygon",
	"coordinates":[[[0,0],[200,0],[200,100],[0,100],[0,0]]]}},
{"type":"Feature","properties":{"zone":"residential"},"geometry":{"type":"Polygon",
	"coordinates":[[[0,100],[200,100],[200,200],[0,200],[0,100]]]}}]}`
}

func TestAnObservedLayerCanComeLaterAndChange(t *testing.T) {
	s := start(t)
	site := s.Create(postGrid())
	run := s.Finish(site.Links["runs"], `{"blocks": [{"id": [1, 2], "use": "green"}, {"id": [3, 4], "use": "residential"}]}`)
	refuse(t, s, 409, client.Get(run.Links["agreement"]), "observed")
	refuse(t, s, 409, client.Get(run.Links["agreement"]+"/blocks"), "observed")
	refuse(t, s, 422, client.Post(site.Links["calibrations"], ""), "observed")
	put := func(query, code string) client.Request {
		return client.Post(site.Links["observed"]+"?crs=local&"+query, southIs(code)).As(http.MethodPut)
	}
	refuse(t, s, 422, put("observed_field=code", "green"), "zone")

	for _, c := range []struct {
		query, code, use string
		agreement        float64
	}{{`crosswalk={"OS":"green"}`, "OS-1", "green", 1}, {"", "office", "office", 0.5}} {
		s.Expect(http.StatusOK, put(c.query, c.code))
		near(t, "agreement", apitest.Decode[map[string]any](t, s.Body(run.Links["agreement"]))["agreement"].(float64), c.agreement, 1e-9)
		if block := s.Features(site.Links["blocks"])[0].Properties; block["observed_use"] != c.use {
			t.Errorf("the site's block: %v", block)
		}
		if block := s.Features(run.Links["agreement"] + "/blocks")[0].Properties; block["agrees"] != (c.agreement == 1) {
			t.Errorf("the run's block: %v", block)
		}
	}
}

func TestAStreetCanBeTriedAndCompared(t *testing.T) {
	s := start(t)
	town := s.Town()
	closure := s.Create(client.Post(town.Links["variants"], `{"remove": [3, 40, 41],
		"crs": "local", "add": {"type": "LineString", "coordinates": [[-300, -300], [300, 320]]}}`))
	near(t, "blocks", float64(closure.BlockCount), float64(town.BlockCount), 0)
	before, after := s.Finish(town.Links["runs"], ""), s.Finish(closure.Links["runs"], `{"mean_far": 3}`)
	s.Body(after.Links["agreement"])

	path := before.Links["self"] + "/diff/" + after.ID
	diff := apitest.Decode[struct {
		Policy    []map[string]any `json:"policy"`
		ChangedM2 float64          `json:"changed_m2"`
	}](t, s.Body(path))
	if len(diff.Policy) != 1 || diff.Policy[0]["pointer"] != "/mean_far" || diff.ChangedM2 == 0 {
		t.Errorf("got %+v", diff)
	}
	changed, planned := 0.0, s.Features(after.Links["blocks"])
	for _, block := range s.Features(path + "/blocks") {
		changed += block.Number("changed_m2")
		if block.Properties["to_use"] != planned[block.ID-1].Properties["use"] {
			t.Errorf("block %d: %v", block.ID, block.Properties)
		}
	}
	near(t, "changed land", changed, diff.ChangedM2, 1e-3)
	if same := s.Features(before.Links["self"] + "/diff/" + before.ID + "/blocks"); len(same) != 0 {
		t.Errorf("%d blocks differ from themselves", len(same))
	}
	refuse(t, s, 422, client.Get(before.Links["self"]+"/diff/"+s.Finish(s.Create(postGrid()).Links["runs"], "").ID), "unrelated")
	refuse(t, s, 422, client.Post(town.Links["variants"], `{"remove": [99999]}`), "99999")
}

func TestExplanationsIndicatorsAndCalibration(t *testing.T) {
	s := start(t)
	town := s.Town()
	calibration := s.Finish(town.Links["calibrations"], `{"samples": 60}`)
	run := apitest.Decode[client.Job](t, s.Body("/v1/runs/"+calibration.RunID))
	near(t, "kappa", apitest.Decode[map[string]any](t, s.Body(run.Links["agreement"]))["kappa"].(float64), calibration.FittedKappa, 0)

	block := s.Features(run.Links["blocks"])[6]
	if told := apitest.Decode[map[string]any](t, s.Body(run.Links["blocks"]+"/7/explanation")); told["use"] != block.Properties["use"] ||
		told["far"] != block.Properties["far"] {
		t.Errorf("told %v of %v", told, block.Properties)
	}
	refuse(t, s, 404, client.Get(run.Links["blocks"]+"/9999/explanation"), "1 to")
	refuse(t, s, 400, client.Get(run.Links["blocks"]+"/x/explanation"), "whole number", `"x"`)
	refuse(t, s, 400, client.Get(run.Links["indicators"]+"?dwelling_m2=big"), "a number", `"big"`)

	capacity := apitest.Decode[map[string]map[string]any](t, s.Body(run.Links["indicators"]+"?dwelling_m2=100"))["capacity"]
	near(t, "dwellings", capacity["dwellings"].(float64), run.Summary.FloorAreaM2*run.Summary.FloorShares["residential"]/100, 1e-6)
	refuse(t, s, 400, client.Get(run.Links["indicators"]+"?dwelling=100"), `did you mean "dwelling_m2"`)
}
