package method_test

import (
	"slices"
	"testing"

	"frontage/internal/engine/numeric/stats"
	"frontage/internal/engine/town"
	"frontage/internal/sample"
	"frontage/internal/testkit/plantest"
	"frontage/internal/testkit/sitetest"
	"frontage/internal/testkit/testenv"
)

func TestOnlyAPracticalPolicySamplesByItself(t *testing.T) {
	const wide = `"tiers": [{"level": "city"}, {"level": "district", "radius_m": 2500}, {"level": "community"}]`
	small, large := plantest.CrookedTown(t), sitetest.Sample(t, sample.City(8000, 1)).Town(nil)
	for _, c := range []struct {
		on     town.Town
		policy string
		want   []int
	}{
		{large, `{"preset": "practical", ` + wide + `}`, []int{1000, 1200, 0}},
		{small, `{"preset": "practical", ` + wide + `}`, []int{0, 0, 0}},
		{large, `{` + wide + `}`, []int{0, 0, 0}},
		{large, `{"preset": "practical"}`, []int{0, 0, 0}},
		{large, `{"preset": "practical", "tiers": [{"level": "community", "sample_origins": 7}, {"level": "city", "sample_origins": 0}]}`,
			[]int{0, 7}},
	} {
		var got []int
		for _, tier := range plantest.Settled(t, c.on, c.policy).Tiers {
			got = append(got, tier.SampleOrigins)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s on %d segments samples %v origins, want %v", c.policy, len(c.on.Site.Network.Segments), got, c.want)
		}
	}
}

func TestSampledOriginsRankTheBlocksOfRealTownsAsAllDo(t *testing.T) {
	for name, load := range map[string]func(*testing.T) town.Town{
		"Newport":      func(t *testing.T) town.Town { return plantest.RealTown(t, "newport", "none") },
		"West Oakland": func(t *testing.T) town.Town { return plantest.RealTown(t, "west-oakland", "none") },
		"all of its streets": func(t *testing.T) town.Town {
			return sitetest.Load(t, testenv.Data(t, "west-oakland/streets.geojson"), nil, nil).Town(nil)
		},
	} {
		t.Run(name, func(t *testing.T) {
			g := load(t)
			p := plantest.Settled(t, g,
				`{"preset": "practical", "refine": false, "tiers": [{"level": "city"}, {"level": "district", "radius_m": 2500}]}`)
			sampled, origins := plantest.Plan(t, g, p), []int{p.Tiers[0].SampleOrigins, p.Tiers[1].SampleOrigins}
			plantest.Mentions(t, sampled.Warnings, "estimated from a sample of origins")
			p.Tiers[0].SampleOrigins, p.Tiers[1].SampleOrigins = 0, 0
			exact := plantest.Plan(t, g, p)
			for i, tier := range sampled.Tiers {
				rho, _ := stats.Spearman(stats.Rank(tier.Access), stats.Rank(exact.Tiers[i].Access))
				t.Logf("%s, from %d origins: Spearman %.4f", tier.Level, origins[i], rho)
				if !(rho >= 0.99) {
					t.Errorf("the %s tier ranks the blocks differently", tier.Level)
				}
			}
		})
	}
}
