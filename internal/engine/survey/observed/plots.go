package observed

import (
	"context"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

// Plot is a valid polygon with one use.
type Plot struct {
	Polygon plane.Polygon
	Use     use.Use
}

// OverlayPlots is Overlay for a map on which plots lie inside each other as a matter of course, and may miss every block.
func OverlayPlots(ctx context.Context, pool *parallel.Pool, blocks []site.Block, plots []Plot) (*site.Observed, error) {
	z := &zoning{nested: true}
	for u := range use.Max {
		m := meaning{mapped: true}
		m.shares[u] = 1
		z.meanings = append(z.meanings, m)
	}
	polygons := make([]plane.Polygon, len(plots))
	for i, plot := range plots {
		polygons[i] = plot.Polygon
		z.zoneOf = append(z.zoneOf, int32(i))
		z.ofZone = append(z.ofZone, int32(plot.Use))
	}
	covers := make([]cover, len(blocks))
	err := overlay.Bounded(ctx, "the map", countVertices(blocks, []Zone{{Polygons: polygons}}), func(ctx context.Context) error {
		z.atlas = overlay.NewAtlas(ctx, polygons)
		return pool.EachSmall(ctx, len(blocks), func(_, i int) (err error) {
			covers[i], err = z.cover(ctx, &blocks[i])
			return err
		})
	})
	return z.sum(blocks, covers), err
}
