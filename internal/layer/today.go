package layer

import (
	"frontage/internal/engine/plan"
	"frontage/internal/engine/site"
	"frontage/internal/geo"
)

// Buildings returns those that stand on a site today, and around it.
func Buildings(place *geo.Place) *Layer {
	buildings := place.Site.Buildings
	return source{
		geometry: MultiPolygon, place: place, count: len(buildings),
		shape: func(i int) Shape { return buildings[i].Polygons },
	}.with(
		reference("block_id", func(i int) int { return int(buildings[i].Block) }),
		text("use", func(i int) string { return buildings[i].Use.String() }),
		text("ground_floor_use", func(i int) string { return buildings[i].GroundUse.String() }),
		number("footprint_m2", func(i int) float64 { return buildings[i].FootprintM2 }),
		number("storeys", func(i int) float64 { return buildings[i].Storeys }),
		number("height_m", func(i int) float64 { return buildings[i].HeightM }),
		number("floor_area_m2", func(i int) float64 { return buildings[i].FloorAreaM2 }),
		boolean("estimated", func(i int) bool { return buildings[i].StoreysEstimated || buildings[i].UseEstimated }),
		boolean("storeys_estimated", func(i int) bool { return buildings[i].StoreysEstimated }),
		boolean("use_estimated", func(i int) bool { return buildings[i].UseEstimated }),
		sourceIndex(func(i int) int32 { return buildings[i].Source }),
	)
}

// Places returns a point for each of a site's shops, schools, parks and stops.
func Places(place *geo.Place) *Layer {
	places := place.Site.Places
	return source{
		geometry: Point, place: place, count: len(places),
		shape: func(i int) Shape { return pointShape(places[i].At) },
	}.with(
		text("kind", func(i int) string { return places[i].Kind }),
		optionalText("name", func(i int) string { return places[i].Name }),
	)
}

// Context returns the lines and polygons that maps show under a plan.
func Context(place *geo.Place) *Layer {
	scenery := place.Site.Context
	features := source{
		geometry: Mixed, place: place, count: len(scenery),
		shape: func(i int) Shape {
			if len(scenery[i].Polygon) == 0 {
				return Shape{{scenery[i].Line}}
			}
			return Shape{scenery[i].Polygon}
		},
	}.with(
		text("kind", func(i int) string { return scenery[i].Kind }),
		optionalText("name", func(i int) string { return scenery[i].Name }),
	)
	features.isLine = func(row int) bool { return len(scenery[row].Polygon) == 0 }
	return features
}

// protectedColumns say what land of each block is protected.
func protectedColumns(blocks []site.Block, kept bool) []column {
	return []column{
		optionalText("protected", func(i int) string {
			if protection := plan.MainProtection(&blocks[i]); kept && protection != nil {
				return protection.Reason
			}
			return ""
		}),
		number("protected_m2", func(i int) float64 {
			if !kept {
				return 0
			}
			return plan.ProtectedM2(&blocks[i])
		}),
	}
}

// builtColumns say what stands on each block. They are null on a site without buildings.
func builtColumns(s *site.Site) []column {
	of := func(name string, value func(built *site.Built, areaM2 float64) float64) column {
		return column{name, Real, func(i int) any {
			switch block := &s.Blocks[i]; {
			case len(s.Buildings) == 0:
				return nil
			case block.Built == nil:
				return 0.0
			default:
				return value(block.Built, block.AreaM2)
			}
		}}
	}
	return []column{
		of("observed_floor_area_m2", func(b *site.Built, _ float64) float64 { return b.FloorAreaM2() }),
		of("observed_far", func(b *site.Built, areaM2 float64) float64 { return b.FloorAreaM2() / areaM2 }),
		of("observed_coverage", func(b *site.Built, areaM2 float64) float64 { return min(b.FootprintM2/areaM2, 1) }),
		of("observed_height_m", func(b *site.Built, _ float64) float64 { return b.HeightM }),
	}
}
