package observed

import (
	"context"
	"slices"

	"frontage/internal/engine/overlay"
	"frontage/internal/engine/plane"
	"frontage/internal/engine/site"
	"frontage/internal/parallel"
)

const layer = "observed"

// Zone is one feature of an observed layer, as it came. Its position is its source index.
type Zone struct {
	Polygons []plane.Polygon
	Code     string
}

// zoning is the valid parts of the zones near a site, the one that wins an overlap first.
type zoning struct {
	legend
	atlas  *overlay.Atlas
	zoneOf []int32 // by polygon of the atlas
}

func newZoning(ctx context.Context, pool *parallel.Pool, zones []Zone, l legend, near plane.Box) (*zoning, []site.Repair, error) {
	parts, repairs := make([][]plane.Polygon, len(zones)), make([][]site.Repair, len(zones))
	err := inChunks(ctx, pool, len(zones), func(z int) error {
		for _, raw := range zones[z].Polygons {
			if !slices.ContainsFunc(raw, func(ring plane.Line) bool { return ring.Bounds().Intersects(near) }) {
				continue
			}
			valid, repaired, err := overlay.MakeValid(ctx, raw)
			if err != nil {
				return err
			}
			for _, repair := range repaired {
				repair.Layer, repair.Source = layer, int32(z)
				repairs[z] = append(repairs[z], repair)
			}
			parts[z] = append(parts[z], valid...)
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	// Mapped zones come first, so that an overlay district hides no land use.
	zoning := &zoning{legend: l}
	var polygons []plane.Polygon
	for _, mapped := range [...]bool{true, false} {
		for z := range zones {
			if l.meanings[l.ofZone[z]].mapped != mapped {
				continue
			}
			for _, part := range parts[z] {
				polygons, zoning.zoneOf = append(polygons, part), append(zoning.zoneOf, int32(z))
			}
		}
	}
	zoning.atlas = overlay.NewAtlas(polygons)
	return zoning, slices.Concat(repairs...), nil
}

func inChunks(ctx context.Context, pool *parallel.Pool, n int, do func(i int) error) error {
	const chunk = 32
	return pool.Each(ctx, (n+chunk-1)/chunk, func(_, c int) error {
		for i := c * chunk; i < min((c+1)*chunk, n); i++ {
			if err := do(i); err != nil {
				return err
			}
		}
		return nil
	})
}
