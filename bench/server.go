package main

import (
	"context"
	"fmt"
	"net/http"
	"os"
	"path/filepath"

	"frontage/internal/client"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/testenv"
)

// bench starts the processes that scenarios measure.
type bench struct {
	dir, binary string
	repeat      int
	cluster     *testenv.Cluster
	running     []*testenv.Process
}

const (
	sqlite  = "SQLite"
	postgis = "PostGIS"
)

// newStore returns the flag for an empty store.
func (b *bench) newStore(kind string) string {
	if kind == sqlite {
		return "--data-dir=" + fault.Must(os.MkdirTemp(b.dir, "data-"))
	}
	if b.cluster == nil {
		b.cluster = fault.Must(testenv.StartCluster())
	}
	return "--database-url=" + fault.Must(b.cluster.NewDatabase())
}

type server struct {
	*testenv.Process
	api client.Client
}

func (b *bench) serve(args ...string) server { return b.start(append([]string{b.binary}, args...)...) }

func (b *bench) start(line ...string) server {
	process := fault.Must(testenv.StartProcess(b.dir, line...))
	b.running = append(b.running, process)
	// Plain answers, as curl gets them, over connections that are kept.
	transport := &http.Transport{DisableCompression: true, MaxIdleConnsPerHost: 2 * clients}
	return server{process, client.Client{URL: process.URL, HTTP: &http.Client{Transport: transport}}}
}

func (b *bench) stopAll() {
	for _, process := range b.running {
		process.Kill()
	}
	b.running = nil
}

func (b *bench) close() {
	if b.cluster != nil {
		b.cluster.Remove()
	}
}

func (s server) upload(request client.Request) (site client.Site, took float64) {
	took = seconds(func() { site = fault.Must(client.Fetch[client.Site](context.Background(), s.api, request)) })
	return site, took
}

func (s server) finish(path, document string) (job client.Job, took float64) {
	took = seconds(func() { job = fault.Must(s.api.Finish(context.Background(), client.Post(path, document))) })
	return job, took
}

func (s server) time(path, document string) float64 {
	_, took := s.finish(path, document)
	return took
}

func (s server) read(path string) float64 {
	return seconds(func() {
		if response := fault.Must(s.api.Do(context.Background(), client.Get(path))); response.Status >= http.StatusMultipleChoices {
			panic(fmt.Sprintf("%s: %d %s", path, response.Status, response.Body))
		}
	})
}

func (s server) peakMB() float64 {
	_, peak, err := s.MemoryMB()
	return fault.Must(peak, err)
}

// realSite returns the upload of files in the folder of real data, given by layer.
func realSite(names map[string]string, options ...string) client.Request {
	files := make(map[string][]byte)
	for layer, name := range names {
		files[layer] = fault.Must(os.ReadFile(filepath.Join(testenv.DataDir(), name)))
	}
	return client.Upload("/v1/sites", files, options...)
}

func westOakland() client.Request {
	return realSite(map[string]string{"network": "west-oakland/streets.geojson", "blocks": "west-oakland/blocks.geojson"})
}

func cambridgeParcels() client.Request {
	return realSite(map[string]string{"network": "cambridge/streets.geojson", "blocks": "cambridge/parcels.geojson"})
}

func liegeStreets(options ...string) client.Request {
	return realSite(map[string]string{"network": "liege/streets.geojson.gz"}, options...)
}
