package study

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"frontage/internal/engine/measure/centrality"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

func TestEachStratumOfEachDimensionIsSampledOnce(t *testing.T) {
	const samples = 240
	spec := parse(t, `{"samples": 240, "vary": {"radius_m": "default", "choice_weight": "default", "far_weight": "default",
		"land_shares": {"green": {"min": 0.1, "max": 0.2}}, "floor_shares": {"office": [0.1, 0.2, 0.3, 0.4, 0.5]},
		"priority": [["green", "food"], ["food", "green"]], "mean_far": {"min": 1, "max": 4}}}`)
	policies, parameters := drawn(spec), newSpace(spec).parameters()
	if len(parameters) != 14 {
		t.Fatalf("%d parameters vary, want 14", len(parameters))
	}
	for _, p := range parameters {
		strata := samples
		if p.values.choices != nil {
			strata = len(p.values.choices)
		}
		counts := make([]int, strata)
		for i := range policies {
			value := p.read(&policies[i])
			if p.values.choices != nil {
				counts[slices.Index(p.values.choices, value)]++
			} else {
				counts[int((value-p.values.low)/(p.values.high-p.values.low)*samples)]++
			}
		}
		if slices.Min(counts) != slices.Max(counts) {
			t.Errorf("%s is sampled unevenly: %v", p.name, counts)
		}
	}
}

func TestWhatIsLeftOutStaysAsInTheBase(t *testing.T) {
	spec := parse(t, `{"samples": 8, "vary": {"radius_m": {"district": [1500, 2000], "community": [200, 300]}}, "base": {
		"tiers": [{"level": "district"}, {"level": "community", "basin_radius_m": 500}],
		"priority": ["green"], "floor_area_m2": 1e6, "max_far": 5, "blocks": [{"id": 1, "use": "green"}]}}`)
	for _, got := range drawn(spec) {
		want := spec.Base.Clone()
		want.Tiers[0].RadiusM, want.Tiers[0].BasinRadiusM = got.Tiers[0].RadiusM, got.Tiers[0].RadiusM
		want.Tiers[1].RadiusM = got.Tiers[1].RadiusM
		if !reflect.DeepEqual(got, want) || got.Tiers[0].RadiusM < 1500 || got.Tiers[1].RadiusM > 300 {
			t.Fatalf("got %s\nwant %s", toJSON(got), toJSON(want))
		}
	}
}

func TestBasinsFollowTheRadiusOfAnEchoedBase(t *testing.T) {
	for _, p := range drawn(parse(t, `{"samples": 12, "base": `+toJSON(policy.Default(use.Paper()))+`}`)) {
		for _, tier := range p.Tiers {
			if tier.BasinRadiusM != tier.RadiusM {
				t.Fatalf("the basin radius stays behind in %+v", tier)
			}
		}
	}
}

func TestFixingOneDimensionLeavesTheOthersDraws(t *testing.T) {
	all, one := drawn(parse(t, `{"samples": 9}`)), drawn(parse(t, `{"samples": 9, "vary": {"land_shares": "default"}}`))
	for i := range all {
		if all[i].LandShares != one[i].LandShares {
			t.Fatalf("sample %d has other shares", i)
		}
	}
}

func TestEveryPolicyIsValidAndNeedsWhatTheStudyDoes(t *testing.T) {
	spec := parse(t, `{"samples": 600, `+everything+`}`)
	unused, sets := map[centrality.Need]bool{}, map[string]bool{}
	for _, need := range spec.Needs() {
		unused[need] = true
	}
	for _, p := range drawn(spec) {
		requirePostable(t, p)
		for _, need := range p.Needs() {
			if _, ok := unused[need]; !ok {
				t.Fatalf("the study does not ask for %v", need)
			}
			unused[need] = false
		}
		sets[levelsOf(&p).String()] = true
	}
	for need, idle := range unused {
		if idle {
			t.Errorf("no sample needs %v", need)
		}
	}
	if len(sets) != 15 {
		t.Errorf("%d sets of tiers were drawn, want all 15", len(sets))
	}
}

func TestRadiiThatCannotNestAreReportedAndNotComputed(t *testing.T) {
	spec := parse(t, `{"vary": {"radius_m": {"district": [500, 1000], "community": [400, 900, 950, 0]}}}`)
	want := []string{
		"No sample has a district radius of 500 m, because radii must not grow toward finer tiers.",
		"No sample has a community radius of 950 m or 0 (unlimited), because radii must not grow toward finer tiers.",
	}
	if got := spec.Warnings(); !slices.Equal(got, want) || len(spec.Needs()) != 2*4 {
		t.Errorf("there are %d needs, and the warnings are %q", len(spec.Needs()), got)
	}
}

func TestAnAddedLevelNestsAmongTheBases(t *testing.T) {
	p := drawn(parse(t, `{"samples": 1, "base": {"tiers": [{"level": "district", "radius_m": `+
		`800}]}, "vary": {"tiers": ["district", "life_circle"]}}`))[0]
	if p.Tiers[1].RadiusM != 800 || p.Tiers[1].BasinRadiusM != 800 {
		t.Errorf("the life circle is %+v, want a radius of 800", p.Tiers[1])
	}
}

