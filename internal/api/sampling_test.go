package api_test

import (
	"bytes"
	"net/http"
	"strings"
	"testing"

	"frontage/internal/client"
	madeup "frontage/internal/sample"
	"frontage/internal/testkit/apitest"
)

func TestAPracticalRunSaysThatItSampledAndASearchDoesNotSample(t *testing.T) {
	const policy = `{"preset": "practical", "refine": false, "tiers": [{"level": "city"}]}`
	s, city := start(t), madeup.City(4400, 1)
	site := s.Create(client.Upload("/v1/sites", map[string][]byte{"network": city.Network, "blocks": city.Blocks}, "crs=local"))
	run := s.Finish(site.Links["runs"], policy)
	got := apitest.Decode[echoedRun](t, s.Body(run.Links["self"]))
	if !bytes.Contains(got.Policy, []byte(`"sample_origins":1000`)) || !bytes.Contains(got.Summary, []byte(`"approximate":true`)) {
		t.Errorf("the policy is %s, and the summary %s", got.Policy, got.Summary)
	}
	if again := s.Finish(site.Links["runs"], string(got.Policy)); !bytes.Equal(s.Body(again.Links["lots"]), s.Body(run.Links["lots"])) {
		t.Error("the echo gives another plan")
	}
	study := s.Expect(http.StatusAccepted, client.Post(site.Links["studies"], `{"samples": 1, "base": `+policy+`}`))
	if !strings.Contains(string(study.Body), `"sample_origins":0`) {
		t.Errorf("the study samples: %s", study.Body)
	}
}
