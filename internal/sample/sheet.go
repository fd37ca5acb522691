package sample

import (
	"math"
	"math/rand/v2"

	"frontage/internal/engine/geometry/plane"
)

// The town is laid out on a straight sheet, with its river along x = 0, and then bent by ground.
// Junctions are worked out on the sheet, so streets that meet there share a vertex exactly.

// ground returns where a point of the sheet lies: the river winds, and the streets follow it less
// the farther they are from it.
func ground(p plane.Point) plane.Point {
	meander := 75*math.Sin(p.Y/225+0.5) + 0.03*p.Y
	follow := 1 / (1 + p.X*p.X/(480*480))
	fan := 1 + 0.16*p.X/1000*math.Tanh(p.X/300)
	return plane.Point{
		X: 1300 + p.X + meander*follow + 0.04*p.Y*(1-follow) + 14*math.Sin(p.Y/310+p.X/260),
		Y: 900 + p.Y*fan + 34*math.Sin(p.X/330+p.Y/700) + 0.00012*max(p.X, 0)*p.X,
	}
}

// bank is the grid on one side of the river. Columns count away from the river, and rows from the south.
type bank struct {
	xs, ys                []float64
	columnNames, rowNames []string
	// extents holds, for each strip of blocks between two columns, its first and last row.
	extents     [][2]int
	mainRows    [2]int // the rows that lead to the bridges
	avenueCells int    // how far a diagonal avenue runs, from the first bridge
}

func westBank() bank {
	return bank{
		xs: []float64{-55, -140, -220, -305, -400, -500, -610, -715, -835, -950, -1080},
		// Along the avenue each row is 0.9 times as deep as its column is wide, which keeps it straight.
		ys: []float64{-700, -595, -505, -420, -339, -267, -190.5, -114, -42, 34.5, 120, 210, 309, 403.5, 511.5, 610, 720},
		columnNames: []string{
			"West Quay", "Chandler Lane", "Market Street", "Saddler Street", "Minster Street", "Linden Street",
			"Orchard Road", "Heron Road", "Warren Road", "Fallow Road", "Boundary Road",
		},
		rowNames: []string{
			"Osier Way", "Tanner Street", "Maltings Road", "Cooper Street", "Glover Street", "Pound Lane", "High Street", "Bell Lane",
			"Weaver Street", "Almoner Street", "College Road", "Larch Road", "North Bridge Road",
			"Plover Road", "Teasel Road", "Ridge Way", "Beacon Road",
		},
		extents:     [][2]int{{0, 15}, {0, 16}, {0, 16}, {0, 16}, {0, 16}, {0, 15}, {0, 15}, {1, 14}, {1, 13}, {3, 11}},
		mainRows:    [2]int{6, 12},
		avenueCells: 8,
	}
}

func eastBank() bank {
	return bank{
		xs:          []float64{55, 160, 255, 360, 460, 570, 670},
		ys:          []float64{-640, -480, -330, -190.5, -105, -25, 60, 140, 225, 309, 410, 510, 620},
		columnNames: []string{"East Quay", "Ropewalk", "Foundry Street", "Signal Road", "Sorrel Road", "Common Side", "Harrow Road"},
		rowNames: []string{
			"Slipway Road", "Kiln Road", "Wharf Road", "Station Road", "Ferry Lane", "Eel Lane",
			"Withy Street", "Dyer Street", "Sedge Street", "Toll Road", "Curlew Road", "Meadow Way", "Lapwing Road",
		},
		extents:  [][2]int{{0, 12}, {0, 12}, {0, 12}, {1, 11}, {2, 11}, {3, 10}},
		mainRows: [2]int{3, 9},
	}
}

// at returns a junction. Those off the quay, the main roads and the avenue are a little out of line.
func (b bank) at(column, row int) plane.Point {
	p := plane.Point{X: b.xs[column], Y: b.ys[row]}
	if column == 0 || b.isMain(row) || b.onAvenue(column, row) {
		return p
	}
	const strayM = 6
	random := rand.New(rand.NewPCG(townSeed, math.Float64bits(p.X*1000+p.Y)))
	return plane.Point{X: p.X + strayM*(2*random.Float64()-1), Y: p.Y + strayM*(2*random.Float64()-1)}
}

func (b bank) isMain(row int) bool { return row == b.mainRows[0] || row == b.mainRows[1] }

// onAvenue reports whether the avenue passes a junction, and so the cell beyond and north of it.
func (b bank) onAvenue(column, row int) bool { return b.avenueCells > 0 && row == b.mainRows[0]+column }

// built reports whether the cell beyond a column and north of a row is in the town.
func (b bank) built(column, row int) bool {
	return column >= 0 && column < len(b.extents) && row >= b.extents[column][0] && row < b.extents[column][1]
}
