package catalog

import (
	"context"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/plan"
	"frontage/internal/geo"
	"frontage/internal/layer"
	"frontage/internal/support/cache"
)

type loader = func(context.Context, Owner) (*layer.Layer, error)

// over returns the loader that builds a layer from the site's geometry and one other thing.
func over[T any](c *Catalog, get func(context.Context, Owner) (T, error), build func(*geo.Place, T) *layer.Layer) loader {
	return func(ctx context.Context, owner Owner) (*layer.Layer, error) {
		place, err := c.Store.Place(ctx, owner.Site.ID)
		if err != nil {
			return nil, err
		}
		value, err := get(ctx, owner)
		if err != nil {
			return nil, err
		}
		return build(place, value), nil
	}
}

func (c *Catalog) siteLayer(build func(*geo.Place) *layer.Layer) loader {
	return func(ctx context.Context, owner Owner) (*layer.Layer, error) {
		place, err := c.Store.Place(ctx, owner.Site.ID)
		if err != nil {
			return nil, err
		}
		return build(place), nil
	}
}

// OverlayLayer returns an overlay's name among a site's layers.
func OverlayLayer(name string) string { return "overlay_" + name }

// overlay takes the overlay's position in the site's facts.
func (c *Catalog) overlay(i int) loader {
	return func(ctx context.Context, owner Owner) (*layer.Layer, error) {
		overlays, err := c.Store.Overlays(ctx, owner.Site)
		if err != nil {
			return nil, err
		}
		return c.siteLayer(func(place *geo.Place) *layer.Layer { return layer.Overlay(place, overlays[i]) })(ctx, owner)
	}
}

func (c *Catalog) plan(ctx context.Context, run Owner) (*plan.Result, error) {
	return c.Store.Plan(ctx, run.Job.ID)
}

// outlineBytesPerPoint allows for the slices around the points too.
const outlineBytesPerPoint = 32

func (c *Catalog) basins(ctx context.Context, run Owner) (*layer.Layer, error) {
	parts, err := c.runParts(ctx, run)
	if err != nil {
		return nil, err
	}
	basins := parts.result.Basins
	outlines, err := cache.Get(ctx, c.Cache, "outlines/"+run.Job.ID, func(ctx context.Context) ([]layer.Shape, int64, error) {
		outlines := make([]layer.Shape, len(basins))
		err := c.Pool.Each(ctx, len(basins), func(_, i int) (err error) {
			outlines[i], err = layer.Outline(ctx, parts.place.Site.Blocks, basins[i].Blocks)
			return err
		})
		points := 0
		for _, outline := range outlines {
			for _, polygon := range outline {
				points += len(polygon[0])
			}
		}
		return outlines, int64(points) * outlineBytesPerPoint, err
	})
	if err != nil {
		return nil, err
	}
	return layer.Basins(parts.place, parts.result, outlines), nil
}

func (c *Catalog) analysisSegments(ctx context.Context, owner Owner) (*layer.Layer, error) {
	analysis, err := centrality.ParseAnalysis(owner.Job.Request)
	if err != nil {
		return nil, err
	}
	measures, err := c.Store.Measures(ctx, owner.Site.ID, analysis.Needs())
	if err != nil {
		return nil, err
	}
	return c.siteLayer(func(place *geo.Place) *layer.Layer { return layer.Analysis(place, analysis, measures) })(ctx, owner)
}
