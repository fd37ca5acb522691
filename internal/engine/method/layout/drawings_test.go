package layout_test

import (
	"slices"
	"testing"

	"frontage/internal/engine/plan"
	"frontage/internal/engine/policy"
	"frontage/internal/testkit/plantest"
)

// The towns here have streets 100 m apart, from which a block stands back 6 m.
const blockM2 = 88 * 88

// mixed has every use that a criterion speaks of.
const mixed = `"land_shares": {"residential": 55, "business": 8, "food": 3, "office": 8, "industrial": 14, "green": 7, "education": 5}`

func grid(columns, rows int) *plantest.Drawing {
	d := &plantest.Drawing{}
	d.Grid(plantest.Steps(columns, 100), plantest.Steps(rows, 100))
	return d
}

// lay plans a town with the practical preset, and some more members of the policy.
func lay(t *testing.T, town *plantest.Town, members ...string) (*plan.Result, *policy.Policy) {
	t.Helper()
	text := `{"preset": "practical"`
	for _, member := range members {
		text += ", " + member
	}
	return town.Run(t, text+"}")
}

// buildingsOn returns those of a block.
func buildingsOn(r *plan.Result, block int) []plan.Building {
	return slices.DeleteFunc(slices.Clone(r.Buildings), func(b plan.Building) bool { return int(r.Lots[b.Lot].Block) != block })
}

// changedShare returns how much of the land has another use in one plan than in another.
func changedShare(a, b *plan.Result) float64 {
	var changedM2, landM2 float64
	for i := range a.Blocks {
		for u, m2 := range a.Blocks[i].UseM2 {
			changedM2 += max(m2-b.Blocks[i].UseM2[u], 0)
			landM2 += m2
		}
	}
	return changedM2 / landM2
}
