package layout_test

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/plan"
	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

// gapM returns how near a ring's corners come to a line.
func gapM(ring, line plane.Line) float64 {
	least := math.Inf(1)
	for _, corner := range ring {
		least = min(least, line.Distance(corner))
	}
	return least
}

func frontsAStreet(town *plantest.Town, block int32, ring plane.Line, withinM float64) bool {
	for _, front := range town.Site.Blocks[block].Frontage {
		if gapM(ring, town.Site.Network.Segments[front.Segment].Line) <= withinM {
			return true
		}
	}
	return false
}

func TestALotThatIsCutCouldBeUsed(t *testing.T) {
	// The blocks are so few and large that the shares call for cuts. Those of parks and schools are less than a lot of either.
	d := &plantest.Drawing{}
	d.Grid(plantest.Steps(2, 200), plantest.Steps(2, 200))
	town := d.Load(t)
	r, _ := lay(t, town, `"land_shares": {"residential": 90, "business": 2, "food": 1, "office": 3, "green": 1.2, "education": 2.8}`)
	var cut use.Set
	for _, lot := range r.Lots {
		if r.Blocks[lot.Block].LotCount == 1 {
			continue
		}
		cut |= use.SetOf(lot.Use)
		core, err := overlay.Inset(t.Context(), lot.Polygons[0], 5.99)
		if err != nil || len(core) == 0 || !frontsAStreet(town, lot.Block, lot.Polygons[0][0], 6.1) {
			t.Errorf("a lot is under 12 m wide, or off the street: %v", lot.Polygons)
		}
		if leastM2 := map[use.Use]float64{use.Green: 2000, use.Education: 5000}[lot.Use]; lot.AreaM2 < leastM2 {
			t.Errorf("a lot of %s has %.0f m²", use.Paper()[lot.Use].Name, lot.AreaM2)
		}
	}
	if want := use.SetOf(use.Green, use.Education, use.Business); cut&want != want {
		t.Errorf("the lots that are cut have only the uses %b", cut)
	}
}

// loneBlock is a town with one block to plan, on the edge of a grid, so that its streets differ.
func loneBlock(t *testing.T, at plantest.Box) *plantest.Town {
	d := grid(5, 4)
	d.Send("blocks", "", at)
	return d.Load(t)
}

var edgeBlocks = []plantest.Box{{106, 6, 194, 94}, {406, 106, 494, 194}}

func TestShopsTakeTheBestFrontage(t *testing.T) {
	for _, box := range edgeBlocks {
		town := loneBlock(t, box)
		r, p := lay(t, town, `"land_shares": {"residential": 60, "business": 12, "green": 28}`)
		if first := r.Lots[0].Use; first != use.Business {
			t.Errorf("in %v, %s is cut before the shops", box, use.Paper()[first].Name)
		}
		best := town.BestFrontage(r, p, 0)
		shops := slices.IndexFunc(r.Lots, func(lot plan.Lot) bool { return lot.Use == use.Business })
		if shops < 0 || len(r.Lots) != 3 {
			t.Fatalf("the lots are %+v", r.Lots)
		}
		for _, other := range r.Lots {
			if best.Distance(other.Polygons[0].Centroid()) < best.Distance(r.Lots[shops].Polygons[0].Centroid()) {
				t.Errorf("in %v, %s is nearer the best street than the shops are", box, use.Paper()[other.Use].Name)
			}
		}
	}
}

func TestSliversAndRightsOfWayStayUnbuilt(t *testing.T) {
	d := grid(2, 1)
	d.Send("blocks", "", plantest.Box{10, 10, 90, 90})
	d.Send("blocks", "", plantest.Box{110, 10, 113, 90}) // 3 m wide
	d.Send("blocks", "", plantest.Box{188, 10, 212, 90}) // the street runs along its middle
	town := d.Load(t)
	for _, shares := range []string{`{"residential": 1}`, `{"residential": 96, "green": 4}`} {
		r, _ := lay(t, town, `"land_shares": `+shares)
		for block, isBuilt := range []bool{true, false, false} {
			if (r.Blocks[block].FloorAreaM2 > 0) != isBuilt || (len(buildingsOn(r, block)) > 0) != isBuilt {
				t.Errorf("with %s, block %d has %.0f m² of floor", shares, block+1, r.Blocks[block].FloorAreaM2)
			}
		}
	}
}

// locked gives the first block a use and a FAR.
func locked(name string, far float64) string {
	return fmt.Sprintf(`"blocks": [{"id": 1, "use": %q, "far": %v}]`, name, far)
}

