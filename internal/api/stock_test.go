package api_test

import (
	"bytes"
	"net/http"
	"os/exec"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"frontage/internal/client"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

// stockCase is a trouble with buildings or places as they are mapped, made again on a small grid.
type stockCase struct {
	Name    string            `json:"name"`
	Trouble string            `json:"trouble"`
	Upload  map[string]string `json:"upload"`
	Expect  []struct {
		Get  string `json:"get"` // site, or one of its layers, as in site/buildings
		JQ   string `json:"jq"`
		Says string `json:"says"`
	} `json:"expect"`
	RefusedWith string `json:"or_refused_with"`
}

func TestStockCases(t *testing.T) {
	jq := testenv.Program(t, "jq")
	server := start(t)
	var cases []stockCase
	if err := json.Unmarshal(testenv.Case(t, "stock/cases.json"), &cases, json.RejectUnknownMembers(true)); err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			s := server.In(t)
			response := s.Do(c.request(t))
			if response.Status != http.StatusCreated {
				if c.RefusedWith == "" || !strings.Contains(string(response.Body), c.RefusedWith) {
					t.Fatalf("refused with %s", response.Body)
				}
				return
			}
			id := apitest.Decode[client.Site](t, response.Body).ID
			for _, expect := range c.Expect {
				answer := s.Body("/v1/sites/" + id + strings.TrimPrefix(expect.Get, "site"))
				command := exec.CommandContext(t.Context(), jq, "--exit-status", expect.JQ)
				command.Stdin = bytes.NewReader(answer)
				if output, err := command.CombinedOutput(); err != nil {
					t.Errorf("%s\n%s gives %s of %.2000s", expect.Says, expect.JQ, output, answer)
				}
			}
		})
	}
}

func (c *stockCase) request(t *testing.T) client.Request {
	files := map[string][]byte{}
	var options []string
	for name, value := range c.Upload {
		if strings.HasSuffix(name, "_field") {
			options = append(options, name+"="+value)
		} else {
			files[name] = testenv.Case(t, "stock/"+value)
		}
	}
	return client.Upload("/v1/sites", files, options...)
}
