package api

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"time"

	"frontage/internal/api/contract"
	"frontage/internal/api/reply"
	"frontage/internal/catalog"
	"frontage/internal/geo"
	"frontage/internal/layer"
	"frontage/internal/layer/geopackage"
	"frontage/internal/store"
	"frontage/internal/support/cache"
	"frontage/internal/support/fault"
)

const geoPackageType = "application/geopackage+sqlite3"

var geoPackageSystems = []string{"lonlat", "source"}

// maxExports bounds the cores that a process spends on GeoPackages, reports and models. Other callers wait their turn.
const maxExports = 2

func (s *server) GetSiteGeoPackage(w http.ResponseWriter, r *http.Request, id string, _ contract.GetSiteGeoPackageParams) {
	answer(w, r, s.writeGeoPackage(w, r, func() (catalog.Owner, error) {
		site, err := s.Store.Site(r.Context(), id)
		return catalog.Owner{Site: site}, err
	}))
}

func (s *server) GetRunGeoPackage(w http.ResponseWriter, r *http.Request, id string, _ contract.GetRunGeoPackageParams) {
	answer(w, r, s.writeGeoPackage(w, r, func() (catalog.Owner, error) { return s.succeeded(w, r, store.Run, id) }))
}

func (s *server) GetAnalysisGeoPackage(w http.ResponseWriter, r *http.Request, id string, _ contract.GetAnalysisGeoPackageParams) {
	answer(w, r, s.writeGeoPackage(w, r, func() (catalog.Owner, error) { return s.succeeded(w, r, store.Analysis, id) }))
}

// writeGeoPackage checks the request before it calls find, which may wait for a run.
func (s *server) writeGeoPackage(w http.ResponseWriter, r *http.Request, find func() (catalog.Owner, error)) error {
	system := "lonlat"
	if query := r.URL.Query(); query.Has("crs") {
		system = query.Get("crs")
	}
	if !slices.Contains(geoPackageSystems, system) {
		return reply.BadParameter("crs", "%s", fault.Unknown("crs", system, geoPackageSystems))
	}
	owner, err := find()
	if err != nil {
		return err
	}
	version := s.Catalog.Layers(owner)[0].Version + ".gpkg/" + system
	if reply.Fresh(w, r, version) {
		return nil
	}
	send := func(content io.ReadSeeker) error {
		w.Header().Set("Content-Type", geoPackageType)
		attach(w, owner, ".gpkg")
		http.ServeContent(w, r, "", time.Time{}, content)
		return nil
	}
	if !readsInParts(r) {
		return s.withGeoPackage(r.Context(), owner, system, send)
	}
	data, err := cache.Get(r.Context(), s.Cache, "bytes/"+version, func(ctx context.Context) (data []byte, _ int64, err error) {
		err = s.withGeoPackage(ctx, owner, system, func(content io.ReadSeeker) error {
			data, err = io.ReadAll(content)
			return err
		})
		return data, int64(cap(data)), err
	})
	if err != nil {
		return err
	}
	return send(bytes.NewReader(data))
}

// withGeoPackage builds a temporary file, for use to read.
func (s *server) withGeoPackage(ctx context.Context, owner catalog.Owner, system string, use func(io.ReadSeeker) error) error {
	folder, err := os.MkdirTemp("", "frontage-geopackage-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	path := filepath.Join(folder, "export.gpkg")
	if err := s.buildGeoPackage(ctx, owner, system, path); err != nil {
		return err
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return use(file)
}

func (s *server) buildGeoPackage(ctx context.Context, owner catalog.Owner, system, path string) error {
	select {
	case s.exports <- struct{}{}:
		defer func() { <-s.exports }()
	case <-ctx.Done():
		return ctx.Err()
	}
	place, err := s.Store.Place(ctx, owner.Site.ID)
	if err != nil {
		return err
	}
	content := geopackage.Package{System: geopackage.LonLat(place), Changed: owner.Site.CreatedAt}
	if system == "source" {
		if content.System, err = geopackage.Source(place); err != nil {
			return err
		}
	}
	for _, entry := range s.Catalog.Layers(owner) {
		features, err := entry.Load(ctx)
		if err != nil {
			return err
		}
		content.Tables = append(content.Tables, geopackage.Table{Name: entry.Name, Description: owner.Title(), Layer: features})
	}
	if owner.Job != nil {
		content.Changed = owner.Job.CreatedAt
		content.Tables = append(content.Tables, underPlan(place, catalog.Owner{Site: owner.Site}.Title())...)
	}
	if err := content.Write(ctx, path); err != nil {
		return cmp.Or(ctx.Err(), err) // a caller's leaving shows as a transaction that has ended
	}
	return nil
}

// underPlan returns those of a site's layers that a map of a plan needs, if the site has them.
func underPlan(place *geo.Place, description string) []geopackage.Table {
	return slices.DeleteFunc([]geopackage.Table{
		{Name: "site_buildings", Description: description, Layer: layer.Buildings(place)},
		{Name: "places", Description: description, Layer: layer.Places(place)},
		{Name: "context", Description: description, Layer: layer.Context(place)},
		{Name: "register", Description: description, Layer: layer.Register(place)},
	}, func(table geopackage.Table) bool { return table.Layer.Len == 0 })
}
