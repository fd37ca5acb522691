package ingest

import (
	"context"

	"frontage/internal/engine/survey"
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
	unedited := *base.Site
	unedited.Repairs = nil
	place := *base
	place.Site = &unedited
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
		var warnings []string
		place.Site, warnings, err = survey.EditStreets(ctx, pool, base.Site, r.remove, added.takeLines(), r.cleaning)
		r.warnings = append(r.warnings, warnings...)
	} else if !r.has(transitLayer) {
		err = fault.At("/add", "nothing would change: send lines as add, segment ids as remove, or a feed as transit")
	}
	if err != nil {
		return nil, err
	}
	return &Result{Name: r.name, Place: &place, Warnings: r.warnings}, measureTransit(ctx, pool, &place)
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
