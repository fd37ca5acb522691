package paper_test

import (
	"slices"
	"testing"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"frontage/internal/engine/explain"
	"frontage/internal/engine/measure/objectives"
	"frontage/internal/engine/method"
	"frontage/internal/testkit/plantest"
	"frontage/internal/testkit/sitetest"
	"frontage/internal/testkit/testenv"
)

func TestWorkedExample(t *testing.T) {
	var want struct {
		Policy  jsontext.Value       `json:"policy"`
		ByLine  map[string][]float64 `json:"expected_by_source_line"`
		ByBlock struct {
			District  []float64 `json:"access_district"`
			Community []float64 `json:"access_community"`
		} `json:"expected_by_source_block"`
		Basins [][]int32 `json:"expected_community_basins"`
		Lots   []struct {
			Block  int32   `json:"source_block"`
			Use    string  `json:"use"`
			AreaM2 float64 `json:"area_m2"`
			FAR    float64 `json:"far"`
		} `json:"expected_lots"`
		Objectives objectives.Values `json:"expected_objectives"`
	}
	if err := json.Unmarshal(testenv.Case(t, "worked-example.json"), &want); err != nil {
		t.Fatal(err)
	}
	g, p := plantest.CrookedTown(t), plantest.Parse(t, string(want.Policy))
	r := plantest.Plan(t, g, p)

	for i, segment := range r.Segments {
		line := g.Site.Network.Segments[segment].Source
		plantest.Near(t, "choice", r.Tiers[0].Choice[i], want.ByLine["metric_choice_n"][line], 1e-6)
		n, depth := want.ByLine["angular_node_count_200"][line], want.ByLine["angular_total_depth_200"][line]
		plantest.Near(t, "integration", r.Tiers[1].Integration[i], n*n/(depth+1), 1e-5)
	}
	for block := range r.Blocks {
		plantest.Near(t, "district access", r.Tiers[0].Access[block], want.ByBlock.District[block], 1e-6)
		plantest.Near(t, "community access", r.Tiers[1].Access[block], want.ByBlock.Community[block], 1e-6)
	}
	var basins [][]int32
	for _, basin := range r.Basins[1:] {
		basins = append(basins, slices.Sorted(slices.Values(basin.Blocks)))
	}
	if !slices.EqualFunc(basins, want.Basins, slices.Equal) {
		t.Errorf("basins are %v, want %v", basins, want.Basins)
	}
	if len(r.Lots) != len(want.Lots) {
		t.Fatalf("%d lots, want %d", len(r.Lots), len(want.Lots))
	}
	for i, lot := range want.Lots {
		if got := r.Lots[i]; got.Block != lot.Block || p.Uses[got.Use].Name != lot.Use {
			t.Fatalf("lot %d is %s in block %d, want %+v", i, p.Uses[got.Use].Name, got.Block, lot)
		}
		plantest.Near(t, "lot area", r.Lots[i].AreaM2, lot.AreaM2, 1e-3)
		plantest.Near(t, "FAR", r.Lots[i].FAR, lot.FAR, 1e-6)
	}
	got := r.Summary.Objectives
	plantest.Near(t, "AU", got.AccessibilityUtility, want.Objectives.AccessibilityUtility, 1e-9)
	plantest.Near(t, "D_LU", got.LandShareDeviation, want.Objectives.LandShareDeviation, 1e-9)
	plantest.Near(t, "D_CS", got.FloorShareDeviation, 0, 0)
	plantest.Near(t, "D_B", got.FloorAreaDeviation, 0, 0)
	plantest.Near(t, "JH", got.JobsHousingPenalty.Value, want.Objectives.JobsHousingPenalty.Value, 1e-9)

	x := method.Explain(explain.Block{Site: g.Site, Policy: p, Result: r, Index: 4})
	plantest.Mentions(t, x.Sentences, "Block 5 (9,549 m²) is mixed, with its largest part office")
	plantest.Mentions(t, x.Sentences, "The office lot's FAR is")
}

func TestWestOaklandDefaultRun(t *testing.T) {
	g, p := sitetest.WestOakland(t).Town(nil), plantest.Parse(t, "")
	r := plantest.Plan(t, g, p)
	checkPlan(t, g, p, r)
	plantest.Near(t, "D_LU", r.Summary.Objectives.LandShareDeviation, 0, 1e-3)
	plantest.Near(t, "AU", r.Summary.Objectives.AccessibilityUtility, 0.485, 0.035)
	plantest.Near(t, "lot count", float64(len(r.Lots)), 325, 25)
}
