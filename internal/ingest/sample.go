package ingest

import (
	"context"

	"frontage/internal/geo"
	"frontage/internal/geo/read"
	"frontage/internal/sample"
	"frontage/internal/support/fault"
)

// readSample reads the sample town as if its layers had been sent.
func (r *request) readSample(ctx context.Context) (map[string]*layer, error) {
	if len(r.files) > 0 {
		return nil, fault.At("/sample", "the sample town comes with its own layers: send either sample or files")
	}
	if r.crs != nil && !r.crs.local() {
		return nil, fault.At("/crs", "the sample town is in plain metres: leave crs out, and place the town with origin")
	}
	town := sample.Town()
	const floodLayer = OverlayPrefix + "flood"
	r.files = map[string]file{
		networkLayer: {data: town.Network}, blocksLayer: {data: town.Blocks}, observedLayer: {data: town.Observed},
		floodLayer: {data: town.Flood},
	}
	r.crs, r.observedField = &reading{text: geo.Local}, "use"
	if r.name == "" {
		r.name = "Sample town (made up)"
	}
	layers, err := r.readLayers(ctx, networkLayer, blocksLayer, observedLayer, floodLayer)
	if err != nil || !r.withCity {
		return layers, err
	}
	city, err := read.Dataset(ctx, town.Map, read.Options{Want: geo.Polygons})
	if err != nil {
		return nil, err
	}
	layers[networkLayer].city = &layer{name: networkLayer, attributes: city.Attributes, parts: everyPart(city.Features)}
	return layers, nil
}
