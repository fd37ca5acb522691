package main

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"

	"frontage/internal/client"
)

// limits sends input past each stated limit to a server that cannot allocate more than 1 GB.
func limits(b *bench) {
	const triangle = `{"type":"Polygon","coordinates":[[[0,0],[900,0],[0,900],[0,0]]]}`
	raw := func(body []byte) client.Request {
		return client.Request{Method: http.MethodPost, Path: "/v1/sites?crs=local", Body: body}
	}
	for _, c := range []struct {
		name    string
		request func() client.Request
	}{
		{"a body of 300 MB, sent gzipped", func() client.Request { return raw(gzipped(spaces(300))).With("Content-Encoding", "gzip") }},
		{"a gzip of 1.1 GB", func() client.Request { return raw(gzipped(spaces(1100))) }},
		{"a zip of 1.1 GB", func() client.Request { return raw(zipped(spaces(1100))) }},
		{"1,020,000 segments", func() client.Request { return raw(gzipped(features(1_020_000, gridEdge))) }},
		{"2,000 lines that cross into 2,000,000 segments", func() client.Request { return raw(gzipped(features(2000, longLine))) }},
		{"210,000 blocks", func() client.Request {
			return client.Upload("/v1/sites", map[string][]byte{"network": gzipped(features(9, longLine)), "blocks": gzipped(features(210_000, square))}, "crs=local")
		}},
		{"streets around 300,000 blocks", func() client.Request { return raw(gzipped(features(600_000, gridEdge))) }},
		{"collections nested 100,000 deep", func() client.Request {
			return raw([]byte(strings.Repeat(`{"type":"GeometryCollection","geometries":[`, 100_000) + triangle + strings.Repeat("]}", 100_000)))
		}},
	} {
		request := c.request()
		s := b.start("prlimit", "--data=1073741824", b.binary, b.newStore(sqlite))
		var response client.Response
		took := seconds(func() { response = must(s.api.Do(context.Background(), request)) })
		refused := response.Status == http.StatusRequestEntityTooLarge || response.Status == http.StatusUnprocessableEntity
		row("Under a 1 GB cap, "+c.name, "413 or 422", took, fmt.Sprintf(" s, %.0f MB: %d", s.peakMB(), response.Status), refused)
		b.stopAll()
	}
}

func spaces(megabytes int) func(io.Writer) {
	return func(w io.Writer) {
		must(io.WriteString(w, `{"type":"FeatureCollection","features":[`))
		blank := bytes.Repeat([]byte{' '}, 1<<20)
		for range megabytes {
			must(w.Write(blank))
		}
		must(io.WriteString(w, `]}`))
	}
}

// features writes a GeoJSON sequence.
func features(count int, geometry func(i int) string) func(io.Writer) {
	return func(w io.Writer) {
		for i := range count {
			must(fmt.Fprintf(w, `{"type":"Feature","properties":{},"geometry":%s}`+"\n", geometry(i)))
		}
	}
}

const (
	gridColumns = 700
	gridStepM   = 50
)

func line(x1, y1, x2, y2 int) string {
	return fmt.Sprintf(`{"type":"LineString","coordinates":[[%d,%d],[%d,%d]]}`, x1, y1, x2, y2)
}

func gridEdge(i int) string {
	x, y, north := i/2%gridColumns*gridStepM, i/2/gridColumns*gridStepM, i%2
	return line(x, y, x+(1-north)*gridStepM, y+north*gridStepM)
}

func longLine(i int) string {
	at, end := i/2*gridStepM, 1000*gridStepM
	if i%2 == 0 {
		return line(at, -10, at, end)
	}
	return line(-10, at, end, at)
}

func square(i int) string {
	x, y := i%gridColumns*gridStepM, i/gridColumns*gridStepM
	return fmt.Sprintf(`{"type":"Polygon","coordinates":[[[%d,%d],[%d,%[2]d],[%[3]d,%[4]d],[%[1]d,%[4]d],[%[1]d,%[2]d]]]}`, x, y, x+40, y+40)
}

func gzipped(write func(io.Writer)) []byte {
	var packed bytes.Buffer
	w := must(gzip.NewWriterLevel(&packed, gzip.BestSpeed))
	write(w)
	must(0, w.Close())
	return packed.Bytes()
}

func zipped(write func(io.Writer)) []byte {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	write(must(archive.Create("streets.geojson")))
	must(0, archive.Close())
	return packed.Bytes()
}
