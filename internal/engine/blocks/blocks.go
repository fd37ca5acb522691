// Package blocks makes a site's blocks, from the caller's polygons or from the faces of its streets.
package blocks

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"

	"frontage/internal/engine/overlay"
	"frontage/internal/engine/plane"
	"frontage/internal/engine/site"
	"frontage/internal/fault"
	"frontage/internal/parallel"
)

// MaxBlocks is the most blocks that a site may have.
const MaxBlocks = 200_000

// ErrTooMany is the fault of passing MaxBlocks.
var ErrTooMany = fault.New(fault.TooLarge, "the site has more than 200,000 blocks, which is the limit: "+
	"send a boundary around the part to plan, or fewer blocks")

// Input is one part of one input feature, as it came: its rings may wind either way, be open, or cross.
type Input struct {
	Polygon plane.Polygon
	Source  int32
}

// Layers is what blocks are made from.
type Layers struct {
	Blocks               []Input      // nil to derive them from Ground
	Ground               []plane.Line // the streets at ground level
	Boundary, Exclusions []Input
}

// describe names the layers that are overlaid, and counts their vertices.
func (in Layers) describe() (names string, vertices int) {
	var used []string
	if in.Blocks == nil {
		used, vertices = []string{"the streets' faces"}, overlay.VertexCount(in.Ground)
	}
	for i, inputs := range [...][]Input{in.Blocks, in.Boundary, in.Exclusions} {
		if len(inputs) > 0 {
			used = append(used, [...]string{layerBlocks, layerBoundary, layerExclusions}[i])
		}
		for _, input := range inputs {
			vertices += overlay.VertexCount(input.Polygon)
		}
	}
	return strings.Join(used, " or "), vertices
}

// Options shape the blocks that are derived from streets.
type Options struct {
	StreetWidthM float64 // a block is set back from the centre lines by half of this
	MaxBlockM2   float64 // a larger face is open country, water or a works, not a block
}

// Defaults returns the options for an ordinary town.
func Defaults() Options { return Options{StreetWidthM: 12, MaxBlockM2: 250_000} }

// Build returns valid blocks that do not overlap, without their frontage, and what it repaired.
func Build(ctx context.Context, pool *parallel.Pool, in Layers, opts Options) ([]site.Block, []site.Repair, error) {
	b := &builder{pool: pool, opts: opts}
	var blocks []site.Block
	names, vertices := in.describe()
	err := overlay.Bounded(ctx, names, vertices, func(ctx context.Context) (err error) {
		if err = b.readMasks(ctx, in); err != nil {
			return err
		}
		if in.Blocks == nil {
			blocks, err = b.derive(ctx, in.Ground)
		} else {
			blocks, err = b.adopt(ctx, in.Blocks)
		}
		return err
	})
	switch {
	case err != nil:
		return nil, nil, err
	case len(blocks) == 0 && in.Blocks != nil:
		return nil, nil, fault.At("/blocks", "no polygon of at least 1 m² is left after repairs and exclusions: "+
			"check the layer's coordinate system, or leave it out to derive blocks from the streets")
	}
	return blocks, b.repairs, nil
}

type builder struct {
	pool                 *parallel.Pool
	opts                 Options
	boundary, exclusions *overlay.Atlas // boundary may be nil
	exclusionCount       int
	repairs              []site.Repair

	count atomic.Int64 // blocks so far
}

// outcome is what became of one polygon.
type outcome struct {
	source  int32
	parts   []plane.Polygon
	repairs []site.Repair
	trimmed trimming
}

// each finds n outcomes on the pool, and keeps their repairs in order.
func (b *builder) each(ctx context.Context, n int, do func(i int, o *outcome) error) ([]outcome, error) {
	outcomes := make([]outcome, n)
	var tangles overlay.Tangles
	err := b.pool.EachSmall(ctx, n, func(_, i int) error {
		if err := do(i, &outcomes[i]); err != nil {
			return err
		}
		return tangles.Add(outcomes[i].repairs)
	})
	for i := range outcomes {
		b.repairs = append(b.repairs, outcomes[i].repairs...)
	}
	return outcomes, err
}

// validate returns the valid parts of a layer's polygons, and the source of each.
func (b *builder) validate(ctx context.Context, layer string, inputs []Input) (parts []plane.Polygon, sources []int32, err error) {
	outcomes, err := b.each(ctx, len(inputs), func(i int, o *outcome) (err error) {
		o.parts, o.repairs, err = overlay.MakeValid(ctx, inputs[i].Polygon)
		for r := range o.repairs {
			o.repairs[r].Layer, o.repairs[r].Source = layer, inputs[i].Source
		}
		return err
	})
	for i, o := range outcomes {
		for _, part := range o.parts {
			parts, sources = append(parts, part), append(sources, inputs[i].Source)
		}
	}
	return parts, sources, err
}

// admit counts new blocks against the limit.
func (b *builder) admit(blocks int) error {
	if b.count.Add(int64(blocks)) > MaxBlocks {
		return ErrTooMany
	}
	return nil
}

func collect(outcomes []outcome) []site.Block {
	var blocks []site.Block
	for _, o := range outcomes {
		for _, part := range o.parts {
			blocks = append(blocks, site.Block{Polygon: part, AreaM2: part.Area(), Source: o.source})
		}
	}
	return slices.Clip(blocks)
}
