package observed

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

const kindZoneOverlap = "zone_overlap"

// Overlay gives each block its observed area of each use. Where zones overlap, the land goes to the
// first one that is mapped. It reports repairs only to the zones near the blocks.
func Overlay(ctx context.Context, pool *parallel.Pool, blocks []site.Block, zones []Zone,
	cw Crosswalk) (*site.Observed, []site.Repair, error) {
	l, err := newLegend(zones, cw)
	if err != nil {
		return nil, nil, err
	}
	var result *site.Observed
	var repairs []site.Repair
	err = overlay.Bounded(ctx, "the layer", countVertices(blocks, zones), func(ctx context.Context) (err error) {
		result, repairs, err = lay(ctx, pool, blocks, zones, l)
		return err
	})
	return result, repairs, err
}

func countVertices(blocks []site.Block, zones []Zone) (count int) {
	for i := range blocks {
		count += overlay.VertexCount(blocks[i].Polygon)
	}
	for _, zone := range zones {
		for _, polygon := range zone.Polygons {
			count += overlay.VertexCount(polygon)
		}
	}
	return count
}

func lay(ctx context.Context, pool *parallel.Pool, blocks []site.Block, zones []Zone, l legend) (*site.Observed, []site.Repair, error) {
	near := plane.EmptyBox()
	for i := range blocks {
		near = near.Union(blocks[i].Polygon.Bounds())
	}
	z, repairs, err := newZoning(ctx, pool, zones, l, near)
	if err != nil {
		return nil, nil, err
	}
	covers := make([]cover, len(blocks))
	var tangles overlay.Tangles
	err = pool.EachSmall(ctx, len(blocks), func(_, i int) (err error) {
		if covers[i], err = z.cover(ctx, &blocks[i]); err != nil {
			return err
		}
		return tangles.Add(covers[i].repairs)
	})
	if err != nil {
		return nil, nil, err
	}
	if len(blocks) > 0 && !slices.ContainsFunc(covers, func(c cover) bool { return len(c.plots)+len(c.repairs) > 0 }) {
		return nil, nil, fault.At("/observed", "no zone overlaps a block: check that the layer covers the site, and its coordinate system")
	}
	return z.sum(blocks, covers), append(repairs, z.coverRepairs(covers)...), nil
}

// cover is how the zones lie on one block.
type cover struct {
	plots   []plot
	hidden  []plot // what mapped zones lost to others, where that is more than a sliver
	repairs []site.Repair
}

// plot is a zone's area on a block.
type plot struct {
	zone   int32
	areaM2 float64
	at     plane.Point // for a hidden one
}

func (z *zoning) cover(ctx context.Context, block *site.Block) (cover, error) {
	shapes, zones := [][]plane.Line{block.Polygon}, []int32{site.NoSource}
	box, crossed := block.Polygon.Bounds(), false
	for patch := range z.atlas.Within(box, len(z.zoneOf)) {
		reaches := patch.Reaches(box)
		if reaches || patch.Holds(box.Centre()) {
			shapes = append(shapes, patch.Rings)
			zones = append(zones, z.zoneOf[patch.Polygon])
			crossed = crossed || reaches
		}
	}
	switch {
	case len(shapes) == 1:
		return cover{}, nil
	case len(shapes) == 2 && !crossed:
		return cover{plots: []plot{{zone: zones[1], areaM2: block.AreaM2}}}, nil
	}
	a, err := overlay.Arrange(ctx, shapes...)
	if errors.Is(err, overlay.ErrTangled) {
		return cover{repairs: []site.Repair{{
			Kind: overlay.KindTangledPolygon, Layer: layer, Source: site.NoSource, At: blocks.InteriorPoint(block.Polygon),
			Detail: "Left a block without an observed use: the zones on it cross or crowd each other too often.",
		}}}, nil
	} else if err != nil {
		return cover{}, err
	}
	return z.measure(a, zones, block.AreaM2), nil
}

