package main

import (
	"context"
	"crypto/sha256"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"strings"
	"testing"
	"time"

	"frontage/internal/apitest"
	"frontage/internal/client"
	"frontage/internal/sample"
	"frontage/internal/testenv"
)

var (
	rounds    = flag.Int("rounds", 2, "rounds of faults for each victim")
	faultSeed = flag.Uint64("fault-seed", 1, "picks the moments of the faults")
)

// The analysis is large enough to be split into shards, as the study is.
var (
	city      = sample.City(4000, 1)
	workloads = []struct{ path, request, results string }{
		{"runs", `{}`, "lots blocks"},
		{"analyses", `{"radii_m": [0]}`, "segments"},
		{"studies", `{"samples": 2500, "vary": {"radius_m": {"community": [300, 350]}, "far_weight": {"min": 0.1, "max": 1}}}`, "pareto blocks correlations"},
	}
)

// stubborn is a client that repeats each request until the service can answer it.
type stubborn struct {
	t   *testing.T
	api client.Client
}

func (s stubborn) do(request client.Request) []byte {
	s.t.Helper()
	var response client.Response
	eventually(s.t, request.Path, func() bool {
		ctx, cancel := context.WithTimeout(s.t.Context(), 2*time.Minute)
		defer cancel()
		var err error
		response, err = s.api.Do(ctx, request)
		return err == nil && response.Status != http.StatusServiceUnavailable
	})
	if response.Status >= http.StatusBadRequest {
		s.t.Fatalf("%s: %d %s", request.Path, response.Status, response.Body)
	}
	return response.Body
}

func (s stubborn) count(path string) int {
	return len(apitest.Decode[struct {
		Items []any `json:"items"`
	}](s.t, s.do(client.Get(path))).Items)
}

// work uploads the city and does each kind of job on it, calling starting before each of those
// phases. It returns a digest of every result, and how long each phase took.
func (s stubborn) work(round int, starting func(phase int)) (digests map[string][sha256.Size]byte, took []time.Duration) {
	digests = make(map[string][sha256.Size]byte)
	timed := func(do func()) {
		starting(len(took))
		started := time.Now()
		do()
		took = append(took, time.Since(started))
	}
	var site client.Site
	timed(func() {
		upload := client.Upload("/v1/sites", map[string][]byte{"network": city.Network, "blocks": city.Blocks}, "crs=local")
		site = apitest.Decode[client.Site](s.t, s.do(upload.With("Idempotency-Key", fmt.Sprint(round))))
	})
	for _, w := range workloads {
		var job client.Job
		timed(func() {
			job = apitest.Decode[client.Job](s.t, s.do(client.Post(site.Links[w.path], w.request).With("Idempotency-Key", fmt.Sprint(w.path, round))))
			job = apitest.Decode[client.Job](s.t, s.do(client.Get(job.Links["self"]).Waiting()))
		})
		check(s.t, job.Err())
		for _, result := range strings.Fields(w.results) {
			digests[w.path+"/"+result] = sha256.Sum256(s.do(client.Get(job.Links[result])))
		}
	}
	// The study leaves one run, its knee.
	if counts := fmt.Sprint(s.count("/v1/sites"), s.count(site.Links["runs"]), s.count(site.Links["analyses"]), s.count(site.Links["studies"])); counts != fmt.Sprint(round+1, 2, 1, 1) {
		s.t.Errorf("round %d left these sites, runs, analyses and studies: %s", round, counts)
	}
	return digests, took
}

// deployment is a running service, and the way to kill and restart one part of it.
type deployment struct {
	api     *testenv.Process
	disturb func() error
}

func restart(p *testenv.Process) func() error {
	return func() error {
		p.Kill()
		return p.Start()
	}
}

func onPostGIS(t *testing.T, url string) (api, worker *testenv.Process) {
	return launch(t, "--database-url", url, "--workers", "0"), launch(t, "worker", "--database-url", url)
}

var victims = map[string]func(t *testing.T) deployment{
	"server on SQLite": func(t *testing.T) deployment {
		server := launch(t, "--data-dir", t.TempDir())
		return deployment{server, restart(server)}
	},
	"server on PostGIS": func(t *testing.T) deployment {
		server := launch(t, "--database-url", testenv.PostGIS(t))
		return deployment{server, restart(server)}
	},
	"worker": func(t *testing.T) deployment {
		api, worker := onPostGIS(t, testenv.PostGIS(t))
		return deployment{api, restart(worker)}
	},
	"PostgreSQL": func(t *testing.T) deployment {
		cluster, err := testenv.StartCluster()
		if err != nil {
			testenv.Unavailable(t, "could not start a throwaway PostGIS: %v", err)
		}
		t.Cleanup(cluster.Remove)
		url, err := cluster.NewDatabase()
		check(t, err)
		api, _ := onPostGIS(t, url)
		return deployment{api, func() error {
			if err := cluster.Crash(); err != nil {
				return err
			}
			return cluster.Start()
		}}
	},
}

func TestAcceptedJobsEndWithTheSameBitsWhateverIsKilled(t *testing.T) {
	calm := launch(t, "--data-dir", t.TempDir())
	want, usual := stubborn{t, client.Client{URL: calm.URL}}.work(0, func(int) {})
	for name, deploy := range victims {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			d := deploy(t)
			random := rand.New(rand.NewPCG(*faultSeed, uint64(len(name))))
			for round := range *rounds {
				phase, fraction := random.IntN(len(usual)), random.Float64()
				disturbed := make(chan error, 1)
				got, took := stubborn{t, client.Client{URL: d.api.URL}}.work(round, func(starting int) {
					if starting == phase {
						time.AfterFunc(time.Duration(fraction*float64(usual[phase])), func() { disturbed <- d.disturb() })
					}
				})
				check(t, <-disturbed)
				t.Logf("round %d: killed %.0f%% into phase %d; the phases took %v", round, 100*fraction, phase, took)
				if !maps.Equal(got, want) {
					t.Errorf("round %d gave other results than an undisturbed server", round)
				}
			}
		})
	}
}
