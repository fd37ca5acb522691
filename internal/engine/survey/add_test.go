package survey

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/survey/network"
	"frontage/internal/engine/survey/stock"
	"frontage/internal/engine/survey/today"
	"frontage/internal/engine/use"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
)

var pool = parallel.NewPool(2)

func line(xy ...float64) (l plane.Line) {
	for pair := range slices.Chunk(xy, 2) {
		l = append(l, plane.Point{X: pair[0], Y: pair[1]})
	}
	return l
}

func box(west, south, east, north float64) plane.Polygon {
	return plane.Polygon{line(west, south, east, south, east, north, west, north, west, south)}
}

// twoBlocks has streets round 300 m by 100 m and across it at x = 200, which leave two blocks 10 m back from them.
// The first has a park west of x = 80 and north of y = 70, and buildings of two storeys at x = 20, 40 and 100.
func twoBlocks(t *testing.T) *site.Site {
	t.Helper()
	in := &Layers{
		Streets: Lines{Parts: []network.Input{
			{Line: line(0, 0, 200, 0, 300, 0, 300, 100, 200, 100, 0, 100, 0, 0)}, {Line: line(200, 0, 200, 100), Source: 1},
		}},
		City: today.Layers{Uses: use.Table(nil).OrPaper()},
	}
	opts := Options{Cleaning: network.Defaults(), Blocks: blocks.Defaults()}
	opts.Blocks.StreetWidthM = 20
	s := fault.Must(Assemble(t.Context(), pool, in, opts)).Site
	park := site.FixedLot{Protection: site.Protection{Reason: "park"}, Polygons: []plane.Polygon{box(10, 70, 80, 90)}, AreaM2: 1400}
	s.Blocks[0].FixedLots = []site.FixedLot{park}
	s.Blocks[0].Free = []plane.Polygon{{line(10, 10, 190, 10, 190, 90, 80, 90, 80, 70, 10, 70, 10, 10)}}
	for _, footprint := range []plane.Polygon{box(20, 20, 30, 30), box(40, 40, 70, 50), box(100, 20, 120, 30), box(220, 20, 230, 30)} {
		m2 := footprint.Area()
		s.Buildings = append(s.Buildings, site.Building{Polygons: []plane.Polygon{footprint}, FootprintM2: m2, FloorAreaM2: 2 * m2})
	}
	if err := stock.Place(t.Context(), pool, s.Uses(), s.Buildings, s.Blocks); err != nil {
		t.Fatal(err)
	}
	s.SlopePct = []float64{4, 9}
	s.TransitIndex = []float64{12, 3}
	return s
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 0.01) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

func TestAStreetLosesNoUnmappedHome(t *testing.T) {
	s := twoBlocks(t)
	s.Blocks[0].Unmapped.Dwellings = 34
	s.Buildings[0].Dwellings = 2
	divided, _, err := AddStreets(t.Context(), pool, s, []NewStreet{{Line: line(60, 0, 60, 100), WidthM: 10}})
	if err != nil {
		t.Fatal(err)
	}
	// The pieces are 125 m and 45 m wide, and the building is on the smaller.
	near(t, "the larger piece's homes", divided.Blocks[0].Count.Dwellings, 25)
	near(t, "the smaller piece's", divided.Blocks[2].Count.Dwellings, 9+2)
	if err := stock.Remove(t.Context(), s.Uses(), divided.Buildings, []int32{0}, divided.Blocks); err != nil {
		t.Fatal(err)
	}
	near(t, "the smaller piece's, less the building", divided.Blocks[2].Count.Dwellings, 9)
}

