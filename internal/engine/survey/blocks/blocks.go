// Package blocks makes a site's blocks, from the caller's polygons or from the faces of its streets.
package blocks

import (
	"context"
	"slices"
	"strings"
	"sync/atomic"

	"frontage/internal/engine/geometry/overlay"
	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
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
	Blocks               []Input // nil to derive them from Ways
	Ways                 []site.Way
	Boundary, Exclusions []Input
	Ground
}

// Ground is what is known to lie between the streets. Its polygons are valid.
type Ground struct {
	Buildings []site.Building
	Protected []Reserve       // the first wins an overlap
	Squares   []plane.Polygon // public space, which is part of the street
	Developed []plane.Polygon // land that is built up, has been, or is being
}

// Reserve is a piece of protected land.
type Reserve struct {
	Polygon    plane.Polygon
	Protection site.Protection
}

func (g *Ground) vertexCount() (count int) {
	for i := range g.Buildings {
		count += overlay.VertexCount(g.Buildings[i].Polygons[0])
	}
	for _, reserve := range g.Protected {
		count += overlay.VertexCount(reserve.Polygon)
	}
	for _, polygon := range slices.Concat(g.Squares, g.Developed) {
		count += overlay.VertexCount(polygon)
	}
	return count
}

// describe names the layers that are overlaid, and counts their vertices.
func (in Layers) describe() (names string, vertices int) {
	var used []string
	if in.Blocks == nil {
		used = []string{"the streets' faces"}
		for _, way := range in.Ways {
			vertices += len(way.Line)
		}
	}
	if count := in.vertexCount(); count > 0 {
		used = append(used, "buildings", "protected")
		vertices += count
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
	MaxBlockM2   float64 // a larger face is divided where it is built up, and is otherwise open country
}

// Defaults returns the options for an ordinary town.
func Defaults() Options {
	// These are judgements.
	const (
		streetWidthM = 12      // holds two lanes, parking and pavements
		maxBlockM2   = 250_000 // is 500 m square, far more than a town's streets enclose
	)
	return Options{StreetWidthM: streetWidthM, MaxBlockM2: maxBlockM2}
}

// Result is valid blocks that do not overlap, without their frontage, and the account of their making.
type Result struct {
	Blocks   []site.Block
	Repairs  []site.Repair
	Warnings []string
}

// Build makes the blocks.
func Build(ctx context.Context, pool *parallel.Pool, in Layers, opts Options) (*Result, error) {
	b := &builder{pool: pool, opts: opts}
	var blocks []site.Block
	names, vertices := in.describe()
	err := overlay.Bounded(ctx, names, vertices, func(ctx context.Context) (err error) {
		if err = b.readMasks(ctx, in); err != nil {
			return err
		}
		if in.Blocks == nil {
			blocks, err = b.derive(ctx, in)
		} else {
			blocks, err = b.adopt(ctx, in)
		}
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case len(blocks) == 0 && in.Blocks != nil:
		return nil, fault.At("/blocks", "no polygon of at least 1 m² is left after repairs and exclusions: "+
			"check the layer's coordinate system, or leave it out to derive blocks from the streets")
	case in.Blocks != nil:
		b.markRightsOfWay(ctx, blocks, in.Ways)
	}
	return &Result{Blocks: blocks, Repairs: b.repairs, Warnings: b.warnings}, nil
}

type builder struct {
	pool               *parallel.Pool
	opts               Options
	boundary, excluded *overlay.Atlas // boundary may be nil
	exclusions         []plane.Polygon
	reserves           reserves
	repairs            []site.Repair
	warnings           []string

	count atomic.Int64 // blocks so far
}

// outcome is what became of one polygon.
type outcome struct {
	source  int32
	parts   []plane.Polygon // as made valid
	blocks  []site.Block
	repairs []site.Repair
	trimmed trimming
	large   largeLand
}

func (o *outcome) add(polygon plane.Polygon, protection *site.Protection) {
	o.blocks = append(o.blocks, site.Block{Polygon: polygon, AreaM2: polygon.Area(), Source: o.source, Protected: protection})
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
			parts = append(parts, part)
			sources = append(sources, inputs[i].Source)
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
		blocks = append(blocks, o.blocks...)
	}
	return slices.Clip(blocks)
}