// measure reads an arrangement whose shape 0 is a block, and whose other shapes are the given zones.
func (z *zoning) measure(a *overlay.Arrangement, zones []int32, blockM2 float64) cover {
	won, lost, roundedM2 := make([]float64, len(zones)), make([]float64, len(zones)), 0.0
	for _, face := range a.Faces {
		if !isOnBlock(face.Windings) {
			continue
		}
		roundedM2 += face.AreaM2
		for i, w := range face.Windings[1:] {
			if i == 0 {
				won[w.Shape] += face.AreaM2
			} else if z.meaningOf(zones[w.Shape]).mapped {
				lost[w.Shape] += face.AreaM2
			}
		}
	}
	var c cover
	for shape, zone := range zones {
		if won[shape] > 0 {
			c.plots = append(c.plots, plot{zone: zone, areaM2: won[shape] / roundedM2 * blockM2})
		}
	}
	if !z.nested {
		c.hidden = findHidden(a, zones, lost)
	}
	return c
}

func isOnBlock(windings []overlay.Winding) bool { return len(windings) > 0 && windings[0].Shape == 0 }

// findHidden locates the overlaps on a block that rounding does not explain.
func findHidden(a *overlay.Arrangement, zones []int32, lost []float64) []plot {
	const minM2, maxLocated = 1, 16
	var hidden []plot
	var at plane.Point
	for shape, m2 := range lost {
		if m2 < minM2 {
			continue
		}
		// Locating takes a pass over the block, so under a deep pile the rest share a place.
		if len(hidden) < maxLocated {
			widest := overlay.Widest(a.Polygons(func(windings []overlay.Winding) bool {
				return len(windings) > 2 && isOnBlock(windings) &&
					slices.ContainsFunc(windings[2:], func(w overlay.Winding) bool { return int(w.Shape) == shape })
			}))
			if overlay.Width(widest) < overlay.SliverM {
				continue
			}
			at = blocks.InteriorPoint(widest)
		}
		hidden = append(hidden, plot{zone: zones[shape], areaM2: m2, at: at})
	}
	return hidden
}

func (z *zoning) sum(blocks []site.Block, covers []cover) *site.Observed {
	o := &site.Observed{Areas: make([]use.Values, len(blocks))}
	unmapped := make([]float64, len(z.meanings))
	for i, c := range covers {
		var areas use.Values
		for _, p := range c.plots {
			m := z.meaningOf(p.zone)
			for u, share := range m.shares {
				areas[u] += share * p.areaM2
			}
			if !m.mapped {
				unmapped[z.ofZone[p.zone]] += p.areaM2
			}
		}
		if areas.Sum() >= blocks[i].AreaM2/2*(1-tie) {
			o.Areas[i] = areas
		}
	}
	for m, m2 := range unmapped {
		if m2 > 0 {
			o.Unmapped = append(o.Unmapped, site.Unmapped{Code: z.meanings[m].code, AreaM2: m2})
		}
	}
	slices.SortFunc(o.Unmapped, func(a, b site.Unmapped) int {
		return cmp.Or(cmp.Compare(b.AreaM2, a.AreaM2), cmp.Compare(a.Code, b.Code))
	})
	return o
}

// coverRepairs gives one repair for each zone that lost land, and each block that could not be measured.
func (z *zoning) coverRepairs(covers []cover) []site.Repair {
	var repairs []site.Repair
	largest, totals := make([]plot, len(z.ofZone)), make([]float64, len(z.ofZone))
	for _, c := range append(covers, cover{hidden: z.copies}) {
		repairs = append(repairs, c.repairs...)
		for _, p := range c.hidden {
			totals[p.zone] += p.areaM2
			if p.areaM2 > largest[p.zone].areaM2 {
				largest[p.zone] = p
			}
		}
	}
	for zone, total := range totals {
		if total > 0 {
			repairs = append(repairs, site.Repair{
				Kind: kindZoneOverlap, Layer: layer, Source: int32(zone), At: largest[zone].at,
				Detail: fmt.Sprintf("Left %.0f m² of a zone coded %s to the earlier zones that it overlaps.",
					total, fault.Quote(z.meaningOf(int32(zone)).code)),
			})
		}
	}
	return repairs
}
