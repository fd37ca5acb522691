package growth_test

import (
	"fmt"
	"slices"
	"testing"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/use"
	"frontage/internal/testkit/plantest"
)

// The towns here have streets 100 m apart, from which a block stands back 6 m.
const blockM2 = 88 * 88

const (
	// levelFAR gives any block room for blockDwellings of 90 m².
	levelFAR       = `"least_far": 0.9, "most_far": 0.9`
	blockDwellings = 0.9 * blockM2 / 90 // 77.44
	homesOnly      = levelFAR + `, "standards": {"school_m2": 0, "park_m2": 0, "shop_m2": 0}`
)

// cell is a block's column and row.
type cell [2]int

// box returns a rectangle that is measured from the junction at the cell's south-west corner.
func (c cell) box(west, south, east, north float64) plantest.Box {
	x, y := 100*float64(c[0]), 100*float64(c[1])
	return plantest.Box{x + west, y + south, x + east, y + north}
}

func (c cell) whole() plantest.Box { return c.box(0, 0, 100, 100) }

func (c cell) block(t *testing.T, town *plantest.Town) int {
	t.Helper()
	middle := c.box(50, 50, 50, 50)
	return town.BlockAt(t, middle[0], middle[1])
}

// gridOf draws a grid with one building in the middle of each block but the bare ones.
func gridOf(columns, rows int, tags string, sideM float64, bare ...cell) *plantest.Drawing {
	d := &plantest.Drawing{}
	d.Grid(plantest.Steps(columns, 100), plantest.Steps(rows, 100))
	for column := range columns {
		for row := range rows {
			if c := (cell{column, row}); !slices.Contains(bare, c) {
				d.Area(tags, c.box(50-sideM/2, 50-sideM/2, 50+sideM/2, 50+sideM/2))
			}
		}
	}
	return d
}

// suburb has in each block but the bare ones a house of two storeys and 7.2 dwellings, whose garden leaves no room.
func suburb(columns, rows int, bare ...cell) *plantest.Drawing {
	return gridOf(columns, rows, "building=house building:levels=2", 18, bare...)
}

// withBrownfield is a suburb in which some blocks are brownfield.
func withBrownfield(columns, rows int, cells ...cell) *plantest.Drawing {
	d := suburb(columns, rows, cells...)
	for _, c := range cells {
		d.Area("landuse=brownfield", c.whole())
	}
	return d
}

// grow plans a town, from the members of the growth object.
func grow(t *testing.T, town *plantest.Town, format string, args ...any) *plan.Result {
	t.Helper()
	r, _ := town.Run(t, `{"growth": {`+fmt.Sprintf(format, args...)+`}}`)
	return r
}

func candidatesIn(t *testing.T, town *plantest.Town, r *plan.Result, c cell) []plan.Opportunity {
	t.Helper()
	block := c.block(t, town)
	return slices.DeleteFunc(slices.Clone(r.Opportunities), func(o plan.Opportunity) bool { return int(o.Block) != block })
}

// candidateIn returns a block's only candidate.
func candidateIn(t *testing.T, town *plantest.Town, r *plan.Result, c cell) plan.Opportunity {
	t.Helper()
	found := candidatesIn(t, town, r, c)
	if len(found) != 1 {
		t.Fatalf("block %v has %d candidates, want 1", c, len(found))
	}
	return found[0]
}

func kindsOf(candidates []plan.Opportunity) (kinds []string) {
	for _, o := range candidates {
		kinds = append(kinds, o.Kind)
	}
	return slices.Compact(kinds)
}

// newLots returns the lots that a plan gives to a use.
func newLots(r *plan.Result, u use.Use) []plan.Lot {
	return slices.DeleteFunc(slices.Clone(r.Lots), func(lot plan.Lot) bool { return lot.Status == plan.Kept || lot.Use != u })
}

// cellsOf returns where a plan puts a use, from west to east.
func cellsOf(town *plantest.Town, r *plan.Result, u use.Use) (cells []cell) {
	for _, lot := range newLots(r, u) {
		at := town.Drawn(lot.Polygons[0].Centroid())
		cells = append(cells, cell{int(at.X / 100), int(at.Y / 100)})
	}
	slices.SortFunc(cells, func(a, b cell) int { return slices.Compare(a[:], b[:]) })
	return cells
}

func wantUseIn(t *testing.T, town *plantest.Town, r *plan.Result, u use.Use, want ...cell) {
	t.Helper()
	if got := cellsOf(town, r, u); !slices.Equal(got, want) {
		t.Errorf("%s is in blocks %v, want %v", use.Paper()[u].Name, got, want)
	}
}

func newFloorM2(r *plan.Result, u use.Use) (floorM2 float64) {
	for _, lot := range newLots(r, u) {
		floorM2 += lot.FloorAreaM2
	}
	return floorM2
}

// about checks a figure to the thousandth, which is as true as an extract's coordinates leave an area.
func about(t *testing.T, what string, got, want float64) {
	t.Helper()
	plantest.Near(t, what, got, want, 1e-3*max(want, -want, 1))
}
