package sample

import (
	"math"
	"strconv"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/use"
)

// form is a kind of building, by its OpenStreetMap name.
type form struct {
	name string
	plot
	storeys, extraStoreys int
}

var (
	flats     = form{"apartments", plot{22, 12, 1, 0.05}, 3, 2}
	terrace   = form{"terrace", plot{30, 9, 3, 2}, 2, 1}
	house     = form{"house", plot{12, 9, 6, 8}, 2, 0}
	offices   = form{"office", plot{36, 16, 2, 4}, 4, 3}
	warehouse = form{"warehouse", plot{48, 28, 5, 12}, 1, 0}
	school    = form{"school", plot{44, 15, 6, 6}, 2, 1}
	church    = form{"church", plot{42, 17, 12, 0}, 1, 0}
	clinic    = form{"medical", plot{34, 18, 4, 0}, 2, 1}
	showroom  = form{"retail", plot{32, 20, 6, 0}, 1, 0}
	garages   = form{"garages", plot{34, 6, 4, 0}, 1, 0}

	carPark = plot{46, 32, 1, 2}
	gapSite = plot{40, 28, 1, 1}
	pitch   = plot{62, 40, 4, 0}
)

const allRound = math.MaxInt

// fill lines a block's streets with what suits its use, and its distance from the market.
func (m *townMap) fill(f *frontage, u use.Use, inside plane.Point) {
	fromCentreM := onGround(-300, -190, -150, 50, 150, -100).Distance(inside) + 80*f.random.Float64()
	switch chance := f.random.Float64(); {
	case u == use.Education:
	case chance < 0.08 && fromCentreM < 400:
		m.addPlots(f.take(carPark, 1), "amenity", "parking")
	case chance > 0.93:
		m.addPlots(f.take(gapSite, 1), "landuse", "brownfield")
	case chance > 0.88 && u == use.Residential:
		m.build(f, garages, 1)
	}
	switch {
	case u == use.Education:
		m.addPlots(f.take(pitch, 1), "leisure", "pitch")
		m.build(f, school, 3)
	case u == use.Industrial:
		m.build(f, warehouse, allRound)
	case u == use.Office:
		m.build(f, offices, allRound)
	case u == use.Business:
		m.build(f, flats, 5, "shop", "yes")
		m.build(f, flats, 1, "amenity", "cafe")
		m.build(f, flats, allRound)
	case u == use.Food:
		m.build(f, flats, 5, "amenity", "restaurant")
		m.build(f, flats, allRound)
	case fromCentreM < 230:
		m.build(f, flats, allRound)
	case fromCentreM < 480:
		m.build(f, terrace, allRound)
	default:
		m.build(f, house, allRound)
	}
}

// build puts up buildings. As on a real map, some do not say how many storeys they have.
func (m *townMap) build(f *frontage, kind form, count int, tags ...string) {
	for _, outline := range f.take(kind.plot, count) {
		all := append([]string{"building", kind.name}, tags...)
		if f.random.Float64() > 0.06 {
			all = append(all, "building:levels", strconv.Itoa(kind.storeys+f.random.IntN(kind.extraStoreys+1)))
		}
		m.addPolygon(plane.Polygon{outline}, all...)
	}
}

func (m *townMap) addPlots(outlines []plane.Line, tags ...string) {
	for _, outline := range outlines {
		m.addPolygon(plane.Polygon{outline}, tags...)
	}
}
