package sample

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"sync"

	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/use"
	"frontage/internal/support/parallel"
)

const townSeed = 7

// Town returns a made-up river town of about 200 blocks, the same every time. Its streets have a
// name and its blocks a quarter. There are only two bridges, so a third is worth trying.
func Town() Files {
	files := builtTown()
	return Files{Network: bytes.Clone(files.Network), Blocks: bytes.Clone(files.Blocks),
		Observed: bytes.Clone(files.Observed), Map: bytes.Clone(files.Map), Flood: bytes.Clone(files.Flood)}
}

var builtTown = sync.OnceValue(func() Files {
	var streets, plots, zones collection
	var atGround []site.Way
	for _, s := range townStreets() {
		if s.bridge {
			streets.addLine(s.line, "name", s.name, "bridge", "yes")
		} else {
			streets.addLine(s.line, "name", s.name)
			atGround = append(atGround, site.Way{Line: s.line})
		}
	}
	built, err := blocks.Build(context.Background(), parallel.NewPool(1), blocks.Layers{Ways: atGround}, blocks.Defaults())
	if err != nil {
		// Nothing here depends on a caller, so this is a bug, and one that any test of the town finds.
		panic(fmt.Errorf("the sample town's blocks: %w", err))
	}
	var drawn townMap
	marks, random := landmarks(), rand.New(rand.NewPCG(townSeed, 1))
	for _, block := range built.Blocks {
		inside := blocks.InteriorPoint(block.Polygon)
		plots.addPolygon(block.Polygon, "quarter", quarterAt(inside))
		zones.addPolygon(block.Polygon, "use", use.Paper()[useAt(inside)].Name)
		drawn.addBlock(block.Polygon, inside, marks, random)
	}
	drawn.addSurroundings()
	return Files{Network: streets.bytes(), Blocks: plots.bytes(), Observed: zones.bytes(), Map: drawn.bytes(), Flood: floodZones()}
})
