package ingest_test

import (
	"testing"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/ingest"
)

const crs84 = "urn:ogc:def:crs:OGC:1.3:CRS84"

var (
	pastAntimeridian = pen(func(p plane.Point) plane.Point {
		p = at(0, -16.8)(p)
		return plane.Point{X: p.X + 179.999, Y: p.Y}
	})
	helsinki = at(24.94, 60.17)
)

func TestEachLayerIsReadInItsOwnSystem(t *testing.T) {
	for name, c := range map[string]struct {
		network, blocks []byte
		options         options
		warning         string
	}{
		"across the antimeridian": {at(179.999, -16.8).streets(), at(179.999, -16.8).block(), nil, ""},
		"longitudes past 180":     {pastAntimeridian.streets(), at(179.999, -16.8).block(), nil, ""},
		"far north":               {at(15.6, 78.2).streets(), at(15.6, 78.2).block(), nil, ""},
		"grads from Paris":        {at(2.3, 48.8).in("EPSG:4807").streets(), at(2.3, 48.8).block(), options{"network_crs": "EPSG:4807"}, ""},
		"across a datum":          {at(14.4, 50.1).in("EPSG:5514").streets(), at(14.4, 50.1).block(), options{"network_crs": "5514"}, ""},
		"each file states one":    {stating("EPSG:2227", statePlane.streets()), stating("EPSG:32610", utm.block()), nil, ""},
		"crs for both":            {statePlane.streets(), statePlane.block(), options{"crs": "EPSG:2227"}, ""},
		"an option for each":      {statePlane.streets(), utm.block(), options{"crs": "EPSG:2227", "blocks_crs": "EPSG:32610"}, ""},
		"crs for the network": {statePlane.streets(), lonLat.block(), options{"crs": "EPSG:2227"},
			"blocks layer was read as longitude and latitude"},
		"crs for the blocks": {lonLat.streets(), statePlane.block(), options{"crs": "EPSG:2227"},
			"network layer was read as longitude and latitude"},
		"crs repeating a file": {
			lonLat.streets(), stating("EPSG:2227", statePlane.block()), options{"crs": "EPSG:2227"}, "network layer was read as longitude",
		},
		"a file outranks crs": {stating("EPSG:32610", utm.streets()), statePlane.block(), options{"crs": "EPSG:2227"}, "as its file states"},
		"even in degrees": {
			stating(crs84, lonLat.streets()), stating(crs84, lonLat.block()), options{"crs": "EPSG:2227"}, "as its file states",
		},
		"unless it cannot be so": {stating(crs84, utm.streets()), stating(crs84, utm.block()), options{"crs": "EPSG:32610"}, "as crs says"},
		"or the other way round": {stating("EPSG:2227", lonLat.streets()), lonLat.block(), options{"crs": "EPSG:4326"}, "as crs says"},
		"overriding a file": {
			stating("EPSG:3413", utm.streets()), lonLat.block(), options{"network_crs": "EPSG:32610"}, "as network_crs says",
		},
		"local, stamped WGS 84": {stating(crs84, metres.streets()), stating(crs84, metres.block()), options{"crs": "local"}, "as crs says"},
		"local, from UTM":       {stating("EPSG:32610", utm.streets()), utm.block(), options{"crs": "local"}, "as crs says"},
		"local beside degrees":  {metres.streets(), lonLat.block(), options{"crs": "local", "origin": "-122.28,37.81"}, "plainly degrees"},
		"far from its area": {
			at(-90, 30).in("EPSG:2227").streets(), at(-90, 30).block(), options{"network_crs": "EPSG:2227"}, "far outside the area",
		},
		"perhaps latitude first": {at(42.4, -71.1).streets(), at(42.4, -71.1).block(), nil, "latitude first"},
		"the old Belgian grid": {
			at(5.6, 50.6).in("EPSG:31300").streets(), at(5.6, 50.6).block(), options{"network_crs": "EPSG:31300"}, "750 m",
		},
		"a datum with no shift": {at(104, 30).streets(), at(104, 30).block(), options{"crs": "EPSG:4214"}, "no known shift"},
	} {
		t.Run(name, func(t *testing.T) {
			result := mustSite(t, layers{"network": c.network, "blocks": c.blocks}, c.options)
			s := result.Place.Site
			wantNear(t, "length", s.Network.LengthM(), 2400)
			wantNear(t, "area", s.AreaM2(), 10_000)
			wantWarning(t, result.Warnings, c.warning)
			if corner := s.Network.Segments[0].Line.Bounds().Min; corner.Distance(s.Blocks[0].Polygon.Bounds().Min) > 0.001 {
				t.Errorf("the block is %v, and should share the corner %v", s.Blocks[0].Polygon, corner)
			}
		})
	}
}

