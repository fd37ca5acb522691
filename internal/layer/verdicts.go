package layer

import (
	"slices"

	"frontage/internal/engine/appraisal/agreement"
	"frontage/internal/engine/appraisal/diff"
	"frontage/internal/engine/study"
	"frontage/internal/engine/use"
	"frontage/internal/geo"
)

// Consensus returns each block's most frequent use over a study's front.
func Consensus(place *geo.Place, result *study.Result) *Layer {
	return blocksOf(place).toLayer(blockColumns(place,
		useName(place, "use", func(i int) use.Use { return result.Uses[i] }),
		number("consensus", func(i int) float64 { return result.Consensus[i] }),
	)...)
}

// CandidateConsensus returns the opportunities of a study of growth, with the share of its front that chooses each.
func CandidateConsensus(place *geo.Place, result *study.Result) *Layer {
	candidates := result.Candidates
	return source{geometry: MultiPolygon, place: place, count: len(candidates),
		shape: func(i int) Shape { return candidates[i].Opportunity.Polygons }}.toLayer(
		reference("block_id", func(i int) int { return int(candidates[i].Opportunity.Block) }),
		text("kind", func(i int) string { return candidates[i].Opportunity.Kind }),
		number("area_m2", func(i int) float64 { return candidates[i].Opportunity.AreaM2 }),
		number("access", func(i int) float64 { return candidates[i].Access }),
		number("capacity_dwellings", func(i int) float64 { return candidates[i].Opportunity.CapacityDwellings }),
		number("consensus", func(i int) float64 { return candidates[i].Share }),
	)
}

// Agreement returns each block's planned and observed use. Those that are left out have nulls.
func Agreement(place *geo.Place, report *agreement.Report) *Layer {
	blocks := report.Blocks
	ifCompared := func(c column) column {
		return column{c.name, c.kind, func(i int) any {
			if blocks[i].Compared {
				return c.value(i)
			}
			return nil
		}}
	}
	return blocksOf(place).toLayer(blockColumns(place,
		useName(place, "use", func(i int) use.Use { return blocks[i].Planned }),
		ifCompared(useName(place, "observed_use", func(i int) use.Use { return blocks[i].Observed })),
		ifCompared(boolean("agrees", func(i int) bool { return blocks[i].Agrees })),
		number("far", func(i int) float64 { return blocks[i].FAR }),
		observedFAR(place.Site),
	)...)
}

// Changes returns the blocks that differ between two runs.
func Changes(place *geo.Place, report *diff.Report) *Layer {
	changed := make([]int32, len(report.Blocks))
	for row, block := range report.Blocks {
		changed[row] = block.Block
	}
	of := func(block int) *diff.Block {
		row, _ := slices.BinarySearch(changed, int32(block))
		return &report.Blocks[row]
	}
	return blocksOf(place).only(changed).toLayer(blockColumns(place,
		useName(place, "from_use", func(i int) use.Use { return of(i).FromUse }),
		useName(place, "to_use", func(i int) use.Use { return of(i).ToUse }),
		number("changed_m2", func(i int) float64 { return of(i).ChangedM2 }),
		number("far_change", func(i int) float64 { return of(i).FARChange }),
		number("floor_area_change_m2", func(i int) float64 { return of(i).FloorAreaChangeM2 }),
		number("height_change_m", func(i int) float64 { return of(i).HeightChangeM }),
		number("access_change", func(i int) float64 { return of(i).AccessChange }),
	)...)
}
