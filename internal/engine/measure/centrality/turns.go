package centrality

import (
	"math"
	"slices"

	"frontage/internal/support/fault"
)

const (
	// turnLanes is the number of turns at a crossroads. An arc's record has room for that many.
	turnLanes = 3
	// noTurning is the cost of an arc that no route has come to. At 300,000 full circles, it is
	// also where a route is given up.
	noTurning = 1<<30 - 1
	// crowdedCost marks a first lane that points into the list of crowded arcs.
	crowdedCost = -1
	// deadEnd stands for the length of an arc with no turns.
	deadEnd = 0
	// maxTurns bounds the table, which grows with the square of a junction's arms.
	maxTurns = 32_000_000
)

// turnTable lists the steps from the end of each arc onto the arcs that leave its junction.
type turnTable struct {
	arcs    []arcTurns
	crowded [][]turn // all the turns of each arc that has more than turnLanes
	several []uint8  // by chain: 1 if it has more than one segment
}

// arcTurns is all that the search reads to leave an arc, in half a cache line. Spare lanes cost
// noTurning. Lengths are cut to an int32, which is more than any radius.
type arcTurns struct {
	lanes  [turnLanes]turn
	length int32
	entry  int32 // the length from the start to the first midpoint
}

type turn struct {
	cost int32 // from the midpoint of the arc's first segment to that of the next arc's
	onto int32
}

// newTurnTable takes the end by which each arc is entered.
func newTurnTable(g *Graph, starts []end, shapes []shape) *turnTable {
	n := len(g.arcs)
	table := &turnTable{arcs: make([]arcTurns, n), several: make([]uint8, g.chainCount())}
	var turns []turn
	for a := range g.arcs {
		out, record := &g.arcs[a], &table.arcs[a]
		turns = turns[:0]
		for _, onto := range g.exitsOf(out.to) {
			if leaving := starts[a^1]; leaving.segment() != starts[onto].segment() {
				cost := out.extent[turned] + stepCost(shapes, leaving, starts[onto])
				turns = append(turns, turn{cost: int32(min(cost, noTurning)), onto: onto})
			}
		}
		for i := range record.lanes {
			record.lanes[i] = turn{cost: noTurning, onto: int32(a)}
		}
		if len(turns) <= turnLanes {
			copy(record.lanes[:], turns)
		} else {
			record.lanes[0] = turn{cost: crowdedCost, onto: int32(len(table.crowded))}
			table.crowded = append(table.crowded, slices.Clone(turns))
		}
		record.length = int32(min(out.extent[along], math.MaxInt32))
		if len(turns) == 0 {
			record.length = deadEnd
		}
		record.entry = int32(min(g.steps[out.first][along].at, math.MaxInt32))
		table.several[a/2] = uint8(min(out.count-1, 1))
	}
	return table
}

func (t *turnTable) turnsOf(a int32) []turn {
	if first := t.arcs[a].lanes[0]; first.cost == crowdedCost {
		return t.crowded[first.onto]
	}
	return t.arcs[a].lanes[:]
}

// countTurns returns the number of turns in the network, and a junction with the most arms.
func (g *Graph) countTurns() (turns int, busiest int32) {
	for j := range int32(len(g.junctions)) {
		arms := len(g.exitsOf(j))
		turns += arms * (arms - 1)
		if arms > len(g.exitsOf(busiest)) {
			busiest = j
		}
	}
	return turns, busiest
}

func (g *Graph) checkTurns() error {
	turns, busiest := g.countTurns()
	if turns <= maxTurns {
		return nil
	}
	exits := g.exitsOf(busiest)
	return fault.New(fault.TooLarge,
		"the network has %d possible turns, and the angular cost allows %d: %d segments meet at one end of segment %d; "+
			"remove the lines that are not streets, or use the metric cost", turns, maxTurns, len(exits), g.segments[g.slotAt(exits[0], 0)]+1)
}
