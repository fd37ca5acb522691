package web

import (
	"io/fs"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
)

var sampleBuild = fstest.MapFS{
	"dist/index.html":            {Data: []byte(`<meta name="basemap" content="{{basemap}}">`)},
	"dist/docs.html":             {Data: []byte("reference")},
	"dist/icon.svg":              {Data: []byte("<svg/>")},
	"dist/assets/worker-1a2.mjs": {Data: []byte("export {}")},
}

func get(files fs.FS, options Options, urlPath, etag string) *httptest.ResponseRecorder {
	router := chi.NewRouter()
	router.Use(middleware.StripSlashes)
	index(files).mount(router, options)
	request := httptest.NewRequest(http.MethodGet, urlPath, nil)
	request.Header.Set("If-None-Match", etag)
	answer := httptest.NewRecorder()
	router.ServeHTTP(answer, request)
	return answer
}

func TestServesOnlyItsOwnFiles(t *testing.T) {
	for urlPath, want := range map[string]bool{
		"/": true, "/docs": true, "/docs/": true, "/icon.svg": true, "/assets/worker-1a2.mjs": true,
		"": false, "/assets": false, "/assets/": false, "/assets/other.js": false, "/assets/../v1/sites": false,
		"/v1/sites": false, "/metrics": false, "/index.html": false, "/docs/x": false,
	} {
		if got := index(sampleBuild).serves(urlPath); got != want {
			t.Errorf("serves(%q) = %v, want %v", urlPath, got, want)
		}
	}
}

func TestWithoutABuildThePagesSayHowToMakeOne(t *testing.T) {
	page, err := embedded.ReadFile(missingPage)
	if err != nil {
		t.Fatal(err)
	}
	for _, urlPath := range []string{"/", "/docs"} {
		answer := get(fstest.MapFS{missingPage: {Data: page}}, Options{}, urlPath, "")
		if body := answer.Body.String(); answer.Code != http.StatusOK || !strings.Contains(body, "make install") ||
			!strings.Contains(body, "make web") {
			t.Errorf("%s: %d %s", urlPath, answer.Code, body)
		}
	}
}

func TestAssetsAreKeptAndPagesRevalidated(t *testing.T) {
	asset := get(sampleBuild, Options{}, "/assets/worker-1a2.mjs", "").Header()
	if !strings.Contains(asset.Get("Cache-Control"), "immutable") || !strings.HasPrefix(asset.Get("Content-Type"), "text/javascript") {
		t.Errorf("asset headers: %v", asset)
	}
	page := get(sampleBuild, Options{}, "/", "").Header()
	if page.Get("Cache-Control") != "no-cache" {
		t.Errorf("page headers: %v", page)
	}
	if code := get(sampleBuild, Options{}, "/", page.Get("ETag")).Code; code != http.StatusNotModified {
		t.Errorf("the same page again: %d", code)
	}
	if code := get(sampleBuild, Options{BasemapURL: "https://maps.example.org/s.json"}, "/", page.Get("ETag")).Code; code != http.StatusOK {
		t.Errorf("the page with a new basemap: %d", code)
	}
}

func TestBasemapIsEscapedAndItsOriginAllowed(t *testing.T) {
	answer := get(sampleBuild, Options{BasemapURL: `https://maps.example.org:8443/s.json?a=1&b="><i>`}, "/", "")
	if got, want := answer.Body.String(),
		`<meta name="basemap" content="https://maps.example.org:8443/s.json?a=1&amp;b=&#34;&gt;&lt;i&gt;">`; got != want {
		t.Errorf("page = %s, want %s", got, want)
	}
	policy := answer.Header().Get("Content-Security-Policy")
	if !strings.Contains(policy, "connect-src 'self' https://maps.example.org:8443;") ||
		!strings.Contains(policy, "script-src 'self';") || strings.Contains(policy, "unsafe") {
		t.Errorf("policy = %s", policy)
	}
	for _, basemapURL := range []string{"styles/local.json", "https://a;script-src/", "https://*/", "javascript://x", "://"} {
		if got := contentSecurityPolicy(basemapURL); got != contentSecurityPolicy("") {
			t.Errorf("%q widens the policy to %s", basemapURL, got)
		}
	}
}

func TestDocsWithASlashRedirectsRelatively(t *testing.T) {
	answer := get(sampleBuild, Options{}, "/docs/", "")
	if answer.Code != http.StatusFound || answer.Header().Get("Location") != "../docs" {
		t.Errorf("%d to %q", answer.Code, answer.Header().Get("Location"))
	}
}
