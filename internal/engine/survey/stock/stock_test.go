package stock

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

func strip(west, east, north float64) plane.Polygon {
	return plane.Polygon{plane.Box{Min: plane.Point{X: west}, Max: plane.Point{X: east, Y: north}}.Ring()}
}

// building is 10 m deep, and has two storeys of use 0.
func building(west, east float64) site.Building {
	m2 := 10 * (east - west)
	return site.Building{Polygons: []plane.Polygon{strip(west, east, 10)}, FootprintM2: m2, FloorAreaM2: 2 * m2, HeightM: 6}
}

// row has a far block, then two that meet at x = 100, and after x = 200 the street.
func row() []site.Block {
	return []site.Block{
		{Polygon: strip(-500, -400, 50), AreaM2: 5000}, {Polygon: strip(0, 100, 50), AreaM2: 5000}, {Polygon: strip(100, 200, 50), AreaM2: 5000},
	}
}

func check(t *testing.T, blocks []site.Block, want ...*site.Built) {
	t.Helper()
	for i := range blocks {
		if diff := cmp.Diff(want[i], blocks[i].Built, cmpopts.EquateApprox(0, 1e-6)); diff != "" {
			t.Errorf("block %d: %s", i, diff)
		}
	}
}

func TestPlaceByHand(t *testing.T) {
	homes := func(footprintM2, floorM2 float64) *site.Built {
		return &site.Built{FloorM2: use.Values{floorM2}, FootprintM2: footprintM2, HeightM: 6}
	}
	for name, c := range map[string]struct {
		west, east   float64
		block        int32
		first, other *site.Built
	}{
		"on one block":                 {10, 30, 1, homes(200, 400), nil},
		"a quarter and three quarters": {90, 130, 2, homes(100, 200), homes(300, 600)},
		"4% is a wall drawn over":      {75, 101, 1, homes(250, 520), nil},
		"6% is a wing":                 {75, 101.5, 1, homes(250, 500), homes(15, 30)},
		"30% on a block":               {197, 207, 2, nil, homes(30, 200)},
		"20% on a block is the street": {198, 208, site.NoBlock, nil, nil},
	} {
		t.Run(name, func(t *testing.T) {
			blocks := row()
			buildings := []site.Building{building(c.west, c.east)}
			if err := Place(t.Context(), parallel.NewPool(1), use.Paper(), buildings, blocks); err != nil || buildings[0].Block != c.block {
				t.Fatalf("it is on block %d, %v", buildings[0].Block, err)
			}
			check(t, blocks, nil, c.first, c.other)
		})
	}
}

func TestRemoveTakesOffWhatPlacePutOn(t *testing.T) {
	flats, shed := building(90, 130), building(40, 45)
	flats.GroundUse, flats.GroundFloorM2, flats.StoreysEstimated = 1, 400, true
	shed.Ancillary = true
	buildings := []site.Building{building(10, 30), flats, shed}
	before := row()
	if err := Place(t.Context(), parallel.NewPool(1), use.Paper(), buildings, before); err != nil {
		t.Fatal(err)
	}
	after := slices.Clone(before)
	if err := Remove(t.Context(), use.Paper(), buildings, []int32{1, 2}, after); err != nil {
		t.Fatal(err)
	}
	check(t, after, nil, &site.Built{FloorM2: use.Values{400}, FootprintM2: 200, HeightM: 6}, &site.Built{HeightM: 6})
	// Taking the flats off again leaves no less than nothing.
	if err := Remove(t.Context(), use.Paper(), buildings, []int32{1}, after); err != nil {
		t.Fatal(err)
	}
	check(t, after[2:], &site.Built{HeightM: 6})
	// The flats have 400 m² of each use, a quarter of it on the first block.
	check(t, before, nil,
		&site.Built{FloorM2: use.Values{400 + 100, 100}, AncillaryM2: 100, EstimatedM2: 200, FootprintM2: 200 + 100 + 50, HeightM: 6},
		&site.Built{FloorM2: use.Values{300, 300}, EstimatedM2: 600, FootprintM2: 300, HeightM: 6})
}
