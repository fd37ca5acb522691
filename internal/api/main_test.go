package api_test

import (
	"math"
	"net/http"
	"strings"
	"testing"

	"frontage/internal/client"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/apitest"
	"frontage/internal/testkit/testenv"
)

func TestMain(m *testing.M) { testenv.Main(m) }

// grid is three streets each way, in plain metres, around four blocks.
const grid = `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"name":"Grid"},
	"geometry":{"type":"MultiLineString","coordinates":[
[[0,0],[200,0]],[[0,100],[200,100]],[[0,200],[200,200]],[[0,0],[0,200]],[[100,0],[100,200]],[[200,0],[200,200]]]}}]}`

func postGrid() client.Request { return client.Post("/v1/sites?crs=local", grid) }

func start(t *testing.T) *apitest.Server { return apitest.Start(t, apitest.SQLite(t)) }

type problem struct {
	Status int           `json:"status"`
	Detail string        `json:"detail"`
	Errors []fault.Field `json:"errors"`
}

// refuse checks that a request gets a problem with the status, whose detail has all the words.
func refuse(t *testing.T, s *apitest.Server, status int, request client.Request, words ...string) problem {
	t.Helper()
	response := s.In(t).Expect(status, request)
	got := apitest.Decode[problem](t, response.Body)
	if response.Header.Get("Content-Type") != "application/problem+json" || got.Status != status {
		t.Errorf("%s: not a problem: %v %s", request.Path, response.Header, response.Body)
	}
	for _, word := range words {
		if !strings.Contains(got.Detail, word) {
			t.Errorf("%s: %q is not in: %s", request.Path, word, got.Detail)
		}
	}
	return got
}

func remove(path string) client.Request { return client.Get(path).As(http.MethodDelete) }

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

type page[T any] struct {
	Items []T    `json:"items"`
	Next  string `json:"next"`
}

// all follows a list to its end.
func all[T any](t *testing.T, s *apitest.Server, path string) (items []T) {
	t.Helper()
	for path != "" {
		got := apitest.Decode[page[T]](t, s.Body(path))
		items = append(items, got.Items...)
		path = got.Next
	}
	return items
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