func TestDoubtfulCoordinatesAreRefused(t *testing.T) {
	small := pen(func(p plane.Point) plane.Point { return plane.Point{X: p.X / 4, Y: p.Y / 4} })
	huge := pen(func(p plane.Point) plane.Point { return plane.Point{X: p.X * 1e300, Y: p.Y * 1e300} })
	millimetres := pen(func(p plane.Point) plane.Point { return plane.Point{X: p.X * 1000, Y: p.Y * 1000} })
	for name, c := range map[string]struct {
		layers              layers
		crs, pointer, words string
	}{
		"no system":                 {layers{"network": utm.streets()}, "", "/network", "crs=EPSG:n"},
		"metres that fit degrees":   {layers{"network": small.streets()}, "", "/network", "crs=local"},
		"metres said to be degrees": {layers{"network": stating(crs84, utm.streets())}, "", "/network", "not degrees"},
		"degrees said to be UTM":    {layers{"network": lonLat.streets()}, "EPSG:32610", "/network", "degrees"},
		"degrees and a stray":       {layers{"network": lonLat.streets(metres.line(0, 0, 0, 1))}, "local", "/network", "degrees"},
		"feet said to be local":     {layers{"network": stating("EPSG:2227", statePlane.streets())}, "local", "/network", "not metres"},
		"an unsupported system":     {layers{"network": stating("EPSG:3413", utm.streets())}, "EPSG:32610", "/network", "NSIDC Sea Ice"},
		"latitude first":            {layers{"network": lonLat.swapped().streets()}, "EPSG:4326", "/network", "swap"},
		"northing first":            {layers{"network": utm.swapped().streets()}, "EPSG:32610", "/network", "swapped"},
		"two cities":                {layers{"network": lonLat.streets(helsinki.grid()...)}, "", "/network", "too wide"},
		"millimetres":               {layers{"network": millimetres.streets()}, "local", "/network", "units are metres"},
		"huge local numbers":        {layers{"network": huge.streets()}, "local", "/network", "cannot hold"},
		"huge projected numbers":    {layers{"network": huge.streets()}, "EPSG:2227", "/network", "cannot hold"},

		"blocks with no system": {layers{"network": stating("EPSG:2227", statePlane.streets()), "blocks": statePlane.block()},
			"", "/blocks", "network's own system, EPSG:2227"},
		"blocks in another": {
			layers{"network": statePlane.streets(), "blocks": utm.block()}, "EPSG:2227", "/blocks", "km from the network",
		},
		"blocks in degrees":     {layers{"network": metres.streets(), "blocks": at(5, 52).block()}, "local", "/blocks", "degrees"},
		"blocks latitude first": {layers{"network": helsinki.streets(), "blocks": helsinki.swapped().block()}, "", "/blocks", "swapped"},
		"network latitude first": {layers{"network": helsinki.swapped().streets(),
			"blocks": stating("EPSG:3067", helsinki.in("EPSG:3067").block())}, "", "/blocks", "swapped"},
		"boundary northing first": {layers{"network": utm.streets(), "boundary": utm.swapped().block()}, "EPSG:32610", "/boundary", "swapped"},
		"boundary far away":       {layers{"network": lonLat.streets(), "boundary": helsinki.block()}, "", "/boundary", "km from the network"},
		"exclusions swapped": {
			layers{"network": helsinki.streets(), "exclusions": helsinki.swapped().block()}, "", "/exclusions", "swapped",
		},
	} {
		t.Run(name, func(t *testing.T) {
			_, err := ingest.Site(t.Context(), pool, ingest.Upload{Layers: c.layers, Options: options{"crs": c.crs}})
			wantFault(t, err, c.pointer, c.words)
		})
	}
}

func TestFarExclusionsAreOnlyAWarning(t *testing.T) {
	result := mustSite(t, layers{"network": lonLat.streets(), "exclusions": helsinki.block()}, nil)
	wantWarning(t, result.Warnings, "No exclusion")
	wantNear(t, "area", result.Place.Site.AreaM2(), 69_696)
}

func TestTownsFarApartShareAPlane(t *testing.T) {
	s := mustSite(t, layers{"network": at(10, 45).streets(at(10, 48.4).grid()...)}, nil).Place.Site
	wantNear(t, "length", s.Network.LengthM(), 2*2400)
	wantNear(t, "area", s.AreaM2(), 2*69_696)
}
