package refine_test

import (
	"testing"

	"frontage/internal/engine/geometry/neighbours"
	"frontage/internal/engine/measure/walks"
	"frontage/internal/engine/method/layout/refine"
	"frontage/internal/engine/policy"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/testkit/plantest"
)

const (
	blockM2 = 10_000

	homes, shops, food, offices    = use.Residential, use.Business, use.Food, use.Office
	park, school, works, transport = use.Green, use.Education, use.Industrial, use.Transport
)

// row is a problem of blocks of a hectare along one street, whose doors are 100 m apart. The uses give it its targets.
func row(t *testing.T, uses ...use.Use) *refine.Problem {
	d := &plantest.Drawing{}
	d.Line("highway=residential", 0, 0, 100*float64(len(uses)), 0)
	p := &refine.Problem{Uses: use.Paper(), Remote: use.SetOf(works, transport), SiteM2: blockM2 * float64(len(uses))}
	for i, u := range uses {
		west := 100 * float64(i)
		// They are a hair narrower than that, so that no walk is of just 400 m or 800 m.
		d.Send("blocks", "", plantest.Box{west * 0.999, 6, (west + 100) * 0.999, 106})
		p.Blocks = append(p.Blocks, refine.Block{FreeM2: blockM2})
		p.TargetM2[u] += blockM2
		var beside []neighbours.Neighbour
		for _, other := range []int{i - 1, i + 1} {
			if other >= 0 && other < len(uses) {
				beside = append(beside, neighbours.Neighbour{Block: int32(other), LengthM: 100})
			}
		}
		p.Neighbours = append(p.Neighbours, beside)
	}
	d.Point("shop=bakery", 1, 1)
	p.Walks = fault.Must(walks.New(t.Context(), parallel.NewPool(1), d.Load(t).Site))
	return p
}

func whole(uses []use.Use) (divisions []refine.Division) {
	for _, u := range uses {
		divisions = append(divisions, refine.Division{Rest: u})
	}
	return divisions
}

func lotsOf(d refine.Division) []refine.Lot {
	lots := []refine.Lot{{Use: d.Rest, AreaM2: blockM2}}
	for _, lot := range d.Cuts() {
		lots[0].AreaM2 -= lot.AreaM2
		lots = append(lots, lot)
	}
	return lots
}

func scoreOf(p *refine.Problem, divisions []refine.Division) policy.Criteria {
	s := refine.New(p, make([]refine.Division, len(divisions)))
	return s.Score(func(b int) []refine.Lot { return lotsOf(divisions[b]) })
}

func score(t *testing.T, uses ...use.Use) policy.Criteria {
	return scoreOf(row(t, uses...), whole(uses))
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	plantest.Near(t, what, got, want, 1e-9)
}

func TestAccessibilityWorkedByHand(t *testing.T) {
	uses := []use.Use{shops, offices, school, homes, works, park}
	p := row(t, uses...)
	for b, access := range []float64{0.9, 0.7, 0.5, 0.4, 0.25, 0.1} {
		p.Blocks[b].Access = access
	}
	// Trade counts in full, a school by 0.2 and homes by 0.1. The works count by 0.2 for what they lack, and the park not at all.
	near(t, "the score", scoreOf(p, whole(uses)).Accessibility, (0.9+0.7+0.2*0.5+0.1*0.4+0.2*0.75)/2.5)
}

