package rules

import (
	"slices"
	"testing"

	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

func TestEveryRuleEndsInABlocksLimits(t *testing.T) {
	town := squares(5)
	town.Site.SlopePct = []float64{0, 0, 0, 20, 20.1}
	town.Observed = &site.Observed{Areas: []use.Values{{use.Green: 1}, {use.Green: 1}, {}, {}, {}}}
	town.Site.Blocks[2].Protected = &site.Protection{Reason: "park", Use: use.Green}
	p := parse(t, `{"keep_observed": ["green"], "max_slope_pct": 20, "max_far": {"office": 1}, "max_height_m": {"office": 12},
		"storey_height_m": 3.3, "blocks": [
			{"id": [2, 3], "use": "office"}, {"id": 4, "max_far": 2, "max_height_m": 9.9}, {"id": 4, "max_far": 3, "max_height_m": 30},
			{"id": 4, "use": "food"}, {"id": 4, "use": "business"}]}`)
	r := fault.Must(Of(town, p))

	want := []Lock{{0, use.Green}, {1, use.Office}, {2, use.Office}, {3, use.Business}, {4, use.Green}}
	if !slices.Equal(r.Locks, want) {
		t.Errorf("the locks are %v", r.Locks)
	}
	// Only a rule that replaces a rule is noted, and only the park is overruled.
	if n := r.Notes; !slices.Equal(n.Relocked, []int32{3}) || !slices.Equal(n.Overruled, []int32{2}) || n.SteepBlocks != 1 {
		t.Errorf("the notes are %+v", n)
	}
	capped, free := &r.Blocks[3], &r.Blocks[0]
	if capped.MostFAR(p, use.Business) != 2 || capped.MostFAR(p, use.Office) != 1 || capped.IsFARLocked {
		t.Errorf("the lowest cap does not hold: %+v", capped)
	}
	if capped.MostStoreys(p, use.Business) != 3 || free.MostStoreys(p, use.Office) != 3 || free.MostStoreys(p, use.Business) < 1000 {
		t.Errorf("9.9 m and 12 m do not hold three storeys of 3.3 m: %+v", capped)
	}
	if steep := r.Blocks[4]; !steep.IsFARLocked || steep.FAR != 0 {
		t.Errorf("the steep block may be built on: %+v", steep)
	}
	if len(r.FreeLand(2)) != 0 || len(r.FreeLand(1)) != 1 {
		t.Error("the park is free land, or its neighbour is not")
	}
}
