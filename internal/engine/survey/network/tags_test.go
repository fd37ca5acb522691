package network_test

import (
	"testing"

	"frontage/internal/engine/survey/network"
)

// fate is what becomes of a tagged line across grid(3), told by the number of segments.
type fate int

const (
	dropped  fate = 20
	passes   fate = 23
	isStreet fate = 27
)

func TestTags(t *testing.T) {
	for want, cases := range map[fate][][]any{
		dropped: {
			{"highway", "motorway"}, {"HIGHWAY", "Motorway_Link"}, {"highway", "construction"}, {"highway", "proposed"},
			{"highway", `["motorway","motorway_link"]`}, {"highway", "['motorway', 'motorway_link']"},
			{"highway", "(2:motorway,motorway_link)"}, {"highway", "{motorway,construction}"},
			{"highway", "footway", "footway", "sidewalk"}, {"highway", "footway", "footway", "crossing"},
			{"highway", "cycleway", "cycleway", "crossing"},
			{"highway", "service", "service", "driveway"}, {"highway", "service", "service", "driveway;parking_aisle"},
			{"highway", "pedestrian", "area", "yes"}, {"highway", "pedestrian", "area", true},
			{"highway", "footway", "other_tags", `"name"=>"a \"b\", c","fixme"=>NULL, "footway"=>"sidewalk"`},
			{"highway", "platform"}, {"highway", "footway", "railway", "platform"}, {"highway", "raceway"}, {"highway", "corridor"},
			{"highway", "footway", "indoor", "yes"}, {"route", "ferry"}, {"railway", "rail"}, {"railway", "tram"},
			{"highway", "service", "access", "private"}, {"highway", "residential", "access", "no", "bicycle", "yes"},
			{"highway", "cycleway", "foot", "no"}, {"highway", "primary", "foot", "no"}, {"highway", "trunk", "motorroad", "yes"},
			{"highway", "path", "other_tags", `"foot"=>"private"`},
			{"fclass", "motorway"}, {"fclass", "subway"}, {"fclass", "river"},
			{"subtype", "road", "class", "motorway"}, {"subtype", "rail", "class", "unknown"}, {"class", "footway", "subclass", "crosswalk"},
			{"class", "residential", "road_flags", `[{"values":["is_under_construction"]}]`},
			{"class", "residential", "access_restrictions", `[{"access_type":"denied","when":{"mode":["foot"]}}]`},
			{"class", "residential", "access_restrictions", `[{'access_type': 'allowed', 'when': {'recognized': ['as_private'], 'mode': None}}]`},
			{"waterway", "stream"}, {"other_tags", `"roof:ridge"=>"yes"`},
		},
		passes: {
			{"bridge", "yes"}, {"Bridge", "T"}, {"bridge", true}, {"bridge", int64(1)}, {"bridge", 1.0}, {"bridge", "viaduct"},
			{"bridge", "['yes', 'viaduct']"}, {"bridge", "yes", "layer", "0"}, {"TUNNEL", "Y"},
			{"layer", "-1"}, {"layer", int64(2)}, {"layer", 1.0}, {"layer", "1;2"}, {"layer", `["0","1"]`},
			{"fclass", "primary", "bridge", "T", "tunnel", "F"}, {"class", "residential", "level_rules", `[{"value":-1}]`},
			{"class", "residential", "road_flags", `[{"values":["is_link","is_bridge"],"between":null}]`},
			{"highway", "path", "other_tags", `"bridge"=>"yes","layer"=>"1"`},
		},
		isStreet: {
			{}, {"highway", "residential"}, {"highway", "trunk"}, {"highway", "footway"}, {"highway", "['motorway_link', 'primary']"},
			{"highway", "I-880"}, {"highway", "Y"}, {"highway", "N"}, {"highway", int64(580)}, {"highway", "Y", "area", int64(1)},
			{"highway", "service", "service", "alley"}, {"highway", "service", "service", "['alley', 'driveway']"},
			{"highway", "primary", "footway", "sidewalk"}, {"highway", "primary", "railway", "tram"},
			{"highway", "residential", "area", "no"}, {"highway", "residential", "area", 512.5},
			{"bridge", "no"}, {"bridge", "F", "tunnel", "F", "layer", int64(0)}, {"bridge", false}, {"bridge", 0.0}, {"bridge", "nan"},
			{"bridge", " "}, {"bridge", "None"}, {"tunnel", "building_passage"},
			{"highway", "service", "access", "private", "foot", "yes"}, {"highway", "service", "access", "destination"},
			{"highway", "primary", "foot", "use_sidepath"}, {"highway", "primary", "foot", "no", "sidewalk", "separate"},
			{"highway", "footway", "indoor", "no"}, {"access", "private"}, {"class", "Motorway"}, {"subtype", "water"},
			{"fclass", "track_grade2"}, {"fclass", int64(3)}, {"subtype", "road", "class", "unknown"},
			{"class", "residential", "access_restrictions", `[{"access_type":"denied","when":{"heading":"backward"}}]`},
			{"class", "residential", "access_restrictions", `[{"access_type":"denied"},{"access_type":"designated","when":{"mode":["foot"]}}]`},
			{"Layer", "ROADS"}, {"layer", int64(300)}, {"layer", "NaN"}, {"layer", "Inf"},
			{"highway", "path", "other_tags", `"bridge:name"=>"x","note"=>"\"bridge\"=>\"yes\""`}, {"highway", "path", "other_tags", `"bridge"=>"`},
		},
	} {
		for _, tags := range cases {
			d := grid(3).with(path(0, 150, 300, 150).tagged(tags...))
			d[0] = d[0].tagged("highway", "residential")
			if got := fate(len(d.clean(t, options()).Network.Segments)); got != want {
				t.Errorf("%q gives %d segments, want %d", tags, got, want)
			}
			if want == dropped && kinds(d.clean(t, options(allStreets)))[network.NonStreetDropped] > 0 {
				t.Errorf("%q is dropped even with streets=all", tags)
			}
		}
	}
}

