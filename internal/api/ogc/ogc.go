// Package ogc serves every layer through OGC API – Features.
package ogc

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"frontage/internal/api/reply"
	"frontage/internal/catalog"
)

// Path is where the service is mounted.
const Path = "/v1/ogc"

// SitePath is the landing page of one site's layers.
func SitePath(siteID string) string { return Path + "/sites/" + siteID }

type service struct{ *catalog.Catalog }

// New returns the service.
func New(layers *catalog.Catalog) http.Handler {
	s := service{layers}
	router := chi.NewRouter()
	for pattern, serve := range map[string]func(http.ResponseWriter, *http.Request, collection) error{
		"/tiles": s.tileJSON, "/tiles/{z}/{x}/{y}": s.tile,
	} {
		router.Get("/collections/{collection}"+pattern, func(w http.ResponseWriter, r *http.Request) {
			c, err := s.collection(r, scope{path: Path})
			if err == nil {
				err = serve(w, r, c)
			}
			if err != nil {
				reply.Error(w, r, err)
			}
		})
	}
	return router
}

type scope struct{ path string }

func (scope) holds(catalog.Owner) bool { return true }
