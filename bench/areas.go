package main

import (
	"context"
	"fmt"
	"math"
	"strings"

	"frontage/internal/client"
	"frontage/internal/support/fault"
)

// areas times runs with many rules or shapes, each as its site's first run.
func areas(b *bench) {
	zoned := realSite(map[string]string{
		"network": "cambridge/streets.geojson", "blocks": "cambridge/parcels.geojson", "overlay_zoning": "cambridge/zoning.geojson",
	})
	first := b.medians(func() []float64 {
		s := b.serve(b.newStore(sqlite))
		site, _ := s.upload(zoned)
		policy := madeUpZoning(s.outline(site).Overlays[0].Fields[0].Values)
		site, _ = s.upload(client.Post(site.Links["variants"], madeUpStations))
		return []float64{s.time(site.Links["runs"], policy)}
	})
	atMost("Cambridge's parcels, first run with made-up limits for each zone and around four stations", 2, first[0], " s")

	nested := b.medians(func() []float64 {
		s := b.serve(b.newStore(sqlite))
		site, _ := s.upload(client.Post("/v1/sites", `{"sample": true}`))
		return []float64{s.time(site.Links["runs"], nestedCircles(s.outline(site).BBox))}
	})
	note("The sample town, growth with 500 nested circles in add", nested[0], " s")
}

const madeUpStations = `{"overlay_stations": {"type": "MultiPoint",
	"coordinates": [[-71.119, 42.373], [-71.104, 42.365], [-71.086, 42.362], [-71.119, 42.388]]}}`

type zone struct {
	Value string `json:"value"`
}

// siteOutline is what the policies here are made from.
type siteOutline struct {
	BBox     [4]float64 `json:"blocks_bbox"`
	Overlays []struct {
		Fields []struct {
			Values []zone `json:"values"`
		} `json:"fields"`
	} `json:"overlays"`
}

func (s server) outline(site client.Site) siteOutline {
	return fault.Must(client.Fetch[siteOutline](context.Background(), s.api, client.Get("/v1/sites/"+site.ID)))
}

// madeUpZoning gives every zone limits, which are not Cambridge's own, and lifts them within 400 m of the stations.
func madeUpZoning(zones []zone) string {
	var rules []string
	for i, z := range zones {
		rules = append(rules, fmt.Sprintf(`{"overlay": "zoning", "where": {"zone": %q}, `+
			`"max_far": %g, "max_storeys": %d, "max_coverage": 0.6, "setback_m": %d, "min_lot_m2": 100}`,
			z.Value, 0.75+0.5*float64(i%6), 3+i%4, 2+i%3))
	}
	rules = append(rules, `{"overlay": "stations", "buffer_m": 400, "overrides": true, "max_storeys": 6, "max_far": 4}`)
	return `{"areas": [` + strings.Join(rules, ",") + `]}`
}

// nestedCircles has as many shapes as a policy may, and nearly as many vertices. The widest spans the box.
func nestedCircles(box [4]float64) string {
	const circles, corners = 500, 96
	var shapes []string
	for i := range circles {
		radius := (box[3] - box[1]) / 2 * float64(i+1) / circles
		shapes = append(shapes, `{"within": `+circle((box[0]+box[2])/2, (box[1]+box[3])/2, radius, corners)+`}`)
	}
	return `{"growth": {"dwellings": 300, "add": [` + strings.Join(shapes, ",") + `]}}`
}

// circle returns GeoJSON that is round in degrees.
func circle(lon, lat, radius float64, corners int) string {
	var ring []string
	for i := range corners + 1 {
		sin, cos := math.Sincos(2 * math.Pi * float64(i%corners) / float64(corners))
		ring = append(ring, fmt.Sprintf("[%.8f,%.8f]", lon+radius*cos, lat+radius*sin))
	}
	return `{"type": "Polygon", "coordinates": [[` + strings.Join(ring, ",") + `]]}`
}
