package ingest

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/survey/frontage"
	"frontage/internal/engine/survey/network"
	"frontage/internal/engine/survey/today"
	"frontage/internal/geo"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/support/table"
)

// Result is a site that is ready to be stored.
type Result struct {
	Name     string // empty if the upload gave none
	Place    *geo.Place
	Observed *site.Observed // nil without an observed layer
	Warnings []string
	// ObservedWarnings are apart, as they end when the observed layer is replaced.
	ObservedWarnings []string
}

// Site makes a site from an upload with the names of SiteForm.
func Site(ctx context.Context, pool *parallel.Pool, upload Upload) (*Result, error) {
	r, err := parse(pool, SiteForm(), upload, nil)
	if err != nil {
		return nil, err
	}
	layers, g, err := r.placeLayers(ctx)
	if err != nil {
		return nil, err
	}
	// These are read first, so that a bad one is refused before the long work.
	service, err := r.readTransit(ctx, g)
	if err != nil {
		return nil, err
	}
	surface, err := r.readTerrain(ctx, g)
	if err != nil {
		return nil, err
	}
	s, city, err := r.build(ctx, layers, g)
	if err != nil {
		return nil, err
	}
	result := &Result{Name: r.name, Place: &geo.Place{
		Site: s, Frame: g.frame, CRS: g.reading.text,
		Cleaning: geo.Cleaning{SnapM: r.cleaning.SnapM, Merge: r.cleaning.Merge},
	}}
	result.Place.Transit = service
	if err := measureTransit(ctx, result.Place); err != nil {
		return nil, err
	}
	if err := r.measureSlopes(ctx, s, surface); err != nil {
		return nil, err
	}
	result.Warnings, r.warnings = r.warnings, nil
	if l := layers[observedLayer]; l != nil {
		if result.Observed, err = r.overlay(ctx, s, l); err != nil {
			return nil, err
		}
		s.Repairs = append(s.Repairs, l.repairs...)
	} else if layers[networkLayer].city != nil {
		if result.Observed, err = city.Observed(ctx, pool, s.Blocks); err != nil {
			return nil, err
		}
	}
	result.ObservedWarnings = r.warnings
	return result, nil
}

// placeLayers reads every layer and brings it onto one plane.
func (r *request) placeLayers(ctx context.Context) (map[string]*layer, ground, error) {
	layers, err := r.readSite(ctx)
	if err != nil {
		return nil, ground{}, err
	}
	g, err := r.placeNetwork(ctx, layers)
	if err != nil {
		return nil, ground{}, under(networkLayer, err)
	}
	for _, name := range featureLayers {
		if l := layers[name]; l != nil && name != networkLayer {
			if err := r.align(ctx, l, g); err != nil {
				return nil, ground{}, err
			}
		}
	}
	return layers, g, nil
}

func (r *request) readSite(ctx context.Context) (map[string]*layer, error) {
	if r.sample {
		return r.readSample(ctx)
	}
	if !r.has(networkLayer) {
		return nil, fault.At("/network", "is required: send the streets as a file of lines, or sample=true for a made-up town")
	}
	return r.readLayers(ctx, featureLayers...)
}

