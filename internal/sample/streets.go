package sample

import (
	"math"
	"math/rand/v2"

	"frontage/internal/engine/geometry/plane"
)

type street struct {
	name   string
	line   plane.Line // on the ground
	bridge bool
}

// streetDrawer gathers the town's streets.
type streetDrawer struct {
	random  *rand.Rand
	streets []street
	closes  int
}

func townStreets() []street {
	d := streetDrawer{random: rand.New(rand.NewPCG(townSeed, 0))}
	west, east := westBank(), eastBank()
	d.grid(west)
	d.grid(east)
	for column := range west.avenueCells {
		d.add("Founders Avenue", west.at(column, west.mainRows[0]+column), west.at(column+1, west.mainRows[0]+column+1))
	}
	for i, name := range []string{"Old Bridge", "North Bridge"} {
		ends := plane.Line{ground(west.at(0, west.mainRows[i])), ground(east.at(0, east.mainRows[i]))}
		d.streets = append(d.streets, street{name: name, line: ends, bridge: true})
	}
	d.crescent("Belvedere Crescent", west.at(4, 16), west.at(1, 16))
	d.crescent("Rookery Crescent", west.at(10, 7), west.at(10, 10))
	d.crescent("Harrow Crescent", east.at(6, 8), east.at(6, 5))
	d.crescent("Bramble Crescent", west.at(4, 0), west.at(6, 0))
	d.curve("Upland Road", west.at(10, 6), plane.Point{X: -1160, Y: -190}, plane.Point{X: -1220, Y: -250})
	d.curve("Coast Road", east.at(6, 3), plane.Point{X: 730, Y: -190}, plane.Point{X: 780, Y: -260})
	d.curve("Founders Avenue", west.at(8, 14), plane.Point{X: -900, Y: 570}, plane.Point{X: -930, Y: 650})
	d.close(west.at(10, 4), plane.Point{X: -1220, Y: -360})
	d.close(west.at(9, 12), plane.Point{X: -1090, Y: 330})
	d.close(west.at(8, 1), plane.Point{X: -850, Y: -730})
	d.close(east.at(4, 11), plane.Point{X: 470, Y: 650})
	d.close(east.at(4, 1), plane.Point{X: 590, Y: -520})
	return d.streets
}

// grid lays a bank's streets, leaving some out to make long blocks and T-junctions.
func (d *streetDrawer) grid(b bank) {
	changed := map[[2]int]bool{}
	// leaveOut joins two cells into one block, and lets no cell be joined twice.
	leaveOut := func(cell, next [2]int, chance float64) bool {
		for _, c := range [][2]int{cell, next} {
			if !b.built(c[0], c[1]) || changed[c] || b.onAvenue(c[0], c[1]) {
				return false
			}
		}
		if d.random.Float64() >= chance {
			return false
		}
		changed[cell], changed[next] = true, true
		return true
	}
	for column := range b.xs {
		for row := range b.ys {
			here, south, inner := [2]int{column, row}, [2]int{column, row - 1}, [2]int{column - 1, row}
			if b.built(column, row) || b.built(column, row-1) {
				from, to := b.at(column, row), b.at(column+1, row)
				if b.isMain(row) || !leaveOut(here, south, 0.08) {
					d.add(b.rowNames[row], from, to)
				} else if column >= 3 {
					d.close(from, to)
				}
			}
			if b.built(column, row) || b.built(column-1, row) {
				from, to := b.at(column, row), b.at(column, row+1)
				if column == 2 || !leaveOut(here, inner, 0.08) {
					d.add(b.columnNames[column], from, to)
				} else if column >= 5 {
					d.close(to, from)
				}
			}
		}
	}
}

// add lays a street that is straight on the sheet.
func (d *streetDrawer) add(name string, from, to plane.Point) {
	d.trace(name, from, to, 3, func(t float64) plane.Point { return from.Toward(to, t) })
}

// curve lays a street that leaves for one point and swings round to another.
func (d *streetDrawer) curve(name string, from, via, to plane.Point) {
	d.trace(name, from, to, 6, func(t float64) plane.Point { return from.Toward(via, t).Toward(via.Toward(to, t), t) })
}

// close lays a dead end that stops well short of the point that it leaves for.
func (d *streetDrawer) close(from, toward plane.Point) {
	trees := []string{"Alder", "Birch", "Cedar", "Damson", "Elder", "Fir", "Gorse", "Hazel", "Ivy", "Juniper",
		"Laurel", "Medlar", "Quince", "Rowan", "Sloe", "Tansy", "Walnut", "Yew"}
	end := from.Toward(toward, 0.6)
	swing := 0.5 * (d.random.Float64() - 0.5)
	end = plane.Point{X: end.X - swing*(toward.Y-from.Y), Y: end.Y + swing*(toward.X-from.X)}
	d.curve(trees[d.closes%len(trees)]+" Close", from, from.Toward(toward, 0.35), end)
	d.closes++
}

// crescent lays an arc that bows out to the left of the way from one junction to another.
func (d *streetDrawer) crescent(name string, from, to plane.Point) {
	const bow = 0.36
	d.trace(name, from, to, 16, func(t float64) plane.Point {
		out, along := math.Sincos(t * math.Pi)
		p := from.Toward(to, (1-along)/2)
		return plane.Point{X: p.X - bow*out*(to.Y-from.Y), Y: p.Y + bow*out*(to.X-from.X)}
	})
}

func (d *streetDrawer) trace(name string, from, to plane.Point, steps int, at func(t float64) plane.Point) {
	line := plane.Line{ground(from)}
	for step := 1; step < steps; step++ {
		line = append(line, ground(at(float64(step)/float64(steps))))
	}
	d.streets = append(d.streets, street{name: name, line: append(line, ground(to))})
}
