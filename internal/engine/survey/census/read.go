package census

import (
	"context"
	"fmt"
	"slices"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/support/table"
)

// MaxAreas is the most areas of a census that may lie on a site's map.
const MaxAreas = 200_000

// Feature is one row of a census as it came: an area, or a point that stands for one.
type Feature struct {
	Polygons []plane.Polygon
	Points   []plane.Point
	Source   int32
}

// Input is a census on the site's plane.
type Input struct {
	Features   []Feature
	Attributes *table.Table
	Fields     map[string]string // the field that the user named for each of Columns, if any
}

// Read returns the areas of a census that lie on a site's map. Its warnings are said of the layer, and do not name it.
func Read(ctx context.Context, pool *parallel.Pool, in Input, s *site.Site) ([]site.CensusArea, Notes, error) {
	var notes Notes
	columns, err := findColumns(in, &notes)
	if err != nil {
		return nil, notes, err
	}
	features, err := nearMap(in.Features, s, &notes)
	if err != nil {
		return nil, notes, err
	}
	areas, err := validate(ctx, pool, features, &notes)
	if err != nil {
		return nil, notes, err
	}
	if !meetBlocks(ctx, areas, s) {
		return nil, notes, fault.At("/census",
			"none of its areas lies on the site's blocks: check that it covers the site, and its coordinate system")
	}
	return areas, notes, columns.read(in.Attributes, areas, &notes)
}

func (n *Notes) add(format string, args ...any) {
	n.Warnings = append(n.Warnings, fmt.Sprintf(format, args...))
}

// nearMap gives points their cells, and drops what lies away from the site, as most of a country's file does.
func nearMap(features []Feature, s *site.Site, notes *Notes) ([]Feature, error) {
	box := plane.EmptyBox()
	for i := range s.Blocks {
		box = box.Union(s.Blocks[i].Polygon.Bounds())
	}
	for i := range s.Buildings {
		box = box.Union(plane.BoundsOf(s.Buildings[i].Polygons))
	}
	features, err := withCells(features, box, notes)
	if err != nil {
		return nil, err
	}
	features = slices.DeleteFunc(features, func(f Feature) bool { return !plane.BoundsOf(f.Polygons).Intersects(box) })
	if len(features) > MaxAreas {
		return nil, errTooMany
	}
	return features, nil
}

var errTooMany = fault.New(fault.TooLarge, "has more than the limit of 200,000 areas on the site's map: send larger areas")

func validate(ctx context.Context, pool *parallel.Pool, features []Feature, notes *Notes) ([]site.CensusArea, error) {
	areas := make([]site.CensusArea, len(features))
	repairs := make([][]site.Repair, len(features))
	vertices := 0
	for _, f := range features {
		vertices += overlay.VertexCount(slices.Concat(f.Polygons...))
	}
	var tangles overlay.Tangles
	err := overlay.Bounded(ctx, "the census", vertices, func(ctx context.Context) error {
		return pool.EachSmall(ctx, len(features), func(_, i int) error {
			areas[i].Source = features[i].Source
			for _, raw := range features[i].Polygons {
				valid, repaired, err := overlay.MakeValid(ctx, raw)
				if err != nil {
					return err
				}
				for r := range repaired {
					repaired[r].Layer = Layer
					repaired[r].Source = features[i].Source
				}
				areas[i].Polygons = append(areas[i].Polygons, valid...)
				repairs[i] = append(repairs[i], repaired...)
			}
			return tangles.Add(repairs[i])
		})
	})
	notes.Repairs = append(notes.Repairs, slices.Concat(repairs...)...)
	return slices.DeleteFunc(areas, func(area site.CensusArea) bool { return len(area.Polygons) == 0 }), err
}

// meetBlocks reports whether an area holds the middle or a corner of some block, or a block the middle of some area.
func meetBlocks(ctx context.Context, areas []site.CensusArea, s *site.Site) bool {
	var ofAreas, ofBlocks []plane.Polygon
	for _, area := range areas {
		ofAreas = append(ofAreas, area.Polygons...)
	}
	for i := range s.Blocks {
		ofBlocks = append(ofBlocks, s.Blocks[i].Polygon)
	}
	reach := func(polygons, into []plane.Polygon) bool {
		atlas := overlay.NewAtlas(ctx, into)
		isInside := func(p plane.Point) bool { return atlas.At(p) >= 0 }
		return slices.ContainsFunc(polygons, func(p plane.Polygon) bool {
			return isInside(blocks.InteriorPoint(p)) || slices.ContainsFunc(p[0], isInside)
		})
	}
	return reach(ofBlocks, ofAreas) || reach(ofAreas, ofBlocks)
}
