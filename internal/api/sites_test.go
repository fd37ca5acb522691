package api_test

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-json-experiment/json/jsontext"
	"golang.org/x/text/encoding/unicode"

	"frontage/internal/client"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

func TestSiteCases(t *testing.T) {
	s := start(t)
	for _, c := range apitest.Decode[[]struct {
		Name    string         `json:"name"`
		Request jsontext.Value `json:"request"`
		Expect  map[string]any `json:"expect"`
	}](t, testenv.Case(t, "sites.json")) {
		t.Run(c.Name, func(t *testing.T) {
			request := client.Post("/v1/sites", string(c.Request))
			if status, refused := c.Expect["status"].(float64); refused {
				detail := strings.ToLower(refuse(t, s, int(status), request).Detail)
				if !slices.ContainsFunc(c.Expect["mentions_one_of"].([]any), func(word any) bool { return strings.Contains(detail, word.(string)) }) {
					t.Errorf("none of %v is in: %s", c.Expect["mentions_one_of"], detail)
				}
				return
			}
			got := apitest.Decode[map[string]any](t, s.In(t).Expect(http.StatusCreated, request).Body)
			for name, want := range c.Expect {
				tolerance := want.(float64) / 1000
				if strings.HasSuffix(name, "_count") {
					tolerance = 0
				}
				near(t, name, got[name].(float64), want.(float64), tolerance)
			}
		})
	}
}

func gzipped(t *testing.T, text string) string {
	var packed bytes.Buffer
	zip := gzip.NewWriter(&packed)
	if _, err := io.WriteString(zip, text); err != nil || zip.Close() != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestEveryWayToSendASiteGivesTheSameOne(t *testing.T) {
	s := start(t)
	envelope := `{"name": "Zoë", "crs": "local", "merge": false, "origin": [14.4, 50.1], "blocks": null, "network": ` + grid + `}`
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(envelope)
	if err != nil {
		t.Fatal(err)
	}
	const withOptions, asCurl = "/v1/sites?name=Zo%C3%AB&crs=local&merge=false&origin=14.4,50.1", "application/x-www-form-urlencoded"
	want := s.Body(s.Create(client.Post("/v1/sites", envelope)).Links["segments"])
	for name, request := range map[string]client.Request{
		"JSON from curl -d":       client.Post("/v1/sites", envelope).With("Content-Type", asCurl),
		"JSON with a BOM":         client.Post("/v1/sites", "\uFEFF"+envelope),
		"JSON in UTF-16":          client.Post("/v1/sites", utf16),
		"JSON, gzipped":           client.Post("/v1/sites", gzipped(t, envelope)).With("Content-Encoding", "gzip"),
		"a file as a JSON string": client.Post(withOptions, `{"network": `+strconv.Quote(grid)+`}`),
		"raw":                     client.Post(withOptions, grid).With("Content-Type", asCurl),
		"raw, named first":        client.Post(withOptions, `{"name": "layer", `+grid[1:]),
		"raw and gzipped":         client.Post(withOptions, gzipped(t, grid)),
		"multipart": client.Upload("/v1/sites", map[string][]byte{"network": []byte(grid)},
			"name=Zoë", "crs=local", "merge=false", "origin=14.4,50.1", "blocks=", "snap_m="),
	} {
		site := s.Create(request)
		if site.Name != "Zoë" || !bytes.Equal(s.Body(site.Links["segments"]), want) {
			t.Errorf("%s gives another site: %+v", name, site)
		}
	}
	if s.Create(client.Post("/v1/sites", "sample=true").With("Content-Type", asCurl)).BlockCount < 150 {
		t.Error("a form does not give the sample town")
	}
}

func TestABadUploadNamesItsCauseAndLeavesNothing(t *testing.T) {
	s := start(t)
	form := client.Upload("/v1/sites", map[string][]byte{"network": []byte(grid)}, "crs=local")
	cutShort := form
	cutShort.Body = form.Body[:len(form.Body)/2]
	refuse(t, s, 400, cutShort, "multipart")
	refuse(t, s, 400, client.Post("/v1/sites", "{\"crs\": \"local\",\n\"network\": "+grid[:60]), "line 2", "/network")
	refuse(t, s, 400, client.Post("/v1/sites", `{"sample": true} {}`), "more follows")
	refuse(t, s, 400, client.Post("/v1/sites", grid[:200]), "network")
	refuse(t, s, 400, client.Post("/v1/sites", "\x89PNG\r\n\x1a\n\x00\x00"), "network")
	refuse(t, s, 400, client.Post("/v1/sites", grid).With("Content-Encoding", "br"), "Content-Encoding")
	refuse(t, s, 422, client.Post("/v1/sites", ""), "network")
	refuse(t, s, 422, client.Post("/v1/sites", `{"netwerk": `+grid+`}`), `did you mean "network"`)
	refuse(t, s, 422, client.Post("/v1/sites?crs=local&snap=2", grid), `did you mean "snap_m"`)
	refuse(t, s, 422, client.Post("/v1/sites?crs=local&snap_m=-1", grid), "snap_m")
	refuse(t, s, 422, client.Post("/v1/sites?crs=local", `{"crs": "EPSG:3857", "network": `+grid+`}`), "crs", "more than once")
	refuse(t, s, 422, client.Post("/v1/sites?crs=local", `{"network": `+grid+`, "blocks": {"type": "Point", "coordinates": [1, 1]}}`),
		"blocks", "polygon")
	if sites := all[client.Site](t, s, "/v1/sites"); len(sites) != 0 {
		t.Errorf("left behind: %v", sites)
	}
}

func TestABodyPastTheLimitIsRefusedBeforeItIsSent(t *testing.T) {
	conn, err := net.Dial("tcp", strings.TrimPrefix(start(t).Client.URL, "http://"))
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	fmt.Fprintf(conn, "POST /v1/sites HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n", 256<<20+1)
	response, err := http.ReadResponse(bufio.NewReader(conn), nil)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); response.StatusCode != http.StatusRequestEntityTooLarge ||
		!bytes.Contains(body, []byte("256 MB")) {
		t.Errorf("got %d %s", response.StatusCode, body)
	}
}