func TestALayerThatIsNotFromOpenStreetMapKeepsItsLines(t *testing.T) {
	d := grid(3).with(path(0, 150, 300, 150).tagged("route", "bus 9"))
	d[0] = d[0].tagged("highway", "A40")
	if got := fate(len(d.clean(t, options()).Network.Segments)); got != isStreet {
		t.Errorf("got %d segments", got)
	}
}

func TestARuleForPartOfALine(t *testing.T) {
	over := path(0, 150, 300, 150).tagged("class", "residential", "road_flags", `[{"values":["is_bridge"],"between":[0.25,0.5]}]`)
	// It passes over x=100 and meets x=200: three streets are cut, and it is in two.
	if got := len(grid(3).with(over).clean(t, options(join)).Network.Segments); got != 25 {
		t.Errorf("got %d segments, want 25", got)
	}
}

func TestLevelsAtLineEnds(t *testing.T) {
	for _, c := range []struct {
		from, to     string
		ground, over any
		segments     int
	}{
		{"F_ZLEV", "T_ZLEV", int64(0), int64(1), 18},
		{"f_elev", "t_elev", 1.0, 2.0, 18},
		{"startGradeSeparation", "endGradeSeparation", "0", "-1", 18},
		{"NodeLevelF", "NodeLevelT", "M", "Q", 18},
		{"from_level", "to_level", int64(13), int64(17), 18},
		{"from_elev", "to_elev", 2.25, 7.5, 20},
	} {
		d := grid(3)
		for i, x := range d {
			from, to := c.ground, c.ground
			if x.line[0].Y == 100 && x.line[1].Y == 100 && x.line[0].X == 100 {
				from = c.over
			} else if x.line[0].Y == 100 && x.line[1].Y == 100 && x.line[1].X == 100 {
				to = c.over
			}
			d[i] = x.tagged(c.from, from, c.to, to)
		}
		if got := len(d.clean(t, options()).Network.Segments); got != c.segments {
			t.Errorf("%+v gives %d segments", c, got)
		}
	}
}

func TestADeadEndUnderABridgeWithStatedLevels(t *testing.T) {
	z := func(from, to int64) []any { return []any{"F_ZLEV", from, "T_ZLEV", to} }
	d := grid(3).without(100, 100, 200, 100).with(path(100, 100, 150, 100).tagged(z(0, 1)...), path(150, 100, 200, 100).tagged(z(1, 0)...),
		path(150, 0, 150, 100).tagged(z(0, 0)...))
	if cleaned := d.clean(t, options()); deadEnds(cleaned) != 1 || len(cleaned.Network.Segments) != 22 {
		t.Errorf("%d dead ends, %d segments", deadEnds(cleaned), len(cleaned.Network.Segments))
	}
}
