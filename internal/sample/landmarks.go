package sample

import (
	"math"
	"math/rand/v2"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/use"
)

// townMap is what stands in the town and lies around it, under OpenStreetMap's tags.
type townMap struct{ collection }

// landmark says more of the blocks at some points than their use does.
type landmark struct {
	at       plane.Line
	land     []string // the tags of the whole block
	building form     // put up before any other
	tenant   []string // that building's tags
	isWhole  bool     // nothing else is built there
}

func landmarks() []landmark {
	open := func(key, value, name string, xy ...float64) landmark {
		return landmark{at: onGround(xy...), land: []string{key, value, "name", name}, isWhole: true}
	}
	lawn := func(xy ...float64) landmark {
		return landmark{at: onGround(xy...), land: []string{"landuse", "grass"}, isWhole: true}
	}
	grounds := func(kind, name string, xy ...float64) landmark {
		return landmark{at: onGround(xy...), land: []string{"amenity", kind, "name", name}}
	}
	return []landmark{
		open("leisure", "park", "Founders Park", -660, -5, -660, 80, -660, 165),
		open("leisure", "park", "Water Meadow", 110, 360),
		open("leisure", "recreation_ground", "Curlew Field", 110, 460),
		open("landuse", "allotments", "Rookery Allotments", -1130, 10),
		open("landuse", "cemetery", "Belvedere Cemetery", -260, 770),
		open("landuse", "railway", "Goods Yard", 410, -400, 410, -260),
		open("amenity", "parking", "Station Car Park", 515, -260),
		open("landuse", "brownfield", "Old Gasworks", 210, -400),
		open("landuse", "brownfield", "Old Tannery", -180, -650),
		open("landuse", "brownfield", "Old Brewery", -350, -380),
		open("landuse", "brownfield", "Old Barracks", -550, 165),
		open("landuse", "brownfield", "Rope Works", 210, 20),
		lawn(-660, -300),
		lawn(-775, -230),
		lawn(-450, 355),
		lawn(310, 100),
		{at: onGround(510, 265), land: []string{"landuse", "construction", "construction", "residential", "name", "Sedge Yard"}, isWhole: true},
		grounds("college", "Town College", -260, 260, -350, 260),
		grounds("school", "Westgate School", -775, -375),
		grounds("school", "Eastbank School", 310, 185, 310, 265),
		{at: onGround(-350, -5, -180, 350, -660, -150), building: showroom, tenant: []string{"shop", "car"}, isWhole: true},
		{at: onGround(-450, -80), building: church, tenant: []string{"amenity", "place_of_worship"}},
		{at: onGround(-450, -300, 210, 100), building: clinic, tenant: []string{"amenity", "clinic"}},
		{at: onGround(-890, 80, -550, 450, 410, 360, -550, -550), building: flats, tenant: []string{"shop", "convenience"}},
	}
}

func (m *townMap) addBlock(block plane.Polygon, inside plane.Point, marks []landmark, random *rand.Rand) {
	f, u := &frontage{block: block, random: random}, useAt(inside)
	if i := slices.IndexFunc(marks, func(mark landmark) bool { return slices.ContainsFunc(mark.at, block.Contains) }); i >= 0 {
		mark := marks[i]
		if mark.land != nil {
			m.addPolygon(block, mark.land...)
		} else {
			m.build(f, mark.building, 1, mark.tenant...)
		}
		if mark.isWhole {
			return
		}
	}
	if u == use.Green {
		m.addPolygon(block, "leisure", "park")
		return
	}
	m.fill(f, u, inside)
}

// addSurroundings draws the river, the railway, the bus stops and the country.
func (m *townMap) addSurroundings() {
	const halfRiverM, reachM, stepM = 38, 1400, 40
	var west, east plane.Line
	for y := -reachM; y <= reachM; y += stepM {
		west = append(west, onGround(-halfRiverM, float64(y))...)
		east = append(east, onGround(halfRiverM, float64(-y))...)
	}
	m.addPolygon(plane.Polygon{slices.Concat(west, east, west[:1])}, "natural", "water", "name", "River Wend")

	for _, x := range []float64{402, 418} {
		m.addLine(onGround(x, -228, x, -330, x, -480, x, -620, x+12, -740, x+50, -860, x+130, -1000, x+400, -1400), "railway", "rail")
	}
	m.addPlots([]plane.Line{onGround(380, -222, 440, -222, 440, -204, 380, -204, 380, -222)},
		"building", "train_station", "building:levels", "2")
	m.addPoint(onGround(410, -200)[0], "railway", "station", "name", "Wharves Station")
	stops := Transit().Stops
	for _, stop := range stops[:len(stops)-1] { // the last is the station
		m.addPoint(stop.At, "highway", "bus_stop")
	}

	area := func(xy ...float64) []plane.Line { return []plane.Line{onGround(append(xy, xy[:2]...)...)} }
	m.addPolygon(wood(-1130, 560, 150), "natural", "wood", "name", "Warren Wood")
	m.addPolygon(wood(770, 620, 130), "natural", "wood", "name", "Harrow Copse")
	m.addPlots(area(50, 650, 420, 660, 480, 820, 440, 980, 50, 960, 50, 800), "landuse", "meadow")
	m.addPlots(area(640, -340, 900, -330, 960, -620, 700, -760, 500, -700, 500, -580, 630, -560), "landuse", "farmland")
	m.addPlots(area(-880, -630, -980, -620, -980, -450, -1260, -440, -1240, -800, -890, -850), "landuse", "farmland")
}

// wood returns a ragged ring about a point of the sheet.
func wood(x, y, radiusM float64) plane.Polygon {
	const corners = 40
	var ring plane.Line
	for i := range corners {
		turn := 2 * math.Pi * float64(i) / corners
		reach := radiusM * (1 + 0.18*math.Sin(2*turn+x) + 0.12*math.Sin(3*turn+y) + 0.05*math.Sin(7*turn))
		ring = append(ring, onGround(x+reach*math.Cos(turn), y+reach*math.Sin(turn))...)
	}
	return plane.Polygon{append(ring, ring[0])}
}
