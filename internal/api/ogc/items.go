package ogc

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"net/http"
	"slices"
	"sort"
	"strconv"

	"github.com/go-chi/chi/v5"
	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/api/reply"
	"frontage/internal/layer"
	"frontage/internal/support/fault"
)

type itemsRequest struct {
	filter        filter
	limit, offset int
}

func parseItemsRequest(r *http.Request, fields []layer.Field) (request itemsRequest, err error) {
	known := slices.Clone(itemParameters)
	for _, field := range fields {
		if isQueryable(field) {
			known = append(known, field.Name)
		}
	}
	query, err := jsonQuery(r, known...)
	if err != nil {
		return request, err
	}
	if request.limit, err = pageSize(query); err != nil {
		return request, err
	}
	if query.Has("offset") {
		if request.offset, err = wholeNumber("offset", query.Get("offset"), 0, math.MaxInt32); err != nil {
			return request, err
		}
	}
	request.filter, err = parseFilter(query, fields)
	return request, err
}

func (s service) items(w http.ResponseWriter, r *http.Request, c collection) error {
	features, err := c.Load(r.Context())
	if err != nil {
		return err
	}
	request, err := parseItemsRequest(r, features.Fields)
	if err != nil {
		return err
	}
	if isFresh(w, r, c) {
		return nil
	}
	matched, err := s.selection(r.Context(), c, features, request.filter)
	if err != nil {
		return err
	}
	start := min(request.offset, matched.count)
	end := min(start+request.limit, matched.count)
	links, err := marshalLinks(pageLinks(r, c, start, request.limit, matched.count))
	if err != nil {
		return err
	}
	w.Header().Set("Content-Type", geoJSONType)
	_ = writePage(w, features, matched, start, end, links) // it fails only when the caller has left
	return nil
}

func writePage(w io.Writer, features *layer.Layer, matched selection, start, end int, links []byte) error {
	// The features come early, as GDAL looks for them near the start to recognise GeoJSON.
	out := bufio.NewWriterSize(w, 64<<10)
	fmt.Fprintf(out, `{"type":"FeatureCollection","numberMatched":%d,"numberReturned":%d,"features":[`, matched.count, end-start)
	encoder := features.NewEncoder()
	var data []byte
	for i := start; i < end; i++ {
		data = encoder.AppendFeature(append(data[:0], '\n'), matched.row(i))
		if i+1 < end {
			data = append(data, ',')
		}
		if _, err := out.Write(data); err != nil {
			return err
		}
	}
	fmt.Fprintf(out, "\n],%s\"links\":%s}\n", features.AppendAttribution(nil), links)
	return out.Flush()
}

func pageLinks(r *http.Request, c collection, start, limit, count int) []link {
	links := []link{selfLink(r, geoJSONType), c.link(r)}
	if start > 0 {
		links = append(links, link{Href: reply.URLWith(r, "offset", strconv.Itoa(max(start-limit, 0))), Rel: "prev", Type: geoJSONType})
	}
	if start+limit < count {
		links = append(links, link{Href: reply.URLWith(r, "offset", strconv.Itoa(start+limit)), Rel: "next", Type: geoJSONType})
	}
	return links
}

func item(w http.ResponseWriter, r *http.Request, c collection) error {
	if _, err := jsonQuery(r); err != nil {
		return err
	}
	features, err := c.Load(r.Context())
	if err != nil {
		return err
	}
	text := chi.URLParam(r, "feature")
	id, err := strconv.ParseInt(text, 10, 64)
	row := sort.Search(features.Len, func(row int) bool { return features.ID(row) >= id })
	if err != nil || row == features.Len || features.ID(row) != id {
		return fault.New(fault.NotFound, "there is no feature %s in %s: its items list them", fault.Quote(text), c.id)
	}
	if isFresh(w, r, c) {
		return nil
	}
	links, err := marshalLinks([]link{selfLink(r, geoJSONType), c.link(r)})
	if err != nil {
		return err
	}
	feature := features.NewEncoder().AppendFeature(nil, row)
	w.Header().Set("Content-Type", geoJSONType)
	fmt.Fprintf(w, "%s,%s\"links\":%s}\n", feature[:len(feature)-1], features.AppendAttribution(nil), links)
	return nil
}

func (c collection) link(r *http.Request) link {
	return link{Href: reply.URL(r, c.path()), Rel: "collection", Type: jsonType}
}

func marshalLinks(links []link) ([]byte, error) {
	return json.Marshal(links, jsontext.AllowInvalidUTF8(true))
}

// isFresh is reply.Fresh for an answer that has its own address in it.
func isFresh(w http.ResponseWriter, r *http.Request, c collection) bool {
	return reply.Fresh(w, r, c.Version+" "+reply.URL(r, r.URL.RequestURI()))
}
