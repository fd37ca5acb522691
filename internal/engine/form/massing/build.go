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
func (l *Envelope) Build(floorM2, mostFootprintM2 float64, mostStoreys int) []Building {
	coverM2 := min(l.FootprintM2(), mostFootprintM2)
	if floorM2 <= 0 || coverM2 <= 0 {
		return nil
	}
	const rounding = 1e-9 // must not add a storey
	storeysOn := func(footprintM2 float64) int {
		return int(min(math.Ceil(floorM2/footprintM2*(1-rounding)), math.MaxInt32))
	}
	storeys := max(storeysOn(coverM2), min(l.typology.LeastStoreys, mostStoreys, int(floorM2/(leastDepthM*leastLengthM))))
	// An open court is worth one storey more.
	streetM2 := min(footprintOf(l.stands[:l.onStreet]), coverM2)
	if streetM2 > 0 && storeys < mostStoreys && storeysOn(streetM2) == storeys+1 {
		storeys++
	}
	stands := l.enoughFor(floorM2 / float64(storeys))
	heights := slices.Repeat([]int{storeys}, len(stands))
	raiseTowers(stands, heights, mostStoreys)
	fullM2 := 0.0
	for i := range stands {
		fullM2 += footprintOf(stands[i:i+1]) * float64(heights[i])
	}
	buildings := make([]Building, len(stands))
	for i, p := range stands {
		buildings[i] = Building{Outline: p.frame.Rectangle(p.shrunk(min(floorM2/fullM2, 1))), Storeys: heights[i], Street: p.street}
	}
	return buildings
}

// enoughFor returns the best stands that hold a footprint. It takes every one on a street, unless that
// would leave them half empty, and then rows from all across the land.
func (l *Envelope) enoughFor(footprintM2 float64) []stand {
	// Buildings keep at least these shares of their stands, or they would be thin slabs.
	const leastFill, innerFill = 0.5, 0.7
	count, m2 := 0, 0.0
	for ; count < l.onStreet; count++ {
		next := footprintOf(l.stands[count : count+1])
		if m2 >= footprintM2 && footprintM2 < leastFill*(m2+next) {
			break
		}
		m2 += next
	}
	stands, inner := slices.Clone(l.stands[:count]), l.stands[l.onStreet:]
	if m2 >= footprintM2 {
		return stands
	}
	share, owedM2 := (footprintM2-m2)/innerFill/footprintOf(inner), 0.0
	for len(inner) > 0 {
		row := 1
		for row < len(inner) && inner[row].box.Min.Y == inner[0].box.Min.Y {
			row++
		}
		owedM2 += share * footprintOf(inner[:row])
		for i := 0; i < row && owedM2 > 0; i++ {
			stands = append(stands, inner[i])
			owedM2 -= footprintOf(inner[i : i+1])
		}
		inner = inner[row:]
	}
	return stands
}

// raiseTowers turns every third building into a tower, so that the others can stay rows, if the cap allows.
func raiseTowers(stands []stand, heights []int, mostStoreys int) {
	const every = 3
	if len(stands) < 2 || heights[0] <= rowStoreys {
		return
	}
	towersM2 := 0.0
	for i := 0; i < len(stands); i += every {
		towersM2 += footprintOf(stands[i : i+1])
	}
	rowsM2 := footprintOf(stands) - towersM2
	even := heights[0]
	for rows := rowStoreys; rows < even; rows++ {
		if towers := even + int(math.Ceil(float64(even-rows)*rowsM2/towersM2)); towers <= mostStoreys {
			for i := range heights {
				heights[i] = rows
				if i%every == 0 {
					heights[i] = towers
				}
			}
			return
		}
	}
}

// shrunk returns a share of a stand: shallower at first, so that a row stays whole, and then shorter.
func (p *stand) shrunk(share float64) plane.Box {
	// A row that is shallower than either has no space for two rooms.
	const leastShare, usableDepthM = 0.75, 9
	depthShare := min(max(share, leastShare, usableDepthM/p.depthM()), 1)
	// A building is not left narrower than a room, while it has depth to give.
	depthShare = max(share, min(depthShare, max(share*p.lengthM()/leastLengthM, math.Sqrt(share*p.lengthM()/p.depthM()))))
	box, spareM := p.box, p.lengthM()*(1-share/depthShare)
	box.Min.X += spareM / 2
	box.Max.X -= spareM / 2
	box.Max.Y = box.Min.Y + p.depthM()*depthShare
	return box
}
