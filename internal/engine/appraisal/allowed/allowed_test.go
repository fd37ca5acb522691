package allowed_test

import (
	"fmt"
	"strings"
	"testing"

	"frontage/internal/engine/appraisal/diff"
	"frontage/internal/engine/appraisal/indicators"
	"frontage/internal/engine/plan"
	"frontage/internal/support/fault"
	"frontage/internal/testkit/plantest"
	"frontage/internal/testkit/sitetest"
)

func box(west, south, east, north float64) string {
	return fmt.Sprintf(`{"type": "Polygon", "coordinates": [[[%v,%v],[%v,%[2]v],[%[3]v,%v],[%[1]v,%[4]v],[%[1]v,%[2]v]]]}`,
		west, south, east, north)
}

func features(properties string, geometries ...string) []byte {
	for i, geometry := range geometries {
		geometries[i] = `{"type": "Feature", "properties": {` + properties + `}, "geometry": ` + geometry + `}`
	}
	return []byte(`{"type": "FeatureCollection", "features": [` + strings.Join(geometries, ",") + `]}`)
}

// parcels is three of 20 m by 50 m on one street. The first and the last are at its quiet ends.
func parcels(t *testing.T, more map[string][]byte) *plantest.Town {
	layers := map[string][]byte{
		"network": []byte(`{"type": "MultiLineString", "coordinates":
			[[[-40,0],[60,0]], [[60,0],[160,0]], [[160,0],[260,0]], [[60,0],[60,-80]], [[160,0],[160,-80]]]}`),
		"blocks": features("", box(0, 10, 20, 60), box(100, 10, 120, 60), box(200, 10, 220, 60)),
	}
	for name, content := range more {
		layers[name] = content
	}
	return plantest.TownOf(sitetest.Upload(t, layers, map[string]string{"crs": "local"}))
}

// These pick the first parcel, its back 20 m, and everything.
var (
	first = `"within": ` + box(-5, 5, 30, 70)
	back  = `"within": ` + box(-5, 40, 30, 70)
	all   = `"within": ` + box(-5, 5, 300, 70)
)

func run(t *testing.T, town *plantest.Town, rules ...string) *plan.Result {
	t.Helper()
	r, _ := town.Run(t, `{"areas": [{`+strings.Join(rules, "}, {")+`}]}`)
	return r
}

func figure(value *float64) string {
	if value == nil {
		return "null"
	}
	return fmt.Sprintf("%.0f", *value)
}

func TestAParcelWorkedByHand(t *testing.T) {
	town := parcels(t, nil)
	for _, c := range []struct {
		rules []string
		want  string // floor area, dwellings and the limit
	}{
		{[]string{first + `, "max_far": 1.5`}, "1500 16 max_far"},
		{[]string{first + `, "max_storeys": 2`}, "2000 22 max_storeys"},
		{[]string{first + `, "max_height_m": 11`}, "3000 33 max_height_m"}, // three storeys of 3.6 m
		{[]string{first + `, "max_storeys": 3, "max_coverage": 0.4`}, "1200 13 max_coverage"},
		{[]string{first + `, "max_storeys": 3, "setback_m": 5`}, "1200 13 setback_m"}, // 10 m by 40 m
		{[]string{first + `, "setback_m": 10`}, "0 0 setback_m"},
		{[]string{first + `, "max_coverage": 0.6, "setback_m": 3, "max_storeys": 4, "max_far": 2`}, "2000 22 max_far"},
		{[]string{first + `, "max_far": 1.8`}, "1800 20 max_far"},
		{[]string{first + `, "max_far": 2, "max_dph": 75`}, "2000 7 max_dph"},
		{[]string{first + `, "max_dph": 75`}, "null 7 max_dph"},
		{[]string{first + `, "max_far": 2, "min_lot_m2": 1001`}, "0 0 min_lot_m2"},
		{[]string{first + `, "max_far": 2, "min_lot_m2": 1000`}, "2000 22 max_far"},
		{[]string{first + `, "max_far": 2, "uses": ["office"]`}, "2000 0 uses"},
		{[]string{first + `, "exclude": true`}, "0 0 exclude"},
		{[]string{first + `, "max_coverage": 0.5`, `"within": ` + box(90, 5, 130, 70) + `, "max_far": 1`}, "null null "},

		// The strictest holds, in either order, unless a later rule overrides what it states. Nothing overrides an exclusion.
		{[]string{first + `, "max_far": 1`, all + `, "max_far": 3`}, "1000 11 max_far"},
		{[]string{all + `, "max_far": 3`, first + `, "max_far": 1`}, "1000 11 max_far"},
		{[]string{first + `, "max_far": 1`, all + `, "max_far": 3, "overrides": true`}, "3000 33 max_far"},
		{[]string{first + `, "max_far": 1, "max_storeys": 2`, all + `, "max_far": 3, "overrides": true`}, "2000 22 max_storeys"},
		{[]string{first + `, "max_storeys": 1, "setback_m": 5`, all + `, "setback_m": 1`}, "400 4 setback_m"},
		{[]string{first + `, "max_far": 1, "uses": ["office"]`, all + `, "uses": ["residential"], "overrides": true`}, "1000 11 max_far"},
		{[]string{first + `, "max_far": 1, "uses": ["office"]`, all + `, "uses": ["residential", "office"]`}, "1000 0 uses"},
		{[]string{first + `, "exclude": true`, all + `, "max_far": 3, "overrides": true`}, "0 0 exclude"},

		// The front part has 600 m², of which 10 m by 25 m is inside a set-back of 5 m from the parcel's edge.
		{[]string{first + `, "max_far": 2`, back + `, "exclude": true`}, "1200 13 max_far"},
		{[]string{first + `, "max_storeys": 2, "setback_m": 5`, back + `, "exclude": true`}, "500 5 setback_m"},
		{[]string{first + `, "max_far": 2`, back + `, "max_far": 0.6`}, "1440 16 max_far"}, // 13.3 homes and 2.7
		{[]string{back + `, "max_far": 2`, `"within": ` + box(90, 5, 130, 70) + `, "max_far": 1`}, "null null "},
		{[]string{`"within": ` + box(-5, 11, 30, 70) + `, "max_far": 1`}, "980 10 max_far"}, // a strip of 1 m is in no zone
		{[]string{`"within": ` + box(30, 5, 60, 70) + `, "buffer_m": 15, "exclude": true`, first + `, "max_far": 1`}, "750 8 max_far"},
	} {
		a := run(t, town, c.rules...).Allowed[0]
		if got := figure(a.FloorAreaM2) + " " + figure(a.Dwellings) + " " + a.LimitedBy; got != c.want {
			t.Errorf("%s\n gives %q, want %q", c.rules, got, c.want)
		}
	}
}

