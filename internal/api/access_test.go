package api_test

import (
	"encoding/base64"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"

	"frontage/internal/api"
	"frontage/internal/catalog"
	"frontage/internal/client"
	"frontage/internal/service"
	"frontage/internal/testkit/apitest"
)

// everyRoute walks the router itself, so that no route can be left out by being new.
func everyRoute(t *testing.T) []client.Request {
	handler, err := api.New(api.Config{Catalog: &catalog.Catalog{}})
	if err != nil {
		t.Fatal(err)
	}
	var requests []client.Request
	parameter := regexp.MustCompile(`\{[^}]*\}|\*`)
	err = chi.Walk(handler.(chi.Routes), func(method, route string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		requests = append(requests, client.Get(parameter.ReplaceAllString(route, "1")).As(method))
		return nil
	})
	if err != nil || len(requests) < 60 {
		t.Fatalf("%d routes: %v", len(requests), err)
	}
	return requests
}

func TestWithKeysOnlyHealthTheContractAndThePageAreOpen(t *testing.T) {
	const full, readOnly = "full-0123456789", "read-0123456789"
	config := apitest.SQLite(t)
	config.APIKey, config.ReadOnlyKey = []string{"another", full}, []string{readOnly}
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { log.Close() })
	s := apitest.StartAs(t, service.Serve, config, slog.NewJSONHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug}))
	s.Client.Key = ""
	basic := "Basic " + base64.StdEncoding.EncodeToString([]byte("anyone:"+full))

	open := []string{"/healthz", "/readyz", "/openapi.yaml", "/openapi.json", "/", "/docs", "/icon.svg", "/licences.txt"}
	for _, request := range everyRoute(t) {
		if slices.Contains(open, request.Path) || strings.HasPrefix(request.Path, "/assets/") {
			s.Expect(http.StatusOK, request)
			continue
		}
		for _, wrong := range []string{"", "Bearer", "Bearer " + full[:14], "Bearer " + full + "0", "Basic " + full, full} {
			if status := s.Do(request.With("Authorization", wrong)).Status; status != 401 {
				t.Errorf("%s %s with %q: %d", request.Method, request.Path, wrong, status)
			}
		}
		reads := request.Method == http.MethodGet || request.Method == http.MethodHead || strings.HasSuffix(request.Path, "/areas")
		for key, allowed := range map[string]bool{
			"Bearer " + full: true, basic: true, "bearer " + readOnly: reads,
		} {
			if status := s.Do(request.With("Authorization", key)).Status; status == 401 || (status == 403) == allowed {
				t.Errorf("%s %s with %q: %d", request.Method, request.Path, key, status)
			}
		}
	}
	for _, path := range []string{"/healthz/../v1/sites", "/assets/../v1/sites", "//v1/sites", "/v1/sites/", "/v1/sites?key=" + full} {
		if status := s.Do(client.Get(path)).Status; status != 401 && status != 404 {
			t.Errorf("%s: %d", path, status)
		}
	}
	if logged, err := os.ReadFile(log.Name()); err != nil || !strings.Contains(string(logged), `"status":401`) ||
		strings.Contains(string(logged), "0123456") || strings.Contains(string(logged), basic[6:]) {
		t.Errorf("the log has a key, or no requests: %v", err)
	}
}

func TestWithNoKeyAnotherSiteCanNeitherReadNorWrite(t *testing.T) {
	s := start(t)
	site := s.Create(postGrid().With("Origin", s.Client.URL))
	const stranger = "https://stranger.example"
	refuse(t, s, 403, postGrid().With("Origin", stranger).With("Content-Type", "text/plain"), "--cors-origin")
	refuse(t, s, 403, postGrid().With("Origin", "null"))
	refuse(t, s, 403, remove(site.Links["self"]).With("Sec-Fetch-Site", "same-site"))
	for _, method := range []string{http.MethodGet, http.MethodOptions} {
		read := s.Do(client.Get("/v1/sites").As(method).With("Origin", stranger).With("Access-Control-Request-Method", "GET"))
		if read.Header.Get("Access-Control-Allow-Origin") != "" || read.Header.Get("Cross-Origin-Resource-Policy") != "same-origin" {
			t.Errorf("%s: %v", method, read.Header)
		}
	}
	// The Host header alone changes: every request still goes to the test's own server.
	refuse(t, s, 403, client.Get("/v1/sites").With("Host", "stranger.example:8080"), "--public-url")
	for _, host := range []string{"localhost:8080", "[::1]:8080", "api"} {
		s.Expect(http.StatusOK, client.Get("/v1/sites").With("Host", host))
	}
}

func TestListedOriginsAndThePublicURL(t *testing.T) {
	const friend = "https://maps.example"
	config := apitest.SQLite(t)
	config.CORSOrigin, config.PublicURL, config.APIKey = []string{friend}, "https://city.example/plans/", []string{"key"}
	s := apitest.Start(t, config)
	created := s.Expect(http.StatusCreated, postGrid().With("Origin", friend))
	if created.Header.Get("Access-Control-Allow-Origin") != friend ||
		!strings.HasPrefix(created.Header.Get("Location"), "https://city.example/plans/v1/sites/site_") {
		t.Errorf("got %v", created.Header)
	}
	s.Expect(http.StatusCreated, postGrid().With("Origin", "https://city.example"))
	refuse(t, s, 403, postGrid().With("Origin", friend+".stranger.example"))
	s.Client.Key = ""
	preflight := s.Expect(http.StatusOK, client.Get("/v1/sites").As(http.MethodOptions).With("Origin", friend).
		With("Access-Control-Request-Method", "POST").With("Access-Control-Request-Headers", "authorization,prefer"))
	if preflight.Header.Get("Access-Control-Allow-Origin") != friend {
		t.Errorf("got %v", preflight.Header)
	}
}

func TestListeningBeyondLoopbackNeedsAKeyOrAFlag(t *testing.T) {
	config := apitest.SQLite(t)
	for _, config.Addr = range []string{":0", "0.0.0.0:0", "[::]:0"} {
		if _, err := service.Start(t.Context(), service.Serve, config, "test", slog.New(slog.DiscardHandler)); err == nil ||
			!strings.Contains(err.Error(), "--allow-unauthenticated") {
			t.Errorf("%s: %v", config.Addr, err)
		}
	}
}
