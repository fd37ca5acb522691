package refine_test

import (
	"slices"
	"testing"

	"frontage/internal/engine/method/layout/refine"
)

func TestADivisionKeepsTheLargestLots(t *testing.T) {
	d := refine.DivisionOf([]refine.Lot{
		{Use: park, AreaM2: 2000.4}, {Use: food, AreaM2: 10}, {Use: homes, AreaM2: 9000}, {Use: works, AreaM2: 3000}, {Use: shops, AreaM2: 500},
	})
	want := []refine.Lot{{Use: shops, AreaM2: 500}, {Use: park, AreaM2: 2000}, {Use: works, AreaM2: 3000}}
	if d.Rest != homes || !slices.Equal(d.Cuts(), want) {
		t.Errorf("the division is %+v", d)
	}
	d = d.Without(shops).With(refine.Lot{Use: park, AreaM2: 2500}).With(refine.Lot{Use: homes, AreaM2: 400})
	if want := []refine.Lot{{Use: park, AreaM2: 2500}, {Use: works, AreaM2: 3000}}; !slices.Equal(d.Cuts(), want) {
		t.Errorf("after changes, it is %+v", d)
	}
}
