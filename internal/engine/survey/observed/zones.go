package observed

import (
	"context"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/support/parallel"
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
	copies []plot  // the mapped polygons that repeat an earlier one
	nested bool    // overlaps are no fault
}

func newZoning(ctx context.Context, pool *parallel.Pool, zones []Zone, l legend, near plane.Box) (*zoning, []site.Repair, error) {
	parts, repairs := make([][]plane.Polygon, len(zones)), make([][]site.Repair, len(zones))
	var tangles overlay.Tangles
	err := pool.EachSmall(ctx, len(zones), func(_, z int) error {
		for _, raw := range zones[z].Polygons {
			if !slices.ContainsFunc(raw, func(ring plane.Line) bool { return ring.Bounds().Intersects(near) }) {
				continue
			}
			valid, repaired, err := overlay.MakeValid(ctx, raw)
			if err != nil {
				return err
			}
			for r := range repaired {
				repaired[r].Layer, repaired[r].Source = layer, int32(z)
			}
			parts[z] = append(parts[z], valid...)
			repairs[z] = append(repairs[z], repaired...)
			if err := tangles.Add(repaired); err != nil {
				return err
			}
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
			if l.meaningOf(int32(z)).mapped != mapped {
				continue
			}
			for _, part := range parts[z] {
				polygons = append(polygons, part)
				zoning.zoneOf = append(zoning.zoneOf, int32(z))
			}
		}
	}
	zoning.atlas = overlay.NewAtlas(ctx, polygons)
	for _, p := range zoning.atlas.Copies {
		if z := zoning.zoneOf[p]; l.meaningOf(z).mapped {
			zoning.copies = append(zoning.copies, plot{zone: z, areaM2: polygons[p].Area(), at: blocks.InteriorPoint(polygons[p])})
		}
	}
	return zoning, slices.Concat(repairs...), nil
}