func TestAddStreetsByHand(t *testing.T) {
	s := twoBlocks(t)
	divided, parents, err := AddStreets(t.Context(), pool, s, []NewStreet{{Line: line(60, 0, 60, 100), WidthM: 10}})
	if err != nil || !slices.Equal(parents, []int32{0, 1, 0}) {
		t.Fatalf("the parents are %v, %v", parents, err)
	}
	if diff := cmp.Diff(twoBlocks(t), s); diff != "" {
		t.Errorf("the site was changed: %s", diff)
	}
	// The street takes x = 55 to 65. That leaves 125 m to the east and 45 m to the west, 80 m deep, and 15 m and 45 m of the park.
	// The second building keeps 50 m² to the east and 150 m² to the west, so its 600 m² of floor go a quarter and three quarters.
	for i, want := range []struct{ areaM2, parkM2, floorM2, footprintM2, slopePct, transit float64 }{
		{125 * 80, 15 * 20, 400 + 150, 200 + 50, 4, 12}, {80 * 80, 0, 200, 100, 9, 3}, {45 * 80, 45 * 20, 200 + 450, 100 + 150, 4, 12},
	} {
		block := divided.Blocks[i]
		near(t, "the area", block.AreaM2, want.areaM2)
		near(t, "the floor area", block.Built.FloorAreaM2(), want.floorM2)
		near(t, "the footprint", block.Built.FootprintM2, want.footprintM2)
		near(t, "the slope", divided.SlopePct[i], want.slopePct)
		near(t, "the transit index", divided.TransitIndex[i], want.transit)
		if want.parkM2 > 0 {
			near(t, "the park", block.FixedLots[0].AreaM2, want.parkM2)
			near(t, "the free land", overlay.Area(block.Free), want.areaM2-want.parkM2)
		}
		facesIt := slices.ContainsFunc(block.Frontage, func(f site.Front) bool {
			return divided.Network.Segments[f.Segment].Line.Distance(plane.Point{X: 60, Y: 50}) == 0
		})
		if facesIt != (i != 1) {
			t.Errorf("block %d faces the new street: %v", i, facesIt)
		}
	}
	for i, want := range []int32{2, 2, 0, 1} {
		if got := divided.Buildings[i].Block; got != want {
			t.Errorf("building %d is on block %d, want %d", i, got, want)
		}
	}
	// The ring is cut at two more junctions, so three segments become six.
	near(t, "the streets' length", divided.Network.LengthM(), 800+100+100)
	near(t, "the number of segments", float64(len(divided.Network.Segments)), 6)
}

func TestTheLandThatAStreetTakes(t *testing.T) {
	for name, c := range map[string]struct {
		street  NewStreet
		areasM2 []float64
	}{
		"a dead end cuts a notch": {NewStreet{line(250, 0, 250, 50), 10}, []float64{14400, 6400 - 10*40}},
		// Two arms of 40 m take 800 m², less the 25 m² that they share, and the bevel takes 12.5 m².
		"a bend cuts off a corner":     {NewStreet{line(250, 0, 250, 50, 300, 50), 10}, []float64{14400, 6400 - 787.5 - 35*35, 35 * 35}},
		"nothing across the street":    {NewStreet{line(200, 50, 300, 50), 40}, []float64{14400, 80 * 20, 80 * 20}},
		"a covered block keeps its id": {NewStreet{line(250, 0, 250, 100), 90}, []float64{14400, 6400}},
	} {
		divided, _, err := AddStreets(t.Context(), pool, twoBlocks(t), []NewStreet{c.street})
		if err != nil || len(divided.Blocks) != len(c.areasM2) {
			t.Fatalf("%s: %v, %v", name, divided, err)
		}
		for i, want := range c.areasM2 {
			near(t, name, divided.Blocks[i].AreaM2, want)
		}
		if got := divided.Blocks[1].RightOfWay; got != (c.street.WidthM == 90) {
			t.Errorf("%s: it is a right of way: %v", name, got)
		}
	}
}

func TestThePiecesOfAProtectedBlockAreProtected(t *testing.T) {
	s := twoBlocks(t)
	s.Blocks[1].Protected = &site.Protection{Reason: "wood"}
	divided, _, err := AddStreets(t.Context(), pool, s, []NewStreet{{line(240, 0, 240, 100), 10}})
	if err != nil || len(divided.Blocks) != 3 {
		t.Fatalf("got %v, %v", divided, err)
	}
	for _, piece := range divided.Blocks[1:] {
		if piece.Protected == nil || piece.Protected.Reason != "wood" {
			t.Errorf("a piece of the wood has the protection %v", piece.Protected)
		}
	}
}

func TestAddStreetsKeepsLineEndsThatTheSiteKept(t *testing.T) {
	s := &site.Site{Network: site.Network{NodeCount: 3, Segments: []site.Segment{
		{Line: line(0, 0, 100, 0), To: 1, LengthM: 100}, {Line: line(100, 0, 200, 0), From: 1, To: 2, LengthM: 100, Source: 1},
	}}}
	divided, _, err := AddStreets(t.Context(), pool, s, []NewStreet{{line(50, 0, 50, 80), 10}})
	if err != nil || len(divided.Network.Segments) != 4 {
		t.Errorf("got %+v, %v, want four segments", divided, err)
	}
}

func TestAddStreetsRefusals(t *testing.T) {
	for want, street := range map[string]NewStreet{
		"does not meet the network": {line(240, 50, 260, 50), 10},
		"a width above 0":           {line(250, 0, 250, 100), math.NaN()},
		"must have a length":        {line(250, 0), 10},
	} {
		if _, _, err := AddStreets(t.Context(), pool, twoBlocks(t), []NewStreet{street}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