func TestAGzippedBodyIsLimitedAsUnpacked(t *testing.T) {
	s := start(t)
	bomb := gzipped(t, strings.Repeat(" ", 16<<20+1))
	refuse(t, s, 413, client.Post(s.Create(postGrid()).Links["runs"], bomb).With("Content-Encoding", "gzip"), "16 MB")
}

func TestSitesAreListedAndDeleted(t *testing.T) {
	s := start(t)
	var ids []string
	for range 5 {
		ids = slices.Insert(ids, 0, s.Create(postGrid()).ID)
	}
	run := s.Finish("/v1/sites/"+ids[2]+"/runs", "")
	s.Body(run.Links["lots"])
	s.Expect(http.StatusNoContent, remove("/v1/sites/"+ids[2]))
	for _, gone := range []string{"/v1/sites/" + ids[2], "/v1/sites/" + ids[2] + "/runs", run.Links["self"], run.Links["lots"]} {
		refuse(t, s, 404, client.Get(gone))
	}
	var listed []string
	for _, site := range all[client.Site](t, s, "/v1/sites?limit=2") {
		listed = append(listed, site.ID)
	}
	if want := slices.Delete(ids, 2, 3); !slices.Equal(listed, want) {
		t.Errorf("listed %v, want %v", listed, want)
	}
	refuse(t, s, 400, client.Get("/v1/sites?limit=10001"), "limit", "10000")
	refuse(t, s, 400, client.Get("/v1/sites?limit=many"), "limit", `whole number`, `"many"`)
	refuse(t, s, 400, client.Get("/v1/sites?limt=2"), `did you mean "limit"`)
	refuse(t, s, 404, client.Get("/v1/sites/"+ids[0]+"/block"), `did you mean "blocks"`)
	refuse(t, s, 405, remove("/v1/sites"), "GET, HEAD, POST")
}

func TestLayersAreCachedAndCompressed(t *testing.T) {
	s := start(t)
	path := s.Town().Links["segments"]
	plain := s.Expect(http.StatusOK, client.Get(path).With("Accept-Encoding", "identity"))
	for _, offer := range []string{"br, gzip", "gzip;q=0.8"} {
		packed := s.Expect(http.StatusOK, client.Get(path).With("Accept-Encoding", offer))
		zip, err := gzip.NewReader(bytes.NewReader(packed.Body))
		if err != nil {
			t.Fatal(err)
		}
		if unpacked, err := io.ReadAll(zip); err != nil || !bytes.Equal(unpacked, plain.Body) || packed.Header.Get("Vary") != "Accept-Encoding" {
			t.Errorf("%s: not the same layer: %v %v", offer, err, packed.Header)
		}
	}
	tag := plain.Header.Get("ETag")
	s.Expect(http.StatusNotModified, client.Get(path).With("If-None-Match", tag))
	s.Expect(http.StatusOK, client.Get(path+"?format=csv").With("If-None-Match", tag))
	refuse(t, s, 400, client.Get(path+"?format=shp"), "format", "geojson")
}

func TestAnIdempotencyKeyMakesAPostSafeToRepeat(t *testing.T) {
	s := start(t)
	upload := func() client.Request { // with a new boundary each time
		return client.Upload("/v1/sites", map[string][]byte{"network": []byte(grid)}, "crs=local").With("Idempotency-Key", "a")
	}
	site := s.Create(upload())
	if again := s.Create(upload()); again.ID != site.ID {
		t.Errorf("%s, then %s", site.ID, again.ID)
	}
	for range 2 {
		s.Expect(http.StatusCreated, client.Post(site.Links["runs"], `{}`).With("Idempotency-Key", "b").Waiting())
	}
	if runs := all[client.Job](t, s, site.Links["runs"]); len(runs) != 1 {
		t.Errorf("%d runs", len(runs))
	}
	refuse(t, s, 422, client.Post(site.Links["runs"], `{"mean_far": 1}`).With("Idempotency-Key", "b"), "Idempotency-Key")
	refuse(t, s, 422, client.Post(site.Links["studies"], `{}`).With("Idempotency-Key", "b"), "Idempotency-Key")
}