func TestBuildingsCarryTheFloorAreaInWholeStoreys(t *testing.T) {
	r, _ := lay(t, grid(4, 4).Load(t), mixed)
	floorM2 := make([]float64, len(r.Lots))
	for _, b := range r.Buildings {
		floorM2[b.Lot] += b.Outline.SignedArea() * float64(b.Storeys)
	}
	for i, lot := range r.Lots {
		plantest.Near(t, "a lot's floor area", floorM2[i], lot.FloorAreaM2, 0.01)
	}
	plantest.Near(t, "the plan's floor area", r.Summary.FloorAreaM2, r.Summary.TargetFloorAreaM2, 0.02*r.Summary.TargetFloorAreaM2)
}

func TestHomesStandInRowsAroundACourt(t *testing.T) {
	town := grid(2, 2).Load(t)
	r, _ := lay(t, town, locked("residential", 1))
	sides := map[int32]bool{}
	for _, b := range buildingsOn(r, 0) {
		if b.Outline.Bounds().Distance(town.At(50, 50)) < 30 {
			t.Errorf("a building stands in the court: %v", b.Outline)
		}
		for _, front := range town.Site.Blocks[0].Frontage {
			if town.Site.Network.Segments[front.Segment].Line.Distance(b.Outline.Bounds().Centre()) < 13 {
				sides[front.Segment] = true
			}
		}
	}
	if len(sides) != len(town.Site.Blocks[0].Frontage) {
		t.Errorf("the rows line %d streets", len(sides))
	}
}

func TestTheBestStreetIsBuiltOnFirst(t *testing.T) {
	for _, box := range edgeBlocks {
		town := loneBlock(t, box)
		r, p := lay(t, town, `"land_shares": {"residential": 1}, "mean_far": 0.05`)
		// A row is 12 m deep, so its middle is about 12 m from its street's.
		if best := town.BestFrontage(r, p, 0); len(r.Buildings) != 1 || best.Distance(r.Buildings[0].Outline.Bounds().Centre()) > 13 {
			t.Errorf("%v has its best street at %v, and the buildings %+v", box, best, r.Buildings)
		}
	}
}

func TestIndustryHasSheds(t *testing.T) {
	r, _ := lay(t, grid(2, 2).Load(t), locked("industrial", 0.45))
	sheds := buildingsOn(r, 0)
	for _, b := range sheds {
		box := b.Outline.Bounds()
		if b.Storeys != 1 || b.HeightM != 7 || min(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y) < 20 {
			t.Errorf("a shed is %+v", b)
		}
	}
	if len(sheds) == 0 {
		t.Error("there is none")
	}
}

func TestTowersRiseOnlyWhereTheFARNeedsThem(t *testing.T) {
	town := grid(2, 2).Load(t)
	// At a coverage of 0.4, rows of eight storeys carry a FAR of 3.2.
	for far, hasTowers := range map[float64]bool{2.5: false, 5: true} {
		r, _ := lay(t, town, locked("residential", far), `"coverage": 0.4, "max_storeys": 40`)
		var towers, rows int
		for _, b := range buildingsOn(r, 0) {
			if b.Storeys > 8 {
				towers++
			} else {
				rows++
			}
		}
		if (towers > 0) != hasTowers || rows <= towers {
			t.Errorf("a FAR of %v gives %d towers and %d lower buildings", far, towers, rows)
		}
	}
}

func TestHomesOnTheBestStreetsHaveShopsBelow(t *testing.T) {
	d := &plantest.Drawing{}
	d.Grid([]float64{0, 90, 200, 300, 420, 510}, []float64{0, 110, 200, 320, 415}) // uneven, so that no two streets tie
	town := d.Load(t)
	for member, share := range map[string]float64{`"name": ""`: 0.1, `"ground_floor_shops": 0.5`: 0.5, `"ground_floor_shops": 0`: 0} {
		r, p := lay(t, town, `"land_shares": {"residential": 1}`, member)
		scores := plantest.StreetScores(r, p)
		shops := 0
		for _, b := range r.Buildings {
			street := slices.MinFunc(r.Segments, func(one, other int32) int {
				middle, segments := b.Outline.Bounds().Centre(), town.Site.Network.Segments
				return cmp.Compare(segments[one].Line.Distance(middle), segments[other].Line.Distance(middle))
			})
			// One on a corner may face either street.
			if box := b.Outline.Bounds(); max(box.Max.X-box.Min.X, box.Max.Y-box.Min.Y) < 20 {
				continue
			}
			place := 0
			for _, score := range scores {
				if score > scores[street] {
					place++
				}
			}
			isHighStreet := place < int(share*float64(len(scores)))
			if hasShops := b.GroundUse == use.Business; hasShops != isHighStreet {
				t.Errorf("with %s, a home on street %d of %d has %s below", member, place+1, len(scores), use.Paper()[b.GroundUse].Name)
			} else if hasShops {
				shops++
			}
		}
		if (shops > 0) != (share > 0) {
			t.Errorf("with %s, %d homes have shops", member, shops)
		}
	}
}
