package lots_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	st "frontage/internal/testkit/shapetest"
)

func TestCarve(t *testing.T) {
	south := []lots.Street{{Line: st.Line(-50, -6, 400, -6)}}
	around := append([]lots.Street{{Line: st.Line(-6, -50, -6, 400)}}, south...)
	for name, c := range map[string]struct {
		block   plane.Line
		streets []lots.Street
		order   lots.Order
		want    plane.Box // empty if there is no good cut
	}{
		"shops along the best side": {
			st.Rect(0, 0, 100, 80), around, lots.Order{AreaM2: 1998, Shopfront: true}, st.Rect(0, 0, 100, 20).Bounds(),
		},
		"shops on a corner of a long side": {
			st.Rect(0, 0, 300, 200), around, lots.Order{AreaM2: 1498, Shopfront: true}, st.Rect(0, 0, 50, 30).Bounds(),
		},
		"shops that leave the rest a street": {
			st.Rect(0, 0, 100, 80), south, lots.Order{AreaM2: 1798, Shopfront: true}, st.Rect(0, 0, 60, 30).Bounds(),
		},
		"a park on the quieter side": {st.Rect(0, 0, 200, 50), around, lots.Order{AreaM2: 2498}, st.Rect(0, 0, 50, 50).Bounds()},
		"a block too narrow":         {st.Rect(0, 0, 300, 11), south, lots.Order{AreaM2: 1000, Shopfront: true}, plane.EmptyBox()},
		"a block with no street":     {st.Rect(0, 100, 100, 200), south, lots.Order{AreaM2: 2000}, plane.EmptyBox()},
	} {
		lot, _, err := lots.Carve(t.Context(), []plane.Polygon{{c.block}}, c.streets, plane.Point{X: 50, Y: -6}, c.order)
		if err != nil || (lot == nil) != c.want.IsEmpty() ||
			lot != nil && lot.Bounds().Min.Distance(c.want.Min)+lot.Bounds().Max.Distance(c.want.Max) > 0.05 {
			t.Errorf("%s: got %v, %v", name, lot, err)
		}
	}
}

func TestCarvedLotsAndTheRestMakeUpTheBlock(t *testing.T) {
	random, carved := rand.New(rand.NewPCG(5, 6)), 0
	for range 200 {
		var ring plane.Line
		for i, n := 0, 4+random.IntN(8); i < n; i++ {
			sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(n))
			radius := 50 + 80*random.Float64()
			ring = append(ring, plane.Point{X: math.Round(radius * cos), Y: math.Round(radius * sin)})
		}
		land, _, _ := overlay.MakeValid(t.Context(), plane.Polygon{ring})
		order := lots.Order{AreaM2: 500 + 3000*random.Float64(), Shopfront: random.IntN(2) == 0}
		lot, rest, err := lots.Carve(t.Context(), land, []lots.Street{{Line: land[0][0]}}, ring[0], order)
		if err != nil || lot == nil {
			continue
		}
		carved++
		st.RequireNormal(t, lot)
		st.RequireValidWhenRounded(t, rest[0])
		if len(rest) != 1 || lot.Area() < order.AreaM2 || lot.Area() > 1.01*order.AreaM2 ||
			math.Abs(lot.Area()+overlay.Area(rest)-overlay.Area(land)) > 0.5 {
			t.Fatalf("%v for %v leaves %v of %v", lot, order, rest, land)
		}
	}
	if carved < 180 {
		t.Errorf("only %d of 200 blocks took a cut", carved)
	}
}