func TestSharesKeepTheirBoundsAndSumToOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	accepted := 0
	for range 150 {
		var low, high use.Values
		var members []string
		for _, u := range use.Paper().All() {
			high[u] = 1
			if rng.IntN(8) > 0 {
				low[u] = float64(rng.IntN(3)*rng.IntN(16)) / 100
				high[u] = low[u] + float64(rng.IntN(3)*rng.IntN(16))/100
				members = append(members, fmt.Sprintf(`"%s": {"min": %v, "max": %v}`, use.Paper()[u].Name, low[u], high[u]))
			}
		}
		spec, err := Parse(use.Paper(), []byte(`{"samples": 20, "vary": {"land_shares": {`+strings.Join(members, ",")+`}}}`))
		if possible := low.Sum() < 1.001 && high.Sum() > 0.999; possible != (err == nil) {
			t.Fatalf("%v: the error is %v", members, err)
		} else if !possible {
			continue
		}
		accepted++
		for _, p := range drawn(&spec) {
			requirePostable(t, p)
			for u, share := range p.LandShares {
				if share < low[u] || share > high[u] {
					t.Fatalf("%v: drew %v", members, p.LandShares)
				}
			}
		}
	}
	if accepted < 50 {
		t.Errorf("only %d sets of bounds were possible", accepted)
	}
}

func TestUnnamedUsesDivideTheRest(t *testing.T) {
	p := drawn(parse(t, `{"samples": 1, "base": {"land_shares": {"green": 0.2, "residential": 0.6, `+
		`"food": 0.2}}, "vary": {"land_shares": {"green": 0.6}}}`))[0]
	for u, want := range (use.Values{use.Green: 0.6, use.Residential: 0.3, use.Food: 0.1}) {
		if math.Abs(p.LandShares[u]-want) > 1e-15 {
			t.Fatalf("the shares are %v", p.LandShares)
		}
	}
}

func TestShuffleMovesOnlyItsUses(t *testing.T) {
	orders := map[string]bool{}
	for _, p := range drawn(parse(t, `{"samples": 100, "vary": {"priority": {"shuffle": ["office", "food", "green"]}}}`)) {
		orders[toJSON(p.Priority)] = true
		if p.Priority[1] != use.Business || p.Priority[2] != use.Education ||
			!slices.Equal(p.Priority[5:], policy.Default(use.Paper()).Priority[5:]) {
			t.Fatalf("drew %v", p.Priority)
		}
	}
	if len(orders) != 6 {
		t.Errorf("drew %d orders, want all 6", len(orders))
	}
}

// A stored study holds no policies. If this fails, old studies would show policies that they never tried.
func TestStoredSamplesDecodeAsTheyAlwaysHave(t *testing.T) {
	genes := make([]byte, 2*genomeLength)
	for i := range genes {
		genes[i] = byte(i * 37)
	}
	for _, c := range []struct{ request, want string }{
		{`{}`, "a771c18eed840a09"},
		{`{"seed": -7, "method": "nsga2", "population": 40, ` + everything + `}`, "4b6837150ebd98eb"},
		{`{"vary": {"tiers": {"of": ["district", "life_circle"]}, "land_shares": [{"food": 1}, {"green": 1}], ` +
			`"priority": [["green"], ["office"]], "mean_far": [1, 2]}}`, "5fdddf03ebc13d47"},
	} {
		samples := make([]Sample, 41)
		samples[40].Genes = genes
		report, hash := parse(t, c.request).Report(&Result{Samples: samples}), sha256.New()
		for i := range samples {
			p := report.Policy(i)
			for _, tier := range p.Tiers {
				fmt.Fprintln(hash, tier.Level, tier.RadiusM, tier.BasinRadiusM, tier.ChoiceWeight, tier.FARWeight, tier.RankWeight, tier.MinParcelM2)
			}
			var priority []string
			for _, u := range p.Priority {
				priority = append(priority, p.Uses[u].Name)
			}
			fmt.Fprintf(hash, "%v %v %v %v %v\n", p.LandShares[:len(p.Uses)], priority, p.FloorShares[:len(p.Uses)], p.MeanFAR, p.FloorAreaM2)
		}
		if got := fmt.Sprintf("%.8x", hash.Sum(nil)); got != c.want {
			t.Errorf("%.30s: the policies hash to %s, want %s", c.request, got, c.want)
		}
	}
}

func TestOutcomeKeepsItsStoredLayout(t *testing.T) {
	o := made(1, 2, 3, 4, 5).Outcome
	o.FloorAreaM2, o.TargetFloorAreaM2, o.MaxHeightM = 6, 7, 8
	want := []byte{1}
	for u := range use.Paper() {
		o.LandShares[u], o.FloorShares[u] = float64(9+u), float64(17+u)
	}
	for value := 1.0; value <= 24; value++ {
		want = binary.LittleEndian.AppendUint64(want, math.Float64bits(value))
	}
	if got := fault.Must(o.MarshalBinary()); !slices.Equal(got, want) || stored(t, o) != o {
		t.Errorf("%+v is stored as %x", o, got)
	}
}