func (r *request) build(ctx context.Context, layers map[string]*layer, g ground) (*site.Site, *today.City, error) {
	streets := layers[networkLayer]
	s := &site.Site{Repairs: streets.repairs, OwnUses: r.uses}
	if l := layers[unlinksLayer]; l != nil {
		for _, p := range l.parts {
			r.cleaning.Unlinks = append(r.cleaning.Unlinks, p.first())
		}
	}
	cleaned, err := network.Clean(ctx, streets.takeLines(), &streets.attributes, r.cleaning)
	if err != nil {
		return nil, nil, under(networkLayer, err)
	}
	r.warnings = append(r.warnings, cleaned.Warnings...)
	s.Network, s.Repairs = cleaned.Network, append(s.Repairs, cleaned.Repairs...)
	s.SegmentAttributes = usedRows(streets.attributes, s.Network.Segments, func(segment *site.Segment) int32 { return segment.Source })
	for _, name := range []string{blocksLayer, boundaryLayer, exclusionsLayer, buildingsLayer, placesLayer, protectedLayer, unlinksLayer} {
		if l := layers[name]; l != nil {
			s.Repairs = append(s.Repairs, l.repairs...)
		}
	}
	city, err := r.survey(ctx, layers, cleaned, g)
	if err != nil {
		return nil, nil, err
	}
	s.Buildings, s.Places, s.Context, s.Attribution = city.Buildings, city.Places, city.Context, attribution(layers)
	s.Zones = city.Zones
	s.Repairs, r.warnings = append(s.Repairs, city.Repairs...), append(r.warnings, city.Warnings...)
	if err := r.addBlocks(ctx, s, layers, slices.Concat(cleaned.Ways, city.Railways), city); err != nil {
		return nil, nil, err
	}
	return s, city, r.assignFrontage(ctx, s)
}

func (r *request) addBlocks(ctx context.Context, s *site.Site, layers map[string]*layer, ways []site.Way, city *today.City) error {
	inputs := func(name string) []blocks.Input {
		if l := layers[name]; l != nil {
			return polygons(l.parts)
		}
		return nil
	}
	built, err := blocks.Build(ctx, r.pool, blocks.Layers{
		Blocks: inputs(blocksLayer), Ways: ways, Boundary: inputs(boundaryLayer), Ground: city.Ground,
		Exclusions: append(inputs(exclusionsLayer), polygons(layers[networkLayer].water)...),
	}, r.blocks)
	if err != nil {
		return err
	}
	s.Blocks, s.Repairs = built.Blocks, append(s.Repairs, built.Repairs...)
	if l := layers[blocksLayer]; l != nil {
		s.BlockAttributes = usedRows(l.attributes, s.Blocks, func(block *site.Block) int32 { return block.Source })
		s.ProtectOnRequest = !r.sample && !r.has(protectedLayer) && len(city.Protected) > 0
	}
	estimates, err := city.Settle(ctx, r.pool, s.Blocks)
	r.warnings = slices.Concat(r.warnings, built.Warnings, estimates)
	return err
}

func (r *request) assignFrontage(ctx context.Context, s *site.Site) error {
	if len(s.Blocks) == 0 {
		r.warn("The site has no blocks, so it can be analysed but not planned. To plan it, " +
			"upload it with a blocks layer, or with streets that enclose some. " +
			"Its repairs layer lists any that were dropped.")
		return nil
	}
	warnings, err := frontage.Assign(ctx, r.pool, &s.Network, s.Blocks)
	r.warnings = append(r.warnings, warnings...)
	return err
}

// takeLines lets go of the parts, as cleaning a large network needs their memory.
func (l *layer) takeLines() []network.Input {
	lines := make([]network.Input, len(l.parts))
	for i, p := range l.parts {
		lines[i] = network.Input{Line: p.paths[0], Source: p.source}
	}
	l.parts = nil
	return lines
}

func polygons(parts []part) []blocks.Input {
	inputs := make([]blocks.Input, 0, len(parts))
	for _, p := range parts {
		if !math.IsInf(reach(p.bounds(), p.first()), 1) {
			inputs = append(inputs, blocks.Input{Polygon: p.paths, Source: p.source})
		}
	}
	return inputs
}

// usedRows empties the rows that no feature refers to. Merging leaves most of a raw network's so.
func usedRows[Feature any](all table.Table, features []Feature, source func(*Feature) int32) table.Table {
	used := table.Table{Fields: all.Fields, Rows: make([][]table.Cell, len(all.Rows))}
	for i := range features {
		if row := int(source(&features[i])); row >= 0 && row < len(all.Rows) {
			used.Rows[row] = all.Rows[row]
		}
	}
	return used
}
