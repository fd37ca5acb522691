package refine_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"frontage/internal/engine/method/layout/refine"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

// anneal returns each block's main use after a search from some uses.
func anneal(t *testing.T, p *refine.Problem, uses []use.Use) (found []use.Use, scores policy.Criteria) {
	s := refine.New(p, whole(uses))
	if err := s.Anneal(t.Context(), func(float64) {}); err != nil {
		t.Fatal(err)
	}
	var landM2 use.Values
	for _, d := range s.Divisions {
		found = append(found, d.Rest)
		for _, lot := range lotsOf(d) {
			landM2[lot.Use] += lot.AreaM2
		}
	}
	for u := range landM2 {
		plantest.Near(t, "a land share", landM2[u]/p.SiteM2, p.TargetM2[u]/p.SiteM2, 0.02)
	}
	return found, scoreOf(p, s.Divisions)
}

func TestAccessibilitySortsTheUses(t *testing.T) {
	uses := []use.Use{offices, offices, homes, homes, works, works}
	p := row(t, uses...)
	p.Weights.Accessibility = 1
	for b := range p.Blocks {
		p.Blocks[b].Access = float64(b) / 5
	}
	if found, _ := anneal(t, p, uses); !slices.Equal(found, []use.Use{works, works, homes, homes, offices, offices}) {
		t.Errorf("from the least accessible, the uses are %v", found)
	}
}

func TestLikeBesideLikeGathersTheUses(t *testing.T) {
	uses := []use.Use{homes, offices, homes, offices, homes, offices}
	p := row(t, uses...)
	p.Weights.LikeBesideLike = 1
	_, scores := anneal(t, p, uses)
	near(t, "the score, with one border of five", scores.LikeBesideLike, 0.8)
}

func TestHousingApartPutsSomethingBetweenHomesAndWorks(t *testing.T) {
	uses := []use.Use{offices, homes, homes, works, homes, homes}
	p := row(t, uses...)
	p.Weights.HousingApart = 1
	_, scores := anneal(t, p, uses)
	near(t, "the score", scores.HousingApart, 1)
}

func TestWalksBringAParkToTheHomes(t *testing.T) {
	uses := []use.Use{park, homes, homes, homes, homes, homes, homes, homes, homes}
	p := row(t, uses...)
	p.Weights.Walks = 1
	_, scores := anneal(t, p, uses)
	near(t, "the score, with one need of four met in full", scores.Walks, 0.25)
}

func TestFlatLandTakesWorksOffTheHill(t *testing.T) {
	uses := []use.Use{works, homes, homes, homes, homes}
	p := row(t, uses...)
	p.Weights = policy.Criteria{LikeBesideLike: 1}
	for b, steepness := range []float64{1, 1, 0, 1, 1} {
		p.Blocks[b].Steepness = steepness
	}
	if found, _ := anneal(t, p, uses); found[2] == works {
		t.Errorf("with no weight, the uses are %v", found)
	}
	p.Weights.FlatLand = 3
	if found, _ := anneal(t, p, uses); found[2] != works {
		t.Errorf("the uses are %v", found)
	}
}

func TestALockedBlockKeepsItsUse(t *testing.T) {
	uses := []use.Use{offices, homes, homes, works, homes, homes}
	p := row(t, uses...)
	p.Weights.HousingApart = 1
	p.Blocks[3].Locked = true
	if found, _ := anneal(t, p, uses); found[3] != works {
		t.Errorf("the uses are %v", found)
	}
}

func TestAdjustingChangesOnlyWhatPays(t *testing.T) {
	// Changing a square metre costs 2. Moving the works to flat land changes two blocks, and gains 10 × 2 for each m² on a slope of 1.
	for steepness, want := range map[float64][]use.Use{0.19: {works, homes}, 0.21: {homes, works}} {
		p := row(t, works, homes)
		p.Weights = policy.Criteria{Accessibility: 1, FlatLand: 1}
		p.Blocks[0].Steepness = steepness
		s := refine.New(p, whole([]use.Use{works, homes}))
		if err := s.Adjust(t.Context(), func(float64) {}); err != nil || !slices.Equal(s.Divisions, whole(want)) {
			t.Errorf("on a slope of %v, the divisions are %v: %v", steepness, s.Divisions, err)
		}
	}
}

// The search never scores a whole plan: it adds up what each change loses. That must be what Score sees.
func TestTheLossOfAChangeAgreesWithTheScores(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	all := use.Paper().All()
	// The last blocks stay homes, which keeps like beside like above 0, where its score stops.
	const changing = 12
	uses := slices.Concat(all, slices.Repeat([]use.Use{homes}, 10))
	p := row(t, uses...)
	p.Weights = policy.Criteria{Accessibility: 2, LikeBesideLike: 3, HousingApart: 2, Walks: 3, FlatLand: 3}
	meanAccess := 0.0
	for b := range p.Blocks {
		p.Blocks[b].Access = random.Float64()
		p.Blocks[b].Steepness = random.Float64()
		meanAccess += p.Blocks[b].Access / float64(len(uses))
	}
	s := refine.New(p, whole(uses))
	pull := use.Values{shops: 1, food: 1, offices: 1, school: 0.2, homes: 0.1, works: -0.2, transport: -0.2}
	bulk := use.Values{shops: 0.5, food: 0.5, offices: 0.5, school: 0.5, works: 1, transport: 1}
	cost := func() (sum float64) {
		worth := s.Worth()
		scores := scoreOf(p, s.Divisions)
		var homesM2, bulkM2 float64
		for b, d := range s.Divisions {
			sum += refine.CutCost * float64(len(d.Cuts()))
			for _, lot := range lotsOf(d) {
				sum -= worth.Accessibility * pull[lot.Use] * (p.Blocks[b].Access - meanAccess) * lot.AreaM2
				bulkM2 += bulk[lot.Use] * lot.AreaM2
				if lot.Use == homes {
					homesM2 += lot.AreaM2
				}
			}
		}
		return sum - worth.LikeBesideLike*scores.LikeBesideLike*100*float64(len(uses)-1) + worth.HousingApart*(1-scores.HousingApart)*homesM2 +
			worth.Walks*(1-scores.Walks)*homesM2*4 + worth.FlatLand*(1-scores.FlatLand)*bulkM2
	}
	anyDivision := func() refine.Division {
		d := refine.Division{Rest: uses[random.IntN(len(uses))]}
		for range random.IntN(3) {
			d = d.With(refine.Lot{Use: all[random.IntN(len(all))], AreaM2: float64(1000 + random.IntN(2000))})
		}
		return d
	}
	for range 300 {
		s.TryAndTakeBack(random.Int32N(changing), anyDivision())
		before := cost()
		loss := s.Change(random.Int32N(changing), anyDivision())
		plantest.Near(t, "the loss", loss, cost()-before, 1e-4)
	}
}
