package api

import (
	"cmp"
	"context"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"frontage/internal/api/contract"
	"frontage/internal/api/reply"
	"frontage/internal/catalog"
	"frontage/internal/fault"
	"frontage/internal/layer/geopackage"
	"frontage/internal/store"
)

const geoPackageType = "application/geopackage+sqlite3"

var geoPackageSystems = []string{"lonlat", "source"}

// maxExports bounds the cores that a process spends on GeoPackages. Other callers wait their turn.
const maxExports = 2

func (s *server) GetRunGeoPackage(w http.ResponseWriter, r *http.Request, id string, params contract.GetRunGeoPackageParams) {
	system := "lonlat"
	if params.Crs != nil {
		system = string(*params.Crs)
	}
	if !slices.Contains(geoPackageSystems, system) {
		reply.Error(w, r, reply.BadParameter("crs", "%s", fault.Unknown("crs", system, geoPackageSystems)))
		return
	}
	s.withResult(w, r, store.Run, id, func(run catalog.Owner) error {
		entries := s.Catalog.Layers(run)
		if reply.Fresh(w, r, entries[0].Version+".gpkg/"+system) {
			return nil
		}
		folder, err := os.MkdirTemp("", "frontage-geopackage-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		path := filepath.Join(folder, run.ID()+".gpkg")
		if err := s.buildGeoPackage(r.Context(), run, system, path); err != nil {
			return err
		}
		return sendGeoPackage(w, path)
	})
}

func (s *server) buildGeoPackage(ctx context.Context, run catalog.Owner, system, path string) error {
	select {
	case s.exports <- struct{}{}:
		defer func() { <-s.exports }()
	case <-ctx.Done():
		return ctx.Err()
	}
	place, err := s.Store.Place(ctx, run.Site.ID)
	if err != nil {
		return err
	}
	content := geopackage.Package{System: geopackage.LonLat(place), Changed: run.Job.CreatedAt}
	if system == "source" {
		if content.System, err = geopackage.Source(place); err != nil {
			return err
		}
	}
	for _, entry := range s.Catalog.Layers(run) {
		features, err := entry.Load(ctx)
		if err != nil {
			return err
		}
		content.Tables = append(content.Tables, geopackage.Table{Name: entry.Name, Description: run.Title(), Layer: features})
	}
	if err := content.Write(ctx, path); err != nil {
		return cmp.Or(ctx.Err(), err) // a caller's leaving shows as a transaction that has ended
	}
	return nil
}

func sendGeoPackage(w http.ResponseWriter, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", geoPackageType)
	w.Header().Set("Content-Length", strconv.FormatInt(info.Size(), 10))
	attach(w, info.Name())
	_, _ = io.Copy(w, file) // an answer cut short shows by its length
	return nil
}
