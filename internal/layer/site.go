package layer

import (
	"slices"

	"frontage/internal/engine/measure/transit"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/observed"
	"frontage/internal/engine/use"
	"frontage/internal/geo"
)

func segmentsOf(place *geo.Place) source {
	segments := place.Site.Network.Segments
	return source{
		geometry: LineString, place: place, count: len(segments),
		shape:        func(i int) Shape { return Shape{{segments[i].Line}} },
		attributes:   &place.Site.SegmentAttributes,
		attributeRow: func(i int) int { return int(segments[i].Source) },
	}
}

func blocksOf(place *geo.Place) source {
	blocks := place.Site.Blocks
	return source{
		geometry: Polygon, place: place, count: len(blocks),
		shape:        func(i int) Shape { return Shape{blocks[i].Polygon} },
		attributes:   &place.Site.BlockAttributes,
		attributeRow: func(i int) int { return int(blocks[i].Source) },
	}
}

func segmentColumns(place *geo.Place) []column {
	segments := place.Site.Network.Segments
	return []column{
		reference("from_node", func(i int) int { return int(segments[i].From) }),
		reference("to_node", func(i int) int { return int(segments[i].To) }),
		number("length_m", func(i int) float64 { return segments[i].LengthM }),
		sourceIndex(func(i int) int32 { return segments[i].Source }),
	}
}

func sourceIndex(source func(i int) int32) column {
	return position("source_index", 0, func(i int) int { return int(source(i)) })
}

// blockColumns start every layer of blocks.
func blockColumns(place *geo.Place, more ...column) []column {
	blocks := place.Site.Blocks
	return append([]column{
		number("area_m2", func(i int) float64 { return blocks[i].AreaM2 }),
		sourceIndex(func(i int) int32 { return blocks[i].Source }),
	}, more...)
}

// useAreas is a column for each use, named prefix<use>_m2.
func useAreas(place *geo.Place, prefix string, areas func(i int) *use.Values) []column {
	var columns []column
	for u, entry := range place.Site.Uses() {
		columns = append(columns, number(prefix+entry.Name+"_m2", func(i int) float64 { return areas(i)[u] }))
	}
	return columns
}

// useName is a column of uses, by name.
func useName(place *geo.Place, name string, of func(i int) use.Use) column {
	uses := place.Site.Uses()
	return text(name, func(i int) string { return uses[of(i)].Name })
}

func observedUse(place *geo.Place, seen *site.Observed) column {
	return column{"observed_use", Text, func(i int) any {
		if largest := observed.Largest(seen.Areas[i]); len(largest) > 0 {
			return place.Site.Uses()[largest[0]].Name
		}
		return nil
	}}
}

// Segments returns a site's street segments.
func Segments(place *geo.Place) *Layer {
	return segmentsOf(place).toLayer(segmentColumns(place)...)
}

// Blocks returns a site's blocks, with their observed uses if seen is not nil.
func Blocks(place *geo.Place, seen *site.Observed) *Layer {
	blocks := place.Site.Blocks
	columns := blockColumns(place,
		reference("anchor_segment_id", func(i int) int { return int(blocks[i].Anchor) }),
		column{"segment_ids", IntegerList, func(i int) any {
			ids := make([]int64, len(blocks[i].Frontage))
			for k, front := range blocks[i].Frontage {
				ids[k] = int64(front.Segment) + 1
			}
			return ids
		}},
		boolean("detached", func(i int) bool { return blocks[i].Detached }),
	)
	columns = slices.Concat(columns, protectedColumns(blocks, func(int) bool { return true }),
		builtColumns(place.Site), settingColumns(place.Site), countColumns(place.Site))
	if seen != nil {
		columns = append(columns, observedUse(place, seen))
		columns = append(columns, useAreas(place, "observed_", func(i int) *use.Values { return &seen.Areas[i] })...)
	}
	return blocksOf(place).toLayer(columns...)
}

// settingColumns give each block's public transport and slope. They are null where those are not known.
func settingColumns(s *site.Site) []column {
	known := func(values []float64, value func(float64) any) func(int) any {
		return func(i int) any {
			if values == nil || values[i] == site.UnknownSlope {
				return nil
			}
			return value(values[i])
		}
	}
	itself := func(value float64) any { return value }
	return []column{
		{"transit_index", Real, known(s.TransitIndex, itself)},
		{"ptal", Text, known(s.TransitIndex, func(index float64) any { return transit.Bands[transit.Band(index)] })},
		{"slope_pct", Real, known(s.SlopePct, itself)},
	}
}

// Repairs returns a point for each thing that was changed in, or dropped from, a site's input.
func Repairs(place *geo.Place) *Layer {
	repairs := place.Site.Repairs
	return source{
		geometry: Point, place: place, count: len(repairs),
		shape: func(i int) Shape { return pointShape(repairs[i].At) },
	}.toLayer(
		text("kind", func(i int) string { return repairs[i].Kind }),
		text("layer", func(i int) string { return repairs[i].Layer }),
		sourceIndex(func(i int) int32 { return repairs[i].Source }),
		text("detail", func(i int) string { return repairs[i].Detail }),
	)
}
