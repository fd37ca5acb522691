package layer

import (
	"strings"

	"frontage/internal/geo"
)

// Register returns the planner's own sites, as they were read. A point is its circle, and a row with no position is empty.
func Register(place *geo.Place) *Layer {
	listings := place.Site.Register
	ifStated := func(name string, figure func(i int) *float64) column {
		return column{name, Real, func(i int) any {
			if value := figure(i); value != nil {
				return *value
			}
			return nil
		}}
	}
	unlessZero := func(value float64) *float64 {
		if value == 0 {
			return nil
		}
		return &value
	}
	return source{
		geometry: MultiPolygon, place: place, count: len(listings),
		shape: func(i int) Shape { return listings[i].Polygons },
	}.toLayer(
		text("ref", func(i int) string { return listings[i].Ref }),
		optionalText("name", func(i int) string { return listings[i].Name }),
		text("status", func(i int) string { return listings[i].Status }),
		ifStated("dwellings", func(i int) *float64 { return listings[i].Dwellings }),
		ifStated("jobs", func(i int) *float64 { return listings[i].Jobs }),
		optionalText("use", func(i int) string {
			if u := listings[i].Use; u != nil {
				return place.Site.Uses()[*u].Name
			}
			return ""
		}),
		position("start_year", 1, func(i int) int { return listings[i].StartYear - 1 }),
		ifStated("per_year", func(i int) *float64 { return unlessZero(listings[i].PerYear) }),
		ifStated("area_m2", func(i int) *float64 { return unlessZero(listings[i].AreaM2) }),
		boolean("is_point", func(i int) bool { return listings[i].IsPoint }),
		optionalText("notes", func(i int) string { return strings.Join(listings[i].Notes, " ") }),
		sourceIndex(func(i int) int32 { return listings[i].Source }),
	)
}
