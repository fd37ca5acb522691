package api

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/go-chi/chi/v5"

	"frontage"
	"frontage/internal/api/contract"
	"frontage/internal/api/reply"
)

// The routes about the service itself.

type health struct {
	Status  string `json:"status"`
	Version string `json:"version"`
}

func (s *server) GetHealth(w http.ResponseWriter, r *http.Request) {
	answer(w, r, reply.JSON(w, http.StatusOK, health{"ok", s.Release}))
}

func (s *server) GetReadiness(w http.ResponseWriter, r *http.Request) {
	ctx, cancel := context.WithTimeout(r.Context(), 2*time.Second)
	defer cancel()
	select {
	case <-s.Closing:
		reply.Problem(w, http.StatusServiceUnavailable, "the server is shutting down")
		return
	default:
	}
	if err := s.Store.Ping(ctx); err != nil {
		reply.ExchangeOf(r).Err = err
		reply.Problem(w, http.StatusServiceUnavailable, "the database is not answering, or another program has locked it")
		return
	}
	s.GetHealth(w, r)
}

func (s *server) GetMetrics(w http.ResponseWriter, r *http.Request) {
	s.Metrics.Handler().ServeHTTP(w, r)
}

func (s *server) GetContract(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "application/yaml")
	_, _ = w.Write(frontage.OpenAPI) // a caller that has left needs no answer
}

func (s *server) GetContractJSON(w http.ResponseWriter, r *http.Request) {
	answerJSON(w, r, func() (any, error) { return loadContract() })
}

var loadContract = sync.OnceValues(func() (*openapi3.T, error) { return openapi3.NewLoader().LoadFromData(frontage.OpenAPI) })

// queryChecker returns middleware that refuses a query parameter that the contract does not give
// the operation. An upload's options are left to ingest, wherever in the request they are.
func queryChecker() (contract.MiddlewareFunc, error) {
	spec, err := loadContract()
	if err != nil {
		return nil, fmt.Errorf("reading openapi.yaml: %w", err)
	}
	known := make(map[string][]string)
	for path, item := range spec.Paths.Map() {
		for method, operation := range item.Operations() {
			if body := operation.RequestBody; body != nil && body.Value.Content["multipart/form-data"] != nil {
				continue
			}
			var names []string
			for _, parameter := range operation.Parameters {
				if parameter.Value.In == openapi3.ParameterInQuery {
					names = append(names, parameter.Value.Name)
				}
			}
			if !slices.Contains(names, "dwelling_m2") { // the rates depend on the site's uses, and ratesOf checks them
				known[method+" "+path] = names
			}
		}
	}
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			route := chi.RouteContext(r.Context())
			if names, checked := known[route.RouteMethod+" "+route.RoutePattern()]; checked {
				if _, err := reply.Query(r, names); err != nil {
					reply.Error(w, r, err)
					return
				}
			}
			next.ServeHTTP(w, r)
		})
	}, nil
}
