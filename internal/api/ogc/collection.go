package ogc

import (
	"cmp"
	"context"
	"math"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"frontage/internal/api/reply"
	"frontage/internal/catalog"
	"frontage/internal/layer"
	"frontage/internal/layer/spatial"
	"frontage/internal/store"
	"frontage/internal/support/cache"
	"frontage/internal/support/fault"
)

const crs84 = "http://www.opengis.net/def/crs/OGC/1.3/CRS84"

// collection is a layer, as it is reached from one landing page. Describing it never loads it.
type collection struct {
	catalog.Entry
	scope       scope
	id          string
	title       string
	description string
	attribution string
	bbox        [4]float64
}

func newCollection(entry catalog.Entry, within scope) collection {
	owner := entry.Owner
	c := collection{
		Entry: entry, scope: within, id: owner.ID() + "_" + entry.Name, title: owner.Title() + ": " + entry.Name,
		description: "The " + entry.Name + " layer of " + owner.ID(), attribution: owner.Site.Attribution,
		bbox: boxOf(entry.Name, &owner.Site.Facts),
	}
	if owner.Job != nil {
		c.description += ", on " + owner.Site.ID
	}
	return c
}

func boxOf(layerName string, facts *store.SiteFacts) [4]float64 {
	for _, overlay := range facts.Overlays {
		if catalog.OverlayLayer(overlay.Name) == layerName {
			return *cmp.Or(overlay.BBox, &facts.BBox)
		}
	}
	if facts.Register != nil && layerName == "register" {
		return *cmp.Or(facts.Register.BBox, &facts.BBox)
	}
	switch layerName {
	case "segments", "repairs":
		return facts.BBox
	case "buildings", "places", "context":
		return *cmp.Or(facts.ContextBBox, &facts.BBox)
	default:
		return *cmp.Or(facts.BlocksBBox, &facts.BBox)
	}
}

// noSitesYet is all that an empty server lists. Given no collection, GDAL says only that it cannot
// open the address; given this one, it and QGIS show what to do.
var noSitesYet = collection{
	Entry: catalog.Entry{Name: "no_sites_yet", Version: "no_sites_yet", Load: func(context.Context) (*layer.Layer, error) {
		return &layer.Layer{Geometry: layer.Point, Fields: []layer.Field{{Name: "id", Type: layer.Integer}}}, nil
	}},
	scope: scope{path: Path}, id: "no_sites_yet", bbox: [4]float64{-180, -90, 180, 90},
	title:       "No sites yet: add one on the web page, or with POST /v1/sites",
	description: "An empty layer that stands in until this server has a site",
}

func (c collection) path() string { return c.scope.path + "/collections/" + c.id }

// collection returns the one that a request's path names.
func (s service) collection(r *http.Request, within scope) (collection, error) {
	id := chi.URLParam(r, "collection")
	if id == noSitesYet.id && within.isWholeServer() {
		return noSitesYet, nil
	}
	parts := strings.SplitN(id, "_", 3)
	if len(parts) < 3 {
		return collection{}, fault.New(fault.NotFound,
			"there is no collection %s: an id is that of a site or job, then _ and a layer, as %s/collections lists them",
			fault.Quote(id), within.path)
	}
	owner, err := s.Owner(r.Context(), parts[0]+"_"+parts[1])
	if err != nil {
		return collection{}, err
	}
	if !within.holds(owner) {
		return collection{}, fault.New(fault.NotFound, "the collection %s is not under %s: ask for it under %s",
			fault.Quote(id), within.path, Path)
	}
	entry, err := s.Layer(owner, parts[2])
	if err != nil {
		return collection{}, err
	}
	return newCollection(entry, within), nil
}

func (s service) index(ctx context.Context, c collection, features *layer.Layer) (*spatial.Index, error) {
	return cache.Get(ctx, s.Cache, "index/"+c.Version, func(context.Context) (*spatial.Index, int64, error) {
		index := spatial.NewIndex(features)
		return index, index.Bytes(), nil
	})
}

type collectionView struct {
	ID          string `json:"id"`
	Title       string `json:"title"`
	Description string `json:"description"`
	Attribution string `json:"attribution,omitzero"`
	ItemType    string `json:"itemType"`
	Extent      struct {
		Spatial spatialExtent `json:"spatial"`
	} `json:"extent"`
	CRS   []string `json:"crs"`
	Links []link   `json:"links"`
}

type spatialExtent struct {
	BBox [1][4]float64 `json:"bbox"`
	CRS  string        `json:"crs"`
}

func (c collection) view(r *http.Request) collectionView {
	here := reply.URL(r, c.path())
	view := collectionView{ID: c.id, Title: c.title, Description: c.description, Attribution: c.attribution,
		ItemType: "feature", CRS: []string{crs84}, Links: []link{
			{Href: here, Rel: "self", Type: jsonType},
			{Href: here + "/items", Rel: "items", Type: geoJSONType},
			{Href: here + "/schema", Rel: "describedby", Type: schemaType},
			{Href: here + "/schema", Rel: "describedBy", Type: schemaType}, // the only spelling that GDAL 3.6 sees
			{Href: here + "/queryables", Rel: "http://www.opengis.net/def/rel/ogc/1.0/queryables", Type: schemaType},
			{Href: here + "/tiles", Rel: "related", Type: jsonType, Title: "TileJSON"},
		}}
	view.Extent.Spatial = spatialExtent{BBox: [1][4]float64{writtenBox(c.bbox)}, CRS: crs84}
	return view
}

// writtenBox rounds a box outward to the 8 decimals of coordinates, so that it holds them as written.
func writtenBox(box [4]float64) [4]float64 {
	const steps = 1e8
	return [4]float64{
		math.Floor(box[0]*steps) / steps, math.Floor(box[1]*steps) / steps, math.Ceil(box[2]*steps) / steps, math.Ceil(box[3]*steps) / steps,
	}
}

func describe(w http.ResponseWriter, r *http.Request, c collection) error {
	return document(w, r, jsonType, c.view(r))
}
