package ogc

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"frontage/internal/catalog"
	"frontage/internal/store"
)

// scope is what one landing page covers: the whole server, a site with its jobs, or one job.
type scope struct {
	path  string
	owner catalog.Owner // zero for the whole server
}

type scopeFinder func(*http.Request) (scope, error)

func wholeServer(*http.Request) (scope, error) { return scope{path: Path}, nil }

func (s service) siteScope(r *http.Request) (scope, error) {
	id := chi.URLParam(r, "id")
	site, err := s.Store.Site(r.Context(), id)
	return scope{SitePath(id), catalog.Owner{Site: site}}, err
}

func (s service) jobScope(kind store.Kind) scopeFinder {
	return func(r *http.Request) (scope, error) {
		job, err := s.Store.Job(r.Context(), kind, chi.URLParam(r, "id"))
		if err != nil {
			return scope{}, err
		}
		owner, err := s.OwnerOf(r.Context(), job)
		return scope{JobPath(job), owner}, err
	}
}

func (s scope) isWholeServer() bool { return s.owner.Site == nil }

func (s scope) holds(owner catalog.Owner) bool {
	return s.isWholeServer() || s.owner.ID() == owner.ID() || s.owner.ID() == owner.Site.ID
}

func (s scope) title() string {
	if s.isWholeServer() {
		return "Frontage"
	}
	return s.owner.Title()
}

func (s scope) description() string {
	switch {
	case s.isWholeServer():
		return "The layers of the newest sites and results. " +
			Path + "/sites/{id} has all of a site's, and " + Path + "/runs/{id} has one run's."
	case s.owner.Job == nil:
		return "The layers of one site, and of all its runs, analyses and studies."
	default:
		return "The layers of one " + string(s.owner.Job.Kind) + "."
	}
}
