package method_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/go-json-experiment/json"

	"frontage/internal/engine/appraisal/indicators"
	"frontage/internal/engine/measure/objectives"
	"frontage/internal/engine/plan"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/plantest"
)

func unusedWarnings(r *plan.Result) []string {
	return slices.DeleteFunc(slices.Clone(r.Warnings), func(w string) bool { return !strings.HasPrefix(w, "The policy sets") })
}

func TestASettingThatGrowthDoesNotUseChangesNothingAndIsNamed(t *testing.T) {
	town := plantest.SampleTown(t)
	grow := func(more string) *plan.Result {
		return plantest.Plan(t, town, plantest.Settled(t, town, `{"growth": {"dwellings": 100000, "storey_step": 30, "most_far": 9}`+more+`}`))
	}
	usual := grow("")
	for name, value := range map[string]string{
		"mean_far": "12", "floor_area_m2": "9e7", "anchor_far": "0.1", "far_scope": `"site"`, "refine": `{"walks": 9}`,
		"ground_floor_shops": "1", "land_shares": `{"residential": 2, "green": 98}`, "floor_shares": `{"office": 1}`,
		"priority": `["office"]`, "remote_uses": "[]", "basin_integrity": "0.1", "fill_shortfall": "false",
	} {
		r := grow(`, "` + name + `": ` + value)
		if !reflect.DeepEqual(r.Buildings, usual.Buildings) {
			t.Errorf("%s changes the buildings", name)
		}
		plantest.Mentions(t, r.Warnings, "The policy sets "+name+", which growth does not use.")
	}
	plantest.Mentions(t, grow(`, "tiers": [{"level": "community", "min_parcel_m2": 5}]`).Warnings, "sets min_parcel_m2,")
}

func TestAnEchoIsWarnedOfOnlyWhatItsUserChanged(t *testing.T) {
	town := plantest.SampleTown(t)
	for text, want := range map[string]int{
		`{"growth": {"dwellings": 50}}`:                                       0,
		`{"growth": {"dwellings": 50}, "preset": "paper"}`:                    0,
		`{"growth": {"dwellings": 50}, "coverage": 0.2, "max_storeys": 2}`:    0,
		`{"growth": {"dwellings": 50}, "keep_protected": false}`:              0,
		`{"growth": {"dwellings": 50}, "refine": false, "mean_far": 3}`:       1,
		`{"preset": "practical", "refine": false}`:                            0,
		`{"preset": "practical", "refine": false, "ground_floor_shops": 0.5}`: 1,
		`{"ground_floor_shops": 0.1}`:                                         1,
	} {
		p := plantest.Settled(t, town, text)
		first := plantest.Plan(t, town, p)
		echoed := plantest.Plan(t, town, plantest.Settled(t, town, string(fault.Must(json.Marshal(p)))))
		if len(unusedWarnings(first)) != want || !reflect.DeepEqual(first, echoed) {
			t.Errorf("%s warns %q, and its echo %q", text, unusedWarnings(first), unusedWarnings(echoed))
		}
	}
}

// A study's samples cannot afford a town each, so a summary has sums of its own. They must be the town's.
func TestASummaryIsThatOfTheTownAfterThePlan(t *testing.T) {
	town := plantest.SampleTown(t)
	for _, text := range []string{
		`{}`, `{"preset": "practical", "ground_floor_shops": 0}`, `{"growth": {"dwellings": 300, "jobs": 100, "dwelling_m2": 45}}`,
		`{"growth": {"dwellings": 3000, "demolish_homes": true, "storey_step": 6}}`,
	} {
		p := plantest.Settled(t, town, text)
		r := plantest.Plan(t, town, p)
		after := fault.Must(town.After(t.Context(), plantest.Pool, r.Changes(town.Site)))
		floorM2 := 0.0
		for _, block := range after.Site.Blocks {
			floorM2 += block.Built.FloorAreaM2()
		}
		plantest.Near(t, text+": the floor area", floorM2, r.Summary.FloorAreaM2, 1e-3)
		for u, share := range objectives.Shares(new(after.FloorM2())) {
			plantest.Near(t, text+": a floor share", share, r.Summary.FloorShares[u], 1e-9)
		}
		if added := r.Summary.Growth; added != nil {
			got := fault.Must(indicators.Of(t.Context(), plantest.Pool, town, r, indicators.RatesOf(town.Site, p)))
			plantest.Near(t, text+": the homes added", got.Grown.Capacity.Dwellings-got.Today.Capacity.Dwellings, added.Dwellings, 1e-6)
			plantest.Near(t, text+": the jobs added", got.Grown.Capacity.Jobs-got.Today.Capacity.Jobs, added.Jobs, 1e-6)
		}
	}
}
