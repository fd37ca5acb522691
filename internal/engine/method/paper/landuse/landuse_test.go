package landuse

import (
	"math"
	"testing"

	"frontage/internal/engine/measure/access"
	"frontage/internal/engine/measure/basins"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/rules"
	"frontage/internal/engine/use"
)

func TestAllocationByHand(t *testing.T) {
	// Four blocks of 1,000 m² in one basin. The last two tie as the least accessible.
	score := access.Tier{Blocks: []float64{1, 0.5, 0, 0}, Ranked: []int32{0, 1, 2, 3}}
	split := basins.Split{Of: make([]int32, 4), Centre: []int32{0}}
	const one = `"tiers": [{"level": "community"}], `
	const closing = `"tiers": [{"level": "district", "rank_weight": 8}, {"level": "community"}], ` +
		`"basin_integrity": 0.9, "land_shares": {"food": 50, "residential": 50}`
	for name, c := range map[string]struct {
		policy string
		locks  []rules.Lock
		want   [4]use.Values
	}{
		"a sliver goes with the rest, and a remote use starts at the bottom": {
			policy: one + `"land_shares": {"food": 15, "business": 10, "industrial": 5, "residential": 70}`,
			want: [4]use.Values{
				{use.Food: 1000}, {use.Business: 400, use.Residential: 600}, {use.Industrial: 200, use.Residential: 800}, {use.Residential: 1000},
			},
		},
		"a lock comes off its target": {
			policy: one + `"land_shares": {"green": 30, "residential": 70}`, locks: []rules.Lock{{Block: 0, Use: use.Green}},
			want: [4]use.Values{{use.Green: 1000}, {use.Green: 200, use.Residential: 800}, {use.Residential: 1000}, {use.Residential: 1000}},
		},
		"a closed basin places nothing": {
			policy: closing + `, "fill_shortfall": false`,
			want:   [4]use.Values{{use.Food: 1000}, {use.Residential: 1000}, {use.Residential: 1000}, {use.Residential: 1000}},
		},
		"the last pass makes that good": {
			policy: closing,
			want:   [4]use.Values{{use.Food: 1000}, {use.Food: 1000}, {use.Residential: 1000}, {use.Residential: 1000}},
		},
	} {
		p, err := policy.Parse(use.Paper(), []byte("{"+c.policy+"}"))
		if err != nil {
			t.Fatal(err)
		}
		a := NewAllocator([]float64{1000, 1000, 1000, 1000})
		a.Allocate(&p, []access.Tier{score, score}, []basins.Split{split, split}, c.locks)
		var got [4]use.Values
		for _, lot := range a.Lots {
			got[lot.Block][lot.Use] = math.Round(lot.AreaM2)
		}
		if got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