func TestLikeBesideLikeWorkedByHand(t *testing.T) {
	for pair, want := range map[[2]use.Use]float64{
		{homes, homes}: 1, {works, works}: 1, {park, park}: 0.5, {homes, park}: 0.8, {school, homes}: 0.7, {homes, shops}: 0.2,
		{shops, food}: 0.4, {offices, shops}: 0.2, {park, school}: 0.4, {works, transport}: 0.3, {homes, works}: 0, {homes, offices}: 0,
	} {
		near(t, use.Paper()[pair[0]].Name+" beside "+use.Paper()[pair[1]].Name, score(t, pair[:]...).LikeBesideLike, want)
	}
	// A school beside works counts against the rest.
	near(t, "four edges", score(t, school, works, works, works, works).LikeBesideLike, (-1+3)/4.0)

	divisions := whole([]use.Use{homes, homes})
	divisions[1] = divisions[1].With(refine.Lot{Use: shops, AreaM2: 2500})
	near(t, "a quarter of shops", scoreOf(row(t, homes, homes), divisions).LikeBesideLike, 0.75+0.25*0.2)
}

func TestHousingApartWorkedByHand(t *testing.T) {
	near(t, "with works at one end", score(t, works, homes, homes, homes, homes).HousingApart, 0.75)
	near(t, "with a yard in the middle", score(t, homes, homes, transport, homes, homes).HousingApart, 0.5)
	near(t, "with a park between", score(t, works, park, homes).HousingApart, 1)

	// Works on half of the first block spoil its other half, and the next block.
	divisions := whole([]use.Use{homes, homes, homes})
	divisions[0] = divisions[0].With(refine.Lot{Use: works, AreaM2: 5000})
	near(t, "with works in a block", scoreOf(row(t, homes, homes, homes), divisions).HousingApart, 1/2.5)
}

func TestWalksWorkedByHand(t *testing.T) {
	// Ten blocks of homes follow the first. There are four needs: a park, a school and each of two kinds of shop.
	uses := []use.Use{offices, homes, homes, homes, homes, homes, homes, homes, homes, homes, homes}
	for first, served := range map[use.Use]float64{offices: 0, park: 4, shops: 4, food: 4, school: 8} {
		uses[0] = first
		near(t, "with "+use.Paper()[first].Name, score(t, uses...).Walks, served/10/4)
	}

	uses[0] = offices
	p := row(t, uses...)
	for m2, served := range map[float64]float64{1900: 0, 2000: 4} {
		divisions := whole(uses)
		divisions[0] = divisions[0].With(refine.Lot{Use: park, AreaM2: m2})
		near(t, "with a lot of park", scoreOf(p, divisions).Walks, served/10/4)
	}

	p.Blocks[0].FixedM2 = &use.Values{park: 3000}
	near(t, "with a protected park", scoreOf(p, whole(uses)).Walks, 4.0/10/4)

	// The bakery is the first place, half a block further off than the first door.
	p = row(t, uses...)
	p.Places = map[string][]int32{site.Shop: {int32(len(uses))}}
	near(t, "with a shop that lasts", scoreOf(p, whole(uses)).Walks, 3.0/10/4)
}

func TestFlatLandWorkedByHand(t *testing.T) {
	uses := []use.Use{works, offices, homes, park}
	p := row(t, uses...)
	near(t, "without terrain", scoreOf(p, whole(uses)).FlatLand, 1)
	for b, steepness := range []float64{0.2, 0.8, 1, 1} {
		p.Blocks[b].Steepness = steepness
	}
	// Works count in full, offices by half, and homes and parks not at all.
	near(t, "on a hill", scoreOf(p, whole(uses)).FlatLand, 1-(0.2+0.5*0.8)/1.5)
}

func TestAWorksIsCutFromAnotherUsesBlockOnlyOnASmallSite(t *testing.T) {
	// The block is a third of the small site, and under a hundredth of the large one.
	for siteM2, want := range map[float64]int{3 * blockM2: 1, 101 * blockM2: 0} {
		uses := []use.Use{homes, homes, works}
		p := row(t, uses...)
		p.SiteM2 = siteM2
		divisions := whole(uses)
		divisions[0] = divisions[0].With(refine.Lot{Use: works, AreaM2: 3000})
		if got := refine.New(p, divisions).Divisions[0]; len(got.Cuts()) != want {
			t.Errorf("on a site of %v m², the block is %+v", siteM2, got)
		}
	}
}
