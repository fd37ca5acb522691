package census

import (
	"context"
	"slices"

	"frontage/internal/engine/site"
)

// These are judgements, for an area that runs on past the map.
const (
	// wholeShare of its land is as good as all, since the map's edge is only known from its last buildings.
	wholeShare = 0.95
	// wholeCount of its count, found on the map, shows that the rest of it is sea or fields.
	wholeCount = 0.75
)

// scaleToAreas scales each area's holders to its count. countOf is nil for an area that lacks the figure.
func (c *counter) scaleToAreas(ctx context.Context, f figure, countOf func(site.Figures) *float64) (*tally, error) {
	t := &tally{}
	p, err := newPartition(ctx, c.pool, c.site.Known.Areas, countOf, c.land.extent)
	if err != nil {
		return nil, err
	}
	for i := range c.holders {
		if part := p.at(c.holders[i].at); part != nil {
			part.members = append(part.members, i)
			part.mapped += c.holders[i].values[f]
			c.holders[i].isCounted[f] = true
		}
	}
	t.mapped, _ = c.onBlocks(f, 0)
	known := len(c.holders)
	usual := usualRatio(p.parts)
	for _, part := range p.parts {
		share := c.shareOf(f, part, usual)
		if err := c.fill(ctx, f, part.members, share*part.count, p.regionOf(part)); err != nil {
			return nil, err
		}
		if c.land.touchesBlocks(&c.site.Known.Areas[part.area]) {
			t.add(part, share)
		}
	}
	t.counted, t.uncounted = c.onBlocks(f, 0)
	t.unmapped, _ = c.onBlocks(f, known)
	if len(p.parts) > 0 {
		t.missing = c.lacking(countOf)
	}
	return t, nil
}

// usualRatio is the median of count over map in the areas that the map covers whole, or 0 if there is none.
func usualRatio(parts []*part) float64 {
	var ratios []float64
	for _, p := range parts {
		if p.onMap >= wholeShare && p.count > 0 && p.mapped > 0 {
			ratios = append(ratios, p.count/p.mapped)
		}
	}
	if len(ratios) == 0 {
		return 0
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}

// shareOf returns the part of an area's count that lies within the map.
func (c *counter) shareOf(f figure, p *part, usual float64) float64 {
	if share, ok := c.shares[p.area]; ok && f == residents {
		return share
	}
	share := p.share(usual)
	if f == dwellings && p.count > 0 {
		c.shares[p.area] = share
	}
	return share
}

// share goes by land, within bounds that the mapped buildings set, as people are not spread evenly.
func (p *part) share(usual float64) float64 {
	if p.onMap >= wholeShare || p.count == 0 {
		return 1
	}
	found := p.mapped / p.count
	most := 1.0
	if usual > 0 {
		found *= usual
		most = mostRatio * found
	}
	if found >= wholeCount {
		return 1
	}
	return max(found, min(p.onMap, most))
}

// lacking returns the areas on the site's blocks that do not give a figure.
func (c *counter) lacking(countOf func(site.Figures) *float64) (areas []int) {
	for i := range c.site.Known.Areas {
		if area := &c.site.Known.Areas[i]; countOf(area.Figures) == nil && c.land.touchesBlocks(area) {
			areas = append(areas, i)
		}
	}
	return areas
}
