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

// layout gathers the town's streets.
type layout struct {
	random  *rand.Rand
	streets []street
	closes  int
}

func townStreets() []street {
	l := layout{random: rand.New(rand.NewPCG(townSeed, 0))}
	west, east := westBank(), eastBank()
	l.grid(west)
	l.grid(east)
	for column := range west.avenueCells {
		l.add("Founders Avenue", west.at(column, west.mainRows[0]+column), west.at(column+1, west.mainRows[0]+column+1))
	}
	for i, name := range []string{"Old Bridge", "North Bridge"} {
		ends := plane.Line{ground(west.at(0, west.mainRows[i])), ground(east.at(0, east.mainRows[i]))}
		l.streets = append(l.streets, street{name: name, line: ends, bridge: true})
	}
	l.crescent("Belvedere Crescent", west.at(4, 16), west.at(1, 16))
	l.crescent("Rookery Crescent", west.at(10, 7), west.at(10, 10))
	l.crescent("Harrow Crescent", east.at(6, 8), east.at(6, 5))
	l.crescent("Bramble Crescent", west.at(4, 0), west.at(6, 0))
	l.curve("Upland Road", west.at(10, 6), plane.Point{X: -1160, Y: -190}, plane.Point{X: -1220, Y: -250})
	l.curve("Coast Road", east.at(6, 3), plane.Point{X: 730, Y: -190}, plane.Point{X: 780, Y: -260})
	l.curve("Founders Avenue", west.at(8, 14), plane.Point{X: -900, Y: 570}, plane.Point{X: -930, Y: 650})
	l.close(west.at(10, 4), plane.Point{X: -1220, Y: -360})
	l.close(west.at(9, 12), plane.Point{X: -1090, Y: 330})
	l.close(west.at(8, 1), plane.Point{X: -850, Y: -730})
	l.close(east.at(4, 11), plane.Point{X: 470, Y: 650})
	l.close(east.at(4, 1), plane.Point{X: 590, Y: -520})
	return l.streets
}

// grid lays a bank's streets, leaving some out to make long blocks and T-junctions.
func (l *layout) grid(b bank) {
	changed := map[[2]int]bool{}
	// leaveOut joins two cells into one block, and lets no cell be joined twice.
	leaveOut := func(cell, next [2]int, chance float64) bool {
		for _, c := range [][2]int{cell, next} {
			if !b.built(c[0], c[1]) || changed[c] || b.onAvenue(c[0], c[1]) {
				return false
			}
		}
		if l.random.Float64() >= chance {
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
					l.add(b.rowNames[row], from, to)
				} else if column >= 3 {
					l.close(from, to)
				}
			}
			if b.built(column, row) || b.built(column-1, row) {
				from, to := b.at(column, row), b.at(column, row+1)
				if column == 2 || !leaveOut(here, inner, 0.08) {
					l.add(b.columnNames[column], from, to)
				} else if column >= 5 {
					l.close(to, from)
				}
			}
		}
	}
}

// add lays a street that is straight on the sheet.
func (l *layout) add(name string, from, to plane.Point) {
	l.trace(name, from, to, 3, func(t float64) plane.Point { return from.Toward(to, t) })
}

// curve lays a street that leaves for one point and swings round to another.
func (l *layout) curve(name string, from, via, to plane.Point) {
	l.trace(name, from, to, 6, func(t float64) plane.Point { return from.Toward(via, t).Toward(via.Toward(to, t), t) })
}

// close lays a dead end that stops well short of the point that it leaves for.
func (l *layout) close(from, toward plane.Point) {
	trees := []string{"Alder", "Birch", "Cedar", "Damson", "Elder", "Fir", "Gorse", "Hazel", "Ivy", "Juniper",
		"Laurel", "Medlar", "Quince", "Rowan", "Sloe", "Tansy", "Walnut", "Yew"}
	end := from.Toward(toward, 0.6)
	swing := 0.5 * (l.random.Float64() - 0.5)
	end = plane.Point{X: end.X - swing*(toward.Y-from.Y), Y: end.Y + swing*(toward.X-from.X)}
	l.curve(trees[l.closes%len(trees)]+" Close", from, from.Toward(toward, 0.35), end)
	l.closes++
}

// crescent lays an arc that bows out to the left of the way from one junction to another.
func (l *layout) crescent(name string, from, to plane.Point) {
	const bow = 0.36
	l.trace(name, from, to, 16, func(t float64) plane.Point {
		out, along := math.Sincos(t * math.Pi)
		p := from.Toward(to, (1-along)/2)
		return plane.Point{X: p.X - bow*out*(to.Y-from.Y), Y: p.Y + bow*out*(to.X-from.X)}
	})
}

func (l *layout) trace(name string, from, to plane.Point, steps int, at func(t float64) plane.Point) {
	line := plane.Line{ground(from)}
	for step := 1; step < steps; step++ {
		line = append(line, ground(at(float64(step)/float64(steps))))
	}
	l.streets = append(l.streets, street{name: name, line: append(line, ground(to))})
}
