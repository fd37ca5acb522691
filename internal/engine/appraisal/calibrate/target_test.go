package calibrate

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"frontage/internal/engine/appraisal/agreement"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/numeric/random"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
)

// square is a block whose centroid is (x, y).
func square(x, y, side float64) site.Block {
	w, s, e, n := x-side/2, y-side/2, x+side/2, y+side/2
	return site.Block{AreaM2: side * side, Polygon: plane.Polygon{{{X: w, Y: s}, {X: e, Y: s}, {X: e, Y: n}, {X: w, Y: n}, {X: w, Y: s}}}}
}

func TestAGuessWorkedByHand(t *testing.T) {
	known := &site.Observed{Areas: []use.Values{{use.Green: 1}, {use.Residential: 1}, {use.Residential: 1}, {}}}
	spaces := []featureSpace{
		// The park votes 1, and the homes 1/2 and 1/3.
		{[]plane.Point{{X: 0}, {X: 300}, {X: 400}, {X: 100}}, 8},
		// The park and a home share the first two votes, 3/4 each. The other home has none.
		{[]plane.Point{{Y: 1}, {Y: 5}, {Y: 1}, {Y: 2}}, 2},
	}
	// The prior, 1/3 and 2/3, adds half a vote to each poll, and counts once in the product.
	green, homes := (1+1.0/6)*(0.75+1.0/6)*3, (5.0/6+1.0/3)*(0.75+1.0/3)*3/2
	green, homes = green*green*green, homes*homes*homes
	want := use.Values{use.Green: green / (green + homes), use.Residential: homes / (green + homes)}
	if diff := cmp.Diff(want, newGuesser(spaces, known).guess(3), cmpopts.EquateApprox(0, 1e-12)); diff != "" {
		t.Error(diff)
	}
}

func TestAChartHasOneSpreadAndNoNoise(t *testing.T) {
	got := standardised([]plane.Point{{X: -3, Y: 2}, {X: 3, Y: 2 + 1e-12}})
	if got[0].X != -1 || got[1].X != 1 || got[0].Y != got[1].Y {
		t.Errorf("got %v", got)
	}
}

func TestWithNothingToGuessTheTargetIsKappa(t *testing.T) {
	r, s, known := random.Stream(1), &site.Site{}, &site.Observed{Areas: make([]use.Values, 50)}
	var planned []use.Use
	for i := range known.Areas {
		s.Blocks = append(s.Blocks, square(100*float64(i), 0, 10+80*r.Float()))
		known.Areas[i][r.Below(4)], known.Areas[i][r.Below(4)] = 1, 1
		planned = append(planned, use.Use(r.Below(5)))
	}
	want, _ := agreement.NewLabels(s, known).Score(planned).Kappa()
	if got := fault.Must(newTarget(t.Context(), s, nil, known)).kappa(planned); math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCheckerboard(t *testing.T) {
	for _, c := range []struct {
		centres [4]plane.Point
		sideM   float64
	}{
		{[4]plane.Point{{X: 10, Y: 10}, {X: -10, Y: 10}, {X: -10, Y: -10}, {X: 510, Y: 490}}, 500},
		{[4]plane.Point{{X: 10, Y: 10}, {X: 130, Y: 10}, {X: 130, Y: 130}, {X: 10, Y: 130}}, 125},
	} {
		s, o := &site.Site{}, &site.Observed{}
		for _, centre := range c.centres {
			s.Blocks = append(s.Blocks, square(centre.X, centre.Y, 8))
			o.Areas = append(o.Areas, use.Values{64})
		}
		halves, sideM := checkerboard(s, o)
		if sideM != c.sideM || !cmp.Equal(halves[0].Areas, []use.Values{{64}, {}, {64}, {}}) ||
			!cmp.Equal(halves[1].Areas, []use.Values{{}, {64}, {}, {64}}) {
			t.Errorf("%v: got squares of %v m, %v and %v", c.centres, sideM, halves[0], halves[1])
		}
	}
}
