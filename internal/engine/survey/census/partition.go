package census

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

// sliver is the share of an area that two drawings of one edge explain. It is a judgement: published outlines are simplified.
const sliver = 0.05

// part is what is left of an area once smaller ones have taken their land, and their counts with it.
type part struct {
	area       int // in the site's Known
	areaM2     float64
	box        plane.Box
	count      float64
	onMap      float64 // the share of its land
	overlapped bool

	members []int   // holders
	mapped  float64 // what they had
}

// partition gives each point to one area: the smallest there, or the first of equals.
// So a file may hold a town together with its districts, or the same area twice.
type partition struct {
	parts  []*part
	atlas  *overlay.Atlas
	partOf []int // by polygon of the atlas
}

// newPartition leaves out the areas for which countOf is nil.
func newPartition(ctx context.Context, pool *parallel.Pool, areas []site.CensusArea,
	countOf func(site.Figures) *float64, extent plane.Line) (*partition, error) {
	p := &partition{}
	for i, area := range areas {
		if count := countOf(area.Figures); count != nil {
			p.parts = append(p.parts, &part{area: i, areaM2: overlay.Area(area.Polygons), box: plane.BoundsOf(area.Polygons), count: *count})
		}
	}
	slices.SortStableFunc(p.parts, func(a, b *part) int { return cmp.Compare(math.Round(a.areaM2), math.Round(b.areaM2)) })
	var polygons []plane.Polygon
	for i, part := range p.parts {
		for _, polygon := range areas[part.area].Polygons {
			polygons = append(polygons, polygon)
			p.partOf = append(p.partOf, i)
		}
	}
	p.atlas = overlay.NewAtlas(ctx, polygons)

	covers := make([]cover, len(p.parts))
	err := pool.EachSmall(ctx, len(p.parts), func(_, i int) (err error) {
		covers[i], err = p.coverOf(ctx, i, areas[p.parts[i].area].Polygons, extent)
		return err
	})
	if errors.Is(err, overlay.ErrTangled) {
		return nil, fault.New(fault.Unusable, "its areas cross or crowd each other too often: send one set of areas that do not overlap")
	} else if err != nil {
		return nil, err
	}
	p.deduct(covers)
	return p, nil
}

// cover is how the land that an area wins lies.
type cover struct {
	ownM2, onMapM2 float64
	underM2        map[int]float64 // by the later part that it is taken from
}

func (p *partition) coverOf(ctx context.Context, i int, polygons []plane.Polygon, extent plane.Line) (cover, error) {
	const own, onMap, firstOther = 0, 1, 2
	shapes := [][]plane.Line{own: slices.Concat(polygons...), onMap: {extent}}
	var others []int
	for patch := range p.atlas.Within(p.parts[i].box, len(p.partOf)) {
		if other := p.partOf[patch.Polygon]; other != i {
			shapes = append(shapes, patch.Rings)
			others = append(others, other)
		}
	}
	a, err := overlay.Arrange(ctx, shapes...)
	if err != nil {
		return cover{}, err
	}
	c := cover{underM2: map[int]float64{}}
	isEarlier := func(w overlay.Winding) bool { return w.Shape >= firstOther && others[w.Shape-firstOther] < i }
	for _, face := range a.Faces {
		if len(face.Windings) == 0 || face.Windings[0].Shape != own || slices.ContainsFunc(face.Windings, isEarlier) {
			continue
		}
		c.ownM2 += face.AreaM2
		for _, w := range face.Windings[1:] {
			if w.Shape == onMap {
				c.onMapM2 += face.AreaM2
			} else {
				c.underM2[others[w.Shape-firstOther]] += face.AreaM2
			}
		}
	}
	return c, nil
}

// deduct takes from each area the count of the land that it loses, so that nobody is counted twice.
func (p *partition) deduct(covers []cover) {
	for i, part := range p.parts {
		c := covers[i]
		if c.ownM2 < sliver*part.areaM2 {
			part.overlapped = true
			part.count = 0
			continue
		}
		part.onMap = c.onMapM2 / c.ownM2
		for later, m2 := range c.underM2 {
			if m2 > sliver*c.ownM2 {
				p.parts[later].overlapped = true
				p.parts[later].count = max(p.parts[later].count-part.count*m2/c.ownM2, 0)
			}
		}
	}
}

// at returns nil outside every area.
func (p *partition) at(point plane.Point) *part {
	if polygon := p.atlas.At(point); polygon >= 0 {
		return p.parts[p.partOf[polygon]]
	}
	return nil
}

func (p *partition) regionOf(part *part) region {
	return region{box: part.box, holds: func(point plane.Point) bool { return p.at(point) == part }}
}
