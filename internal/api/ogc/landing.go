package ogc

import (
	_ "embed"
	"net/http"
	"sync"

	"github.com/getkin/kin-openapi/openapi3"

	"frontage/internal/api/reply"
)

const (
	jsonType    = "application/json"
	geoJSONType = "application/geo+json"
	schemaType  = "application/schema+json"
	openAPIType = "application/vnd.oai.openapi+json;version=3.0"
)

type link struct {
	Href  string `json:"href"`
	Rel   string `json:"rel"`
	Type  string `json:"type"`
	Title string `json:"title,omitzero"`
}

func selfLink(r *http.Request, mediaType string) link {
	return link{Href: reply.URL(r, r.URL.RequestURI()), Rel: "self", Type: mediaType}
}

// document answers a request that takes no parameter but f.
func document(w http.ResponseWriter, r *http.Request, mediaType string, value any) error {
	if _, err := jsonQuery(r); err != nil {
		return err
	}
	return reply.Document(w, http.StatusOK, mediaType, value)
}

func landing(w http.ResponseWriter, r *http.Request, within scope) error {
	here := reply.URL(r, within.path)
	return document(w, r, jsonType, struct {
		Title       string `json:"title"`
		Description string `json:"description"`
		Links       []link `json:"links"`
	}{within.title(), within.description(), []link{
		{here, "self", jsonType, "This page"},
		{here + "/api", "service-desc", openAPIType, "The API document"},
		{reply.URL(r, "/docs"), "service-doc", "text/html", "The reference"},
		{here + "/conformance", "conformance", jsonType, "The standards that are met"},
		{here + "/collections", "data", jsonType, "The layers"},
	}})
}

func conformance(w http.ResponseWriter, r *http.Request, _ scope) error {
	const part1 = "http://www.opengis.net/spec/ogcapi-features-1/1.0/conf/"
	return document(w, r, jsonType, map[string][]string{"conformsTo": {part1 + "core", part1 + "oas30", part1 + "geojson"}})
}

//go:embed openapi.yaml
var apiYAML []byte

var loadAPI = sync.OnceValues(func() (*openapi3.T, error) { return openapi3.NewLoader().LoadFromData(apiYAML) })

func apiDocument(w http.ResponseWriter, r *http.Request, within scope) error {
	shared, err := loadAPI()
	if err != nil {
		return err
	}
	api := *shared
	api.Servers = openapi3.Servers{{URL: reply.URL(r, within.path)}}
	return document(w, r, openAPIType, &api)
}
