// Package ogc serves every layer through OGC API – Features, and as vector tiles.
package ogc

import (
	"cmp"
	"net/http"

	"github.com/go-chi/chi/v5"

	"frontage/internal/api/reply"
	"frontage/internal/catalog"
	"frontage/internal/store"
	"frontage/internal/support/fault"
)

// Path is where the service is mounted.
const Path = "/v1/ogc"

// SitePath is the landing page of one site's layers.
func SitePath(siteID string) string { return Path + "/sites/" + siteID }

// jobFolders names the kinds of job that have layers, and so landing pages.
var jobFolders = map[store.Kind]string{store.Run: "runs", store.Analysis: "analyses", store.Study: "studies"}

// JobPath is the landing page of one job's layers, or "" for a kind of job that has none.
func JobPath(job *store.Job) string {
	if folder, ok := jobFolders[job.Kind]; ok {
		return Path + "/" + folder + "/" + job.ID
	}
	return ""
}

type service struct{ *catalog.Catalog }

// New returns the service. Every landing page has all of it below, because clients build their
// addresses from the one that they were given.
func New(layers *catalog.Catalog) http.Handler {
	s := service{layers}
	router := chi.NewRouter()
	router.NotFound(func(w http.ResponseWriter, r *http.Request) {
		reply.Error(w, r, fault.New(fault.NotFound, "there is no route %s: %s/api lists them", fault.Quote(r.URL.Path), Path))
	})
	router.MethodNotAllowed(func(w http.ResponseWriter, _ *http.Request) { reply.OnlyMethods(w, http.MethodGet, http.MethodHead) })
	s.route(router, "", wholeServer)
	s.route(router, "/sites/{id}", s.siteScope)
	for kind, folder := range jobFolders {
		s.route(router, "/"+folder+"/{id}", s.jobScope(kind))
	}
	return router
}

type (
	scopeHandler      func(http.ResponseWriter, *http.Request, scope) error
	collectionHandler func(http.ResponseWriter, *http.Request, collection) error
)

func (s service) route(router chi.Router, prefix string, find scopeFinder) {
	get := func(pattern string, serve scopeHandler) {
		handler := func(w http.ResponseWriter, r *http.Request) {
			within, err := find(r)
			if err == nil {
				err = serve(w, r, within)
			}
			if err != nil {
				reply.Error(w, r, err)
			}
		}
		router.Get(pattern, handler)
		router.Head(pattern, handler)
	}
	getOfCollection := func(pattern string, serve collectionHandler) {
		get(prefix+"/collections/{collection}"+pattern, func(w http.ResponseWriter, r *http.Request, within scope) error {
			c, err := s.collection(r, within)
			if err != nil {
				return err
			}
			return serve(w, r, c)
		})
	}
	get(cmp.Or(prefix, "/"), landing)
	get(prefix+"/api", apiDocument)
	get(prefix+"/conformance", conformance)
	get(prefix+"/collections", s.collections)
	getOfCollection("", describe)
	getOfCollection("/items", s.items)
	getOfCollection("/items/{feature}", item)
	getOfCollection("/queryables", queryables)
	getOfCollection("/schema", s.schema)
	getOfCollection("/tiles", tileSet)
	getOfCollection("/tiles/{z}/{x}/{y}", s.tile)
}
