// Package apitest starts the whole service inside a test, and holds every answer to the contract.
package apitest

import (
	"log/slog"
	"net/http"
	"testing"

	"github.com/go-json-experiment/json"

	"frontage/internal/client"
	"frontage/internal/service"
	"frontage/internal/testkit/testenv"
)

// Server is a running service. Its methods fail the test on anything unexpected.
type Server struct {
	Client client.Client
	tb     testing.TB
}

// SQLite returns the settings of a service on a new SQLite store, on a free loopback port.
func SQLite(tb testing.TB) service.Config {
	return service.Config{Addr: "127.0.0.1:0", DataDir: tb.TempDir(), Workers: 2, MaxUploads: 2, MaxJobs: 1000, CacheMB: 256}
}

// PostGIS is SQLite with a new PostGIS database. The package's TestMain must call testenv.Main.
func PostGIS(tb testing.TB) service.Config {
	config := SQLite(tb)
	config.DatabaseURL = testenv.PostGIS(tb)
	return config
}

// EachStore runs a subtest with the settings for each store.
func EachStore(t *testing.T, test func(t *testing.T, config service.Config)) {
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgis", func(t *testing.T) { test(t, PostGIS(t)) })
}

// Start starts a service, which stops when the test ends.
func Start(tb testing.TB, config service.Config) *Server {
	tb.Helper()
	return StartAs(tb, service.Serve, config, slog.NewTextHandler(tb.Output(), &slog.HandlerOptions{Level: slog.LevelWarn}))
}

// StartAs is Start for any role and log.
func StartAs(tb testing.TB, role service.Role, config service.Config, log slog.Handler) *Server {
	tb.Helper()
	started, err := service.Start(tb.Context(), role, config, "test", slog.New(log))
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(func() {
		if err := started.Stop(); err != nil {
			tb.Error(err)
		}
	})
	server := Connect(tb, started.URL)
	if len(config.APIKey) > 0 {
		server.Client.Key = config.APIKey[0]
	}
	return server
}

// Connect returns a Server for a service that is already running.
func Connect(tb testing.TB, url string) *Server {
	transport := &http.Transport{}
	// An idle connection that never carried a request would hold up the server's shutdown.
	tb.Cleanup(transport.CloseIdleConnections)
	return &Server{tb: tb, Client: client.Client{URL: url, HTTP: &http.Client{Transport: transport}}}
}

// In returns the server for use in a subtest.
func (s *Server) In(tb testing.TB) *Server { return &Server{Client: s.Client, tb: tb} }

// Do sends a request, and checks that the answer is one that the contract allows.
func (s *Server) Do(request client.Request) client.Response {
	s.tb.Helper()
	response, err := s.Client.Do(s.tb.Context(), request)
	if err != nil {
		s.tb.Fatal(err)
	}
	if err := checkContract(s.tb.Context(), request, response); err != nil {
		s.tb.Errorf("%s %s is outside the contract: %.600v", request.Method, request.Path, err)
	}
	return response
}

// Expect is Do for a request that must get the given status.
func (s *Server) Expect(status int, request client.Request) client.Response {
	s.tb.Helper()
	response := s.Do(request)
	if response.Status != status {
		s.tb.Fatalf("%s %s: status %d, want %d: %.600s", request.Method, request.Path, response.Status, status, response.Body)
	}
	return response
}

// Body returns the content at a path.
func (s *Server) Body(path string) []byte {
	s.tb.Helper()
	return s.Expect(http.StatusOK, client.Get(path)).Body
}

// Decode returns the value of a JSON answer.
func Decode[T any](tb testing.TB, body []byte) (value T) {
	tb.Helper()
	if err := json.Unmarshal(body, &value); err != nil {
		tb.Fatalf("%v in %.300s", err, body)
	}
	return value
}

// Create sends a request that must make a site.
func (s *Server) Create(request client.Request) client.Site {
	s.tb.Helper()
	return Decode[client.Site](s.tb, s.Expect(http.StatusCreated, request).Body)
}

// Town makes the sample town.
func (s *Server) Town() client.Site {
	s.tb.Helper()
	return s.Create(client.Post("/v1/sites", `{"sample": true}`))
}

// Finish posts a job, which must succeed.
func (s *Server) Finish(path, document string) client.Job {
	s.tb.Helper()
	job := Decode[client.Job](s.tb, s.Expect(http.StatusCreated, client.Post(path, document).Waiting()).Body)
	if err := job.Err(); err != nil {
		s.tb.Fatal(err)
	}
	return job
}

// Feature is one feature of a layer.
type Feature struct {
	ID         int            `json:"id"`
	Properties map[string]any `json:"properties"`
	Geometry   map[string]any `json:"geometry"`
}

// Number returns a property that must be a number.
func (f Feature) Number(name string) float64 { return f.Properties[name].(float64) }

// Features returns the layer at a path.
func (s *Server) Features(path string) []Feature {
	s.tb.Helper()
	return Decode[struct {
		Features []Feature `json:"features"`
	}](s.tb, s.Body(path)).Features
}
