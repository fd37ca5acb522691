package study

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

func TestEchoParsesToTheSameSpec(t *testing.T) {
	for _, request := range []string{
		``, `{` + everything + `}`,
		`{"name": "a", "method": "nsga2", "seed": -123456789012345678901234567890, "samples": 1e3}`,
		`{"base": {"tiers": [{"level": "city"}, {"level": "life_circle"}], "blocks": [{"id": 3, "use": "green"}]}}`,
		`{"vary": {"tiers": ["community", "district"], "priority": ["green"], "mean_far": "default"}}`,
		`{"vary": {"land_shares": [{"residential": 60, "business": 40}, {"residential": 1}], "priority": [["green"], []]}}`,
		`{"constraints": {"land_shares": {"green": {"min": 0}, "food": {"max": 0.1}}, "max_height_m": 50,
			"objectives": {"jobs_housing_penalty": {"min": 0, "max": 1}, "accessibility_utility": {"min": 0.4}}}}`,
	} {
		spec := parse(t, request)
		if again := parse(t, toJSON(spec)); !reflect.DeepEqual(spec, again) {
			t.Errorf("%s\nechoes as %s\nand that as %s", request, toJSON(spec), toJSON(again))
		}
	}
}

func TestEmptyRequestIsThePapersCaseStudy(t *testing.T) {
	spec := parse(t, `{"vary": {}}`)
	const unit = `{"min":0,"max":1}`
	const weights = `{"district":` + unit + `,"community_cluster":` + unit + `,"community":` + unit + `}`
	want := `{"radius_m":{"district":[1200,1400,1600],"community_cluster":[600,700,800,900],"community":[250,300,350,400]},` +
		`"choice_weight":` + weights + `,"far_weight":` + weights + `,"land_shares":{"food":{"min":0.0435,"max":0.0725},`
	got := toJSON(spec.Vary)
	if !strings.HasPrefix(got, want) || !strings.HasSuffix(got, `"priority":"any"}`) || spec.Samples != 7700 || len(spec.Needs()) != 2*11 {
		t.Errorf("%d samples with %d needs vary %s", spec.Samples, len(spec.Needs()), got)
	}
}

func TestDefaultRadiiSurroundAnotherBase(t *testing.T) {
	spec := parse(t, `{"base": {"tiers": [{"level": "city"}, {"level": "district", `+
		`"radius_m": 2500}, {"level": "community", "radius_m": 300}]}}`)
	if got, want := toJSON(spec.Vary.RadiusM), `{"city":0,"district":[2000,2500,3000],"community":[250,300,350]}`; got != want {
		t.Errorf("radii are %s, want %s", got, want)
	}
}

