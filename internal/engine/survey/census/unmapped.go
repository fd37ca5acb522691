package census

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
)

// region is the land that a count is of.
type region struct {
	box        plane.Box
	holds      func(plane.Point) bool
	onlyBlocks bool
}

func (l *land) ofBlocks() region {
	return region{box: l.blockBox, holds: func(plane.Point) bool { return true }, onlyBlocks: true}
}

// spot is one point of a lattice over a region.
type spot struct {
	at      plane.Point
	block   int32
	fitness fitness
	isBuilt bool
}

// plot is the share of some unmapped land that one block has, or that lies off the blocks.
type plot struct {
	at    plane.Point
	block int32
	share float64
}

// unmapped returns the land whose buildings the map lacks, if that is most of the region's suitable land.
// If some land isNeeded, since no building can take the count, it returns the best that there is.
func (l *land) unmapped(ctx context.Context, f figure, within region, isNeeded bool) ([]plot, error) {
	spots, err := l.spotsIn(ctx, f, within)
	if err != nil {
		return nil, err
	}
	// Without the map's zones, nothing is known of land off the blocks, so it is taken to be like theirs.
	isLikeBlocks := func(s spot) bool { return s.block == site.NoBlock && len(l.zoneKinds) == 0 }
	best := unsuited
	for _, s := range spots {
		if !isLikeBlocks(s) {
			best = min(best, s.fitness)
		}
	}
	spots = slices.DeleteFunc(spots, func(s spot) bool { return s.fitness != best && !isLikeBlocks(s) })
	vacant := slices.DeleteFunc(slices.Clone(spots), func(s spot) bool { return s.isBuilt })
	switch {
	case best != unsuited && 2*len(vacant) > len(spots):
		return plotsOf(vacant), nil
	case isNeeded:
		return plotsOf(spots), nil
	default:
		return nil, nil
	}
}

// spotsIn samples a region's land within the map. Off the blocks, only land near a street could have buildings.
func (l *land) spotsIn(ctx context.Context, f figure, within region) (spots []spot, err error) {
	const (
		fewestAcross = 16
		mostAcross   = 1000 // bounds the work
		plotM        = 20   // is about one point for each house
	)
	bounds := l.extent.Bounds()
	west, east := max(within.box.Min.X, bounds.Min.X), min(within.box.Max.X, bounds.Max.X)
	south, north := max(within.box.Min.Y, bounds.Min.Y), min(within.box.Max.Y, bounds.Max.Y)
	if west >= east || south >= north {
		return nil, nil
	}
	columns := min(max(math.Ceil((east-west)/plotM), fewestAcross), mostAcross)
	rows := min(max(math.Ceil((north-south)/plotM), fewestAcross), mostAcross)
	for row := 0.5; row < rows && ctx.Err() == nil; row++ {
		for column := 0.5; column < columns; column++ {
			p := plane.Point{X: west + (east-west)*column/columns, Y: south + (north-south)*row/rows}
			if !within.holds(p) {
				continue
			}
			block, isLand := l.blockAt(p)
			if isLand && (block != site.NoBlock || l.isPart && !within.onlyBlocks && l.extent.Winding(p) != 0 && l.isServed(p)) {
				spots = append(spots, spot{at: p, block: block, fitness: l.fitnessAt(f, p, block), isBuilt: l.isBuilt(p)})
			}
		}
	}
	return spots, ctx.Err()
}

func plotsOf(spots []spot) (plots []plot) {
	plotOf := map[int32]int{}
	for _, s := range spots {
		if _, ok := plotOf[s.block]; !ok {
			plotOf[s.block] = len(plots)
			plots = append(plots, plot{at: s.at, block: s.block})
		}
		plots[plotOf[s.block]].share += 1 / float64(len(spots))
	}
	return plots
}
