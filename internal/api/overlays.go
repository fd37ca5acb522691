package api

import (
	"net/http"
	"regexp"
	"slices"

	"frontage/internal/api/contract"
	"frontage/internal/api/reply"
	"frontage/internal/catalog"
	"frontage/internal/ingest"
	"frontage/internal/support/fault"
)

var areasPath = regexp.MustCompile(`^/v1/sites/[^/]+/areas$`)

func (s *server) GetSiteOverlay(w http.ResponseWriter, r *http.Request, id, name string, _ contract.GetSiteOverlayParams) {
	site, err := s.Store.Site(r.Context(), id)
	if err != nil {
		reply.Error(w, r, err)
		return
	}
	var names []string
	for _, overlay := range site.Facts.Overlays {
		names = append(names, overlay.Name)
	}
	if !slices.Contains(names, name) {
		reply.Error(w, r, fault.New(fault.NotFound, "%s", fault.Unknown("overlay", name, names)))
		return
	}
	answer(w, r, s.writeNamedLayer(w, r, catalog.Owner{Site: site}, catalog.OverlayLayer(name)))
}

func (s *server) ReadAreas(w http.ResponseWriter, r *http.Request, id string) {
	answerJSON(w, r, func() (read any, err error) {
		ctx := r.Context()
		site, err := s.Store.Site(ctx, id)
		if err != nil {
			return nil, err
		}
		overlays, err := s.Store.Overlays(ctx, site)
		if err != nil {
			return nil, err
		}
		err = s.withUpload(w, r, ingest.AreasForm(), func(upload ingest.Upload) (err error) {
			read, err = ingest.Areas(ctx, site.Uses, overlays, upload)
			return err
		})
		return read, err
	})
}
