package ingest

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/network"
	"frontage/internal/engine/site"
	"frontage/internal/fault"
	"frontage/internal/geo"
	"frontage/internal/parallel"
)

// Variant derives a site from base by adding lines and removing segments, from an upload with the
// names of VariantForm. The blocks, their ids and the frame stay, so base's observed uses hold for it too.
func Variant(ctx context.Context, pool *parallel.Pool, base *geo.Place, upload Upload) (*Result, error) {
	r, err := parse(pool, VariantForm(), upload, base)
	if err != nil {
		return nil, err
	}
	added := &layer{}
	if r.has(addLayer) {
		if added, err = r.readBeside(ctx, addLayer, base); err != nil {
			return nil, err
		}
	}
	if len(added.parts) == 0 && len(r.remove) == 0 {
		return nil, fault.At("/add", "nothing would change: send lines as add, or segment ids as remove")
	}
	cleaned, attributes, err := network.Edit(ctx, base.Site, r.remove, added.takeLines(), &added.attributes, r.cleaning)
	if err != nil {
		return nil, err
	}
	if len(r.remove) == 0 && sameExtent(&cleaned.Network, &base.Site.Network) {
		return nil, fault.At("/add", "nothing would change: the lines lie along streets that are there, or do not meet the network. End them within snap_m (%g m) of a street",
			r.cleaning.SnapM)
	}
	r.warnings = append(r.warnings, cleaned.Warnings...)
	place := *base
	edited := *base.Site
	edited.Network, edited.SegmentAttributes, edited.Blocks = cleaned.Network, attributes, slices.Clone(base.Site.Blocks)
	edited.Repairs, place.Site = slices.Concat(added.repairs, cleaned.Repairs), &edited
	if err := r.assignFrontage(ctx, place.Site); err != nil {
		return nil, err
	}
	return &Result{Name: r.name, Place: &place, Warnings: r.warnings}, nil
}

func sameExtent(a, b *site.Network) bool {
	const noiseM = 1e-3
	return len(a.Segments) == len(b.Segments) && math.Abs(a.LengthM()-b.LengthM()) < noiseM
}

// readBeside reads a layer onto the plane of a site that was made earlier.
func (r *request) readBeside(ctx context.Context, name string, place *geo.Place) (*layer, error) {
	g, err := groundOf(place)
	if err != nil {
		return nil, err
	}
	l, err := r.readLayer(ctx, name)
	if err != nil {
		return nil, under(name, err)
	}
	return l, r.align(ctx, l, g)
}
