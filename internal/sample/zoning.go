package sample

import (
	"math"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/use"
)

// onGround returns where a line lies whose points are given on the sheet, as x, y, x, y.
func onGround(xy ...float64) (line plane.Line) {
	for i := 0; i < len(xy); i += 2 {
		line = append(line, ground(plane.Point{X: xy[i], Y: xy[i+1]}))
	}
	return line
}

// quarterAt returns the quarter whose heart is nearest. The hearts by the river face each other in
// pairs, so that no quarter spills across it.
func quarterAt(p plane.Point) string {
	nearest, least := "", math.Inf(1)
	for _, quarter := range []struct {
		name  string
		heart plane.Line
	}{
		{"Old Town", onGround(-100, -250, -100, 50, -350, -100)},
		{"Tanneries", onGround(-100, -620, -500, -600)},
		{"Northfield", onGround(-100, 550, -100, 330, -600, 480)},
		{"Westgate", onGround(-850, -350, -850, 150)},
		{"Wharves", onGround(100, -620, 100, -250, 500, -300)},
		{"Eastbank", onGround(100, 50, 100, 330, 100, 550, 500, 200)},
	} {
		if d := quarter.heart.Distance(p); d < least {
			nearest, least = quarter.name, d
		}
	}
	return nearest
}

// useAt returns the made-up existing use: that of the first district in reach, or else housing.
func useAt(p plane.Point) use.Use {
	for _, district := range []struct {
		use    use.Use
		spine  plane.Line
		reachM float64
	}{
		{use.Food, onGround(-100, -150, -100, 10), 50},      // the quayside
		{use.Food, onGround(-260, -230, -350, -230), 40},    // the market
		{use.Green, onGround(-660, 0, -660, 160), 75},       // the park
		{use.Green, onGround(110, 400, 110, 500), 60},       // the water meadow
		{use.Green, onGround(-1130, 10), 90},                // inside a crescent
		{use.Education, onGround(-260, 260, -350, 260), 60}, // the college
		{use.Green, onGround(-260, 770), 70},
		{use.Education, onGround(-775, -375), 75},
		{use.Education, onGround(320, 210), 60},
		{use.Transport, onGround(430, -400, 430, -260, 550, -260), 70}, // the station and its yard
		{use.Industrial, onGround(110, -400, 110, -560, 310, -560, 310, -400), 110},
		{use.Industrial, onGround(-100, -550, -180, -640, -350, -640), 70},
		{use.Office, onGround(110, -260, 320, -260), 60},
		{use.Office, onGround(-180, 10, -180, 100, -100, 100), 45},
		{use.Business, onGround(-55, -190, -400, -190, -715, -190), 70}, // High Street
		{use.Business, onGround(-55, -190, -400, 120), 50},              // the avenue
		{use.Business, onGround(-220, -190, -220, -380), 55},
		{use.Business, onGround(110, -140, 320, -140), 45},
		{use.Business, onGround(-100, 309, -180, 309), 65},
	} {
		if district.spine.Distance(p) <= district.reachM {
			return district.use
		}
	}
	return use.Residential
}
