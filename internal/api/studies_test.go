package api_test

import (
	"bytes"
	"encoding/csv"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"testing"

	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/client"
	"frontage/internal/testkit/apitest"
)

type sample struct {
	Index      int                `json:"index"`
	Policy     jsontext.Value     `json:"policy"`
	Objectives map[string]float64 `json:"objectives"`
	Rank       int                `json:"rank"`
}

func TestAStudysSamplesAreOrdinaryPolicies(t *testing.T) {
	s := start(t)
	town := s.Town()
	study := s.Finish(town.Links["studies"], `{"samples": 50, "base": {"keep_observed": ["education"], "max_far": 6}}`)
	samples := all[sample](t, s, study.Links["samples"]+"?limit=20")
	rows, err := csv.NewReader(bytes.NewReader(s.Body(study.Links["samples"] + ".csv"))).ReadAll()
	if len(samples) != 50 || len(rows) != 51 || err != nil {
		t.Fatalf("%d samples, %d rows, %v", len(samples), len(rows), err)
	}
	ranked := all[sample](t, s, study.Links["samples"]+"?order=rank&limit=7")
	if len(ranked) != 50 || ranked[study.FrontCount-1].Rank != 1 ||
		!slices.IsSortedFunc(ranked, func(a, b sample) int { return a.Rank - b.Rank }) {
		t.Error("order=rank does not put the front first")
	}
	knee := apitest.Decode[struct {
		Knee int `json:"knee"`
	}](t, s.Body(study.Links["pareto"])).Knee
	for index, run := range map[int]client.Job{
		knee:            apitest.Decode[client.Job](t, s.Body("/v1/runs/"+study.KneeRunID)),
		(knee + 1) % 50: s.Finish(town.Links["runs"], string(samples[(knee+1)%50].Policy)),
		(knee + 2) % 50: s.Finish(study.Links["samples"]+"/"+strconv.Itoa((knee+2)%50)+"/run", ""),
	} {
		if !maps.Equal(run.Summary.Objectives, samples[index].Objectives) {
			t.Errorf("sample %d has %v, and its run %v", index, samples[index].Objectives, run.Summary.Objectives)
		}
	}
	s.Body(study.Links["samples"] + "/49")
	refuse(t, s, 404, client.Post(study.Links["samples"]+"/50/run", ""), "0 to 49")
	refuse(t, s, 400, client.Get(study.Links["samples"]+"?order=best"), "order")
}

func TestAStudyThatCannotWorkSaysWhy(t *testing.T) {
	s := start(t)
	studies := s.Create(postGrid()).Links["studies"]
	refuse(t, s, 422, client.Post(studies, `{"samples": 200001}`), "samples")
	refuse(t, s, 422, client.Post(studies, `{"vary": {"mean_far": {"min": 3, "max": 1}}}`), "mean_far")
	noHousing := client.Post(studies, `{"samples": 5, "base": {"blocks": [{"id": [1, 2, 3, 4], "use": "green"}]}}`)
	study := apitest.Decode[client.Job](t, s.Expect(http.StatusCreated, noHousing.Waiting()).Body)
	refuse(t, s, 409, client.Get(study.Links["pareto"]), "failed", "valid")
}

func TestARunOvertakesALongStudyWhichCanBeCancelled(t *testing.T) {
	config := apitest.SQLite(t)
	config.Workers = 1
	s := apitest.Start(t, config)
	town := s.Town()
	study := apitest.Decode[client.Job](t, s.Expect(http.StatusAccepted, client.Post(town.Links["studies"], `{"samples": 200000}`)).Body)
	for study.Progress < 0.02 && !study.Ended() {
		study = apitest.Decode[client.Job](t, s.Expect(http.StatusOK, client.Get(study.Links["self"]).With("Prefer", "wait=0.05")).Body)
	}
	s.Finish(town.Links["runs"], "")
	// Had the run waited for it, the study could no longer be cancelled.
	study = apitest.Decode[client.Job](t, s.Expect(http.StatusOK, client.Post(study.Links["cancel"], "")).Body)
	if study.Status != "cancelled" || study.Progress >= 0.9 {
		t.Errorf("got %+v", study)
	}
}
