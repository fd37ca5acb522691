package policy

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

func mustParse(t *testing.T, text string) Policy {
	t.Helper()
	p, err := Parse(use.Paper(), []byte(text))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return p
}

func TestWaysToWriteTheDefault(t *testing.T) {
	for _, text := range []string{
		``, `null`, `{"tiers": null, "coverage": 0.5, "max_far": {"food": null}, "priority": ["food"]}`,
		`{"tiers": [{"level": "community"}, {"level": "district", "radius_m": null}, {"level": "community_cluster"}]}`,
		`{"land_shares": {"food": 5.8, "business": 17.4, "education": 4.7, "green": 6.5, "office": ` +
			`5.9, "residential": 33.3, "industrial": 19, "transport": 7.4}}`,
	} {
		if got := mustParse(t, text); !reflect.DeepEqual(got, Default(use.Paper())) {
			t.Errorf("%s gives %+v", text, got)
		}
	}
}

func TestTheEchoIsTheSamePolicy(t *testing.T) {
	p := mustParse(t, `{"tiers": [{"level": "city", "sample_origins": 500, "sample_seed": 7}, {"level": "community", "basin_radius_m": 0}],
		"land_shares": {"residential": 33, "business": 33, "green": 33}, "floor_area_m2": 1e6, "remote_uses": [],
		"coverage": {"food": 0.35}, "max_far": {"business": 0}, "max_height_m": 30, "keep_observed": ["green"],
		"blocks": [{"id": 12, "use": "food", "far": 0}, {"id": [1, 2], "where": {"a": [1, "x"], "b": null}, "max_far": 2},
		{"within": {"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[[0, 0, 9], [1, 0], [1, 1]]]}}, "far": 1}]}`)
	echo, err := json.Marshal(p)
	if err != nil || !reflect.DeepEqual(mustParse(t, string(echo)), p) {
		t.Errorf("the echo %s (%v) is another policy", echo, err)
	}
}

func TestDefaultRadiiGiveWayToWrittenOnes(t *testing.T) {
	for tiers, want := range map[string][]float64{
		`{"level": "district"}, {"level": "life_circle"}`:                        {2500, 1200},
		`{"level": "district", "radius_m": 800}, {"level": "community_cluster"}`: {800, 800},
		`{"level": "district"}, {"level": "community", "radius_m": 0}`:           {0, 0},
	} {
		p := mustParse(t, `{"tiers": [`+tiers+`]}`)
		if got := []float64{p.Tiers[0].RadiusM, p.Tiers[1].BasinRadiusM}; !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", tiers, got, want)
		}
	}
}

func TestKnownFieldsAreListedOnce(t *testing.T) {
	for text, name := range map[string]string{`{"x": 1}`: "floor_area_m2", `{"tiers": [{"x": 1}]}`: "basin_radius_m"} {
		if _, err := Parse(use.Paper(), []byte(text)); err == nil || strings.Count(err.Error(), name) != 1 {
			t.Errorf("%s gives %v, want %s listed once", text, err, name)
		}
	}
}

func TestEachBadFieldIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		`"land_shares": {"food": 0.5}`:                    "/land_shares",
		`"land_shares": {"food": -1, "green": 2}`:         "/land_shares/food",
		`"floor_shares": {"gren": 1}`:                     "/floor_shares/gren",
		`"tiers": []`:                                     "/tiers",
		`"tiers": [{}]`:                                   "/tiers/0/level",
		`"tiers": [{"level": "city", "radius": 5}]`:       "/tiers/0/radius",
		`"tiers": [{"level": "city", "radius_m": -5}]`:    "/tiers/0/radius_m",
		`"tiers": [{"level": "city", "far_weight": 0}]`:   "/tiers/0/far_weight",
		`"tiers": [{"level": "city"}, {"level": "city"}]`: "/tiers/1/level",
		`"tiers": [{"level": "community", "radius_m": 0}, {"level": "city", "radius_m": 900}]`: "/tiers/0/radius_m",
		`"remote_uses": ["green", "residential"]`:                                              "/remote_uses/1",
		`"priority": ["green", "green"]`:                                                       "/priority/1",
		`"coverage": 35`:                                                                       "/coverage",
		`"mean_far": 1e300`:                                                                    "/mean_far",
		`"floor_area_m2": 0`:                                                                   "/floor_area_m2",
		`"frontage": "best"`:                                                                   "/frontage",
		`"blocks": [{"id": 1}]`:                                                                "/blocks/0",
		`"blocks": [{"id": 0, "far": 1}]`:                                                      "/blocks/0/id",
		`"blocks": [{"where": {"a": {}}, "far": 1}]`:                                           "/blocks/0/where/a",
		`"blocks": [{"within": {"type": "Polygon"}, "far": 1}]`:                                "/blocks/0/within",
	} {
		_, err := Parse(use.Paper(), []byte("{"+text+"}"))
		if f, ok := fault.As(err); !ok || len(f.Fields) != 1 || f.Fields[0].Pointer != want {
			t.Errorf("%s gives %v, want a fault at %s", text, err, want)
		}
	}
}
