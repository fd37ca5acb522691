package census

import (
	"cmp"
	"math"
	"strings"
	"testing"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/table"
)

const missing = -1

// column reads one field over areas of 10 ha that each cross a row of one block.
func column(t *testing.T, name string, cells ...any) ([]site.CensusArea, Notes, error) {
	t.Helper()
	in := Input{Attributes: &table.Table{Fields: []table.Field{{Name: name}}}}
	for i, cell := range cells {
		in.Features = append(in.Features, Feature{Polygons: []plane.Polygon{box(0, 0, 1000, 100)}, Source: int32(i)})
		in.Attributes.Rows = append(in.Attributes.Rows, []table.Cell{{Value: cell}})
	}
	return Read(t.Context(), pool, in, row(nil))
}

func TestCellsAreReadAsStatisticalOfficesWriteThem(t *testing.T) {
	for name, c := range map[string]struct {
		cells []any
		want  []float64
	}{
		"suppressed": {
			[]any{"c", "..", "<5", "", nil, int64(-9), -99999.0, "-1", "NaN", 999999999.0, "0", int64(7)},
			pair{missing, missing, missing, missing, missing, missing, missing, missing, missing, missing, 0, 7},
		},
		"grouped": {
			[]any{"1,234", "1 234", "1'234", "1\u00a0234", "1.234.567", "1.234,5", " 12,5 "}, pair{1234, 1234, 1234, 1234, 1234567, 1234.5, 12.5},
		},
		"points group":          {[]any{856.0, 1.234, 2.1, 0.0, "3.005"}, pair{856, 1234, 2100, 0, 3005}},
		"a fraction under 1":    {[]any{856.0, 1.234, 0.5}, pair{856, 1.234, 0.5}},
		"beside a thousand":     {[]any{1500.0, "1.234"}, pair{1500, 1.234}},
		"among small counts":    {[]any{2.0, 3.0, 4.125}, pair{2, 3, 4.125}},
		"too many for the land": {[]any{45.125}, pair{45.125}},
		"with more decimals":    {[]any{856.0, 1.2345}, pair{856, 1.2345}},
		"with no third decimal": {[]any{856.0, 1.5}, pair{856, 1.5}},
	} {
		areas, _, err := column(t, "dwellings", c.cells...)
		if err != nil {
			t.Fatal(name, err)
		}
		var got []float64
		for _, area := range areas {
			got = append(got, *cmp.Or(area.Figures.Dwellings, new(float64(missing))))
		}
		want(t, name, got, c.want...)
	}
}

func TestFieldsAreFoundByTheirUsualNames(t *testing.T) {
	for name, f := range map[string]figure{
		"DWELLINGS": dwellings, "Total households": dwellings, "HOUSING20": dwellings, "Wohnungen": dwellings,
		"POP_2021": residents, "TotPop": residents, "All usual residents": residents, "N_INDIVIDUOS": residents, "C000": jobs,
	} {
		if areas, _, err := column(t, name, 5.0); err != nil || f.in(areas[0].Figures) == nil {
			t.Errorf("%s gives no %s: %v", name, f, err)
		}
	}
	for _, name := range []string{"pop_density", "household_size", "population_over_65", "code"} {
		if _, _, err := column(t, name, 5.0); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if _, _, err := column(t, "jobs", "c", nil); err == nil || !strings.Contains(err.Error(), "no count for any area") {
		t.Error(err)
	}
}

func TestHouseholdsServeWhereDwellingsAreNotGiven(t *testing.T) {
	in := Input{Attributes: &table.Table{
		Fields: []table.Field{{Name: "households"}, {Name: "dwellings"}, {Name: "pop2011"}, {Name: "pop2021"}, {Name: "units"}},
		Rows: [][]table.Cell{
			{{Field: 0, Value: 8.0}, {Field: 1, Value: 9.0}, {Field: 2, Value: 20.0}, {Field: 3, Value: 21.0}, {Field: 4, Value: 3.0}},
			{{Field: 0, Value: 6.0}},
		},
	}, Fields: map[string]string{"jobs": "UNITS"}}
	in.Features = []Feature{{Polygons: []plane.Polygon{box(0, 0, 60, 40)}}, {Polygons: []plane.Polygon{box(60, 0, 100, 40)}, Source: 1}}
	areas, notes, err := Read(t.Context(), pool, in, row(nil))
	if err != nil {
		t.Fatal(err)
	}
	first := areas[0].Figures
	want(t, "the figures", pair{*first.Dwellings, *first.Residents, *first.Jobs, *areas[1].Figures.Dwellings}, 9, 21, 3, 6)
	if len(notes.Warnings) != 1 || !strings.Contains(notes.Warnings[0], "pop2021") {
		t.Error(notes.Warnings)
	}
}

func TestPointsStandForTheirCells(t *testing.T) {
	cellsOf := func(points ...plane.Point) ([]Feature, string) {
		var features []Feature
		for _, p := range points {
			features = append(features, Feature{Points: []plane.Point{p}})
		}
		var notes Notes
		features, err := withCells(features, plane.Box{}.Grow(2000), &notes)
		if err != nil {
			t.Fatal(err)
		}
		return features, notes.Warnings[0]
	}
	// A grid of 100 m by 150 m is turned, and lacks its middle cell, which no neighbour may take.
	turned := plane.FrameOf(plane.Point{}, plane.Point{X: 4, Y: 3})
	var points []plane.Point
	for i := range 25 {
		if i != 12 {
			points = append(points, turned.World(plane.Point{X: 100 * float64(i%5-2), Y: 150 * float64(i/5-2)}))
		}
	}
	features, note := cellsOf(points...)
	for i, f := range features {
		if m2 := overlay.Area(f.Polygons); math.Abs(m2/15000-1) > 0.025 || f.Polygons[0].Contains(turned.World(plane.Point{X: 45, Y: 70})) {
			t.Errorf("cell %d has %v m²", i, m2)
		}
	}
	if !strings.Contains(note, "100 m by 150 m") {
		t.Error(note)
	}

	points = []plane.Point{{}, {X: 130, Y: 20}, {X: 40, Y: 170}, {X: 300, Y: 260}, {X: -90, Y: 75}, {X: 210, Y: -140}}
	features, note = cellsOf(points...)
	for x := -50.5; x < 250; x += 10 {
		p := plane.Point{X: x, Y: x / 2}
		for i, f := range features {
			isNearest := true
			for _, other := range points {
				isNearest = isNearest && p.Distance(other) >= p.Distance(points[i])
			}
			if f.Polygons[0].Contains(p) != isNearest || !strings.Contains(note, "no grid") {
				t.Fatalf("%v is wrongly in or out of cell %d. %s", p, i, note)
			}
		}
	}
}
