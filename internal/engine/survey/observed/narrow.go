package observed

import (
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/use"
)

// Narrow returns the observed uses of some of the blocks. Where each unmapped code lay is not stored,
// so each keeps the share that those blocks have of the land without a use.
func Narrow(seen *site.Observed, blocks []site.Block, kept []int32) *site.Observed {
	bareM2 := func(block int) float64 { return max(blocks[block].AreaM2-seen.Areas[block].Sum(), 0) }
	narrow := &site.Observed{Areas: make([]use.Values, len(kept)), Layer: seen.Layer}
	var keptM2, allM2 float64
	for block := range blocks {
		allM2 += bareM2(block)
	}
	for i, block := range kept {
		narrow.Areas[i] = seen.Areas[block]
		keptM2 += bareM2(int(block))
	}
	if keptM2 < plane.NoiseM2 {
		return narrow
	}
	for _, code := range seen.Unmapped {
		code.AreaM2 *= keptM2 / allM2
		narrow.Unmapped = append(narrow.Unmapped, code)
	}
	return narrow
}
