package layer

import (
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/geo"
)

// Buildings returns those that stand on a site today, and around it.
func Buildings(place *geo.Place) *Layer {
	buildings := place.Site.Buildings
	return source{
		geometry: MultiPolygon, place: place, count: len(buildings),
		shape: func(i int) Shape { return buildings[i].Polygons },
	}.toLayer(
		reference("block_id", func(i int) int { return int(buildings[i].Block) }),
		useName(place, "use", func(i int) use.Use { return buildings[i].Use }),
		useName(place, "ground_floor_use", func(i int) use.Use { return buildings[i].GroundUse }),
		number("footprint_m2", func(i int) float64 { return buildings[i].FootprintM2 }),
		number("storeys", func(i int) float64 { return buildings[i].Storeys }),
		number("height_m", func(i int) float64 { return buildings[i].HeightM }),
		number("floor_area_m2", func(i int) float64 { return buildings[i].FloorAreaM2 }),
		number("dwellings", func(i int) float64 { return place.Site.CountIn(i).Dwellings }),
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
	}.toLayer(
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
	}.toLayer(
		text("kind", func(i int) string { return scenery[i].Kind }),
		optionalText("name", func(i int) string { return scenery[i].Name }),
	)
	features.geometryOf = func(row int) Geometry {
		if len(scenery[row].Polygon) == 0 {
			return LineString
		}
		return Polygon
	}
	return features
}

// protectedColumns say what land of each block is protected.
func protectedColumns(blocks []site.Block, kept func(block int) bool) []column {
	return []column{
		optionalText("protected", func(i int) string {
			if !kept(i) {
				return ""
			}
			return reasonOf(blocks[i].MainProtection())
		}),
		number("protected_m2", func(i int) float64 {
			if !kept(i) {
				return 0
			}
			return blocks[i].ProtectedM2()
		}),
	}
}

func reasonOf(protection *site.Protection) string {
	if protection == nil {
		return ""
	}
	return protection.Reason
}

// builtColumns say what stands on each block. They are null on a site without buildings.
func builtColumns(s *site.Site) []column {
	return []column{
		builtColumn(s, "observed_floor_area_m2", func(b *site.Block) float64 { return b.Built.FloorAreaM2() }),
		observedFAR(s),
		builtColumn(s, "observed_coverage", func(b *site.Block) float64 { return min(b.Built.FootprintM2/b.AreaM2, 1) }),
		builtColumn(s, "observed_height_m", func(b *site.Block) float64 { return b.Built.HeightM }),
	}
}

// countColumns give each block's homes, residents and jobs. They are null on a site with neither buildings nor counts.
func countColumns(s *site.Site) []column {
	of := func(name string, figure func(site.Count) float64) column {
		return column{name, Real, func(i int) any {
			if !s.IsCounted() {
				return nil
			}
			return figure(s.CountOn(i))
		}}
	}
	return []column{
		of("dwellings", func(c site.Count) float64 { return c.Dwellings }),
		of("residents", func(c site.Count) float64 { return c.Residents }),
		of("jobs", func(c site.Count) float64 { return c.Jobs.Sum() }),
	}
}

func observedFAR(s *site.Site) column {
	return builtColumn(s, "observed_far", func(b *site.Block) float64 { return b.Built.FloorAreaM2() / b.AreaM2 })
}

func builtColumn(s *site.Site, name string, value func(*site.Block) float64) column {
	return column{name, Real, func(i int) any {
		switch {
		case len(s.Buildings) == 0:
			return nil
		case s.Blocks[i].Built == nil:
			return 0.0
		default:
			return value(&s.Blocks[i])
		}
	}}
}