func TestSeeds(t *testing.T) {
	first := func(seed string) string { return toJSON(drawn(parse(t, `{"samples": 3, "seed": `+seed+`}`))) }
	if first("1000") != first("1e3") || first("1000") != first("1000.0") || first("0") != first("-0") {
		t.Error("one integer, spelt in two ways, gives two studies")
	}
	seen := map[string]string{}
	for _, seed := range []string{"0", "1", "-1", "9007199254740992", "9007199254740993", "18446744073709551616", "1e308"} {
		if other, ok := seen[first(seed)]; ok {
			t.Errorf("seeds %s and %s give the same study", other, seed)
		}
		seen[first(seed)] = seed
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	top := func(members string) string { return `{` + members + `}` }
	vary := func(members string) string { return `{"vary": {` + members + `}}` }
	constrain := func(members string) string { return `{"constraints": {` + members + `}}` }
	for _, c := range []struct{ request, pointer, words string }{
		{top(`"samples": 200001`), "/samples", "200000"},
		{top(`"samples": 9223372036854775807, "method": "nsga2"`), "/samples", "200000"},
		{top(`"samples": 0`), "/samples", "from 1"},
		{top(`"sample": 5`), "/sample", `"samples"`},
		{top(`"seed": 1.5`), "/seed", "whole number"},
		{top(`"seed": "1"`), "/seed", "whole number"},
		{top(`"seed": 1e99999999999999999999`), "/seed", "digits"},
		{top(`"method": "nsga"`), "/method", `"nsga2"`},
		{top(`"population": 50`), "/population", "nsga2"},
		{top(`"method": "nsga2", "population": 2`), "/population", "from 4"},
		{top(`"base": {"mean_far": -1}`), "/base/mean_far", "-1"},
		{vary(`"radii": 1`), "/vary/radii", `"radius_m"`},
		{vary(`"radius_m": {}`), "/vary/radius_m", "no level"},
		{vary(`"radius_m": {"community": null}`), "/vary/radius_m", "no level"},
		{vary(`"radius_m": {"comunity": 300}`), "/vary/radius_m/comunity", `"community"`},
		{vary(`"radius_m": {"city": 0}`), "/vary/radius_m/city", "vary.tiers"},
		{vary(`"radius_m": {"community": []}`), "/vary/radius_m/community", "empty"},
		{vary(`"radius_m": {"community": [200, -5]}`), "/vary/radius_m/community/1", "-5"},
		{vary(`"radius_m": {"community": {"min": 200, "max": 400}}`), "/vary/radius_m/community", "step"},
		{vary(`"radius_m": {"community": {"min": 0, "max": 400, "step": 100}}`), "/vary/radius_m/community/min", "unlimited"},
		{vary(`"radius_m": {"community": {"min": 200, "max": 400, "step": 0}}`), "/vary/radius_m/community/step", "above 0"},
		{vary(`"radius_m": {"community": {"min": 200, "max": 400, "step": 1e-300}}`), "/vary/radius_m/community/step", "larger"},
		{vary(`"radius_m": {"community": {"min": 200, "max": 400, "step": 5}}`), "/vary/radius_m", "43 different"},
		{vary(`"radius_m": {"community": [1000, 0]}`), "/vary/radius_m", "at most 900 m, and the finer community at least 1000 m"},
		{vary(`"choice_weight": {"min": 0.8, "max": 0.2}`), "/vary/choice_weight", "reversed"},
		{vary(`"choice_weight": {"min": 0.8}`), "/vary/choice_weight", "both"},
		{vary(`"choice_weight": "all"`), "/vary/choice_weight", "a range"},
		{vary(`"far_weight": 0`), "/vary/far_weight", "every tier"},
		{vary(`"tiers": []`), "/vary/tiers", "empty"},
		{vary(`"tiers": [["city"], [ ]]`), "/vary/tiers/1", "at least one"},
		{vary(`"tiers": ["city", "town"]`), "/vary/tiers/1", "unknown level"},
		{vary(`"tiers": ["city", "city"]`), "/vary/tiers", "twice"},
		{vary(`"tiers": {"max": 4}`), "/vary/tiers", `"of"`},
		{vary(`"land_shares": {}`), "/vary/land_shares", "by use"},
		{vary(`"land_shares": {"green": {"min": 5, "max": 20}}`), "/vary/land_shares/green/min", "write 0.05"},
		{vary(`"land_shares": {"green": {"min": 0.6, "max": 0.7}, "food": 0.5}`), "/vary/land_shares", "at least 1.1"},
		{vary(`"land_shares": {"green": [0.1, 0.7], "food": [0.1, 0.5]}`), "/vary/land_shares", "listed values"},
		{vary(`"land_shares": [{"green": 0.5}]`), "/vary/land_shares/0", "sum to 1"},
		{vary(`"floor_shares": [{"gren": 1}]`), "/vary/floor_shares/0/gren", `"green"`},
		{top(`"base": {"floor_shares": {"food": 1}}, "vary": {"floor_shares": {"food": {"min": 0.1, "max": 0.9}}}`),
			"/vary/floor_shares", "at most 0.9"},
		{vary(`"priority": [["green"], ["food", "food"]]`), "/vary/priority/1/1", "twice"},
		{vary(`"priority": {"shuffle": ["green"]}`), "/vary/priority/shuffle", "two"},
		{vary(`"priority": true`), "/vary/priority", `"any"`},
		{vary(`"mean_far": [2, 1e300]`), "/vary/mean_far/1", "1000"},
		{vary(`"mean_far": 2, "floor_area_m2": 1e6`), "/vary/floor_area_m2", "keep one"},
		{vary(`"floor_area_m2": "default"`), "/vary/floor_area_m2", "has none"},
		{top(`"base": {"floor_area_m2": 1e6}, "vary": {"mean_far": "default"}`), "/vary/mean_far", "has none"},
		{constrain(`"land_shares": {"green": 0.1}`), "/constraints/land_shares/green", `"min"`},
		{constrain(`"land_shares": {"green": {"min": 0.3, "max": 0.1}}`), "/constraints/land_shares/green", "reversed"},
		{constrain(`"floor_shares": {"green": {"min": 0.6}, "food": {"min": 0.6}}`), "/constraints/floor_shares", "1.2"},
		{constrain(`"objectives": {"jobs_housing": {"max": 1}}`), "/constraints/objectives/jobs_housing", `"jobs_housing_penalty"`},
		{constrain(`"max_height_m": 0`), "/constraints/max_height_m", "from 1"},
	} {
		_, err := Parse(use.Paper(), []byte(c.request))
		f, ok := fault.As(err)
		if !ok || f.Kind != fault.Unusable || !slices.ContainsFunc(f.Fields, func(field fault.Field) bool {
			return field.Pointer == c.pointer && strings.Contains(field.Detail, c.words)
		}) {
			t.Errorf("%s: got %v, want %q at %s", c.request, err, c.words, c.pointer)
		}
	}
}

func TestCheckPointsIntoTheBase(t *testing.T) {
	err := parse(t, `{"base": {"blocks": [{"id": 999999, "use": "green"}]}}`).Check(groundOf(fault.Must(sampleTown())))
	if f, ok := fault.As(err); !ok || !strings.HasPrefix(f.Fields[0].Pointer, "/base/blocks/0") {
		t.Errorf("got %v, want a fault at /base/blocks/0", err)
	}
}

// FuzzParse checks that whatever is accepted echoes, and gives valid policies.
func FuzzParse(f *testing.F) {
	f.Add(fmt.Sprintf(`{%s}`, everything))
	f.Add(`{"seed": 1e3, "vary": {"land_shares": [{"green": 1}], "priority": [["green"]], "mean_far": {"min": 1, "max": 2, "step": 0.1}}}`)
	f.Fuzz(func(t *testing.T, request string) {
		spec, err := Parse(use.Paper(), []byte(request))
		if err != nil {
			if _, ok := fault.As(err); !ok {
				t.Fatalf("%v is not a fault", err)
			}
			return
		}
		if echo := toJSON(&spec); toJSON(parse(t, echo)) != echo {
			t.Fatalf("the echo changes when it is read: %s", echo)
		}
		spec.Samples = 20
		spec.Method = LHS
		for _, p := range drawn(&spec) {
			requirePostable(t, p)
		}
	})
}
