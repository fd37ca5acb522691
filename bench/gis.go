package main

import (
	"context"
	"fmt"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/maptile"

	"frontage/internal/client"
	"frontage/internal/support/fault"
)

func gis(b *bench) {
	central := orb.Point{-71.105, 42.372} // Central and Inman Squares
	m := b.medians(func() []float64 {
		s := b.serve(b.newStore(sqlite))
		site, _ := s.upload(cambridgeParcels())
		run, _ := s.finish(site.Links["runs"], `{}`)
		collection := "/v1/ogc/collections/" + run.ID + "_blocks"
		pages := s.pageTimes(collection + "/items?limit=1000")
		tile := func(zoom maptile.Zoom) float64 {
			at := maptile.At(central, zoom)
			return s.read(fmt.Sprintf("%s/tiles/%d/%d/%d", collection, at.Z, at.X, at.Y))
		}
		indexing := tile(18)
		var tiles []float64
		for zoom := range maptile.Zoom(8) {
			tiles = append(tiles, tile(10+zoom))
		}
		// The very last page is not full.
		return []float64{pages[0], pages[len(pages)-2], indexing, quantile(tiles, 0.5), slices.Max(tiles)}
	})
	atMost("Cambridge's parcels, first page of 1,000 features", 50, 1000*m[0], " ms")
	atMost("… last full page", 50, 1000*m[1], " ms")
	atMost("… a layer's first tile, which indexes it", 50, 1000*m[2], " ms")
	atMost("… an uncached tile, median of zooms 10 to 17", 50, 1000*m[3], " ms")
	atMost("… the slowest of those zooms", 50, 1000*m[4], " ms")
}

// pageTimes reads each page once for its time, and again for its link to the next.
func (s server) pageTimes(path string) (times []float64) {
	for path != "" {
		times = append(times, s.read(path))
		page := fault.Must(client.Fetch[struct {
			Links []map[string]string `json:"links"`
		}](context.Background(), s.api, client.Get(path)))
		path = ""
		for _, link := range page.Links {
			if link["rel"] == "next" {
				path = link["href"]
			}
		}
	}
	return times
}
