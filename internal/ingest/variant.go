package ingest

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/network"
	"frontage/internal/geo"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// Variant derives a site from base by adding lines, removing segments or swapping its feed, from an
// upload with the names of VariantForm. The blocks, their ids and the frame stay, so base's observed uses hold for it too.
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
	place, edited := *base, *base.Site
	place.Site, edited.Repairs = &edited, nil
	if r.has(transitLayer) {
		g, err := groundOf(base)
		if err != nil {
			return nil, err
		}
		if place.Transit, err = r.readTransit(ctx, g); err != nil {
			return nil, err
		}
	}
	if len(added.parts) > 0 || len(r.remove) > 0 {
		err = r.editStreets(ctx, &edited, base.Site, added)
	} else if !r.has(transitLayer) {
		err = fault.At("/add", "nothing would change: send lines as add, segment ids as remove, or a feed as transit")
	}
	if err != nil {
		return nil, err
	}
	return &Result{Name: r.name, Place: &place, Warnings: r.warnings}, measureTransit(ctx, &place)
}

func (r *request) editStreets(ctx context.Context, edited, base *site.Site, added *layer) error {
	cleaned, attributes, err := network.Edit(ctx, base, r.remove, added.takeLines(), &added.attributes, r.cleaning)
	if err != nil {
		return err
	}
	if len(r.remove) == 0 && sameExtent(&cleaned.Network, &base.Network) {
		return fault.At("/add", "nothing would change: the lines lie along streets that are there, or do not meet the network. "+
			"End them within snap_m (%g m) of a street",
			r.cleaning.SnapM)
	}
	r.warnings = append(r.warnings, cleaned.Warnings...)
	edited.Network, edited.SegmentAttributes, edited.Blocks = cleaned.Network, attributes, slices.Clone(base.Blocks)
	edited.Repairs = slices.Concat(added.repairs, cleaned.Repairs)
	return r.assignFrontage(ctx, edited)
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
