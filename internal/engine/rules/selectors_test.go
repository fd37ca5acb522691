package rules_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/method"
	"frontage/internal/engine/site"
	"frontage/internal/engine/town"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/table"
	"frontage/internal/testkit/plantest"
)

// zonedTown has blocks 1 and 2 in zone P, long parcel numbers, and an observed school on block 3.
func zonedTown(t *testing.T) town.Town {
	g := plantest.CrookedTown(t)
	attributes := table.Table{Fields: []table.Field{{Name: "zone"}, {Name: "parcel", Type: table.Integer}}}
	for i := range g.Site.Blocks {
		zone := []string{"P", "R"}[min(i/2, 1)]
		attributes.Rows = append(attributes.Rows, []table.Cell{{Field: 0, Value: zone}, {Field: 1, Value: int64(9007199254740990 + i)}})
	}
	g.Site.BlockAttributes = attributes
	g.Observed = &site.Observed{Areas: make([]use.Values, len(g.Site.Blocks))}
	g.Observed.Areas[2] = use.Values{use.Education: 5000, use.Green: 1000}
	return g
}

func TestSelectors(t *testing.T) {
	const westInMetres = `{"type": "Polygon", "coordinates": [[[-20, -20], [120, -20], [120, 300], [-20, 300]]]}`
	g := zonedTown(t)
	for text, want := range map[string][]int{
		`"blocks": [{"id": [7, 3, 7], "use": "green"}]`:                                        {3, 7},
		`"blocks": [{"where": {"zone": "P"}, "use": "green"}]`:                                 {1, 2},
		`"blocks": [{"where": {"parcel": 9007199254740993}, "use": "green"}]`:                  {4},
		`"blocks": [{"where": {"parcel": ["9007199254740995"]}, "use": "green"}]`:              {6},
		`"blocks": [{"within": ` + westInMetres + `, "use": "green"}]`:                         {1, 2, 3},
		`"blocks": [{"within": ` + westInMetres + `, "where": {"zone": "R"}, "use": "green"}]`: {3},
		`"keep_observed": ["education"]`:                                                       {3},
		// In degrees, a box around the south row.
		`"blocks": [{"within": {"type": "Feature", "geometry": {"type": "Polygon",
			"coordinates": [[[0, 0], [0.01, 0], [0.01, 0.0008], [0, 0.0008], [0, 0]]]}}, "use": "green"}]`: {1, 4, 7, 10},
	} {
		p := plantest.Parse(t, "{"+text+"}")
		r := plantest.Plan(t, g, p)
		var locked []int
		for block := range r.Blocks {
			if method.Explain(explain.Block{Site: g.Site, Policy: p, Result: r, Index: block}).Assignments[0].Pass == "lock" {
				locked = append(locked, block+1)
			}
		}
		if !slices.Equal(locked, want) {
			t.Errorf("%s locks %v, want %v", text, locked, want)
		}
	}
}

func TestSelectorsThatPickNothingSayWhatIsThere(t *testing.T) {
	g := zonedTown(t)
	g.Observed, g.Local = nil, false
	for selector, want := range map[string]string{
		`"id": 13`:                        "blocks/0/id: there is no block 13: this site's block ids are 1 to 12",
		`"where": {"zon": "P"}`:           `did you mean "zone"`,
		`"where": {"zone": "park"}`:       "Known: P, R",
		`"id": 5, "where": {"zone": "P"}`: "no block meets them all",
		`"within": {"type": "Polygon", "coordinates": [[[1, 1], [2, 1], [2, 2]]]}`:     "blocks/0/within: picks no block",
		`"within": {"type": "Polygon", "coordinates": [[[0, 0], [400, 0], [0, 400]]]}`: "not [longitude, latitude]",
	} {
		err := method.Check(g, plantest.Parse(t, `{"blocks": [{"far": 1, `+selector+`}]}`))
		if !fault.Is(err, fault.Unusable) {
			t.Fatalf("%s gives %v", selector, err)
		}
		plantest.Mentions(t, []string{err.Error()}, want)
	}
	if method.Check(g, plantest.Parse(t, `{"keep_observed": ["green"]}`)) == nil ||
		method.Check(town.Town{Site: &site.Site{}}, plantest.Parse(t, "")) == nil {
		t.Error("keep_observed without a layer, or a site without blocks, is accepted")
	}
}

func TestWarnings(t *testing.T) {
	g := zonedTown(t)
	for text, want := range map[string]string{
		`{}`:                                                "The network ends within 1,200 m, the largest radius, of 12 of the site's 12 blocks",
		`{"fill_shortfall": false}`:                         "fill_shortfall is false",
		`{"land_shares": {"residential": 1}}`:               "No land went to food, business",
		`{"land_shares": {"green": 1}}`:                     "got any land",
		`{"keep_observed": ["green"]}`:                      "The largest uses there are: education",
		`{"floor_area_m2": 1e5, "max_far": {"food": 0}}`:    "10,000 m² of the 10,000 m² of floor area for food fits nowhere",
		`{"blocks": [{"id": 3, "use": "food", "far": 9}]}`:  "Locked FARs exceed",
		`{"blocks": [{"id": 3, "use": "green", "far": 1}]}`: "8,247 m² of green",
		// Block 3 has 8,247 m², and 4.7% of the site's 105,978 m² is 4,981 m².
		`{"keep_observed": ["education"]}`:                                  "exceed the land shares by 3,266 m² of education",
		`{"blocks": [{"id": 3, "use": "food"}, {"id": 3, "use": "green"}]}`: "the last rule holds",
	} {
		plantest.Mentions(t, plantest.Plan(t, g, plantest.Parse(t, text)).Warnings, want)
	}
}

func TestAPlanIsApproximateOnlyIfOriginsAreLeftOut(t *testing.T) {
	g := plantest.CrookedTown(t) // of 31 segments
	for origins, want := range map[int]bool{0: false, 30: true, 31: false, 1000: false} {
		r := plantest.Plan(t, g, plantest.Parse(t, fmt.Sprintf(`{"tiers": [{"level": "city", "sample_origins": %d}]}`, origins)))
		if warned := strings.Contains(strings.Join(r.Warnings, " "), "approximate"); r.Summary.Approximate != want || warned != want {
			t.Errorf("with %d origins, approximate is %v, and the warnings are %q", origins, r.Summary.Approximate, r.Warnings)
		}
	}
}