func TestTheCapsInBlocksAreLimitsTooAndNoRuleOverridesThem(t *testing.T) {
	r, _ := parcels(t, nil).Run(t, `{"blocks": [{"id": 1, "max_far": 1}], "areas": [{`+all+`, "max_far": 3, "overrides": true}]}`)
	if capped, other := r.Allowed[0], r.Allowed[1]; figure(capped.FloorAreaM2) != "1000" || capped.Rule != "" || other.Rule != "area 1" {
		t.Errorf("the parcels allow %+v and %+v", capped, other)
	}
}

func TestHeadroomCountsOnlyWhatEachParcelCouldAdd(t *testing.T) {
	limits := []string{`"within": ` + box(-5, 5, 130, 70) + `, "max_far": 0.9`} // 10 homes on each of the first two
	if sum := run(t, parcels(t, nil), limits...).Summary.Allowed; sum.Dwellings != 20 || sum.HeadroomDwellings != nil {
		t.Errorf("with no buildings, the sum is %+v", sum)
	}
	town := parcels(t, map[string][]byte{"buildings": []byte(`{"type": "FeatureCollection", "features": [
		{"type": "Feature", "properties": {"use": "residential", "dwellings": 4}, "geometry": ` + box(2, 12, 18, 30) + `},
		{"type": "Feature", "properties": {"use": "residential", "dwellings": 13}, "geometry": ` + box(102, 12, 118, 50) + `},
		{"type": "Feature", "properties": {"use": "residential", "dwellings": 7}, "geometry": ` + box(202, 12, 218, 50) + `}]}`)})
	r := run(t, town, limits...)
	if sum := r.Summary.Allowed; *sum.TodayDwellings != 17 || *sum.HeadroomDwellings != 6 || sum.UnlimitedBlocks != 1 {
		t.Errorf("today has %v homes, and the headroom is %v", *sum.TodayDwellings, *sum.HeadroomDwellings)
	}
	plantest.Mentions(t, r.Warnings, "No rule limits the floor area on all or part of 1 block (1,000 m²)")
}

func TestTheZoneWhereGoodAccessIsHeldDownComesFirst(t *testing.T) {
	town := parcels(t, nil)
	middle := `"name": "Low", "within": ` + box(90, 5, 130, 70)
	r := run(t, town, `"name": "West", `+first+`, "max_far": 4`, middle+`, "max_far": 1`, `"name": "East", `+all+`, "max_far": 4`)
	// The mean is 3. The two ends have the least access, and so a third of that, which leaves 7 for the middle.
	for b, want := range []float64{1, 7, 1} {
		plantest.Near(t, "the supported FAR", r.Allowed[b].SupportedFAR, want, 1e-6)
	}
	if z := r.Summary.Allowed.Zones; len(z) != 3 || z[0].Name != "Low" || z[0].Dwellings != 11 || z[1].HeldDownM2 != 0 {
		t.Fatalf("the zones are %+v", z)
	}
	plantest.Near(t, "what is held down", r.Summary.Allowed.Zones[0].HeldDownM2, 6000, 1e-3)
}

func TestADiffGivesTheChangeByTheFirstRunsZones(t *testing.T) {
	town := parcels(t, nil)
	side := func(rules string) diff.Side {
		r, p := town.Run(t, `{"areas": [`+rules+`]}`)
		return diff.Side{Site: town.Site, Policy: p, Result: r, Indicators: &indicators.Report{}}
	}
	zoning := `{"name": "A", ` + first + `, "max_far": 0.9}, {"name": "B", ` + all + `, "max_far": 1.8}`
	lift := `{"name": "Lift", "within": ` + box(-5, 5, 130, 70) + `, "max_far": 2.7, "overrides": true}`
	got := fault.Must(diff.Of(side(zoning), side(zoning+", "+lift))).Allowed
	// A goes from 10 homes to 30, and B from 20 + 20 to 30 + 20.
	if z := got.Zones; *got.Dwellings.Change != 30 || len(z) != 2 || z[0].Name != "A" || *z[0].Dwellings.Change != 20 ||
		*z[1].Dwellings.From != 40 {
		t.Errorf("the change is %+v", got)
	}
}
