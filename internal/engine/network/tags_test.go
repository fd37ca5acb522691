package network_test

import (
	"testing"

	"frontage/internal/engine/network"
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
			{"waterway", "stream"}, {"other_tags", `"roof:ridge"=>"yes"`},
		},
		passes: {
			{"bridge", "yes"}, {"Bridge", "T"}, {"bridge", true}, {"bridge", int64(1)}, {"bridge", 1.0}, {"bridge", "viaduct"},
			{"bridge", "['yes', 'viaduct']"}, {"bridge", "yes", "layer", "0"}, {"TUNNEL", "Y"},
			{"layer", "-1"}, {"layer", int64(2)}, {"layer", 1.0}, {"layer", "1;2"}, {"layer", `["0","1"]`},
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
