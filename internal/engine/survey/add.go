package survey

import (
	"context"
	"math"
	"slices"

	"frontage/internal/engine/geometry/plane"
	"frontage/internal/engine/site"
	"frontage/internal/engine/survey/blocks"
	"frontage/internal/engine/survey/network"
	"frontage/internal/engine/survey/stock"
	"frontage/internal/support/fault"
	"frontage/internal/support/parallel"
	"frontage/internal/support/table"
)

// NewStreet is a street that a plan lays: its centre line, and the width of land that it takes.
type NewStreet struct {
	Line   plane.Line
	WidthM float64
}

// AddStreets returns a copy of s with the streets joined into its network, and the blocks that they cross divided.
// A block's largest piece keeps its index, and its other pieces are appended. parents gives each block's index in s.
// Segments are numbered afresh, and every block's Built and Count are worked out again from the site's Buildings.
func AddStreets(ctx context.Context, pool *parallel.Pool, s *site.Site,
	streets []NewStreet) (divided *site.Site, parents []int32, err error) {
	ways := make([]site.Way, len(streets))
	for i, street := range streets {
		if !isFinite(street.Line.Length()) || street.Line.Length() == 0 || !isFinite(street.WidthM) || street.WidthM <= 0 {
			return nil, nil, fault.New(fault.Unusable, "new street %d must have a length and a width above 0", i+1)
		}
		ways[i] = site.Way{Line: street.Line, WidthM: street.WidthM}
	}
	if divided, err = joinStreets(ctx, s, streets); err != nil {
		return nil, nil, err
	}
	if divided.Blocks, parents, err = blocks.Divide(ctx, pool, s.Blocks, ways); err != nil {
		return nil, nil, err
	}
	divided.SlopePct = site.Inherited(s.SlopePct, parents)
	divided.TransitIndex = site.Inherited(s.TransitIndex, parents)

	divided.Buildings = slices.Clone(s.Buildings)
	shareUnmapped(s.Blocks, divided.Blocks, parents)
	if err := stock.PlaceAgain(ctx, pool, divided); err != nil {
		return nil, nil, err
	}
	if _, err := assignFrontage(ctx, pool, divided); err != nil {
		return nil, nil, err
	}
	return divided, parents, nil
}

// shareUnmapped shares what no building holds among a block's pieces, by area. A new street loses none of it.
func shareUnmapped(whole, pieces []site.Block, parents []int32) {
	leftM2 := make([]float64, len(whole))
	for piece, parent := range parents {
		leftM2[parent] += pieces[piece].AreaM2
	}
	for piece, parent := range parents {
		pieces[piece].Unmapped = site.Count{}
		pieces[piece].Unmapped.Add(whole[parent].Unmapped, pieces[piece].AreaM2/leftM2[parent])
	}
}

func isFinite(x float64) bool { return math.Abs(x) < math.Inf(1) }

// joinStreets refuses a street that would be left out of the network, as it would still take land.
func joinStreets(ctx context.Context, s *site.Site, streets []NewStreet) (*site.Site, error) {
	add := Lines{Attributes: table.Table{Rows: make([][]table.Cell, len(streets))}}
	for i, street := range streets {
		add.Parts = append(add.Parts, network.Input{Line: slices.Clone(street.Line), Source: int32(i)})
	}
	opts := network.Defaults()
	opts.Merge = isMerged(&s.Network)
	joined, _, err := editNetwork(ctx, s, nil, add, opts)
	if err != nil {
		return nil, err
	}
	for _, repair := range joined.Repairs {
		if repair.Kind == network.IslandDropped {
			return nil, fault.New(fault.Unusable, "new street %d does not meet the network: end it within %g m of a street",
				repair.Source+1, opts.SnapM)
		}
	}
	joined.Repairs = slices.Concat(s.Repairs, joined.Repairs)
	return joined, nil
}

// isMerged reports whether no two segments meet end to end, away from a junction. If any do, the site keeps its lines' ends.
func isMerged(n *site.Network) bool {
	arms := make([]int32, n.NodeCount)
	for _, segment := range n.Segments {
		arms[segment.From]++
		arms[segment.To]++
	}
	return !slices.ContainsFunc(n.Segments, func(segment site.Segment) bool {
		return segment.From != segment.To && (arms[segment.From] == 2 || arms[segment.To] == 2)
	})
}
