package ogc

import (
	"context"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"frontage/internal/cache"
	"frontage/internal/catalog"
	"frontage/internal/fault"
	"frontage/internal/layer"
	"frontage/internal/layer/spatial"
)

// collection is a layer, as it is reached from one landing page.
type collection struct {
	catalog.Entry
	scope scope
}

func (c collection) id() string    { return c.Owner.ID() + "_" + c.Name }
func (c collection) path() string  { return c.scope.path + "/collections/" + c.id() }
func (c collection) title() string { return c.Owner.Title() + ": " + c.Name }

// bbox is the site's, or its blocks', so that describing a layer never loads it.
func (c collection) bbox() [4]float64 {
	facts := c.Owner.Site.Facts
	if facts.BlocksBBox == nil || c.Name == "segments" || c.Name == "repairs" {
		return facts.BBox
	}
	return *facts.BlocksBBox
}

// collection returns the one that a request's path names.
func (s service) collection(r *http.Request, within scope) (collection, error) {
	id := chi.URLParam(r, "collection")
	parts := strings.SplitN(id, "_", 3)
	if len(parts) < 3 {
		return collection{}, fault.New(fault.NotFound,
			"there is no collection %s: an id is that of a site or job, then _ and a layer, as %s/collections lists them", fault.Quote(id), within.path)
	}
	owner, err := s.Owner(r.Context(), parts[0]+"_"+parts[1])
	if err != nil {
		return collection{}, err
	}
	if !within.holds(owner) {
		return collection{}, fault.New(fault.NotFound, "the collection %s is not under %s: ask for it under %s", fault.Quote(id), within.path, Path)
	}
	entry, err := s.Layer(owner, parts[2])
	return collection{entry, within}, err
}

func (s service) index(ctx context.Context, c collection, features *layer.Layer) (*spatial.Index, error) {
	return cache.Get(ctx, s.Cache, "index/"+c.Version, func(context.Context) (*spatial.Index, int64, error) {
		index := spatial.NewIndex(features)
		return index, index.Bytes(), nil
	})
}
