package network_test

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"frontage/internal/engine/site"
)

// lastWay returns the way of a line across a grid of OpenStreetMap's streets, without its points.
func lastWay(t *testing.T, all bool, tags ...any) (site.Way, bool) {
	t.Helper()
	d := grid(3).with(path(0, 150, 300, 150).tagged(tags...))
	d[0] = d[0].tagged("highway", "residential")
	opts := options()
	opts.AllStreets = all
	for _, way := range d.clean(t, opts).Ways {
		if way.Line[0].Y == 150 && way.Line.Length() == 300 {
			way.Line = nil
			return way, true
		}
	}
	return site.Way{}, false
}

func TestWhatTakesUpLand(t *testing.T) {
	for _, c := range []struct {
		tags []any
		want site.Way
	}{
		{nil, site.Way{}},
		{[]any{"highway", "pedestrian", "name", "Rua das Flores"}, site.Way{Name: "Rua das Flores"}},
		{[]any{"highway", "primary", "bridge", "yes", "lanes", int64(3), "oneway", "-1"}, site.Way{WidthM: 10.5, OneWay: true}},
		{[]any{"highway", "primary_link", "layer", "-1"}, site.Way{Link: true}},
		{[]any{"highway", "primary", "junction", "circular"}, site.Way{Roundabout: true, OneWay: true}},
		{[]any{"highway", "residential", "access", "private", "oneway", "F"}, site.Way{}},
		{[]any{"highway", "service"}, site.Way{Kind: site.Path}},
		{[]any{"highway", "motorway"}, site.Way{Kind: site.Motorway, OneWay: true}},
		{[]any{"railway", "rail"}, site.Way{Kind: site.Railway}},
		{[]any{"fclass", "light_rail", "tunnel", "F"}, site.Way{Kind: site.Railway}},
		{[]any{"fclass", "primary", "oneway", "F"}, site.Way{OneWay: true}},
		{[]any{"fclass", "primary", "oneway", "B"}, site.Way{}},
		{[]any{"subtype", "rail", "class", "standard_gauge"}, site.Way{Kind: site.Railway}},
		{[]any{"subtype", "road", "class", "primary", "width_rules", `[{"value":22}]`, "names", `{"primary":"Ring"}`},
			site.Way{WidthM: 22, Name: "Ring"}},
	} {
		for _, all := range []bool{false, true} {
			if got, ok := lastWay(t, all, c.tags...); !ok || !reflect.DeepEqual(got, c.want) {
				t.Errorf("%q, all streets %v: got %+v (%v), want %+v", c.tags, all, got, ok, c.want)
			}
		}
	}
	for _, tags := range [][]any{
		{"highway", "primary", "tunnel", "yes"}, {"highway", "residential", "tunnel", "building_passage"},
		{"highway", "motorway", "tunnel", "yes"},
		{"highway", "footway", "footway", "sidewalk"}, {"highway", "service", "service", "driveway"}, {"highway", "footway", "level", "-1"},
		{"highway", "construction"}, {"railway", "tram"}, {"railway", "abandoned"}, {"railway", "subway", "layer", "-2"},
		{"subtype", "rail", "class", "standard_gauge", "rail_flags", `[{"values":["is_tunnel"]}]`},
	} {
		for _, all := range []bool{false, true} {
			if got, ok := lastWay(t, all, tags...); ok {
				t.Errorf("%q, all streets %v: got %+v", tags, all, got)
			}
		}
	}
}

func TestWaysComeFromTheCleanedLines(t *testing.T) {
	d := grid(3).without(100, 0, 100, 100).with(
		path(100, 0.5, 100, 100), // a gap
		path(500, 0, 550, 0),     // an island
		path(600, 0, 650, 0).tagged("highway", "path"),
		path(0, 100, -70, 100).tagged("highway", "path"), path(0, 100, -70, 100)) // a street drawn over a path
	if got, want := wayLengths(d.clean(t, options())), [4]float64{site.Street: 2520, site.Path: 70}; got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWidths(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "12 m": 12, "12.5m": 12.5, "7,5": 7.5, "40'": 12.192, "40 ft": 12.192,
		`16'6"`: 5.0292, "8-10": 9, "8;10": 9, "~6": 6, "350 cm": 3.5,
		"0": 7, "-1": 7, "999": 7, "narrow": 7, "NaN": 7, "2 lanes": 7,
	} {
		if got, _ := lastWay(t, false, "width", text, "lanes", "2"); math.Abs(got.WidthM-want) > 1e-9 {
			t.Errorf("%q is %v m, want %v", text, got.WidthM, want)
		}
	}
}

func TestWidthsThatMayBeFeet(t *testing.T) {
	for _, c := range []struct {
		tags    []any
		widthM  float64
		warning string
	}{
		{[]any{"WIDTH", int64(40)}, 0, "width was not used"},
		{[]any{"width_ft", int64(50)}, 15.24, ""},
		{[]any{"width", int64(14)}, 14, ""},
		{[]any{"width", int64(40), "highway", "primary"}, 40, "set back to match"},
	} {
		d := grid(2)
		for i := range d {
			d[i] = d[i].tagged(c.tags...)
		}
		cleaned := d.clean(t, options())
		warnings := strings.Join(cleaned.Warnings, " ")
		if math.Abs(cleaned.Ways[0].WidthM-c.widthM) > 1e-9 || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%v: %v m, warnings %q", c.tags, cleaned.Ways[0].WidthM, warnings)
		}
	}
}
