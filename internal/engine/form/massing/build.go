package massing

import (
	"math"
	"slices"

	"frontage/internal/engine/form/lots"
	"frontage/internal/engine/geometry/plane"
)

// rowStoreys is as high as a row goes. Past that, a few of its buildings become towers.
const rowStoreys = 8

// Building is a footprint and its storeys.
type Building struct {
	Outline plane.Line // counter-clockwise
	Storeys int
	Street  *lots.Street // the one that it faces, or nil
}

// Build returns buildings with just this floor area, on no more than mostFootprintM2. They pass
// mostStoreys only if the floor area does not fit otherwise. It returns none if the lot has no room.
func (l *Layout) Build(floorM2, mostFootprintM2 float64, mostStoreys int) []Building {
	roomM2 := min(l.FootprintM2(), mostFootprintM2)
	if floorM2 <= 0 || roomM2 <= 0 {
		return nil
	}
	storeysOn := func(footprintM2 float64) int { return int(min(math.Ceil(floorM2/footprintM2*(1-1e-9)), math.MaxInt32)) }
	storeys := max(storeysOn(roomM2), min(l.form.LeastStoreys, mostStoreys, int(floorM2/(leastDepthM*leastLengthM))))
	// An open court is worth one storey more.
	if streetM2 := min(footprintOf(l.places[:l.onStreet]), roomM2); streetM2 > 0 && storeys < mostStoreys && storeysOn(streetM2) == storeys+1 {
		storeys++
	}
	places := l.enoughFor(floorM2 / float64(storeys))
	heights := slices.Repeat([]int{storeys}, len(places))
	raiseTowers(places, heights, mostStoreys)
	fullM2 := 0.0
	for i := range places {
		fullM2 += footprintOf(places[i:i+1]) * float64(heights[i])
	}
	buildings := make([]Building, len(places))
	for i, p := range places {
		buildings[i] = Building{Outline: p.frame.Rectangle(p.shrunk(min(floorM2/fullM2, 1))), Storeys: heights[i], Street: p.street}
	}
	return buildings
}

// enoughFor returns the best places that hold a footprint. It takes every one on a street, unless that
// would leave them half empty, and then rows from all across the land.
func (l *Layout) enoughFor(footprintM2 float64) []place {
	const leastFill, innerFill = 0.5, 0.7
	count, m2 := 0, 0.0
	for ; count < l.onStreet; count++ {
		next := footprintOf(l.places[count : count+1])
		if m2 >= footprintM2 && footprintM2 < leastFill*(m2+next) {
			break
		}
		m2 += next
	}
	places, inner := slices.Clone(l.places[:count]), l.places[l.onStreet:]
	if m2 >= footprintM2 {
		return places
	}
	share, owedM2 := (footprintM2-m2)/innerFill/footprintOf(inner), 0.0
	for len(inner) > 0 {
		row := 1
		for row < len(inner) && inner[row].box.Min.Y == inner[0].box.Min.Y {
			row++
		}
		owedM2 += share * footprintOf(inner[:row])
		for i := 0; i < row && owedM2 > 0; i++ {
			places, owedM2 = append(places, inner[i]), owedM2-footprintOf(inner[i:i+1])
		}
		inner = inner[row:]
	}
	return places
}

// raiseTowers turns every third building into a tower, so that the others can stay rows, if the cap allows.
func raiseTowers(places []place, heights []int, mostStoreys int) {
	const every = 3
	if len(places) < 2 || heights[0] <= rowStoreys {
		return
	}
	towersM2 := 0.0
	for i := 0; i < len(places); i += every {
		towersM2 += footprintOf(places[i : i+1])
	}
	rowsM2 := footprintOf(places) - towersM2
	even := heights[0]
	for rows := rowStoreys; rows < even; rows++ {
		if towers := even + int(math.Ceil(float64(even-rows)*rowsM2/towersM2)); towers <= mostStoreys {
			for i := range heights {
				if heights[i] = rows; i%every == 0 {
					heights[i] = towers
				}
			}
			return
		}
	}
}

// shrunk returns a share of a place: shallower at first, so that a row stays whole, and then shorter.
func (p *place) shrunk(share float64) plane.Box {
	const leastShare, usableDepthM = 0.75, 9
	depthShare := min(max(share, leastShare, usableDepthM/p.depthM()), 1)
	// A building is not left narrower than a room, while it has depth to give.
	depthShare = max(share, min(depthShare, max(share*p.lengthM()/leastLengthM, math.Sqrt(share*p.lengthM()/p.depthM()))))
	box, spareM := p.box, p.lengthM()*(1-share/depthShare)
	box.Min.X, box.Max.X, box.Max.Y = box.Min.X+spareM/2, box.Max.X-spareM/2, box.Min.Y+p.depthM()*depthShare
	return box
}
