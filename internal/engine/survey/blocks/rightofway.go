package blocks

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
)

// markRightsOfWay finds the given blocks that are mostly street, as a cadastre's road parcels are.
func (b *builder) markRightsOfWay(ctx context.Context, blocks []site.Block, ways []site.Way) {
	// The lengths are judgements.
	const (
		widestStreetM = 30 // a parcel with more land for each metre of street only has a street through it
		leastLengthM  = 40 // a shorter street is a drive, or clips a corner
	)
	for i, lengthM := range streetLengthsIn(ctx, blocks, ways) {
		blocks[i].RightOfWay = lengthM >= leastLengthM && lengthM*widestStreetM >= blocks[i].AreaM2
	}
	b.warnings = append(b.warnings, WarnOfRightsOfWay(blocks)...)
}

// WarnOfRightsOfWay names the blocks that are marked as such.
func WarnOfRightsOfWay(blocks []site.Block) []string {
	const listed = 5
	var ids []string
	count, areaM2 := 0, 0.0
	for i := range blocks {
		if !blocks[i].RightOfWay {
			continue
		}
		count++
		areaM2 += blocks[i].AreaM2
		if count <= listed {
			ids = append(ids, strconv.Itoa(i+1))
		} else if count == listed+1 {
			ids = append(ids, "…")
		}
	}
	if count == 0 {
		return nil
	}
	return []string{fmt.Sprintf("Streets run along the inside of %s (ids %s; %s in all), as they do in a right of way. "+
		"The paper's rule will build there: take such parcels out of the blocks layer, or send them as exclusions.",
		fault.Count(count, "block"), strings.Join(ids, ", "), area(areaM2))}
}

// streetLengthsIn estimates the length of street in each block. A street along its edge does not count.
func streetLengthsIn(ctx context.Context, blocks []site.Block, ways []site.Way) []float64 {
	// A street is inside a block where asideM on both sides of it is: more than two drawings of one edge differ by.
	const stepM, mostSteps, asideM = 20, 100, 2.5
	polygons := make([]plane.Polygon, len(blocks))
	for i := range blocks {
		polygons[i] = blocks[i].Polygon
	}
	atlas, lengths := overlay.NewAtlas(ctx, polygons), make([]float64, len(blocks))
	for _, way := range ways {
		for i := 1; i < len(way.Line) && (way.Kind == site.Street || way.Kind == site.Motorway) && ctx.Err() == nil; i++ {
			from, to := way.Line[i-1], way.Line[i]
			lengthM := from.Distance(to)
			steps := min(math.Ceil(lengthM/stepM), mostSteps)
			dx, dy := (from.Y-to.Y)/lengthM*asideM, (to.X-from.X)/lengthM*asideM
			for step := range int(steps) {
				p := from.Toward(to, (float64(step)+0.5)/steps)
				if block := atlas.At(plane.Point{X: p.X + dx, Y: p.Y + dy}); block >= 0 && block == atlas.At(plane.Point{X: p.X - dx, Y: p.Y - dy}) {
					lengths[block] += lengthM / steps
				}
			}
		}
	}
	return lengths
}
